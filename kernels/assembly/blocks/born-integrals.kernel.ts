// What a block of pairs adds to Born integrals that end at the distance R from each atom, as Amber's do. Each stage of a
// row visits a list of the vectors that hold pairs of its kind.
import { nearSphere, neck } from '../gb/descreening';
import {
  add,
  addAt,
  addTotalAt,
  all,
  entry,
  inverse,
  mul,
  mulAdd,
  one,
  polynomial,
  spread,
  sub,
} from '../nonbonded/lanes';
import { addF64, getF32, getI32 } from '../runtime/memory';
import { endOfRow, listIf, PairBlock, rowValues, squaresTo } from './block';

@unmanaged
export class CutDescreening {
  /** Columns: the offset radius, the scaled radius s, and (R − |s|)², within which all of the sphere counts. */
  spheres!: usize;
  /** R, Å. */
  cutoff!: f32;
  /** Squared distances: the series holds for all spheres from the first, and none counts from the last. */
  seriesFrom!: f32;
  edgeFrom!: f32;
  edgeTo!: f32;
  /** No neck is longer, squared. */
  necksTo!: f32;
  /** A neck ends where the gap between the two offset radii is this wide, Å. */
  neckGap!: f32;
  classOf!: usize;
  /** For each class of radius, columns of d₀ and m₀ for its own integral, then for the other atom's. Null for none. */
  neckColumns!: usize;
}

// The columns of a row.
const SQUARES = 0;
const WITHIN = 1;
const NEAR = 2;
const EDGE = 3;
const NECKS = 4;

/** Fills `SQUARES`, and returns the end of the list of vectors within the cutoff. */
function measureRow(block: PairBlock, model: CutDescreening, row: usize, end: usize): usize {
  const xs = block.coordinates;
  const ys = xs + <usize>block.columnBytes;
  const zs = ys + <usize>block.columnBytes;
  const x = spread<f32>(xs + row);
  const y = spread<f32>(ys + row);
  const z = spread<f32>(zs + row);
  const squares = rowValues(block, SQUARES);
  const limit = f32x4.splat(model.edgeTo);
  let within = rowValues(block, WITHIN);
  for (let j = (<usize>block.firstColumn) << 2; j < end; j += 16) {
    const square = squaresTo(xs, ys, zs, j, x, y, z);
    v128.store(squares + j, square);
    within = listIf(within, j, f32x4.lt(square, limit));
  }
  v128.store(squares + end, add<f32>(limit, limit));
  return within;
}

/** Lists those vectors within the cutoff that hold a squared distance from `low` up to `high`. */
function select(block: PairBlock, withinEnd: usize, column: i32, low: f32, high: f32): usize {
  const squares = rowValues(block, SQUARES);
  const lows = f32x4.splat(low);
  const highs = f32x4.splat(high);
  let end = rowValues(block, column);
  for (let at = rowValues(block, WITHIN); at < withinEnd; at += 4) {
    const j = load<usize>(at);
    const square = v128.load(squares + j);
    end = listIf(end, j, v128.and(f32x4.ge(square, lows), f32x4.lt(square, highs)));
  }
  return end;
}

const SERIES = memory.data<f32>([1 / 3, 2 / 5, 3 / 7, 4 / 9, 5 / 11]);

/** (s³/r⁴) (a + b x + c x² + d x³) with x = s²/r², from v = 1/r². */
// @inline
function fourTerms(v: v128, s: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  const sv = mul<f32>(s, v);
  const x = mul<f32>(sv, s);
  return mul<f32>(mulAdd<f32>(x, mulAdd<f32>(x, mulAdd<f32>(x, d, c), b), a), mul<f32>(x, sv));
}

/** The integral over a whole sphere, (s³/r⁴) Σ (k + 1)/(2k + 3) xᵏ, to Amber's five terms. */
// @inline
function series(v: v128, s: v128): v128 {
  const last = mulAdd<f32>(mul<f32>(mul<f32>(s, s), v), entry<f32>(SERIES, 4), entry<f32>(SERIES, 3));
  return fourTerms(v, s, entry<f32>(SERIES, 0), entry<f32>(SERIES, 1), entry<f32>(SERIES, 2), last);
}

/** Far from the largest sphere, four terms of that series are enough. */
function farPairs(block: PairBlock, model: CutDescreening, row: usize, end: usize, out: usize): void {
  const squares = rowValues(block, SQUARES);
  const scaled = model.spheres + <usize>block.columnBytes;
  const wholes = scaled + <usize>block.columnBytes;
  const s = spread<f32>(scaled + row);
  const whole = spread<f32>(wholes + row);
  const from = f32x4.splat(model.seriesFrom);
  const unit = one<f32>();
  const first = entry<f32>(SERIES, 0);
  const second = entry<f32>(SERIES, 1);
  const third = entry<f32>(SERIES, 2);
  const fourth = entry<f32>(SERIES, 3);
  let integral = all<f32>(0);
  for (let at = rowValues(block, WITHIN); at < end; at += 4) {
    const j = load<usize>(at);
    const square = v128.load(squares + j);
    const v = v128.and(f32x4.div(unit, square), f32x4.le(from, square));
    const own = fourTerms(v, v128.load(scaled + j), first, second, third, fourth);
    integral = add<f32>(integral, v128.and(own, f32x4.lt(square, v128.load(wholes + j))));
    addAt<f32>(out + j, v128.and(fourTerms(v, s, first, second, third, fourth), f32x4.lt(square, whole)));
  }
  addTotalAt<f32>(out + row, integral);
}

