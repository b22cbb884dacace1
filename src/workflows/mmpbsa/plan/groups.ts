// Lays out a decomposition: which atoms share a row, and which rows each table has.
import { InputError } from '../../../../core/errors.js';
import { graphOf } from '../../../forcefield/graph.js';
import { normalAtomName } from '../../../forcefield/residue-names.js';
import type { Structure } from '../../../molecule/structure.js';
import { PARTNER_FLAGS } from '../cut.js';
import { type Job, methodsOf } from '../job.js';
import { type Body, mapRoles, ROLES, type Role } from '../model.js';
import type { Table } from '../result.js';
import type { DecompositionSettings } from '../settings.js';
import { groupsPerSlot, partsOf, rowCount, type ShareLayout } from '../shares.js';
import { residuesOf } from './solvent.js';

/** Over all tables and methods. */
const MOST_ROWS = 400_000;
const CHAIN_ATOMS = new Set(['N', 'CA', 'C', 'P', 'CY', 'NT']);

/** In the residues of a chain: N, CA and C, or phosphate and sugar, with the single atoms that hang on them. */
function findBackbone({ atoms, bonds }: Structure): boolean[] {
  const neighbors = graphOf(atoms.count, Array.from(bonds));
  const isNamed = atoms.names.map((name) => CHAIN_ATOMS.has(name) || normalAtomName(name).includes("'"));
  const links = bonds.filter((atom, end) => isNamed[atom] && atoms.residues[atom] !== atoms.residues[bonds[end ^ 1]]);
  const inChain = new Set(links.map((atom) => atoms.residues[atom]));
  return isNamed.map(
    (named, atom) =>
      inChain.has(atoms.residues[atom]) && (named || (neighbors[atom].length === 1 && isNamed[neighbors[atom][0]])),
  );
}

function checkRows(layout: ShareLayout, methods: number): void {
  const rows =
    layout.tables.reduce((sum, { slots }) => sum + rowCount(layout, slots), 0) * partsOf(layout).length * methods;
  if (rows > MOST_ROWS)
    throw new InputError(
      `the decomposition would have ${rows} rows, and the limit is ${MOST_ROWS}; list fewer --residues`,
    );
}

/** Gives a job its decomposition over the `listed` residues of the complex. */
export function withDecomposition(job: Job, listed: readonly number[], settings: DecompositionSettings): Job {
  const { structure } = job.bodies.complex.topology;
  const { division } = job;
  const slotOf = new Int32Array(structure.residues.count).fill(listed.length);
  listed.forEach((residue, slot) => {
    slotOf[residue] = slot;
  });
  const slotsIn = (role: Role) =>
    role === 'complex' || !division
      ? [...slotOf]
      : residuesOf(
          structure,
          division.inLigand.map((flag) => Number(flag === PARTNER_FLAGS[role])),
        ).map((at) => slotOf[at]);
  const species: readonly Role[] = !division ? ['complex'] : settings.species ? ROLES : [];
  const tables: Table[] = division ? [...species, 'delta'] : [...species];
  const layout: ShareLayout = {
    slotCount: listed.length + Number(listed.length < structure.residues.count),
    ...{ pairs: settings.by === 'pair', parts: settings.parts, internal14: settings.internal14 },
    tables: tables.map((table) => ({
      table,
      slots: [...new Set(slotsIn(table === 'delta' ? 'complex' : table))].sort((a, b) => a - b),
    })),
  };
  checkRows(layout, methodsOf(job.settings).length);

  const grouped = ({ topology }: Body, role: Role): Body => {
    const slots = slotsIn(role);
    const isBackbone = layout.parts ? findBackbone(topology.structure) : undefined;
    const ofAtom = topology.structure.atoms.residues.map((residue, atom) =>
      isBackbone ? 2 * slots[residue] + Number(!isBackbone[atom]) : slots[residue],
    );
    return { topology, groups: { count: groupsPerSlot(layout) * layout.slotCount, ofAtom, pairs: layout.pairs } };
  };
  return { ...job, layout, bodies: { ...job.bodies, ...mapRoles(job.bodies, grouped) } };
}
