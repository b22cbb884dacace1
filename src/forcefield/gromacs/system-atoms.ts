import { InputError } from '../../../core/errors.js';
import { isRestraint } from '../../formats/gromacs/functions.js';
import type { GromacsSystem, MoleculeType } from '../../formats/gromacs/system.js';
import { MAX_ATOMS } from '../../formats/limits.js';
import { StructureBuilder } from '../../molecule/builder.js';
import { MIRRORED_NAMES, STATE_NAMES } from '../residue-names.js';
import type { TopologyAtoms } from '../topology/topology.js';
import { chainName } from './chains.js';
import { type Chemistry, chemistryOf } from './chemistry.js';

const AMINO_ACIDS = new Set(['GLY', 'HYP', ...MIRRORED_NAMES.values(), ...STATE_NAMES.values()]);

/** Amber's ports call the ends of a chain NALA and CALA. */
const plainName = (name: string) => (/^[NC]/.test(name) && AMINO_ACIDS.has(name.slice(1)) ? name.slice(1) : name);

function warningsOf({ hasIntermolecular }: GromacsSystem, molecules: readonly MoleculeType[]): string[] {
  const restrained = molecules.filter(({ interactions }) => interactions.some((term) => isRestraint(term.function)));
  const warnings = restrained.map(({ name }) => `the restraints of molecule ${name} are left out of the energies`);
  return hasIntermolecular
    ? [...warnings, 'the [ intermolecular_interactions ] are left out of the energies']
    : warnings;
}

/** CHARMM alone has both Urey-Bradley angles and unscaled 1-4 charges. */
const isCharmm = ({ fudgeQQ }: GromacsSystem, molecules: readonly MoleculeType[]) =>
  fudgeQQ === 1 && molecules.some((type) => type.interactions.some((term) => term.function === 'Urey-Bradley angle'));

function addMolecule(
  builder: StructureBuilder,
  molecule: MoleculeType,
  chemistry: Chemistry,
  firstChain: number,
  number?: number,
) {
  const offset = builder.atomCount;
  let current = -1;
  for (const [atom, { name, type, charge, residue }] of molecule.atoms.entries()) {
    if (residue !== current) {
      const { name, number: own, insertionCode } = molecule.residues[residue];
      const index = chemistry.chains.ofResidue[residue];
      const chain = index < 0 ? '' : chainName(firstChain + index);
      builder.addResidue({ name: plainName(name), chain, number: number ?? own, insertionCode });
      current = residue;
    }
    builder.addAtom({ name, type, charge, element: chemistry.elements[atom], x: 0, y: 0, z: 0 });
  }
  const { bonds } = chemistry;
  for (let end = 0; end < bonds.length; end += 2) builder.addBond(offset + bonds[end], offset + bonds[end + 1]);
}

function countAtoms({ blocks, source }: GromacsSystem): number {
  const total = blocks.reduce((sum, { molecule, count }) => sum + count * molecule.atoms.length, 0);
  if (total > 0 && total <= MAX_ATOMS) return total;
  throw new InputError(`the topology has ${total} atoms; 1 to ${MAX_ATOMS} are supported`, { file: source });
}

/**
 * Every atom of a system. As in the files that GROMACS writes, molecules of one residue are numbered on from the highest
 * residue of the others. The copies of such a molecule share a chain.
 */
export function systemAtoms(system: GromacsSystem): TopologyAtoms {
  const masses = new Float64Array(countAtoms(system));
  const molecules = [...new Set(system.blocks.map(({ molecule }) => molecule))];
  const polymers = molecules.filter(({ residues }) => residues.length > 1);
  let lastNumber = polymers.flatMap(({ residues }) => residues).reduce((last, { number }) => Math.max(last, number), 0);
  let chainCount = 0;
  const chemistries = new Map<MoleculeType, Chemistry>();
  const builder = new StructureBuilder();
  for (const { molecule, count } of system.blocks) {
    const chemistry = chemistries.get(molecule) ?? chemistryOf(molecule);
    chemistries.set(molecule, chemistry);
    const ownMasses = molecule.atoms.map(({ mass }) => mass);
    const isPolymer = molecule.residues.length > 1;
    for (let copy = 0; copy < count; copy++) {
      masses.set(ownMasses, builder.atomCount);
      addMolecule(builder, molecule, chemistry, chainCount, isPolymer ? undefined : ++lastNumber);
      if (isPolymer || copy === count - 1) chainCount += chemistry.chains.count;
    }
  }
  const { charges = new Float64Array(), ...structure } = builder.build({
    source: system.source,
    warnings: warningsOf(system, molecules),
  });
  return { format: system.format, isCharmm: isCharmm(system, molecules), structure: { ...structure, charges }, masses };
}
