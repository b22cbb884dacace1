// The two passes over pairs that generalized Born adds: the Born integrals, and the forces that act through them.
// Both run the same stages, which give derivatives where `slope` is set.
import { add, addAt, addTotalAt, all, inverse, mul, mulAdd, spread } from '../nonbonded/lanes';
import {
  applyRow,
  BORN,
  columnOf,
  measureRow,
  PairLoop,
  rowColumn,
  SLOPES,
  SPARE,
  SQUARES,
} from '../nonbonded/pair-loop';
import { getI32 } from '../runtime/memory';
import { farSphere, nearSphere, neck } from './descreening';

@unmanaged
export class Descreening {
  /** Columns: the offset radius, the scaled radius, and the squared distance from which the series holds. */
  spheres!: usize;
  /** A column of dE/dI. */
  weights!: usize;
  /** One value: a neck ends where the gap between the two offset radii is this wide, Å. */
  neckGap!: usize;
  classOf!: usize;
  /** For each class of radius, columns of d₀ and m₀ for its own integral, then for the other atom's. Null for none. */
  neckColumns!: usize;
}

/** Takes the far pairs, and lists the vectors that hold near ones in the spare column. Returns the list's end. */
// @inline
function farPairs<T>(loop: PairLoop, model: Descreening, task: i32, row: usize, slope: bool): usize {
  const squares = rowColumn(loop, SQUARES);
  const out = slope ? rowColumn(loop, SLOPES) : columnOf(loop, task, BORN);
  const scaled = model.spheres + <usize>loop.columnBytes;
  const reaches = scaled + <usize>loop.columnBytes;
  const weights = model.weights;
  const s = spread<T>(scaled + row);
  const reach = spread<T>(reaches + row);
  const weight = spread<T>(weights + row);
  let end = rowColumn(loop, SPARE);
  let integral = all<T>(0);
  for (let j: usize = 0; j < row; j += 16) {
    const square = v128.load(squares + j);
    const near = v128.lt<T>(square, v128.pmax<T>(reach, v128.load(reaches + j)));
    store<usize>(end, j);
    end += (<usize>v128.any_true(near)) << 2;
    const v = v128.andnot(inverse<T>(square), near);
    const own = farSphere<T>(v, v128.load(scaled + j), slope);
    const other = farSphere<T>(v, s, slope);
    const v2 = mul<T>(v, v);
    if (slope) {
      v128.store(out + j, mul<T>(mulAdd<T>(weight, own, mul<T>(v128.load(weights + j), other)), mul<T>(v2, v)));
    } else {
      integral = mulAdd<T>(v2, own, integral);
      addAt<T>(out + j, mul<T>(v2, other));
    }
  }
  if (!slope) addTotalAt<T>(out + row, integral);
  return end;
}

// @inline
function nearPairs<T>(loop: PairLoop, model: Descreening, task: i32, row: usize, end: usize, slope: bool): void {
  const squares = rowColumn(loop, SQUARES);
  const out = slope ? rowColumn(loop, SLOPES) : columnOf(loop, task, BORN);
  const radii = model.spheres;
  const scaled = radii + <usize>loop.columnBytes;
  const reaches = scaled + <usize>loop.columnBytes;
  let integral = all<T>(0);
  for (let at = rowColumn(loop, SPARE); at < end; at += 4) {
    const j = load<usize>(at);
    const square = v128.load(squares + j);
    const near = v128.lt<T>(square, v128.pmax<T>(spread<T>(reaches + row), v128.load(reaches + j)));
    const r = v128.sqrt<T>(square);
    const inverseR = inverse<T>(r);
    const own = v128.and(nearSphere<T>(r, inverseR, spread<T>(radii + row), v128.load(scaled + j), slope), near);
    const other = v128.and(nearSphere<T>(r, inverseR, v128.load(radii + j), spread<T>(scaled + row), slope), near);
    addAt<T>(out + j, slope ? mul<T>(weighed<T>(model, row, j, own, other), inverseR) : other);
    integral = add<T>(integral, own);
  }
  if (!slope) addTotalAt<T>(out + row, integral);
}

// @inline
function neckPairs<T>(loop: PairLoop, model: Descreening, task: i32, row: usize, slope: bool): void {
  const size = <usize>loop.columnBytes;
  const squares = rowColumn(loop, SQUARES);
  const out = slope ? rowColumn(loop, SLOPES) : columnOf(loop, task, BORN);
  const radii = model.spheres;
  const necks = model.neckColumns + 4 * size * <usize>getI32(model.classOf, <i32>(row / sizeof<T>()));
  const span = add<T>(spread<T>(radii + row), spread<T>(model.neckGap));
  let integral = all<T>(0);
  for (let j: usize = 0; j < row; j += 16) {
    const limit = add<T>(span, v128.load(radii + j));
    const joined = v128.le<T>(v128.load(squares + j), mul<T>(limit, limit));
    if (!v128.any_true(joined)) continue;
    const r = v128.sqrt<T>(v128.load(squares + j));
    const own = v128.and(neck<T>(r, necks + j, size, slope), joined);
    const other = v128.and(neck<T>(r, necks + 2 * size + j, size, slope), joined);
    addAt<T>(out + j, slope ? v128.div<T>(weighed<T>(model, row, j, own, other), r) : other);
    integral = add<T>(integral, own);
  }
  if (!slope) addTotalAt<T>(out + row, integral);
}

/** dE/dr, from the slopes of the integrals of the row's atom and of the other. */
// @inline
function weighed<T>(model: Descreening, row: usize, j: usize, own: v128, other: v128): v128 {
  return mulAdd<T>(spread<T>(model.weights + row), own, mul<T>(v128.load(model.weights + j), other));
}

function integrateRow<T>(loop: PairLoop, model: Descreening, task: i32, row: usize): void {
  measureRow<T>(loop, row);
  nearPairs<T>(loop, model, task, row, farPairs<T>(loop, model, task, row, false), false);
  if (model.neckColumns) neckPairs<T>(loop, model, task, row, false);
}

function chainRow<T>(loop: PairLoop, model: Descreening, task: i32, row: usize): void {
  measureRow<T>(loop, row);
  nearPairs<T>(loop, model, task, row, farPairs<T>(loop, model, task, row, true), true);
  if (model.neckColumns) neckPairs<T>(loop, model, task, row, true);
  applyRow<T>(loop, task, row);
}

/** Adds each atom's Born integral to the column `BORN`. */
export function sumBornIntegrals(task: i32, loop: PairLoop, model: Descreening): void {
  for (let i = getI32(loop.firstRows, task); i < getI32(loop.firstRows, task + 1); i++) {
    if (loop.valueBytes === 4) integrateRow<f32>(loop, model, task, 4 * i);
    else integrateRow<f64>(loop, model, task, 8 * i);
  }
}

/** Adds the gradient of Σ weight · integral to the gradient's columns. */
export function chainBornIntegrals(task: i32, loop: PairLoop, model: Descreening): void {
  for (let i = getI32(loop.firstRows, task); i < getI32(loop.firstRows, task + 1); i++) {
    if (loop.valueBytes === 4) chainRow<f32>(loop, model, task, 4 * i);
    else chainRow<f64>(loop, model, task, 8 * i);
  }
}
