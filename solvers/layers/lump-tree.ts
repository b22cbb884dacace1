import { boundingBox } from '../../grids/box.js';
import type { KernelRecord } from '../../kernels/pointers.js';
import { taskCount } from '../../kernels/tasks.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { Lumps } from './lumps.js';

/** The layout of `kernels/assembly/layers/blocks.ts`, in columns of single-precision values. */
const BLOCK_POINTS = 64;
const COLUMNS = { position: 0, normal: 3, charge: 6, dipole: 7, value: 8, slope: 9 };
const BLOCK = 10 * BLOCK_POINTS;

/** Of its longest side. Across a thinner box, rounding would spoil the slope of the interpolation. */
const THINNEST_BOX = 0.2;

/** A k-d tree of lumps, with a box and a block of points for each cell. */
export class LumpTree {
  readonly cellCount: number;
  readonly record: KernelRecord<'PointBlocks'>;
  /** The lumps, leaf by leaf. */
  readonly order: Int32Array;
  /** The first child of a cell is the next cell. A leaf has 0 here. */
  readonly secondChildren: Int32Array;
  /** For each cell, the centre of its box from 0 on, and its half-sides from 4 on. */
  readonly boxes: Float32Array;
  readonly used: Uint8Array;
  private readonly blocks: Float32Array;
  /** Where each lump stands in the first column of its block. */
  private readonly slots: Int32Array;

  /** Decides which lumps share a cell, and which are near. With another tree's, sums are smooth in the positions. */
  readonly layout: LumpTree;

  constructor(
    workspace: Workspace,
    readonly lumps: Lumps,
    layout?: LumpTree,
  ) {
    this.layout = layout ?? this;
    const count = lumps.areas.length;
    const leafCount = taskCount(count, BLOCK_POINTS);
    this.cellCount = 2 * leafCount - 1;
    this.order = workspace.array(Int32Array, count);
    this.slots = new Int32Array(count);
    this.blocks = workspace.array(Float32Array, BLOCK * this.cellCount);
    this.boxes = workspace.array(Float32Array, 8 * this.cellCount);
    this.secondChildren = workspace.array(Int32Array, this.cellCount);
    this.used = workspace.array(Uint8Array, this.cellCount);
    const parents = workspace.array(Int32Array, this.cellCount);
    const { blocks, boxes, secondChildren, used, order } = this;
    this.record = workspace.record('PointBlocks', { blocks, boxes, secondChildren, parents, used });
    workspace.temporary((scratch) => {
      const cells = scratch.records('TreeCell', this.cellCount);
      const [positions, leaves] = [scratch.array(Float64Array, 3 * count), scratch.array(Int32Array, leafCount)];
      const shape = {
        count,
        leafSize: BLOCK_POINTS,
        leafCount,
        groups: 1,
        cells: cells.view,
        leaves,
        order,
        positions,
      };
      const [centers, clearances] = [this.layout.lumps.centers, count].map((content) =>
        scratch.array(Float64Array, content),
      );
      scratch.call('buildPointCells', scratch.record('PointCells', shape), centers, clearances);
      for (let n = 0; n < positions.length; n++) positions[n] = lumps.centers[3 * order[Math.floor(n / 3)] + (n % 3)];
      for (let cell = 0; cell < this.cellCount; cell++) {
        const { first, end, secondChild } = cells.get(cell);
        this.fitBox(cell, positions.subarray(3 * first, 3 * end));
        secondChildren[cell] = secondChild;
        if (secondChild) parents[cell + 1] = parents[secondChild] = cell;
        else this.fillLeaf(cell, order.subarray(first, end));
      }
    });
    workspace.run('placeChebyshevPoints', this.cellCount, this.record);
  }

  /** The densities of the single and the double layer at each vertex. An absent one is 0. */
  setSources(single: Float64Array | undefined, double: Float64Array | undefined): void {
    const { blocks, slots } = this;
    const { areas } = this.lumps;
    for (let lump = 0; lump < slots.length; lump++) {
      blocks[slots[lump] + COLUMNS.charge * BLOCK_POINTS] = single ? single[lump] * areas[lump] : 0;
      blocks[slots[lump] + COLUMNS.dipole * BLOCK_POINTS] = double ? double[lump] : 0;
    }
  }

  /** The integral of the latest sum, or of its slope along the normal, against each vertex's function, times `factor`. */
  read(column: 'value' | 'slope', factor: number): Float64Array {
    const { blocks, slots } = this;
    const { areas } = this.lumps;
    const offset = COLUMNS[column] * BLOCK_POINTS;
    const isValue = column === 'value';
    const sums = new Float64Array(slots.length);
    for (let lump = 0; lump < slots.length; lump++)
      sums[lump] = factor * blocks[slots[lump] + offset] * (isValue ? areas[lump] : 1);
    return sums;
  }

  private fitBox(cell: number, positions: Float64Array): void {
    const { low, high } = boundingBox(positions);
    const longest = Math.max(...high.map((value, axis) => value - low[axis]), Number.EPSILON);
    for (let axis = 0; axis < 3; axis++) {
      this.boxes[8 * cell + axis] = (low[axis] + high[axis]) / 2;
      this.boxes[8 * cell + 4 + axis] = Math.max(high[axis] - low[axis], THINNEST_BOX * longest) / 2;
    }
    this.boxes[8 * cell + 7] = 1;
  }

  /** The last leaf repeats a position, without sources, up to a whole block. */
  private fillLeaf(cell: number, members: Int32Array): void {
    const { centers, normals } = this.lumps;
    for (let index = 0; index < BLOCK_POINTS; index++) {
      const slot = BLOCK * cell + index;
      const lump = members[index < members.length ? index : 0];
      if (index < members.length) this.slots[lump] = slot;
      for (let axis = 0; axis < 3; axis++) {
        this.blocks[slot + (COLUMNS.position + axis) * BLOCK_POINTS] = centers[3 * lump + axis];
        this.blocks[slot + (COLUMNS.normal + axis) * BLOCK_POINTS] = normals[3 * lump + axis];
      }
    }
  }
}
