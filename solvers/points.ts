import { buildCellList } from '../grids/cell-list.js';
import type { Vector } from '../grids/vector.js';
import type { KernelRecord } from '../kernels/pointers.js';
import type { Workspace } from '../kernels/workspace.js';

/** Points in the arena as single-precision columns, measured from a centre. */
export interface PointColumns {
  readonly x: Float32Array;
  readonly y: Float32Array;
  readonly z: Float32Array;
  /** A charge or a potential at each point. */
  readonly values: Float32Array;
  readonly record: KernelRecord<'Points'>;
}

export function pointsOf(workspace: Workspace, columns: Omit<PointColumns, 'record'>): PointColumns {
  return { ...columns, record: workspace.record('Points', { ...columns, count: columns.values.length }) };
}

export function allocatePoints(workspace: Workspace, count: number): PointColumns {
  const [x, y, z, values] = Array.from({ length: 4 }, () => workspace.array(Float32Array, count));
  return pointsOf(workspace, { x, y, z, values });
}

/** Å. */
const CELL_SIDE = 3;

/** Point charges in the order of a cell list, measured from `center`. */
export class SortedCharges {
  readonly points: PointColumns;
  readonly cells: KernelRecord<'Cells'>;
  /** For each slot, the index of its charge among the given ones. */
  readonly order: Int32Array;

  constructor(
    workspace: Workspace,
    positions: Float64Array,
    readonly center: Vector,
  ) {
    const { order, record } = buildCellList(workspace, positions, CELL_SIDE, center);
    this.cells = record;
    this.order = workspace.array(Int32Array, order);
    this.points = allocatePoints(workspace, order.length);
    for (const [axis, column] of [this.points.x, this.points.y, this.points.z].entries()) {
      for (let slot = 0; slot < order.length; slot++) column[slot] = positions[3 * order[slot] + axis] - center[axis];
    }
  }

  setCharges(charges: ArrayLike<number>, factor = 1): void {
    const { order, points } = this;
    for (let slot = 0; slot < order.length; slot++) points.values[slot] = factor * charges[order[slot]];
  }
}
