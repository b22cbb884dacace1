import type { KernelRecord } from '../kernels/pointers.js';
import { countsToOffsets } from '../kernels/tasks.js';
import type { Workspace } from '../kernels/workspace.js';
import { boundingBox, sidesOf } from './box.js';
import { nodeCount } from './grid.js';
import { type Vector, vectorOf } from './vector.js';

/** Points sorted into cubic cells, for range searches in kernels. */
export interface CellList {
  /** The points' indices, cell by cell. Kernels see the points in this order. */
  readonly order: Int32Array;
  readonly record: KernelRecord<'Cells'>;
}

/** Cells are enlarged until they are no more than this many for each point, so that empty space costs little. */
const CELLS_PER_POINT = 8;

/** Kernels measure from `center`. */
export function buildCellList(workspace: Workspace, positions: Float64Array, side: number, center: Vector): CellList {
  const count = positions.length / 3;
  const box = boundingBox(count > 0 ? positions : center);
  const sides = sidesOf(box);
  const shapeFor = (size: number) => vectorOf((axis) => Math.floor(sides[axis] / size) + 1);
  let size = side;
  while (nodeCount(shapeFor(size)) > CELLS_PER_POINT * count + 1) size *= 1.25;

  const [nx, ny, nz] = shapeFor(size);
  const [lowX, lowY, lowZ] = box.low;
  const starts = workspace.array(Int32Array, nx * ny * nz + 1);
  const cells = new Int32Array(count);
  for (let point = 0; point < count; point++) {
    const i = Math.floor((positions[3 * point] - lowX) / size);
    const j = Math.floor((positions[3 * point + 1] - lowY) / size);
    const k = Math.floor((positions[3 * point + 2] - lowZ) / size);
    cells[point] = i + nx * (j + ny * k);
    starts[cells[point]]++;
  }
  countsToOffsets(starts);
  const next = starts.slice();
  const order = new Int32Array(count);
  for (let point = 0; point < count; point++) order[next[cells[point]]++] = point;

  const [x, y, z] = vectorOf((axis) => box.low[axis] - center[axis]);
  return { order, record: workspace.record('Cells', { x, y, z, size, nx, ny, nz, starts }) };
}
