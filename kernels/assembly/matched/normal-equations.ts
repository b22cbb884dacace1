// Ten symmetric equations Σ w b bᵀ x = y in double precision, in 960 bytes of one thread's scratch.
import { addF64, getF64, setF64 } from '../runtime/memory';

export const TERMS = 10;
const ROW: usize = 8 * TERMS;

let matrix: usize = 0;

/** Where the caller writes b. */
// @inline
export function basis(): usize {
  return matrix + TERMS * ROW;
}

/** Where the caller writes y, and then finds x. */
// @inline
export function solution(): usize {
  return basis() + ROW;
}

export function clearEquations(scratch: usize): void {
  matrix = scratch;
  for (let at = matrix; at < solution() + ROW; at += 16) v128.store(at, f64x2.splat(0));
}

/** row += factor · other, from the diagonal on. */
// @inline
function addToRow(row: i32, factor: f64, other: usize): void {
  const target = matrix + ROW * <usize>row;
  for (let at: usize = 8 * <usize>(row & ~1); at < ROW; at += 16)
    v128.store(target + at, f64x2.add(v128.load(target + at), f64x2.mul(f64x2.splat(factor), v128.load(other + at))));
}

// @inline
function entry(row: i32, column: i32): f64 {
  return getF64(matrix, TERMS * row + column);
}

export function addBasis(weight: f64): void {
  for (let row = 0; row < TERMS; row++) addToRow(row, weight * getF64(basis(), row), basis());
}

// @inline
export function addToDiagonal(row: i32, value: f64): void {
  addF64(matrix, (TERMS + 1) * row, value);
}

// @inline
export function dotTerms(a: usize, b: usize): f64 {
  let sum = 0.0;
  for (let term = 0; term < TERMS; term++) sum += getF64(a, term) * getF64(b, term);
  return sum;
}

export function solveEquations(): void {
  const x = solution();
  for (let row = 0; row < TERMS; row++) {
    for (let below = row + 1; below < TERMS; below++) {
      const factor = -entry(row, below) / entry(row, row);
      addToRow(below, factor, matrix + ROW * <usize>row);
      addF64(x, below, factor * getF64(x, row));
    }
  }
  for (let row = TERMS - 1; row >= 0; row--) {
    let rest = getF64(x, row);
    for (let column = row + 1; column < TERMS; column++) rest -= entry(row, column) * getF64(x, column);
    setF64(x, row, rest / entry(row, row));
  }
}
