// Energies of a block of atom pairs, without forces. Each pair is worked in single precision and all sums are taken in
// double, so shares add up to their totals. Loops count in bytes along a column of one value an atom.
import { all, squaredLength, total } from '../nonbonded/lanes';
import { addF64, getF64, getI32, setF64 } from '../runtime/memory';
import { ownScratch } from '../runtime/thread';

/** The pairs of each row's atom i with the atoms j from `firstColumn` up to the lesser of i and `endColumn`. */
@unmanaged
export class PairBlock {
  /** Bytes of one column, with its padding. */
  columnBytes!: i32;
  /** The columns x, y and z. */
  coordinates!: usize;
  /** For each thread, `ROW_COLUMNS` columns, then a column of doubles for each term, zero between groups. */
  scratch!: usize;
  firstColumn!: i32;
  endColumn!: i32;
  /** The atom of each row, group by group. */
  rows!: usize;
  rowCount!: i32;
  /** The first row of each task, and then the count. No group spans two tasks. */
  firstRows!: usize;
  /** Null without shares. */
  groupOf!: usize;
  groups!: i32;
  /** Whether a table has a line for each group of rows, or one for each task. */
  pairs!: i32;
  /** Doubles in the table of one term. */
  tableLength!: i32;
}

/** src/forcefield/nonbonded/pair-blocks.ts counts these too. */
const ROW_COLUMNS = 5;

/** Sets the first row columns, one a term, to the energies of atom i with the atoms from byte `start` up to `end`. */
type RowFiller = (block: PairBlock, model: usize, i: i32, start: usize, end: usize) => void;

// @inline
export function rowValues(block: PairBlock, column: i32): usize {
  return ownScratch(block.scratch) + <usize>(column * block.columnBytes);
}

// @inline
export function endOfRow(block: PairBlock, i: i32): usize {
  return (<usize>min(i, block.endColumn)) << 2;
}

/** r² from (x, y, z) to the four atoms at byte j of the three columns. */
// @inline
export function squaresTo(xs: usize, ys: usize, zs: usize, j: usize, x: v128, y: v128, z: v128): v128 {
  return squaredLength<f32>(
    f32x4.sub(x, v128.load(xs + j)),
    f32x4.sub(y, v128.load(ys + j)),
    f32x4.sub(z, v128.load(zs + j)),
  );
}

/** Appends j to a list if any lane is set, and returns the list's end. */
// @inline
export function listIf(end: usize, j: usize, lanes: v128): usize {
  store<usize>(end, j);
  return end + ((<usize>v128.any_true(lanes)) << 2);
}

// @inline
function twoAsDoubles(address: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(address));
}

function sumRow(values: usize, start: usize, end: usize): f64 {
  let low = all<f64>(0);
  let high = low;
  for (let at = values + start; at < values + end; at += 16) {
    low = f64x2.add(low, twoAsDoubles(at));
    high = f64x2.add(high, twoAsDoubles(at + 8));
  }
  return total<f64>(f64x2.add(low, high));
}

function holdRow(values: usize, held: usize, start: usize, end: usize): void {
  for (let j = start; j < end; j += 8) {
    v128.store(held + 2 * j, f64x2.add(v128.load(held + 2 * j), twoAsDoubles(values + j)));
  }
}

/** Moves what was held for the atoms up to `last` to their groups' entries in a line of a table. */
function releaseRows(block: PairBlock, held: usize, line: usize, last: i32): void {
  const groupOf = block.groupOf;
  for (let j = block.firstColumn; j < last; j++) {
    addF64(line, getI32(groupOf, j), getF64(held, j));
    setF64(held, j, 0);
  }
}

/** Sets each row's sum, term after term. With groups, also adds each pair to the table entry of atom j's group. */
export function sumBlock(
  block: PairBlock,
  task: i32,
  terms: i32,
  rowSums: usize,
  tables: usize,
  model: usize,
  fill: RowFiller,
): void {
  const start = (<usize>block.firstColumn) << 2;
  const endRow = getI32(block.firstRows, task + 1);
  for (let row = getI32(block.firstRows, task); row < endRow; row++) {
    const i = getI32(block.rows, row);
    const end = endOfRow(block, i);
    fill(block, model, i, start, end);
    for (let term = 0; term < terms; term++) {
      const values = rowValues(block, term);
      v128.store(values + end, all<f32>(0));
      setF64(rowSums, term * block.rowCount + row, sumRow(values, start, end));
      if (!block.groupOf) continue;
      const held = rowValues(block, ROW_COLUMNS + 2 * term);
      holdRow(values, held, start, end);
      const group = getI32(block.groupOf, i);
      if (row + 1 < endRow && getI32(block.groupOf, getI32(block.rows, row + 1)) === group) continue;
      const line = <usize>(term * block.tableLength + (block.pairs ? group : task) * block.groups);
      releaseRows(block, held, tables + 8 * line, <i32>(end >> 2));
    }
  }
}
