import { addScaled, cross, dot, pointAt } from '../../grids/vector.js';

/** Infinite for arrays of different lengths. */
export const largestGap = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  a.length === b.length
    ? Array.from(a).reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0)
    : Infinity;

/** With the first atoms laid on one another. */
export const gapAfterTranslation = (a: Float64Array, b: Float64Array) =>
  largestGap(
    a.map((value, i) => value - a[i % 3] + b[i % 3]),
    b,
  );

/** Wraps atom by atom into a cell with a random origin. */
export function wrapAtoms(positions: Float64Array, box: Float64Array, random: () => number): Float64Array {
  const wrapped = positions.slice();
  for (let axis = 0; axis < 3; axis++) {
    const [edge, u, v] = [0, 1, 2].map((step) => pointAt(box, (axis + step) % 3));
    const [normal, origin] = [cross(u, v), random()];
    for (let atom = 0; atom < positions.length / 3; atom++) {
      const point = pointAt(wrapped, atom);
      wrapped.set(addScaled(point, edge, -Math.floor(dot(point, normal) / dot(edge, normal) - origin)), 3 * atom);
    }
  }
  return wrapped;
}
