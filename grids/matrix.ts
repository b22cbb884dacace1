// Matrices of 3 × 3, row by row.
import { cross, dot, pointAt, scale, type Vector, vectorOf } from './vector.js';

export type Matrix = ArrayLike<number>;

export const matrixOf = (entry: (row: number, column: number) => number): Float64Array =>
  Float64Array.from({ length: 9 }, (_, n) => entry(Math.floor(n / 3), n % 3));

export const IDENTITY: Matrix = matrixOf((row, column) => Number(row === column));

export const transposed = (a: Matrix): Float64Array => matrixOf((row, column) => a[3 * column + row]);

export const product = (a: Matrix, b: Matrix): Float64Array =>
  matrixOf((row, column) => dot(pointAt(a, row), [b[column], b[3 + column], b[6 + column]]));

export const applied = (a: Matrix, vector: Vector): Vector => vectorOf((row) => dot(pointAt(a, row), vector));

export const determinant = (a: Matrix): number => dot(pointAt(a, 0), cross(pointAt(a, 1), pointAt(a, 2)));

/** The rows whose products with those of `a` give the identity. */
export function reciprocalOf(a: Matrix): Float64Array {
  const rowOf = (row: number) => scale(cross(pointAt(a, (row + 1) % 3), pointAt(a, (row + 2) % 3)), 1 / determinant(a));
  return Float64Array.from([0, 1, 2].flatMap(rowOf));
}

/** Adds `factor` times Σ x ⊗ y over two arrays of vectors. */
export function addOuterProducts(factor: number, x: Float64Array, y: Float64Array, out: Float64Array): void {
  for (let n = 0; n < 9; n++) {
    let sum = 0;
    for (let a = Math.floor(n / 3), b = n % 3; b < y.length; a += 3, b += 3) sum += x[a] * y[b];
    out[n] += factor * sum;
  }
}

/** The axes of each entry of the symmetric tensors of one degree: xx, xy, xz, yy and so on. */
const entriesOf = (degree: number): number[][] =>
  degree === 0
    ? [[]]
    : entriesOf(degree - 1).flatMap((axes) => [0, 1, 2].slice(axes.at(-1)).map((axis) => [...axes, axis]));

/** The square matrix by which `a` acts on symmetric tensors of the degrees from `lowest` to `highest`, one after the other. */
export function tensorMap(a: Matrix, lowest: number, highest: number): Float64Array {
  const entries = [0, 1, 2, 3].slice(lowest, highest + 1).flatMap(entriesOf);
  // An entry is known by how often it has each axis.
  const codes = entries.map((axes) => axes.reduce((code, axis) => code + 4 ** axis, 0));
  const map = new Float64Array(entries.length ** 2);
  const add = (row: number, depth: number, code: number, factor: number) => {
    if (depth === entries[row].length) map[row * entries.length + codes.indexOf(code)] += factor;
    else
      for (const axis of [0, 1, 2]) add(row, depth + 1, code + 4 ** axis, factor * a[3 * entries[row][depth] + axis]);
  };
  for (const row of entries.keys()) add(row, 0, 0, 1);
  return map;
}
