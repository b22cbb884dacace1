import type { Topology } from '../../forcefield/topology/topology.js';
import type { Solute } from '../../molecule/solute.js';
import type { Molecule } from '../../molecule/structure.js';

export const ROLES = ['complex', 'receptor', 'ligand'] as const;
export type Role = (typeof ROLES)[number];
export const PARTNERS = ['receptor', 'ligand'] as const;
export type Partner = (typeof PARTNERS)[number];

/** A stability run has only the complex, and trajectories of unequal length leave roles out of their last frames. */
export type ByRole<Value> = Readonly<Partial<Record<Role, Value>>>;

export const GAS_TERMS = [
  ...['bond', 'angle', 'dihedral', 'ureyBradley', 'improper', 'cmap'],
  ...['vdw', 'electrostatic', 'polarization', 'vdw14', 'electrostatic14'],
] as const;
export const SOLVATION_TERMS = ['polar', 'nonpolar', 'dispersion'] as const;
export type Term = (typeof GAS_TERMS)[number] | (typeof SOLVATION_TERMS)[number];
export type ByTerm<Value> = Readonly<Partial<Record<Term, Value>>>;

/** The groups of atoms among which energies are shared. The same numbers serve every role; a group may be empty. */
export interface Groups {
  readonly count: number;
  readonly ofAtom: Int32Array;
  readonly pairs: boolean;
}

/** One solute of a run. */
export interface Body {
  /** Its structure has the run's radii. */
  readonly topology: Topology & { readonly structure: Molecule };
  /** Asks for a decomposition. */
  readonly groups?: Groups;
}

export interface Assembly {
  readonly bodies: ByRole<Body> & { readonly complex: Body };
  /**
   * There when both partners are cut from the complex, atoms in order, and take its coordinates: 1 for each atom of the
   * complex that is the ligand's.
   */
  readonly inLigand?: Uint8Array;
}

/** kcal/mol. */
export interface BodyEnergy {
  readonly terms: ByTerm<number>;
  /**
   * For each term, the share of each group, or with `pairs` a square table whose row i sums to the share of group i.
   * Half of the energy between two groups goes to each. The shares sum to the term, offsets included.
   */
  readonly shares?: ByTerm<Float64Array>;
}

export interface ModelFrame {
  readonly energies: ByRole<BodyEnergy>;
  /** The discretization error of the polar energy's change on binding, or of the complex where there is none. */
  readonly polarError?: number;
  /** Worded alike in every frame where they arise. */
  readonly warnings?: readonly string[];
}

/** Some terms of the energy of an assembly. A result depends on its own frame alone, to the last bit. */
export interface FrameModel {
  /** A mutant passes the wild-type complex as `anchor`, so that both lie on one grid and in one membrane. */
  evaluate(positions: ByRole<Float64Array>, anchor?: Solute): Promise<ModelFrame>;
}

/** Converts the value of each role that has one. */
export function mapRoles<From, To>(values: ByRole<From>, convert: (value: From, role: Role) => To): ByRole<To> {
  const converted: Partial<Record<Role, To>> = {};
  for (const role of ROLES) {
    const value = values[role];
    if (value !== undefined) converted[role] = convert(value, role);
  }
  return converted;
}
