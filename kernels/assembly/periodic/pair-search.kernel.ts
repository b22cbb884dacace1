// Finds the pairs within a distance in a cell of any size and shape. Bins divide the cell along its edges, and a search that leaves the
// cell goes on through its replicates.
import { addCopies } from '../multipole/sites';
import { getF64, getI32, setF32, setI32 } from '../runtime/memory';
import { firstOfTask } from '../runtime/thread';
import { columnOf, entryOf, loadRow, PairList, PartSums, SCALE, SITE, squaresOf, stampScaled } from './pair-list';

@unmanaged
export class SiteBins {
  nx: i32;
  ny: i32;
  nz: i32;
  /** Three rows that give a position's fractional coordinates. */
  reciprocal: usize;
  starts: usize;
  /** For the sites, bin by bin and with three spare: x, y and z within the cell and the point, in four columns of 32 bits. */
  columns: usize;
  /** i64: the entry that leads to that place. */
  entries: usize;
}

/** In edges. The difference of two such counts still fits into an entry. */
const FARTHEST = 4000;

// @inline
function fractionOf(bins: SiteBins, place: usize, axis: i32): f64 {
  const row = bins.reciprocal + 24 * <usize>axis;
  return getF64(row, 0) * getF64(place, 0) + getF64(row, 1) * getF64(place, 1) + getF64(row, 2) * getF64(place, 2);
}

// @inline
function binAlong(fraction: f64, count: i32): i32 {
  return min(<i32>((fraction - floor(fraction)) * count), count - 1);
}

function binOf(bins: SiteBins, place: usize): i32 {
  const row = binAlong(fractionOf(bins, place, 1), bins.ny) + bins.ny * binAlong(fractionOf(bins, place, 2), bins.nz);
  return binAlong(fractionOf(bins, place, 0), bins.nx) + bins.nx * row;
}

// @inline
function shifted(box: usize, place: usize, axis: i32, i: i32, j: i32, k: i32): f64 {
  return getF64(place, axis) + getF64(box, axis) * i + getF64(box, 3 + axis) * j + getF64(box, 6 + axis) * k;
}

/** Returns a site that lies too far from the cell, or −1. */
export function binSites(list: PairList, bins: SiteBins): i32 {
  const count = bins.nx * bins.ny * bins.nz;
  for (let site = 0; site < list.sites; site++) {
    const place = list.positions + 24 * <usize>site;
    for (let axis = 0; axis < 3; axis++) if (!(abs(fractionOf(bins, place, axis)) < FARTHEST)) return site;
    const bin = binOf(bins, place);
    setI32(bins.starts, bin, getI32(bins.starts, bin) + 1);
  }
  for (let bin = 1; bin <= count; bin++)
    setI32(bins.starts, bin, getI32(bins.starts, bin) + getI32(bins.starts, bin - 1));
  for (let site = 0; site < list.sites; site++) {
    const place = list.positions + 24 * <usize>site;
    const bin = binOf(bins, place);
    setI32(bins.starts, bin, getI32(bins.starts, bin) - 1);
    const slot = getI32(bins.starts, bin);
    const i = -(<i32>floor(fractionOf(bins, place, 0)));
    const j = -(<i32>floor(fractionOf(bins, place, 1)));
    const k = -(<i32>floor(fractionOf(bins, place, 2)));
    for (let axis = 0; axis < 3; axis++)
      setF32(bins.columns, axis * (list.sites + 3) + slot, <f32>shifted(list.box, place, axis, i, j, k));
    setI32(bins.columns, 3 * (list.sites + 3) + slot, getI32(list.pointOf, site));
    store<i64>(bins.entries + 8 * <usize>slot, entryOf(site, i, j, k));
  }
  return -1;
}

/** The bin, counted on through the replicates, that lies `distance` Å from a place along one axis. */
function binAt(bins: SiteBins, place: usize, axis: i32, count: i32, distance: f64): i32 {
  const row = bins.reciprocal + 24 * <usize>axis;
  const square = getF64(row, 0) * getF64(row, 0) + getF64(row, 1) * getF64(row, 1) + getF64(row, 2) * getF64(row, 2);
  return <i32>floor((fractionOf(bins, place, axis) + distance * sqrt(square)) * count);
}

// @inline
function replicateOf(bin: i32, count: i32): i32 {
  return <i32>floor((0.5 + bin) / count);
}

// @inline
function appendLane(entries: usize, next: i32, entry: i64, hits: i32, lane: i32): i32 {
  store<i64>(entries + 8 * <usize>next, entry);
  return next + ((hits >> lane) & 1);
}

/** Tests the slots of one run of bins, four at a time and without a branch on the outcome. */
// @inline
function searchRun(
  list: PairList,
  bins: SiteBins,
  first: i32,
  end: i32,
  center: v128,
  limit: v128,
  point: i32,
  shift: i64,
  from: i32,
): i32 {
  const size = 4 * <usize>(list.sites + 3);
  const entries = list.entries;
  let next = from;
  for (let slot = first; slot < end; slot += 4) {
    const at = bins.columns + 4 * <usize>slot;
    const x = f32x4.sub(v128.load(at), v128.shuffle<f32>(center, center, 0, 0, 0, 0));
    const y = f32x4.sub(v128.load(at + size), v128.shuffle<f32>(center, center, 1, 1, 1, 1));
    const z = f32x4.sub(v128.load(at + 2 * size), v128.shuffle<f32>(center, center, 2, 2, 2, 2));
    const isNear = f32x4.le(f32x4.add(f32x4.add(f32x4.mul(x, x), f32x4.mul(y, y)), f32x4.mul(z, z)), limit);
    const hits =
      i32x4.bitmask(v128.andnot(isNear, i32x4.gt_s(v128.load(at + 3 * size), i32x4.splat(point)))) &
      ((1 << min(end - slot, 4)) - 1);
    const keys = bins.entries + 8 * <usize>slot;
    next = appendLane(entries, next, load<i64>(keys) + shift, hits, 0);
    next = appendLane(entries, next, load<i64>(keys, 8) + shift, hits, 1);
    next = appendLane(entries, next, load<i64>(keys, 16) + shift, hits, 2);
    next = appendLane(entries, next, load<i64>(keys, 24) + shift, hits, 3);
  }
  return next;
}

