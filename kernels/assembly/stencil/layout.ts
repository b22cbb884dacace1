// A symmetric 7-point operator, stored for red-black sweeps in SIMD.
//
// Red and black nodes lie in separate arrays. Node (i, j, k) takes slot (i + 1) >> 1 of row (j, k) in the array of
// colour (i + 1 + j + k) & 1, so a slot's number is also that of the coarse node above it. The outermost nodes are
// fixed at zero.
//
// Four slots share a block of coefficients. Away from interfaces most blocks are alike, so they are stored once and
// reached through an index: a sweep then reads little more than the vectors.

export const RED = 0;
export const BLACK = 1;

/** Seven vectors: the conductances to −x, +x, −y, +y, −z, +z, and the diagonal. */
export const BLOCK_BYTES: usize = 112;

/** An operator in node order, x fastest. */
@unmanaged
export class Conductances {
  nx: i32;
  ny: i32;
  nz: i32;
  /** The conductance from each node to the next along the axis. */
  x: usize;
  y: usize;
  z: usize;
  /** From each node to ground; may be absent. */
  shunt: usize;
}

@unmanaged
export class Stencil {
  nx: i32;
  ny: i32;
  nz: i32;
  /** Slots in a row: a multiple of 4. */
  slots: i32;
  /** For every four slots, red then black, the offset of their block in `blocks`. */
  index: usize;
  blocks: usize;
}

/** 1 if the row's nodes of this colour are the second of the two in each slot. */
// @inline
export function parityOf(color: i32, j: i32, k: i32): i32 {
  return (color + j + k) & 1;
}

/** The byte offset of a row in a vector of one colour. */
// @inline
export function rowOffset(stencil: Stencil, j: i32, k: i32): usize {
  return (<usize>(stencil.slots * (j + stencil.ny * k))) << 2;
}

/** The block index of one colour. An entry's byte offset is a quarter of its slots'. */
// @inline
export function indexOfColor(stencil: Stencil, color: i32): usize {
  return stencil.index + <usize>(color * stencil.slots * stencil.ny * stencil.nz);
}

/** Σ conductance × neighbour. `beside` points at the other colour's same slots, `left` at the −x neighbours. */
// @inline
export function neighborSum(block: usize, left: usize, beside: usize, rowBytes: usize, planeBytes: usize): v128 {
  const x = f32x4.add(
    f32x4.mul(v128.load(block), v128.load(left)),
    f32x4.mul(v128.load(block, 16), v128.load(left, 4)),
  );
  const y = f32x4.add(
    f32x4.mul(v128.load(block, 32), v128.load(beside - rowBytes)),
    f32x4.mul(v128.load(block, 48), v128.load(beside + rowBytes)),
  );
  const z = f32x4.add(
    f32x4.mul(v128.load(block, 64), v128.load(beside - planeBytes)),
    f32x4.mul(v128.load(block, 80), v128.load(beside + planeBytes)),
  );
  return f32x4.add(f32x4.add(x, y), z);
}

// @inline
export function diagonalOf(block: usize): v128 {
  return v128.load(block, 96);
}

/** The first plane of a task, among the planes that are not fixed. */
// @inline
export function firstPlane(task: i32, tasks: i32, nz: i32): i32 {
  return 1 + (task * (nz - 2)) / tasks;
}
