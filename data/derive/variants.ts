import { readOpenmm, required, type SourceResidue } from './sources.js';

/** Amber's residues, whose atom names are the canonical ones. */
export const AMBER = new Map(
  ['protein.ff14SB', 'DNA.OL15', 'RNA.OL3', 'tip3p'].flatMap((file) => [...readOpenmm(`amber14/${file}.xml`)]),
);

/** Each amino acid's states, the usual one first. */
export const AMINO_ACIDS = (
  'ALA, ARG ARN, ASN, ASP ASH, CYS CYM CYX, GLN, GLU GLH, GLY, HIE HID HIP, ILE, LEU, LYS LYN, MET, PHE, PRO, SER, ' +
  'THR, TRP, TYR TYM, VAL, HYP'
)
  .split(', ')
  .map((states) => states.split(' '));
export const CAPS = ['ACE', 'NME', 'NHE'];
export const NUCLEOTIDES = ['DA', 'DC', 'DG', 'DT', 'A', 'C', 'G', 'U'];

/** N and C are the charged termini, n and c the neutral ones; 5 and 3 are hydroxyl ends. */
export type End = 'N' | 'n' | 'C' | 'c' | '5' | '3';

export const namesOf = (residue: SourceResidue) => [...residue.atoms.keys()];
const without = (names: string[], ...removed: string[]) => names.filter((name) => !removed.includes(name));

/** The canonical atom names of a state, inside a chain or at one end. */
export function atomNames(state: string, end?: End): string[] {
  if (end === undefined) {
    if (state === 'ARN') return without(atomNames('ARG'), 'HE');
    if (state === 'TYM') return without(atomNames('TYR'), 'HH');
    return namesOf(required(AMBER, state));
  }
  const inner = atomNames(state);
  const amine = inner.includes('H') ? ['H1', 'H2'] : ['H2'];
  return {
    N: [...without(inner, 'H'), ...amine, 'H3'],
    n: [...without(inner, 'H'), ...amine],
    C: [...inner, 'OXT'],
    c: [...inner, 'OXT', 'HXT'],
    5: [...without(inner, 'P', 'OP1', 'OP2'), "HO5'"],
    3: [...inner, "HO3'"],
  }[end];
}
