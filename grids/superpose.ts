import { dot, type Vector } from './vector.js';

/** Squarings that raise a matrix to the power 2⁵⁰, in which only its largest eigenvalue is left. */
const SQUARINGS = 50;

/** The unit eigenvector of the largest eigenvalue of a small symmetric matrix; of several, any. */
function leadingEigenvector(matrix: number[][]): number[] {
  const shift = Math.hypot(...matrix.flat()) || 1;
  let power = matrix.map((row, i) => row.map((value, j) => value / shift + Number(i === j)));
  for (let count = 0; count < SQUARINGS; count++) {
    const before = power;
    const trace = before.reduce((sum, row, i) => sum + row[i], 0);
    power = before.map((row) => before.map((other) => row.reduce((sum, x, k) => sum + x * other[k], 0) / trace ** 2));
    // A projector on one vector is its own square.
    if (power.reduce((sum, row, i) => sum + row[i], 0) > 1 - 1e-14) break;
  }
  const [longest] = power.sort((first, second) => Math.hypot(...second) - Math.hypot(...first));
  return longest.map((value) => value / Math.hypot(...longest));
}

/**
 * Turns `points` about the origin to the least weighted squared distance from `target` (Horn 1987). Both have their
 * weighted centre at the origin.
 */
export function rotateOnto(points: Float32Array, target: ArrayLike<number>, weights: Float64Array): void {
  const sums = new Float64Array(9);
  for (let point = 0; point < weights.length; point++) {
    for (let a = 0; a < 3; a++) {
      const weighted = weights[point] * points[3 * point + a];
      for (let b = 0; b < 3; b++) sums[3 * a + b] += weighted * target[3 * point + b];
    }
  }
  const [xx, xy, xz, yx, yy, yz, zx, zy, zz] = sums;
  const [w, x, y, z] = leadingEigenvector([
    [xx + yy + zz, yz - zy, zx - xz, xy - yx],
    [yz - zy, xx - yy - zz, xy + yx, zx + xz],
    [zx - xz, xy + yx, yy - xx - zz, yz + zy],
    [xy - yx, zx + xz, yz + zy, zz - xx - yy],
  ]);
  const rotation: Vector[] = [
    [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
    [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
    [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
  ];
  for (let at = 0; at < points.length; at += 3) {
    const point: Vector = [points[at], points[at + 1], points[at + 2]];
    for (let axis = 0; axis < 3; axis++) points[at + axis] = dot(rotation[axis], point);
  }
}
