import { length, pointAt, subtract } from '../../../grids/vector.js';
import type { Capacitor } from '../../forcefield/models/assign-models.js';

/** Maxwell's capacitance matrix C: the Laplacian of a graph whose weights fall with distance (Poier et al. 2019, eq. 14). */
export class Capacitors {
  private readonly weights: Float64Array;
  private readonly distances: Float64Array;

  constructor(
    private readonly capacitors: readonly Capacitor[],
    private readonly occupancies?: Float64Array,
  ) {
    this.weights = new Float64Array(capacitors.length);
    this.distances = new Float64Array(capacitors.length);
  }

  place(positions: Float64Array): void {
    for (const [index, { atoms, capacity, length: rest, decay }] of this.capacitors.entries()) {
      this.distances[index] = length(subtract(pointAt(positions, atoms[0]), pointAt(positions, atoms[1])));
      this.weights[index] =
        (this.occupancies?.[atoms[0]] ?? 1) * capacity * Math.exp((rest - this.distances[index]) / decay);
    }
  }

  apply(potentials: Float64Array): Float64Array {
    const out = new Float64Array(potentials.length);
    for (let index = 0; index < this.weights.length; index++) {
      const { atoms } = this.capacitors[index];
      const flow = this.weights[index] * (potentials[atoms[0]] - potentials[atoms[1]]);
      out[atoms[0]] += flow;
      out[atoms[1]] -= flow;
    }
    return out;
  }

  /** Adds `factor` times the gradient of u·C v. */
  addGradient(positions: Float64Array, u: Float64Array, v: Float64Array, factor: number, gradient: Float64Array): void {
    for (const [index, { atoms, decay }] of this.capacitors.entries()) {
      const [a, b] = atoms;
      const slope = (-factor * this.weights[index] * (u[a] - u[b]) * (v[a] - v[b])) / (decay * this.distances[index]);
      for (let axis = 0; axis < 3; axis++) {
        const part = slope * (positions[3 * a + axis] - positions[3 * b + axis]);
        gradient[3 * a + axis] += part;
        gradient[3 * b + axis] -= part;
      }
    }
  }
}
