// Each pair of a point and a site once. Sites are the points and their copies under symmetry, and a pair may reach into another cell.
// Without a cell every pair counts, and none is stored.
import { dot3 } from '../multipole/lanes';
import { ScaledPairs } from '../nonbonded/pair-loop';
import { addF64, getF64, getI32, setF64, setI32 } from '../runtime/memory';
import { ownScratch } from '../runtime/thread';

@unmanaged
export class PairList {
  points: i32;
  sites: i32;
  /** Of each site, and the point that it is a copy of. */
  positions: usize;
  pointOf: usize;
  /** The three edges, or null. */
  box: usize;
  /** Pairs within one molecule, which open their row at any distance. */
  scaled: ScaledPairs;
  /**
   * Null without special positions. Each point's body and how many copies of that lie on each other; and for each site the
   * entry by which it is one of these.
   */
  bodies: usize;
  multiplicities: usize;
  twins: usize;
  /** Part p has the rows of the points p, p + parts and so on, and room for `capacity` entries. */
  parts: i32;
  capacity: i32;
  entries: usize;
  /** The first entry and the length of each row. */
  rows: usize;
  /** For each thread: a number for each point, and the columns of one row. */
  stamps: usize;
  columns: usize;
  columnBytes: i32;
}

/** An entry is an i64: the site, and above it three signed counts of edges. So the entry of a point in its own place is its number. */
const SITE_BITS: i64 = 22;
const SHIFT_BITS: i64 = 14;

// @inline
export function entryOf(site: i32, i: i32, j: i32, k: i32): i64 {
  return ((((((<i64>k) << SHIFT_BITS) + j) << SHIFT_BITS) + i) << SITE_BITS) + site;
}

// @inline
export function siteOf(entry: i64): i32 {
  return <i32>(entry & ((1 << SITE_BITS) - 1));
}

// @inline
function lowestShift(shifts: i64): i64 {
  return (shifts << (64 - SHIFT_BITS)) >> (64 - SHIFT_BITS);
}

// The columns of a row, in doubles: the offset to the site; ½ where the pair is listed twice; the factor on the pair's own
// interaction; one for results; and the site as i32.
export const X = 0;
export const Y = 1;
export const Z = 2;
export const WEIGHT = 3;
export const SCALE = 4;
export const SLOPE = 5;
export const SITE = 6;

// @inline
export function columnOf(list: PairList, column: i32): usize {
  return ownScratch(list.columns) + <usize>(column * list.columnBytes);
}

/** Marks the scaled partners of a point with its number plus 1. */
export function stampScaled(list: PairList, point: i32): usize {
  const stamps = ownScratch(list.stamps);
  for (let n = getI32(list.scaled.starts, point); n < getI32(list.scaled.starts, point + 1); n++)
    setI32(stamps, getI32(list.scaled.partners, n), point + 1);
  return stamps;
}

// @inline
function setPair(row: usize, size: usize, n: i32, site: i32, x: f64, y: f64, z: f64, weight: f64): void {
  setF64(row + X * size, n, x);
  setF64(row + Y * size, n, y);
  setF64(row + Z * size, n, z);
  setF64(row + WEIGHT * size, n, weight);
  setF64(row + SCALE * size, n, 1);
  setI32(row + SITE * size, n, site);
}

// @inline
function offsetOf(list: PairList, point: i32, site: i32, axis: i32): f64 {
  return getF64(list.positions, 3 * site + axis) - getF64(list.positions, 3 * point + axis);
}

function loadAllPairs(list: PairList, point: i32, row: usize): i32 {
  const stamps = stampScaled(list, point);
  const first = getI32(list.scaled.starts, point);
  const scaled = getI32(list.scaled.starts, point + 1) - first;
  for (let n = 0, next = 0; n < point; n++) {
    if (n >= scaled) while (getI32(stamps, next) === point + 1) next++;
    const site = n < scaled ? getI32(list.scaled.partners, first + n) : next++;
    const x = offsetOf(list, point, site, 0);
    setPair(row, list.columnBytes, n, site, x, offsetOf(list, point, site, 1), offsetOf(list, point, site, 2), 1);
  }
  return point;
}

// @inline
function shiftAlong(box: usize, axis: i32, i: i64, j: i64, k: i64): f64 {
  return <f64>i * getF64(box, axis) + <f64>j * getF64(box, 3 + axis) + <f64>k * getF64(box, 6 + axis);
}

function loadListedPairs(list: PairList, point: i32, row: usize): i32 {
  const entries = list.entries + 8 * <usize>getI32(list.rows, 2 * point);
  const count = getI32(list.rows, 2 * point + 1);
  const multiplicity = list.bodies ? getI32(list.multiplicities, point) : 1;
  for (let n = 0; n < count; n++) {
    const entry = load<i64>(entries + 8 * <usize>n);
    const site = siteOf(entry);
    const i = lowestShift(entry >> SITE_BITS);
    const rest = ((entry >> SITE_BITS) - i) >> SHIFT_BITS;
    const j = lowestShift(rest);
    const k = (rest - j) >> SHIFT_BITS;
    const other = getI32(list.pointOf, site);
    const x = offsetOf(list, point, site, 0) + shiftAlong(list.box, 0, i, j, k);
    const y = offsetOf(list, point, site, 1) + shiftAlong(list.box, 1, i, j, k);
    const z = offsetOf(list, point, site, 2) + shiftAlong(list.box, 2, i, j, k);
    setPair(row, list.columnBytes, n, site, x, y, z, other === point ? 0.5 : 1);
    if (multiplicity === 1 || getI32(list.bodies, other) !== getI32(list.bodies, point)) continue;
    // Copies that lie on each other are one body: they do not meet, and the first stands for all.
    if (entry === load<i64>(list.twins + 8 * <usize>site))
      setF64(row + SCALE * list.columnBytes, n, site === other ? multiplicity : 0);
  }
  return count;
}

