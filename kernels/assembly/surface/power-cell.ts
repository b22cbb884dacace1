// What caps leave of a unit sphere lies in the polyhedron behind all of their planes. Cutting it out of a cube shows
// that most spheres of a protein are buried, and leaves few caps to trace on the others.
import { all, mulAdd, spread, squaredLength } from '../nonbonded/lanes';
import { getF64, getI32, setF64, setI32 } from '../runtime/memory';
import { Cap, capAt } from './records';

/** Most vertices, and most planes that ever cut: each is a bit of an i64. */
const ROOM = 64;
/** A vertex this near to a plane, or planes this near to sharing a line, leave the shape in doubt. */
const TIE: f64 = 1e-9;
const LEAST_DETERMINANT: f64 = 1e-5;
const CUBE_FACES = 6;
/** Caps are sorted by size into this many classes. */
const CLASSES = 32;

// The work area: the vertices' x, y and z; their three planes, a byte each; the planes, as caps; for each plane, the
// planes that follow it around the removed vertices; the planes of the removed vertices; and the ends of the classes.
const YS: usize = 8 * ROOM;
const ZS: usize = 16 * ROOM;
const CORNERS: usize = 24 * ROOM;
const FOLLOWERS: usize = 28 * ROOM;
const REMOVED: usize = 36 * ROOM;
const PLANES: usize = 40 * ROOM;
const ENDS: usize = PLANES + ROOM * offsetof<Cap>();
export const CELL_BYTES: usize = ENDS + 4 * CLASSES;

export const BURIED = -1;
const IN_DOUBT = -2;

let vertexCount = 0;

// @inline
function planeOf(corners: i32, index: i32): i32 {
  return (corners >> (8 * index)) & 255;
}

/** Adds the vertex where three planes meet, which follow each other anticlockwise. False if it is in doubt. */
// @inline
function addVertex(cell: usize, first: i32, second: i32, third: i32): bool {
  const a = capAt(cell + PLANES, first);
  const b = capAt(cell + PLANES, second);
  const c = capAt(cell + PLANES, third);
  // Cramer's rule, with n = a × b and m = h_a b − h_b a: the vertex is (h_c n + m × c)/(n·c).
  const nx = a.axisY * b.axisZ - a.axisZ * b.axisY;
  const ny = a.axisZ * b.axisX - a.axisX * b.axisZ;
  const nz = a.axisX * b.axisY - a.axisY * b.axisX;
  const mx = a.cosine * b.axisX - b.cosine * a.axisX;
  const my = a.cosine * b.axisY - b.cosine * a.axisY;
  const mz = a.cosine * b.axisZ - b.cosine * a.axisZ;
  const determinant = nx * c.axisX + ny * c.axisY + nz * c.axisZ;
  if (determinant < LEAST_DETERMINANT || vertexCount === ROOM - 1) return false;
  const scale = 1 / determinant;
  setF64(cell, vertexCount, scale * (c.cosine * nx + my * c.axisZ - mz * c.axisY));
  setF64(cell + YS, vertexCount, scale * (c.cosine * ny + mz * c.axisX - mx * c.axisZ));
  setF64(cell + ZS, vertexCount, scale * (c.cosine * nz + mx * c.axisY - my * c.axisX));
  setI32(cell + CORNERS, vertexCount++, first | (second << 8) | (third << 16));
  return true;
}

function startCube(cell: usize): void {
  for (let face = 0; face < CUBE_FACES; face++) {
    const plane = capAt(cell + PLANES, face);
    const sign: f64 = face < 3 ? 1 : -1;
    plane.axisX = face % 3 === 0 ? sign : 0;
    plane.axisY = face % 3 === 1 ? sign : 0;
    plane.axisZ = face % 3 === 2 ? sign : 0;
    plane.cosine = 1.01;
  }
  vertexCount = 0;
  for (let signs = 0; signs < 8; signs++) {
    const x = signs & 1 ? 3 : 0;
    const y = signs & 2 ? 4 : 1;
    const isMirrored = popcnt(signs) & 1;
    addVertex(cell, isMirrored ? y : x, isMirrored ? x : y, signs & 4 ? 5 : 2);
  }
}

/** A bit for each vertex that is not clearly behind the cap's plane. */
// @inline
function verticesBeyond(cell: usize, cap: Cap): i64 {
  const axis = changetype<usize>(cap);
  const x = spread<f64>(axis + offsetof<Cap>('axisX'));
  const y = spread<f64>(axis + offsetof<Cap>('axisY'));
  const z = spread<f64>(axis + offsetof<Cap>('axisZ'));
  const level = all<f64>(cap.cosine - TIE);
  const count = vertexCount;
  let bits: i64 = 0;
  // A polyhedron with three faces at each vertex has an even number of vertices.
  for (let vertex = 0; vertex < count; vertex += 2) {
    const at = cell + 8 * <usize>vertex;
    const height = mulAdd<f64>(x, v128.load(at), mulAdd<f64>(y, v128.load(at, YS), f64x2.mul(z, v128.load(at, ZS))));
    bits |= (<i64>i64x2.bitmask(f64x2.gt(height, level))) << (<i64>vertex);
  }
  return bits;
}

// @inline
function followersOf(cell: usize, plane: i32): usize {
  return cell + FOLLOWERS + 8 * <usize>plane;
}