/** Amber takes the series wherever r > 4s, and so at any distance for the negative s of GBn2's sulphur. */
// @inline
function anySphere(r: v128, inverseR: v128, radius: v128, s: v128): v128 {
  const isApart = f32x4.gt(r, mul<f32>(s, all<f32>(4)));
  return v128.bitselect(
    series(mul<f32>(inverseR, inverseR), s),
    nearSphere<f32>(r, inverseR, radius, s, false),
    isApart,
  );
}

function nearPairs(block: PairBlock, model: CutDescreening, row: usize, end: usize, out: usize): void {
  const squares = rowValues(block, SQUARES);
  const radii = model.spheres;
  const scaled = radii + <usize>block.columnBytes;
  let integral = all<f32>(0);
  for (let at = rowValues(block, NEAR); at < end; at += 4) {
    const j = load<usize>(at);
    const square = v128.load(squares + j);
    const near = v128.and(f32x4.lt(square, f32x4.splat(model.seriesFrom)), f32x4.gt(square, all<f32>(0)));
    const r = f32x4.sqrt(square);
    const inverseR = inverse<f32>(r);
    integral = add<f32>(
      integral,
      v128.and(anySphere(r, inverseR, spread<f32>(radii + row), v128.load(scaled + j)), near),
    );
    addAt<f32>(out + j, v128.and(anySphere(r, inverseR, v128.load(radii + j), spread<f32>(scaled + row)), near));
  }
  addTotalAt<f32>(out + row, integral);
}

/**
 * 4 r R times the integral over the cap of height h = R − r + s that lies inside the cutoff, which with x = h/R is
 * x² (s/(1 − x) − h Σ xᵏ/(k + 3)). The closed form loses all its digits in single precision.
 */
// @inline
function cap(gap: v128, s: v128, inverseCutoff: v128): v128 {
  const terms = memory.data<f32>([1 / 3, 1 / 4, 1 / 5, 1 / 6]);
  const h = f32x4.pmax(add<f32>(gap, s), all<f32>(0));
  const x = mul<f32>(h, inverseCutoff);
  const rest = sub<f32>(f32x4.div(s, sub<f32>(one<f32>(), x)), mul<f32>(h, polynomial<f32>(x, terms, 4)));
  return mul<f32>(mul<f32>(x, x), rest);
}

function edgePairs(block: PairBlock, model: CutDescreening, row: usize, end: usize, out: usize): void {
  const squares = rowValues(block, SQUARES);
  const scaled = model.spheres + <usize>block.columnBytes;
  const wholes = scaled + <usize>block.columnBytes;
  const s = spread<f32>(scaled + row);
  const whole = spread<f32>(wholes + row);
  const cutoff = f32x4.splat(model.cutoff);
  const inverseCutoff = f32x4.splat(1 / model.cutoff);
  const quarter = f32x4.splat(0.25 / model.cutoff);
  let integral = all<f32>(0);
  for (let at = rowValues(block, EDGE); at < end; at += 4) {
    const j = load<usize>(at);
    const square = v128.load(squares + j);
    const r = f32x4.sqrt(square);
    const factor = f32x4.div(quarter, r);
    const gap = sub<f32>(cutoff, r);
    const own = mul<f32>(cap(gap, v128.load(scaled + j), inverseCutoff), factor);
    integral = add<f32>(integral, v128.and(own, f32x4.ge(square, v128.load(wholes + j))));
    addAt<f32>(out + j, v128.and(mul<f32>(cap(gap, s, inverseCutoff), factor), f32x4.ge(square, whole)));
  }
  addTotalAt<f32>(out + row, integral);
}

function neckPairs(block: PairBlock, model: CutDescreening, row: usize, end: usize, out: usize): void {
  const size = <usize>block.columnBytes;
  const squares = rowValues(block, SQUARES);
  const radii = model.spheres;
  const necks = model.neckColumns + 4 * size * <usize>load<i32>(model.classOf + row);
  const span = add<f32>(spread<f32>(radii + row), f32x4.splat(model.neckGap));
  let integral = all<f32>(0);
  for (let at = rowValues(block, NECKS); at < end; at += 4) {
    const j = load<usize>(at);
    const r = f32x4.sqrt(v128.load(squares + j));
    const joined = f32x4.lt(r, add<f32>(span, v128.load(radii + j)));
    integral = add<f32>(integral, v128.and(neck<f32>(r, necks + j, size, false), joined));
    addAt<f32>(out + j, v128.and(neck<f32>(r, necks + 2 * size + j, size, false), joined));
  }
  addTotalAt<f32>(out + row, integral);
}

/** Adds to the task's own column in `columns`. */
export function sumCutIntegrals(task: i32, block: PairBlock, model: CutDescreening, columns: usize): void {
  const out = columns + <usize>(task * block.columnBytes);
  for (let at = getI32(block.firstRows, task); at < getI32(block.firstRows, task + 1); at++) {
    const i = getI32(block.rows, at);
    const row = (<usize>i) << 2;
    const within = measureRow(block, model, row, endOfRow(block, i));
    edgePairs(block, model, row, select(block, within, EDGE, model.edgeFrom, model.edgeTo), out);
    farPairs(block, model, row, within, out);
    if (model.neckColumns) neckPairs(block, model, row, select(block, within, NECKS, 0, model.necksTo), out);
    nearPairs(block, model, row, select(block, within, NEAR, 0, model.seriesFrom), out);
  }
}

/** Adds the tasks' columns to the `count` doubles of `integrals`. */
export function collectCutIntegrals(block: PairBlock, columns: usize, tasks: i32, count: i32, integrals: usize): void {
  for (let task = 0; task < tasks; task++) {
    const column = columns + <usize>(task * block.columnBytes);
    for (let i = 0; i < count; i++) addF64(integrals, i, <f64>getF32(column, i));
  }
}
