import type { Structure } from '../../molecule/structure.js';
import type { BondedParameters } from '../bonded/parameters.js';
import type { FixedChargeParameters } from '../nonbonded/parameters.js';

export type TopologyFormat = 'prmtop' | 'top' | 'tpr' | 'psf' | 'structure';

/** The atoms of a simulation. */
export interface TopologyAtoms {
  readonly format: TopologyFormat;
  /** Whether the force field is CHARMM's, whatever the format. */
  readonly isCharmm: boolean;
  /**
   * `atoms.types` holds the force field's types. `bonds` also holds constraints, and ties each virtual site, whose
   * element is empty, to its first parent. `radii` are there if the file has them. `positions` are zero.
   */
  readonly structure: Structure & { readonly charges: Float64Array };
  /** g/mol. */
  readonly masses: Float64Array;
  /** The screening factors of generalized Born, if the file has them. */
  readonly screens?: Float64Array;
}

/** Atoms with their whole force field, as plain data that can pass to another thread. */
export interface Topology extends TopologyAtoms {
  readonly bonded: BondedParameters;
  readonly nonbonded: FixedChargeParameters;
}

/** A topology as read, solvent and all. */
export interface TopologyFile extends TopologyAtoms {
  /** The atoms whose entry in `keep` is set, with their terms. Only these atoms need parameters. */
  take(keep: Uint8Array): Topology;
}
