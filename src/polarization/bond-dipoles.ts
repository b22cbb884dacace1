import { MULTIPOLE_SIZE } from '../molecule/continuum.js';
import type { GaussianMultipoles } from './parameters.js';

/** Permanent dipoles as sums of fixed moments along the bonds (Wei et al. 2022, section II C). */
export class BondDipoles {
  private readonly direction = new Float64Array(3);

  /** `charges` is an array of multipoles. */
  constructor(
    private readonly charges: Float64Array,
    private readonly gaussians: GaussianMultipoles,
  ) {}

  rotate(positions: Float64Array, out: Float64Array): void {
    const { ends, moments } = this.gaussians;
    out.set(this.charges);
    for (let bond = 0; bond < moments.length; bond++) {
      this.measure(positions, bond);
      for (let axis = 0; axis < 3; axis++)
        out[MULTIPOLE_SIZE * ends[2 * bond] + 1 + axis] += moments[bond] * this.direction[axis];
    }
  }

  addGradient(
    positions: Float64Array,
    _: Float64Array,
    potentials: Float64Array,
    factor: number,
    gradient: Float64Array,
  ): void {
    const { ends, moments } = this.gaussians;
    const { direction } = this;
    for (let bond = 0; bond < moments.length; bond++) {
      const scale = (factor * moments[bond]) / this.measure(positions, bond);
      const at = MULTIPOLE_SIZE * ends[2 * bond] + 1;
      const along =
        direction[0] * potentials[at] + direction[1] * potentials[at + 1] + direction[2] * potentials[at + 2];
      for (let axis = 0; axis < 3; axis++) {
        const slope = scale * (potentials[at + axis] - along * direction[axis]);
        gradient[3 * ends[2 * bond + 1] + axis] += slope;
        gradient[3 * ends[2 * bond] + axis] -= slope;
      }
    }
  }

  /** Sets `direction`, and returns the length. */
  private measure(positions: Float64Array, bond: number): number {
    const { direction } = this;
    const { ends } = this.gaussians;
    for (let axis = 0; axis < 3; axis++)
      direction[axis] = positions[3 * ends[2 * bond + 1] + axis] - positions[3 * ends[2 * bond] + axis];
    const length = Math.sqrt(direction[0] ** 2 + direction[1] ** 2 + direction[2] ** 2);
    for (let axis = 0; axis < 3; axis++) direction[axis] /= length;
    return length;
  }
}
