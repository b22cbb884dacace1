/** A regular grid: its node counts, the position of its first node, and its spacing. */
@unmanaged
export class GridFrame {
  nx: i32;
  ny: i32;
  nz: i32;
  x: f32;
  y: f32;
  z: f32;
  spacing: f32;
}

/** The step in node index along an axis. */
// @inline
export function strideOf(grid: GridFrame, axis: i32): i32 {
  return axis === 0 ? 1 : axis === 1 ? grid.nx : grid.nx * grid.ny;
}
