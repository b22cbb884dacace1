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
  readonly occupancies?: Float64Array;
  /** Å². */
  readonly bFactors?: Float64Array;
  /** e; 0 where the file states none. */
  readonly formalCharges?: Int8Array;
  /** Atom types of a mol2 file, such as `C.ar` or `c3`. */
  readonly types?: readonly string[];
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
  /** Segment ids, as CHARMM writes them. A residue without a chain takes its segment id as the chain instead. */
  readonly segments?: readonly string[];
  /** 1 for a residue of HETATM records. */
  readonly hetero?: Uint8Array;
  /** 1 where the file says that a chain ends with this residue, as a TER record does. */
  readonly chainEnds?: Uint8Array;
}

/** The codes of `Structure.bondOrders`. */
export const BOND_ORDER = { unknown: 0, single: 1, double: 2, triple: 3, aromatic: 4, amide: 5 } as const;

/** A unit cell: a, b, c in Å, then α, β, γ in degrees. */
export type Cell = readonly [number, number, number, number, number, number];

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
  /** Pairs of atom indices, for the bonds that are known. Those of a file include contacts with metals. */
  readonly bonds: Int32Array;
  /** For each bond: 1, 2, 3, aromatic 4, amide 5, or 0 if unknown. */
  readonly bondOrders?: Uint8Array;
  readonly cell?: Cell;
  /** The Hermann-Mauguin symbol, as the file has it. */
  readonly spaceGroup?: string;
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
