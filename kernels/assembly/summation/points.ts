import { getF32, setF32 } from '../runtime/memory';

/** Points as single-precision columns. Each column may be read up to 3 values past its end. */
@unmanaged
export class Points {
  count: i32;
  x: usize;
  y: usize;
  z: usize;
  /** A charge or a potential at each point. */
  values: usize;
}

/** Points the columns at consecutive memory, and returns its end. */
export function layColumns(points: Points, start: usize, bytes: usize): usize {
  points.x = start;
  points.y = start + bytes;
  points.z = start + 2 * bytes;
  points.values = start + 3 * bytes;
  return start + 4 * bytes;
}

// @inline
export function copyPosition(from: Points, source: i32, to: Points, target: i32): void {
  setF32(to.x, target, getF32(from.x, source));
  setF32(to.y, target, getF32(from.y, source));
  setF32(to.z, target, getF32(from.z, source));
}
