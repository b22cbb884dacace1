// What all loops over the pairs j < i share. A task takes a run of rows i and adds into columns of its own, one value
// an atom, which are summed in the order of the tasks. Loops count in bytes along a column.
import { getF64, getI32 } from '../runtime/memory';

@unmanaged
export class PairLoop {
  count!: i32;
  /** Bytes of one value: 4 or 8. */
  valueBytes!: i32;
  /** Bytes of one column, with its padding. */
  columnBytes!: i32;
  tasks!: i32;
  /** The first row of each task, and then the count. */
  firstRows!: usize;
  /** The columns x, y and z. */
  coordinates!: usize;
  /** A column of set bits, then one of zeros. */
  ones!: usize;
  /** For each task, `COLUMNS` columns, all zero between passes. */
  sums!: usize;
  /** For each task, `ENERGIES` doubles. */
  energies!: usize;
}

/** Pairs of bonded atoms whose direct interaction is scaled, by their later atom. */
@unmanaged
export class ScaledPairs {
  starts!: usize;
  partners!: usize;
  /** 1 − scale. */
  losses!: usize;
}

// A task's columns; src/forcefield/nonbonded/pair-loop.ts has the same list. The gradient takes the first three.
export const LOSS = 3;
export const BORN = 4;
/** Each atom's share of each energy, from here on. */
export const SHARES = 5;
const COLUMNS = 8;
const ENERGIES = 3;

/** The least squared distance, Å². It keeps the pair of an atom with itself finite. */
export const LEAST_SQUARE: f64 = 1e-8;

// @inline
export function columnOf(loop: PairLoop, task: i32, column: i32): usize {
  return loop.sums + <usize>(task * COLUMNS + column) * <usize>loop.columnBytes;
}

// @inline
export function energiesOf(loop: PairLoop, task: i32): usize {
  return loop.energies + <usize>(8 * ENERGIES * task);
}

/** A column whose bits are set for the atoms before the one at byte `row`. */
// @inline
export function earlierThan(loop: PairLoop, row: usize): usize {
  return loop.ones + <usize>loop.columnBytes - row;
}

/**
 * With `mark` 1, writes into the column `losses` what each pair of row i loses: all, for the lanes from i on. With
 * `mark` 0, clears it again.
 */
export function markLosses<T>(pairs: ScaledPairs, i: i32, losses: usize, mark: f64): void {
  for (let pair = getI32(pairs.starts, i); pair < getI32(pairs.starts, i + 1); pair++) {
    store<T>(losses + <usize>getI32(pairs.partners, pair) * sizeof<T>(), <T>(mark * getF64(pairs.losses, pair)));
  }
  v128.store(losses + <usize>i * sizeof<T>(), v128.splat<T>(<T>mark));
}
