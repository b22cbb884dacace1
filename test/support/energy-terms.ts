import { expect } from 'vitest';
import type { Workspace } from '../../kernels/workspace.js';
import type { EnergyTerm } from '../../src/molecule/energy-term.js';

/** The energies by name, their total and the gradient of one or more terms. */
export function evaluateTerms(workspace: Workspace, terms: readonly EnergyTerm[], coordinates: ArrayLike<number>) {
  return workspace.temporary((scratch) => {
    const positions = scratch.array(Float64Array, coordinates);
    const gradient = scratch.array(Float64Array, positions.length);
    const entries = terms.flatMap((term) =>
      Array.from(term.evaluate(positions, gradient), (energy, index) => [term.names[index], energy] as const),
    );
    const total = entries.reduce((sum, [, energy]) => sum + energy, 0);
    return { energies: Object.fromEntries(entries), total, gradient: Array.from(gradient) };
  });
}

/** Checks a gradient against central differences of `energyAt`, and that it has no net force or torque. */
export function expectGradient(
  gradient: readonly number[],
  positions: readonly number[],
  energyAt: (positions: number[]) => number,
  { tolerance = 1e-6, stride = 1 } = {},
): void {
  const step = 1e-5;
  const scale = Math.max(1, ...gradient.map(Math.abs));
  for (let index = 0; index < positions.length; index += stride) {
    const [above, below] = [step, -step].map((shift) => energyAt(positions.with(index, positions[index] + shift)));
    expect(Math.abs((above - below) / (2 * step) - gradient[index]) / scale).toBeLessThan(tolerance);
  }
  for (let axis = 0; axis < 3; axis++) {
    const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
    let [force, torque] = [0, 0];
    for (let at = 0; at < positions.length; at += 3) {
      force += gradient[at + axis];
      torque += positions[at + u] * gradient[at + v] - positions[at + v] * gradient[at + u];
    }
    expect(Math.hypot(force, torque) / scale).toBeLessThan(1e-10);
  }
}

/** Irregular points, no two much closer than `spacing`: a jittered cubic lattice. */
export function jitteredPoints(count: number, spacing: number): number[] {
  const side = Math.ceil(Math.cbrt(count));
  return Array.from({ length: count }, (_, point) =>
    [point % side, Math.floor(point / side) % side, Math.floor(point / side ** 2)].map(
      (cell, axis) => spacing * (cell + 0.2 * Math.sin(12.9898 * (3 * point + axis + 1) ** 1.3)),
    ),
  ).flat();
}

/** RMS of the difference over RMS of `expected`. */
export function relativeError(actual: ArrayLike<number>, expected: readonly number[]): number {
  const squares = (values: readonly number[]) => values.reduce((sum, value) => sum + value * value, 0);
  return Math.sqrt(squares(expected.map((value, index) => actual[index] - value)) / squares(expected));
}
