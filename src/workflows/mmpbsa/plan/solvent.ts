// Tells solvent from solute in a topology.
import { isWaterName } from '../../../forcefield/residue-names.js';
import { selectAtoms } from '../../../molecule/selection.js';
import type { Structure } from '../../../molecule/structure.js';
import type { MmpbsaSettings } from '../settings.js';

const COUNTERION_ELEMENTS = new Set(['Li', 'Na', 'K', 'Rb', 'Cs', 'F', 'Cl', 'Br', 'I']);
/** Amber's ions of no element. */
const COUNTERION_NAMES = new Set(['CIO', 'IB']);
/** With three virtual sites. */
const MOST_WATER_ATOMS = 6;

/** Flags of atoms. */
export interface SolventAtoms {
  readonly water: Uint8Array;
  /** Water and monovalent ions. */
  readonly bulk: Uint8Array;
  /** What a run leaves out unless a selection names it. */
  readonly stripped: Uint8Array;
}

export const either = (first: Uint8Array, second: Uint8Array) => first.map((flag, atom) => flag | second[atom]);
export const without = (first: Uint8Array, second: Uint8Array) => first.map((flag, atom) => flag & ~second[atom]);
export const complementOf = (flags: Uint8Array) => flags.map((flag) => 1 - flag);

/** The residues that hold a flagged atom, in order. */
export function residuesOf({ atoms }: Structure, flags: Uint8Array): number[] {
  return [...new Set(atoms.residues.filter((_, atom) => flags[atom] === 1))];
}

/** Counts the flagged residues by name, as in `2 MG, 1 ZN`. */
export function countResidues(structure: Structure, flags: Uint8Array): string {
  const counts = new Map<string, number>();
  for (const residue of residuesOf(structure, flags)) {
    const name = structure.residues.names[residue];
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const listed = [...counts].slice(0, 8).map(([name, count]) => `${count} ${name}`);
  return listed.join(', ') + (counts.size > listed.length ? ' and others' : '');
}

/** The elements of a small residue in alphabetical order, as in `HHO`. */
function compositionOf({ atoms, residues }: Structure, residue: number): string {
  const [first, end] = [residues.firstAtoms[residue], residues.firstAtoms[residue + 1]];
  return end - first > MOST_WATER_ATOMS ? '' : atoms.elements.slice(first, end).sort().join('');
}

export function findSolvent(structure: Structure, { strip, program }: Pick<MmpbsaSettings, 'strip' | 'program'>) {
  const compositions = structure.residues.names.map((_, residue) => compositionOf(structure, residue));
  const flag = (test: (name: string, composition: string) => boolean) => {
    const flags = structure.residues.names.map((name, residue) => Number(test(name, compositions[residue])));
    return new Uint8Array(structure.atoms.count).map((_, atom) => flags[structure.atoms.residues[atom]]);
  };
  const water = flag((name, composition) => composition === 'HHO' || (composition !== '' && isWaterName(name)));
  const bulk = either(
    water,
    flag((name, composition) => COUNTERION_ELEMENTS.has(composition) || COUNTERION_NAMES.has(name)),
  );
  // MMPBSA.py strips magnesium too, but only from a solvated topology.
  const stripsMagnesium = program === 'MMPBSA.py' && water.includes(1);
  const usual = () =>
    either(
      bulk,
      flag((_, composition) => stripsMagnesium && composition === 'Mg'),
    );
  return {
    water,
    bulk,
    stripped: strip === undefined ? usual() : selectAtoms(structure, strip),
  } satisfies SolventAtoms;
}
