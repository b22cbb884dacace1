import type { Solute } from './solute.js';

/** Atoms as columns. */
export interface Atoms {
  readonly count: number;
  readonly names: readonly string[];
  /** Element symbols such as `C` and `Zn`; empty where the file does not tell. */
  readonly elements: readonly string[];
  /** Index of each atom's residue. */
  readonly residues: Int32Array;
  /** Line of the source file; 0 for an atom that preparation added. */
  readonly lines: Int32Array;
}

/** Residues as columns. The atoms of a residue are contiguous. */
export interface Residues {
  readonly count: number;
  readonly names: readonly string[];
  readonly chains: readonly string[];
  readonly numbers: Int32Array;
  readonly insertionCodes: readonly string[];
  /** Residue r holds atoms `firstAtoms[r]` up to `firstAtoms[r + 1]`, so there are count + 1 entries. */
  readonly firstAtoms: Int32Array;
}

/** One model of a file, with one location for each atom. */
export interface Structure {
  /** The file's name, for messages. */
  readonly source: string;
  readonly atoms: Atoms;
  readonly residues: Residues;
  /** x, y, z of each atom in turn, Å. */
  readonly positions: Float64Array;
  /** e, if the file gives them. */
  readonly charges?: Float64Array;
  /** Å, if the file gives them. */
  readonly radii?: Float64Array;
  /** Pairs of atom indices, for the bonds that are known. */
  readonly bonds: Int32Array;
  /** What reading chose or left out, such as other models and alternate locations. */
  readonly warnings: readonly string[];
}

/** A structure in which every atom has a charge and a radius. */
export type Molecule = Structure & Solute;

/** Names a residue for a message, as in `HIS A 57B`. */
export function describeResidue({ residues }: Pick<Structure, 'residues'>, residue: number): string {
  const number = `${residues.numbers[residue]}${residues.insertionCodes[residue]}`;
  return [residues.names[residue], residues.chains[residue], number].filter(Boolean).join(' ');
}

/** Names an atom for a message, as in `NE2 of HIS A 57B`. */
export function describeAtom(structure: Pick<Structure, 'atoms' | 'residues'>, atom: number): string {
  return `${structure.atoms.names[atom]} of ${describeResidue(structure, structure.atoms.residues[atom])}`;
}