/** Adds the entries of the sites near a point whose own point is not a later one. Once they may pass `last`, they are only estimated. */
function findNear(list: PairList, bins: SiteBins, point: i32, reach: f64, first: i32, last: i32): i32 {
  const place = list.positions + 24 * <usize>point;
  const nx = bins.nx;
  const lowX = binAt(bins, place, 0, nx, -reach);
  const highX = binAt(bins, place, 0, nx, reach);
  const lowY = binAt(bins, place, 1, bins.ny, -reach);
  const highY = binAt(bins, place, 1, bins.ny, reach);
  const lowZ = binAt(bins, place, 2, bins.nz, -reach);
  const highZ = binAt(bins, place, 2, bins.nz, reach);
  const limit = f32x4.splat(<f32>(reach * reach));
  let next = first;
  for (let k = replicateOf(lowZ, bins.nz); k * bins.nz <= highZ; k++)
    for (let j = replicateOf(lowY, bins.ny); j * bins.ny <= highY; j++)
      for (let i = replicateOf(lowX, nx); i * nx <= highX; i++) {
        const x = <f32>shifted(list.box, place, 0, -i, -j, -k);
        const center = f32x4(
          x,
          <f32>shifted(list.box, place, 1, -i, -j, -k),
          <f32>shifted(list.box, place, 2, -i, -j, -k),
          0,
        );
        const shift = entryOf(0, i, j, k);
        const fromX = max(lowX - i * nx, 0);
        const endX = min(highX - i * nx + 1, nx);
        const endY = min(highY - j * bins.ny + 1, bins.ny);
        for (let binZ = max(lowZ - k * bins.nz, 0); binZ < min(highZ - k * bins.nz + 1, bins.nz); binZ++)
          for (let binY = max(lowY - j * bins.ny, 0); binY < endY; binY++) {
            const row = bins.starts + 4 * <usize>(nx * (binY + bins.ny * binZ));
            const count = getI32(row, endX) - getI32(row, fromX);
            if (next + count <= last)
              next = searchRun(list, bins, getI32(row, fromX), getI32(row, endX), center, limit, point, shift, next);
            else next = max(next, last + 1) + (count >> 3);
          }
      }
  return next;
}

/** Takes out the point itself and its scaled partners, and returns the new end. */
function dropScaled(list: PairList, point: i32, first: i32, end: i32): i32 {
  const stamps = stampScaled(list, point);
  setI32(stamps, point, point + 1);
  let next = first;
  for (let at = first; at < end; at++) {
    const entry = load<i64>(list.entries + 8 * <usize>at);
    const isOwn = <u64>entry < <u64>list.points;
    store<i64>(list.entries + 8 * <usize>next, entry);
    next += 1 - (<i32>isOwn & <i32>(getI32(stamps, select<i32>(<i32>entry, 0, isOwn)) === point + 1));
  }
  return next;
}

/** Lists one part's rows. Writes two sizes: the room that the part needs, and its longest row. */
export function listPairs(task: i32, list: PairList, bins: SiteBins, reach: f64, sizes: usize): void {
  const last = (task + 1) * list.capacity - 1;
  let next = task * list.capacity;
  let needed = 0;
  let longest = 0;
  for (let point = task; point < list.points; point += list.parts) {
    const first = next;
    for (let n = getI32(list.scaled.starts, point); n < getI32(list.scaled.starts, point + 1); n++)
      store<i64>(list.entries + 8 * <usize>min(next++, last), getI32(list.scaled.partners, n));
    const end = findNear(list, bins, point, reach, next, last);
    needed = end - task * list.capacity + 1;
    next = end > last ? end : dropScaled(list, point, next, end);
    setI32(list.rows, 2 * point, first);
    setI32(list.rows, 2 * point + 1, next - first);
    longest = max(longest, next - first);
  }
  setI32(sizes, 2 * task, needed);
  setI32(sizes, 2 * task + 1, longest);
}

/** Adds all parts to the first. */
export function addPartSums(task: i32, sums: PartSums): void {
  const start = sums.values + 16 * <usize>firstOfTask(task, sums.parts, sums.length >> 1);
  const end = sums.values + 16 * <usize>firstOfTask(task + 1, sums.parts, sums.length >> 1);
  addCopies(start, end, 8 * <usize>sums.length, sums.parts);
}

/** Writes the point and site of a pair closer than `distance` that reaches out of the points themselves. Returns whether there is one. */
export function findImageContact(list: PairList, distance: f64, found: usize): i32 {
  for (let point = 0; point < list.points; point++) {
    const entries = list.entries + 8 * <usize>getI32(list.rows, 2 * point);
    for (let n = 0, count = loadRow(list, point); n < count; n++) {
      if (<u64>load<i64>(entries + 8 * <usize>n) < <u64>list.points || getF64(columnOf(list, SCALE), n) === 0) continue;
      if (f64x2.extract_lane(squaresOf(list, n), 0) > distance * distance) continue;
      setI32(found, 0, point);
      setI32(found, 1, getI32(columnOf(list, SITE), n));
      return 1;
    }
  }
  return 0;
}
