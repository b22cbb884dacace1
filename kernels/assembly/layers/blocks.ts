// Each cell of a tree has a block of 64 points, in single-precision columns. A leaf has its own points there. Any other cell
// has 4 × 4 × 4 Chebyshev points in its box, which stand for all points within.

export const BLOCK_POINTS = 64;
export const COLUMN: usize = 256;
export const X: usize = 0;
export const Y: usize = COLUMN;
export const Z: usize = 2 * COLUMN;
/** A point's vector area. */
export const NORMAL_X: usize = 3 * COLUMN;
export const NORMAL_Y: usize = 4 * COLUMN;
export const NORMAL_Z: usize = 5 * COLUMN;
export const CHARGE: usize = 6 * COLUMN;
/** The point's dipole is this times its vector area. */
export const DIPOLE: usize = 7 * COLUMN;
export const VALUE: usize = 8 * COLUMN;
/** The gradient of the value, dotted with the vector area. */
export const SLOPE: usize = 9 * COLUMN;
const BLOCK: usize = 10 * COLUMN;

@unmanaged
export class PointBlocks {
  blocks: usize;
  /** f32, eight for each cell: the centre of its box and 0, then its half-sides and 1. */
  boxes: usize;
  /** i32 for each cell. The first child is the next cell, and a leaf has 0 for the second. */
  secondChildren: usize;
  parents: usize;
  /** u8 for each cell: 1 if its Chebyshev points take part in a sum. */
  used: usize;
}

// @inline
export function blockOf(tree: PointBlocks, cell: i32): usize {
  return tree.blocks + <usize>cell * BLOCK;
}

// @inline
export function isLeaf(tree: PointBlocks, cell: i32): bool {
  return load<i32>(tree.secondChildren + 4 * <usize>cell) === 0;
}
