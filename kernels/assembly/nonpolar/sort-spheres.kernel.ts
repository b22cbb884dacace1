// Sorts moving atoms into the cells of a union of spheres, in memory that is allocated once.
import { Cells } from '../grid/cells';
import { getF64, getI32, setF64, setI32 } from '../runtime/memory';
import { SphereUnion, sphereAt } from '../surface/records';

/** Fits at most `room` cells of at least `side` to the points. Returns false if a coordinate is not finite. */
function fitCells(cells: Cells, positions: usize, count: i32, side: f64, room: i32): bool {
  const corner = changetype<usize>(cells) + offsetof<Cells>('x');
  const shape = changetype<usize>(cells) + offsetof<Cells>('nx');
  let total = f64.MAX_VALUE;
  for (let size = side; isFinite(total) && total > <f64>room; size *= 1.25) {
    total = 1;
    for (let axis = 0; axis < 3; axis++) {
      let low = getF64(positions, axis);
      let high = low;
      for (let i = 1; i < count; i++) {
        low = min(low, getF64(positions, 3 * i + axis));
        high = max(high, getF64(positions, 3 * i + axis));
      }
      const along = floor((high - low) / size) + 1;
      setF64(corner, axis, low);
      setI32(shape, axis, <i32>along);
      total *= along;
    }
    cells.size = size;
  }
  return isFinite(total);
}

// @inline
function cellOf(cells: Cells, positions: usize, i: i32): i32 {
  const x = <i32>((getF64(positions, 3 * i) - cells.x) / cells.size);
  const y = <i32>((getF64(positions, 3 * i + 1) - cells.y) / cells.size);
  const z = <i32>((getF64(positions, 3 * i + 2) - cells.z) / cells.size);
  return x + cells.nx * (y + cells.ny * z);
}

/**
 * Sorts the atoms into the union's cells, of which there is room for `room`, and writes the atom of each sphere to
 * `order`. The spheres and the cells' starts must be zero. Returns 0 if a coordinate is not finite.
 */
export function sortIntoUnion(union: SphereUnion, positions: usize, radii: usize, order: usize, room: i32): i32 {
  const cells = union.cells;
  if (!fitCells(cells, positions, union.count, union.largestRadius, room)) return 0;
  const starts = cells.starts;
  for (let i = 0; i < union.count; i++) {
    const cell = cellOf(cells, positions, i);
    setI32(starts, cell, getI32(starts, cell) + 1);
  }
  for (let cell = 0; cell < cells.nx * cells.ny * cells.nz; cell++) {
    setI32(starts, cell + 1, getI32(starts, cell + 1) + getI32(starts, cell));
  }
  for (let i = 0; i < union.count; i++) {
    const cell = cellOf(cells, positions, i);
    const slot = getI32(starts, cell) - 1;
    setI32(starts, cell, slot);
    setI32(order, slot, i);
    const sphere = sphereAt(union, slot);
    sphere.x = getF64(positions, 3 * i);
    sphere.y = getF64(positions, 3 * i + 1);
    sphere.z = getF64(positions, 3 * i + 2);
    sphere.radius = getF64(radii, i);
  }
  return 1;
}