/** Fills this thread's columns with the pairs of a point, and returns their number. One of weight 0 follows. */
export function loadRow(list: PairList, point: i32): i32 {
  const row = ownScratch(list.columns);
  const count = list.box ? loadListedPairs(list, point, row) : loadAllPairs(list, point, row);
  const scales = columnOf(list, SCALE);
  const first = getI32(list.scaled.starts, point);
  for (let n = 0; first + n < getI32(list.scaled.starts, point + 1); n++)
    setF64(scales, n, getF64(scales, n) * (1 - getF64(list.scaled.losses, first + n)));
  setPair(row, list.columnBytes, count, point, 100, 0, 0, 0);
  return count;
}

/** Of the pairs n and n + 1. */
// @inline
export function twoOf(column: usize, n: i32): v128 {
  return v128.load(column + ((<usize>n) << 3));
}

/** r² of the pairs n and n + 1. It is never quite 0, so that a scale of 0 gives 0. */
// @inline
export function squaresOf(list: PairList, n: i32): v128 {
  const x = twoOf(columnOf(list, X), n);
  const y = twoOf(columnOf(list, Y), n);
  const z = twoOf(columnOf(list, Z), n);
  return f64x2.pmax(dot3(x, x, y, y, z, z), f64x2.splat(1e-20));
}

/** The values that two points have in an array of doubles, for the pairs n and n + 1. */
// @inline
export function ofPartners(list: PairList, values: usize, n: i32): v128 {
  const sites = columnOf(list, SITE);
  const first = getF64(values, getI32(list.pointOf, getI32(sites, n)));
  return f64x2(first, getF64(values, getI32(list.pointOf, getI32(sites, n + 1))));
}

/** Adds d ⊗ g to nine sums. */
// @inline
export function addOuter(sums: usize, x: f64, y: f64, z: f64, gx: f64, gy: f64, gz: f64): void {
  addTriple(sums, 0, x * gx, x * gy, x * gz);
  addTriple(sums, 1, y * gx, y * gy, y * gz);
  addTriple(sums, 2, z * gx, z * gy, z * gz);
}

// @inline
export function addTriple(triples: usize, index: i32, x: f64, y: f64, z: f64): void {
  addF64(triples, 3 * index, x);
  addF64(triples, 3 * index + 1, y);
  addF64(triples, 3 * index + 2, z);
}

/** With (dE/dr)/r in the column `SLOPE`, adds the row's gradient at the sites, and then its Σ d ⊗ g. */
export function applySlopes(list: PairList, point: i32, count: i32, gradient: usize): void {
  const row = ownScratch(list.columns);
  const size = <usize>list.columnBytes;
  let sumX = 0.0;
  let sumY = 0.0;
  let sumZ = 0.0;
  let squares = f64x2.splat(0);
  let crossed = f64x2.splat(0);
  let xy = 0.0;
  let zz = 0.0;
  for (let n = 0; n < count; n++) {
    const x = getF64(row + X * size, n);
    const y = getF64(row + Y * size, n);
    const z = getF64(row + Z * size, n);
    const slope = getF64(row + SLOPE * size, n);
    addTriple(gradient, getI32(row + SITE * size, n), slope * x, slope * y, slope * z);
    sumX += slope * x;
    sumY += slope * y;
    sumZ += slope * z;
    squares = f64x2.add(squares, f64x2.mul(f64x2(slope * x, slope * y), f64x2(x, y)));
    crossed = f64x2.add(crossed, f64x2.mul(f64x2(slope * x, slope * y), f64x2.splat(z)));
    xy += slope * x * y;
    zz += slope * z * z;
  }
  addTriple(gradient, point, -sumX, -sumY, -sumZ);
  addTriple(gradient, list.sites, f64x2.extract_lane(squares, 0), xy, f64x2.extract_lane(crossed, 0));
  addTriple(gradient, list.sites + 1, xy, f64x2.extract_lane(squares, 1), f64x2.extract_lane(crossed, 1));
  addTriple(gradient, list.sites + 2, f64x2.extract_lane(crossed, 0), f64x2.extract_lane(crossed, 1), zz);
}

/** Sums of which each part of the list has its own copy of `length` doubles, an even number. */
@unmanaged
export class PartSums {
  parts: i32;
  length: i32;
  values: usize;
}

export function clearedPart(sums: PartSums, part: i32): usize {
  const start = sums.values + 8 * <usize>part * <usize>sums.length;
  for (let at = start; at < start + 8 * <usize>sums.length; at += 16) v128.store(at, f64x2.splat(0));
  return start;
}
