// What all loops over the pairs j < i share. A task takes a run of rows i and adds into columns of its own, one value
// an atom, which are summed in the order of the tasks. Loops count in bytes along a column.
//
// A row is worked in stages that hand on their results in columns. Short loops keep their values in registers and
// overlap their divisions, which one long loop does not.
import { getF64, getI32 } from '../runtime/memory';
import { ownScratch } from '../runtime/thread';
import { add, addTotalAt, all, mul, spread, squaredLength, sub, subtractAt } from './lanes';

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
  /** For each thread, the columns of the row in hand. */
  scratch!: usize;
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

// The columns of a task and of a row; src/forcefield/nonbonded/pair-loop.ts counts them too.
const GRADIENT = 0;
export const BORN = 3;
/** Each atom's share of each energy, from here on. */
export const SHARES = 4;
const COLUMNS = 7;
const ENERGIES = 3;

/** r². */
export const SQUARES = 0;
/** (dE/dr)/r. */
export const SLOPES = 1;
/** 1 − scale, and zero between rows. */
export const LOSSES = 2;
/** Two columns for any use. */
export const SPARE = 3;

/** The least squared distance, Å². It keeps atoms that coincide finite. */
const LEAST_SQUARE: f64 = 1e-8;

// @inline
export function columnOf(loop: PairLoop, task: i32, column: i32): usize {
  return loop.sums + <usize>(task * COLUMNS + column) * <usize>loop.columnBytes;
}

// @inline
export function rowColumn(loop: PairLoop, column: i32): usize {
  return ownScratch(loop.scratch) + <usize>(column * loop.columnBytes);
}

// @inline
export function energiesOf(loop: PairLoop, task: i32): usize {
  return loop.energies + <usize>(8 * ENERGIES * task);
}

/** Fills `SQUARES` for the atom at byte `row`. The lanes past the row's end lie so far away that they add nothing. */
export function measureRow<T>(loop: PairLoop, row: usize): void {
  const size = <usize>loop.columnBytes;
  const xs = loop.coordinates;
  const squares = rowColumn(loop, SQUARES);
  const x = spread<T>(xs + row);
  const y = spread<T>(xs + size + row);
  const z = spread<T>(xs + 2 * size + row);
  const least = spread<T>(memory.data<T>([<T>LEAST_SQUARE]));
  for (let j: usize = 0; j < row; j += 16) {
    const dx = sub<T>(x, v128.load(xs + j));
    const dy = sub<T>(y, v128.load(xs + size + j));
    const dz = sub<T>(z, v128.load(xs + 2 * size + j));
    v128.store(squares + j, v128.pmax<T>(squaredLength<T>(dx, dy, dz), least));
  }
  v128.store(squares + row, all<T>(sizeof<T>() === 4 ? 1e24 : 1e40));
}

/** Adds the forces of `SLOPES` to the task's gradient. */
export function applyRow<T>(loop: PairLoop, task: i32, row: usize): void {
  const size = <usize>loop.columnBytes;
  const slopes = rowColumn(loop, SLOPES);
  const xs = loop.coordinates;
  const sums = columnOf(loop, task, GRADIENT);
  const x = spread<T>(xs + row);
  const y = spread<T>(xs + size + row);
  const z = spread<T>(xs + 2 * size + row);
  let gx = all<T>(0);
  let gy = gx;
  let gz = gx;
  for (let j: usize = 0; j < row; j += 16) {
    const slope = v128.load(slopes + j);
    const alongX = mul<T>(slope, sub<T>(x, v128.load(xs + j)));
    const alongY = mul<T>(slope, sub<T>(y, v128.load(xs + size + j)));
    const alongZ = mul<T>(slope, sub<T>(z, v128.load(xs + 2 * size + j)));
    gx = add<T>(gx, alongX);
    gy = add<T>(gy, alongY);
    gz = add<T>(gz, alongZ);
    subtractAt<T>(sums + j, alongX);
    subtractAt<T>(sums + size + j, alongY);
    subtractAt<T>(sums + 2 * size + j, alongZ);
  }
  addTotalAt<T>(sums + row, gx);
  addTotalAt<T>(sums + size + row, gy);
  addTotalAt<T>(sums + 2 * size + row, gz);
}

/** With `mark` 1, fills `LOSSES` for atom i. With `mark` 0, clears it again. */
export function markLosses<T>(loop: PairLoop, pairs: ScaledPairs, i: i32, mark: f64): void {
  const losses = rowColumn(loop, LOSSES);
  for (let pair = getI32(pairs.starts, i); pair < getI32(pairs.starts, i + 1); pair++) {
    store<T>(losses + <usize>getI32(pairs.partners, pair) * sizeof<T>(), <T>(mark * getF64(pairs.losses, pair)));
  }
}
