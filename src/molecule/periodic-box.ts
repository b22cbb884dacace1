import { dot, length, pointAt, type Vector } from '../../grids/vector.js';
import type { Cell } from './structure.js';

const cosine = (degrees: number) => (degrees === 90 ? 0 : Math.cos((degrees * Math.PI) / 180));

/** The three edges of a cell in turn, with a along x and b in the xy plane. Impossible angles give NaN. */
export function boxOfCell([a, b, c, alpha, beta, gamma]: Cell): Float64Array {
  const sinGamma = Math.sqrt(1 - cosine(gamma) ** 2);
  const x = cosine(beta);
  const y = (cosine(alpha) - x * cosine(gamma)) / sinGamma;
  return Float64Array.of(a, 0, 0, b * cosine(gamma), b * sinGamma, 0, c * x, c * y, c * Math.sqrt(1 - x * x - y * y));
}

export function cellOfBox(box: ArrayLike<number>): Cell {
  const [a, b, c] = [0, 1, 2].map((edge) => pointAt(box, edge));
  const angle = (u: Vector, v: Vector) => (Math.acos(dot(u, v) / (length(u) * length(v))) * 180) / Math.PI;
  return [length(a), length(b), length(c), angle(b, c), angle(a, c), angle(a, b)];
}
