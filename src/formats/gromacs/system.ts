import type { Place } from '../../../core/errors.js';
import type { ResidueFields } from '../../molecule/builder.js';
import type { EnergyFunction } from './functions.js';

export interface GromacsAtom {
  readonly name: string;
  readonly type: string;
  /** Atoms with the same key have the same Lennard-Jones parameters. */
  readonly vanDerWaalsKey: string | number;
  readonly charge: number;
  readonly mass: number;
  /** 0 or less where the topology gives none. */
  readonly atomicNumber: number;
  /** Index into the molecule's residues. */
  readonly residue: number;
  readonly place?: Place;
}

export interface Interaction {
  /** A name as in functions.ts, or that of a function without support. */
  readonly function: string;
  /** Counted from 0 in the molecule. A virtual site comes first, then its parents. */
  readonly atoms: readonly number[];
  readonly place?: Place;
  /** Of a constraint in a tpr file, nm. */
  readonly length?: number;
  /** The values of each term. They are looked up only now, so atoms that are stripped need none. */
  terms(name: EnergyFunction): readonly (readonly number[])[];
}

export interface MoleculeType {
  readonly name: string;
  readonly atoms: readonly GromacsAtom[];
  readonly residues: readonly Omit<ResidueFields, 'chain'>[];
  readonly interactions: readonly Interaction[];
  /** For each atom, those that it has no ordinary nonbonded energy with. */
  exclusions(): readonly Iterable<number>[];
}

/** What a top and a tpr file have in common, in state A and GROMACS' units. */
export interface GromacsSystem {
  readonly format: 'top' | 'tpr';
  readonly source: string;
  readonly blocks: readonly { readonly molecule: MoleculeType; readonly count: number }[];
  /** The factor on the Coulomb energy of a pair. */
  readonly fudgeQQ: number;
  readonly hasIntermolecular: boolean;
  /** C₆ and C₁₂. */
  lennardJones(first: GromacsAtom, second: GromacsAtom): readonly number[];
  /** The n × n energies of a correction map, from −180°. */
  cmap(grid: number): ArrayLike<number>;
}
