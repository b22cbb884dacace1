import type { Vector } from '../../grids/vector.js';
import type { EnergyTerm } from '../molecule/energy-term.js';

/** The electrostatics of any polarization model. All describes the latest evaluation. */
export interface ResponsiveSolute extends EnergyTerm {
  /** Each atom's part of the continuum's energy, kcal/mol. */
  solvationShares(): Float64Array;
  /** About the origin, e·Å. That in vacuum needs the vacuum reference. */
  dipoles(): { readonly vacuum: Vector; readonly solvent: Vector };
  /** What the continuum sees at each atom. */
  totalMultipoles(): Float64Array;
}
