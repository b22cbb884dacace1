import type { Monitor } from '../../../core/progress.js';
import type { Field, Grid } from '../../../grids/grid.js';
import type { Vector } from '../../../grids/vector.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Convergence } from '../../../solvers/conjugate-gradient.js';
import type { MeshSize } from '../../continuum/bem/mesh-checks.js';
import type { FlowResult } from '../../continuum/geoflow/solvation.js';
import type { InterfaceCounts } from '../../continuum/pb/interface-scheme.js';
import type { Maps } from '../../continuum/pb/map-solve.js';
import type { SolvateSettings } from './options.js';

export interface Job {
  readonly workspace: Workspace;
  readonly settings: SolvateSettings;
  readonly monitor: Monitor;
}

/** What only some models give. */
export interface SolvationExtras extends Maps {
  /** On request: the force of the solvent on each atom, x, y, z in turn, from the polar and nonpolar energies. */
  readonly forces?: Float64Array;
  /** Where a grid was used. */
  readonly grid?: Grid;
  /** Around the site of `focus`. */
  readonly fineGrid?: Grid;
  /** Of `mib` and `iim`: how many rows met the surface, and how many of them fell back to a lower order. */
  readonly interfaceRows?: InterfaceCounts;
  /** Of `geoflow`: its surface at rest, and on request the map of S. */
  readonly flow?: FlowResult;
  readonly characteristic?: Field;
  /** Where boundary elements were used. */
  readonly mesh?: MeshSize;
  /** Of the Poisson-Boltzmann solver, for fixed charges. */
  readonly convergence?: Convergence;
  /** Of the ions in a periodic cell with salt, e. */
  readonly ionCharge?: number;
  /** Of a polarizable solute, about the origin, in e·Å. */
  readonly dipole?: { readonly vacuum: Vector; readonly solvent: Vector };
}

export interface AtomColumns {
  readonly polar: Float64Array;
  readonly nonpolar: Float64Array;
  /** Solvent-accessible, Å². */
  readonly area: Float64Array;
  /** The effective radii of GK and GB, Å. */
  readonly bornRadius?: Float64Array;
}

/** What a model found. No array lies in the arena. */
export interface Outcome extends SolvationExtras {
  readonly perAtom: AtomColumns;
  readonly polarError: number;
  /** The parts of the nonpolar energy, where it has several. */
  readonly nonpolarTerms?: { readonly cavitation: number; readonly dispersion: number };
  /** The settings that the model filled in. */
  readonly chosen: Partial<SolvateSettings>;
  readonly warnings: readonly string[];
}
