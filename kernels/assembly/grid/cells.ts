import { getI32 } from '../runtime/memory';

/** Points sorted into cubic cells. Cell c holds points starts[c] up to starts[c + 1]. */
@unmanaged
export class Cells {
  x: f64;
  y: f64;
  z: f64;
  size: f64;
  nx: i32;
  ny: i32;
  nz: i32;
  starts: usize;
}

// The search in progress on this thread. Cells that follow each other along x make one run of points.
let lowI = 0;
let highI = 0;
let lowJ = 0;
let highJ = 0;
let highK = 0;
let rowJ = 0;
let rowK = 0;
let first = 0;
let end = 0;

// @inline
function cellAlong(offset: f64, size: f64, count: i32): i32 {
  return <i32>max(0.0, min(offset / size, <f64>(count - 1)));
}

/** Begins a search of the cells that touch the cube of half-side `reach` around a point. */
export function searchCells(cells: Cells, x: f64, y: f64, z: f64, reach: f64): void {
  lowI = cellAlong(x - reach - cells.x, cells.size, cells.nx);
  highI = cellAlong(x + reach - cells.x, cells.size, cells.nx);
  lowJ = cellAlong(y - reach - cells.y, cells.size, cells.ny);
  highJ = cellAlong(y + reach - cells.y, cells.size, cells.ny);
  rowK = cellAlong(z - reach - cells.z, cells.size, cells.nz);
  highK = cellAlong(z + reach - cells.z, cells.size, cells.nz);
  rowJ = lowJ - 1;
}

/** Moves to the next run of points, from `runFirst()` up to `runEnd()`. False when none is left. */
// @inline
export function nextRun(cells: Cells): bool {
  if (++rowJ > highJ) {
    rowJ = lowJ;
    if (++rowK > highK) return false;
  }
  const row = cells.nx * (rowJ + cells.ny * rowK);
  first = getI32(cells.starts, row + lowI);
  end = getI32(cells.starts, row + highI + 1);
  return true;
}

// @inline
export function runFirst(): i32 {
  return first;
}

// @inline
export function runEnd(): i32 {
  return end;
}
