import type { PrmtopSections } from '../../formats/amber/prmtop-sections.js';
import { MAX_ATOMS } from '../../formats/limits.js';
import { StructureBuilder } from '../../molecule/builder.js';
import { elementSymbol } from '../../molecule/elements.js';
import type { Cell } from '../../molecule/structure.js';
import { elementsFromMasses } from '../topology/elements-from-masses.js';
import type { TopologyAtoms } from '../topology/topology.js';

/** The file holds charges in units whose products are kcal·Å/mol. */
const CHARGE_UNIT = 18.2223;
const EXTRA_POINT = /^(?:EP|LP)/;

/** Places in POINTERS. A pair is for the terms with hydrogen and without. */
const POINTERS = { atoms: 0, classes: 1, residues: 11, BONDS: [2, 12], ANGLES: [4, 13], DIHEDRALS: [6, 14] } as const;

export interface Counts {
  readonly atoms: number;
  readonly classes: number;
  readonly residues: number;
  terms(kind: 'BONDS' | 'ANGLES' | 'DIHEDRALS'): number[];
}

export function readCounts(sections: PrmtopSections): Counts {
  const values = sections.numbers('POINTERS');
  if (values.length < 30 || !values.every((value) => Number.isInteger(value) && value >= 0)) {
    throw sections.error('POINTERS', 'must hold at least 30 counts');
  }
  const [atoms, classes, residues] = [POINTERS.atoms, POINTERS.classes, POINTERS.residues].map((at) => values[at]);
  if (atoms < 1 || atoms > MAX_ATOMS) throw sections.error('POINTERS', `gives ${atoms} atoms, not 1 to ${MAX_ATOMS}`);
  return { atoms, classes, residues, terms: (kind) => POINTERS[kind].map((at) => values[at]) };
}

export const isChamber = (sections: PrmtopSections) =>
  sections.has('CTITLE') || sections.has('CHARMM_UREY_BRADLEY_COUNT');

/** The file has only β. It stands for all three angles in a truncated octahedron and a rhombic dodecahedron. */
function readCell(sections: PrmtopSections): Cell | undefined {
  if (!sections.has('BOX_DIMENSIONS')) return undefined;
  const [beta, a, b, c] = sections.numbers('BOX_DIMENSIONS', 4);
  if (!(Math.min(beta, a, b, c) > 0)) return undefined;
  const others = Math.abs(beta - 109.47) < 0.01 || Math.abs(beta - 60) < 0.01 ? beta : 90;
  return [a, b, c, others, beta, others];
}

function readResidues(sections: PrmtopSections, { atoms, residues: count }: Counts) {
  const firsts = [...sections.numbers('RESIDUE_POINTER', count), atoms + 1];
  if (firsts[0] !== 1 || firsts.some((first, at) => !Number.isInteger(first) || first <= firsts[at - 1])) {
    throw sections.error('RESIDUE_POINTER', `must ascend from 1 to at most ${atoms}`);
  }
  const labels = (name: string) => (sections.has(name) ? sections.texts(name, count, { blanks: true }) : []);
  const [chains, codes] = [labels('RESIDUE_CHAINID'), labels('RESIDUE_ICODE')];
  const numbers = sections.has('RESIDUE_NUMBER') ? sections.numbers('RESIDUE_NUMBER', count) : undefined;
  return sections.texts('RESIDUE_LABEL', count).map((name, at) => ({
    name,
    // ParmEd marks residues that were not in the PDB file with a star.
    chain: (chains[at] ?? '').replace('*', ''),
    number: numbers?.[at] ?? at + 1,
    insertionCode: codes[at] ?? '',
    end: firsts[at + 1] - 1,
  }));
}

export function readAtoms(sections: PrmtopSections, counts: Counts, bonds: Int32Array): TopologyAtoms {
  const [names, types] = ['ATOM_NAME', 'AMBER_ATOM_TYPE'].map((name) => sections.texts(name, counts.atoms));
  const builder = new StructureBuilder();
  for (const residue of readResidues(sections, counts)) {
    builder.addResidue(residue);
    for (let atom = builder.atomCount; atom < residue.end; atom++) {
      builder.addAtom({ name: names[atom], type: types[atom], x: 0, y: 0, z: 0 });
    }
  }
  const named = { ...builder.build({ source: sections.file, cell: readCell(sections) }), bonds };
  const masses = sections.numbers('MASS', counts.atoms);
  if (masses.some((mass) => mass < 0)) throw sections.error('MASS', 'holds a negative value');
  // LEaP writes 0 or −1 for an element that it does not know.
  const stated = sections.has('ATOMIC_NUMBER') ? sections.numbers('ATOMIC_NUMBER', counts.atoms) : [];
  const trueMasses = masses.map((mass, atom) => (EXTRA_POINT.test(types[atom]) ? 0 : mass));
  const elements = elementsFromMasses(named, trueMasses).map(
    (guess, atom) => guess && (elementSymbol(stated[atom] ?? 0) || guess),
  );
  // Programs that know no radii fill these sections with zeros.
  const optional = (name: string) => {
    const values = sections.has(name) ? sections.numbers(name, counts.atoms) : undefined;
    return values?.some(Boolean) ? values : undefined;
  };
  const radii = optional('RADII');
  if (radii?.some((radius) => radius < 0)) throw sections.error('RADII', 'holds a negative value');
  const charges = sections.numbers('CHARGE', counts.atoms).map((charge) => charge / CHARGE_UNIT);
  return {
    format: 'prmtop',
    isCharmm: isChamber(sections),
    structure: { ...named, atoms: { ...named.atoms, elements }, charges, radii },
    masses,
    screens: optional('SCREEN'),
  };
}
