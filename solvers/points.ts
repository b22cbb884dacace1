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

/** Values of a multipole: q, μ (x, y, z), Q (xx, xy, xz, yy, yz, zz), with the potential q/r + μ·d/r³ + 3 d·Q·d/r⁵. */
export const MOMENTS = 10;

/** Point charges or multipoles in the order of a cell list, measured from `center`. */
export class SortedCharges {
  readonly points: PointColumns;
  readonly cells: KernelRecord<'Cells'>;
  /** For each slot, the index of its charge among the given ones. */
  readonly order: Int32Array;
  /** For each slot, 0 to leave it out of the sums. */
  readonly active: Uint8Array;
  /** Null while the sources are charges alone. */
  multipoles: Float32Array | null = null;
  private multipoleStore: Float32Array | undefined;

  constructor(
    private readonly workspace: Workspace,
    positions: Float64Array,
    readonly center: Vector,
  ) {
    const { order, record } = buildCellList(workspace, positions, CELL_SIDE, center);
    this.cells = record;
    this.order = workspace.array(Int32Array, order);
    this.active = workspace.array(Uint8Array, order.length).fill(1);
    this.points = allocatePoints(workspace, order.length);
    for (const [axis, column] of [this.points.x, this.points.y, this.points.z].entries()) {
      for (let slot = 0; slot < order.length; slot++) column[slot] = positions[3 * order[slot] + axis] - center[axis];
    }
  }

  /** `sources` holds a charge for each atom, or all its moments. */
  setSources(sources: ArrayLike<number>, factor = 1): void {
    const { order, points } = this;
    const width = sources.length / order.length;
    for (let slot = 0; slot < order.length; slot++) points.values[slot] = factor * sources[width * order[slot]];
    this.multipoles = null;
    if (width === 1) return;
    this.multipoleStore ??= this.workspace.array(Float32Array, sources.length);
    this.multipoles = this.multipoleStore;
    for (let slot = 0; slot < order.length; slot++) {
      for (let k = 0; k < MOMENTS; k++)
        this.multipoles[MOMENTS * slot + k] = factor * sources[MOMENTS * order[slot] + k];
    }
  }

  /** Leaves every atom but one out of the sums; without one, takes all again. */
  isolate(atom?: number): void {
    this.active.set(this.order.map((index) => Number(atom === undefined || index === atom)));
  }
}