/** Removes the vertices, and sets the bit of each pair of planes around them. Returns their number, or 0 in doubt. */
// @inline
function removeVertices(cell: usize, cap: Cap, vertices: i64): i32 {
  let count = 0;
  for (let left = vertices; left; count++) {
    const vertex = 63 - <i32>clz(left);
    left ^= (<i64>1) << (<i64>vertex);
    const height =
      cap.axisX * getF64(cell, vertex) + cap.axisY * getF64(cell + YS, vertex) + cap.axisZ * getF64(cell + ZS, vertex);
    if (height < cap.cosine + TIE) return 0;
    const corners = getI32(cell + CORNERS, vertex);
    setI32(cell + REMOVED, count, corners);
    for (let side = 0; side < 3; side++) {
      const followers = followersOf(cell, planeOf(corners, side));
      store<i64>(followers, load<i64>(followers) | ((<i64>1) << (<i64>planeOf(corners, side === 2 ? 0 : side + 1))));
    }
    const last = --vertexCount;
    setF64(cell, vertex, getF64(cell, last));
    setF64(cell + YS, vertex, getF64(cell + YS, last));
    setF64(cell + ZS, vertex, getF64(cell + ZS, last));
    setI32(cell + CORNERS, vertex, getI32(cell + CORNERS, last));
  }
  return count;
}

/** An edge that lost one of its ends gets a new one on `plane`. False if the result is in doubt. */
function cut(cell: usize, plane: i32, vertices: i64): bool {
  for (let earlier = 0; earlier < plane; earlier += 2) v128.store(followersOf(cell, earlier), i64x2.splat(0));
  const removed = removeVertices(cell, capAt(cell + PLANES, plane), vertices);
  for (let index = 0; index < removed; index++) {
    const corners = getI32(cell + REMOVED, index);
    for (let side = 0; side < 3; side++) {
      const first = planeOf(corners, side);
      const second = planeOf(corners, side === 2 ? 0 : side + 1);
      const lostBothEnds = (load<i64>(followersOf(cell, second)) >> <i64>first) & 1;
      if (!lostBothEnds && !addVertex(cell, first, second, plane)) return false;
    }
  }
  return removed > 0 && (vertexCount & 1) === 0;
}

// @inline
function liesWithinSphere(cell: usize): bool {
  let largest = all<f64>(0);
  for (let at = cell, end = cell + 8 * <usize>vertexCount; at < end; at += 16) {
    largest = f64x2.pmax(largest, squaredLength<f64>(v128.load(at), v128.load(at, YS), v128.load(at, ZS)));
  }
  return i64x2.all_true(f64x2.lt(largest, all<f64>(1 - 1000 * TIE)));
}

// @inline
function copyCap(to: Cap, from: Cap): void {
  for (let at: usize = 0; at < offsetof<Cap>(); at += 16) {
    v128.store(changetype<usize>(to) + at, v128.load(changetype<usize>(from) + at));
  }
}

/**
 * Replaces the caps by those that bound the polyhedron and returns their number, or leaves them and returns BURIED or
 * IN_DOUBT. `order` lists the caps; the work is least if large ones come first. `cell` has CELL_BYTES.
 */
function keepBoundingCaps(caps: usize, order: usize, count: i32, cell: usize): i32 {
  startCube(cell);
  let planes = CUBE_FACES;
  for (let index = 0; index < count; index++) {
    const cap = capAt(caps, getI32(order, index));
    const vertices = verticesBeyond(cell, cap);
    if (!vertices) continue;
    if (planes === ROOM) return IN_DOUBT;
    copyCap(capAt(cell + PLANES, planes), cap);
    if (!cut(cell, planes++, vertices)) return IN_DOUBT;
    if (liesWithinSphere(cell)) return BURIED;
  }
  let faces: i64 = 0;
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    for (let side = 0; side < 3; side++) faces |= (<i64>1) << (<i64>planeOf(getI32(cell + CORNERS, vertex), side));
  }
  let kept = 0;
  for (let plane = CUBE_FACES; plane < planes; plane++) {
    if ((faces >> <i64>plane) & 1) copyCap(capAt(caps, kept++), capAt(cell + PLANES, plane));
  }
  return kept;
}

// @inline
function classOf(caps: usize, index: i32): i32 {
  return <i32>((capAt(caps, index).cosine + 1) * (0.499 * <f64>CLASSES));
}

/** Lists the caps roughly from the largest down. */
function orderCaps(caps: usize, count: i32, order: usize, ends: usize): void {
  for (let size = 0; size < CLASSES; size++) setI32(ends, size, 0);
  for (let i = 0; i < count; i++) setI32(ends, classOf(caps, i), getI32(ends, classOf(caps, i)) + 1);
  for (let size = 1; size < CLASSES; size++) setI32(ends, size, getI32(ends, size) + getI32(ends, size - 1));
  for (let i = 0; i < count; i++) {
    const slot = getI32(ends, classOf(caps, i)) - 1;
    setI32(ends, classOf(caps, i), slot);
    setI32(order, slot, i);
  }
}

/**
 * Keeps the caps that shape the exposed part, gives them their sines, and returns their number, or BURIED. `cell` has
 * CELL_BYTES, and 4 more for each cap.
 */
export function keepShapingCaps(caps: usize, given: i32, cell: usize): i32 {
  orderCaps(caps, given, cell + CELL_BYTES, cell + ENDS);
  const kept = keepBoundingCaps(caps, cell + CELL_BYTES, given, cell);
  const count = kept === IN_DOUBT ? given : kept;
  for (let i = 0; i < count; i++) capAt(caps, i).sine = sqrt(1 - capAt(caps, i).cosine * capAt(caps, i).cosine);
  return count;
}
