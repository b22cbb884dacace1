import type { Workspace } from '../../kernels/workspace.js';
import { MULTIPOLE_SIZE, type PairField } from '../molecule/continuum.js';
import { COULOMB } from '../molecule/units.js';
import type { Orientation } from './frames.js';
import type { NearPairs } from './near-pairs.js';

/** The gradient of a solute's electrostatic energy at fixed induced dipoles, with the torques on its frames. */
export class SoluteGradient {
  private readonly multipoles: Float64Array;
  private readonly idleDipoles: Float64Array;
  private readonly potentials: Float64Array;

  /** `permanent` holds the multipoles of the geometry that `near` has. */
  constructor(
    private readonly workspace: Workspace,
    private readonly permanent: Float64Array,
    private readonly near: NearPairs,
    private readonly frames: Orientation,
  ) {
    this.multipoles = workspace.array(Float64Array, permanent.length);
    this.idleDipoles = workspace.array(Float64Array, near.positions.length);
    this.potentials = workspace.array(Float64Array, permanent.length);
  }

  /**
   * The two sets of dipoles meet the permanent multipoles through their mean. If `meetEachOther`, they do so as mean
   * with mean less half difference with half difference.
   */
  add(field: PairField, induced: Float64Array, meetEachOther: boolean, gradient: Float64Array): void {
    const { permanent, multipoles, idleDipoles, potentials, near } = this;
    const sign = meetEachOther ? -1 : 1;
    multipoles.set(permanent);
    for (let atom = 0, n = 0; n < idleDipoles.length; atom++) {
      for (let axis = 0; axis < 3; axis++, n++) {
        multipoles[MULTIPOLE_SIZE * atom + 1 + axis] += (induced[2 * n] + induced[2 * n + 1]) / 2;
        idleDipoles[n] = (induced[2 * n] + sign * induced[2 * n + 1]) / 2;
      }
    }
    const sources = { multipoles, idleDipoles, permanent, induced };
    this.workspace.clear(potentials);
    field.addGradient(sources, COULOMB, gradient, potentials);
    near.correctGradient(sources, COULOMB, gradient, potentials);
    this.frames.addGradient(near.positions, permanent, potentials, COULOMB, gradient);
  }
}
