import { type Box, sidesOf } from '../grids/box.js';
import { subtract } from '../grids/vector.js';
import type { KernelRecord } from '../kernels/pointers.js';
import { taskCount } from '../kernels/tasks.js';
import type { Workspace } from '../kernels/workspace.js';
import { allocatePoints, MOMENTS, type PointColumns, SortedCharges } from './points.js';

export interface CoulombGeometry {
  readonly atoms: SortedCharges;
  /** Many more than the atoms, and measured from the same centre. */
  readonly points: PointColumns;
  /** Holds all the points. */
  readonly box: Box;
  /** Distances below this count as this, so that a point on an atom stays finite. Above 0. */
  readonly core: number;
}

export interface CoulombAccuracy {
  /** Chebyshev points along each side of a cube, from 2 up. */
  readonly order: number;
  /** A cube is interpolated for atoms at least this many sides away. */
  readonly separation: number;
}

/** Changes the solvation energy of a protein by about 0.003%. */
const DEFAULT_ACCURACY: CoulombAccuracy = { order: 4, separation: 0.75 };
/** Å. */
const LEAF_SIDE = 7;
const MAX_DEPTH = 7;
const POINTS_PER_TASK = 16384;

function interpolationRule(workspace: Workspace, order: number) {
  const nodes = Array.from({ length: order }, (_, i) => Math.cos((Math.PI * (i + 0.5)) / order));
  const weights = nodes.map((node) => 1 / nodes.reduce((product, other) => product * (node - other || 1), 1));
  const [nodeArray, weightArray] = [nodes, weights].map((values) => workspace.array(Float32Array, values));
  return workspace.record('Interpolation', { order, nodes: nodeArray, weights: weightArray });
}

/** Sums q/r between atoms and points, in either direction, in time that grows as N log N. */
export class CoulombSum {
  private readonly tree: KernelRecord<'Octree'>;
  private readonly plan: KernelRecord<'CoulombPlan'>;
  private readonly sorted: PointColumns;
  /** The cubes that hold points, from the leaves up. */
  private readonly levels: Int32Array[];
  private readonly tasks: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly geometry: CoulombGeometry,
    private readonly accuracy = DEFAULT_ACCURACY,
  ) {
    const { order, separation } = accuracy;
    const { atoms, points, box, core } = geometry;
    const count = points.values.length;
    const extent = Math.max(...sidesOf(box));
    const depth = Math.min(Math.max(Math.ceil(Math.log2(extent / LEAF_SIDE)), 2), MAX_DEPTH);
    const leafSide = Math.max(Math.min(LEAF_SIDE, extent / 4), extent / 2 ** depth);
    const [x, y, z] = subtract(box.low, atoms.center);
    const starts = workspace.array(Int32Array, 8 ** depth + 1);
    this.tree = workspace.record('Octree', {
      x,
      y,
      z,
      leafSide,
      depth,
      starts,
      slots: workspace.array(Int32Array, count),
    });
    this.tasks = taskCount(count, POINTS_PER_TASK);
    workspace.run('findLeaves', this.tasks, this.tasks, this.tree, points.record);
    const perLeaf = workspace.array(Int32Array, 8 ** depth);
    this.sorted = allocatePoints(workspace, workspace.call('assignSlots', this.tree, count, perLeaf));
    workspace.call('sortPositions', this.tree, points.record, this.sorted.record, perLeaf);
    // Hardly any atom is far from the root's eight children, so the sum starts below them.
    this.levels = Array.from({ length: depth - 1 }, (_, level) =>
      workspace.array(Int32Array, perLeaf.subarray(0, workspace.call('listCubes', this.tree, level, perLeaf))),
    );

    this.plan = workspace.record('CoulombPlan', {
      tree: this.tree,
      points: this.sorted.record,
      atoms: atoms.points.record,
      active: atoms.active,
      cells: atoms.cells,
      rule: interpolationRule(workspace, order),
      separation,
      core,
      topLevel: this.levels.length - 1,
      scratch: workspace.scratch(128 + 20 * (atoms.order.length + 8) + 48 * (order ** 3 + 8)),
    });
  }

  /** Sets the points' values to the potential of the atoms' charges or multipoles. */
  toPoints(): void {
    const { workspace, sorted } = this;
    const { values } = this.geometry.points;
    workspace.clear(sorted.values);
    for (const [level, cubes] of this.levels.entries())
      workspace.run('sumToPoints', cubes.length, this.plan, level, cubes, this.geometry.atoms.multipoles);
    workspace.run('reorderValues', this.tasks, this.tasks, this.tree, values.length, values, sorted.values, 1);
  }

  /** The potential of the points' values at other positions, each followed by its derivatives. */
  toPositions(positions: Float64Array): Float64Array {
    const { geometry } = this;
    return this.workspace.temporary((scratch) => {
      const atoms = new SortedCharges(scratch, positions, geometry.atoms.center);
      return new CoulombSum(scratch, { ...geometry, atoms }, this.accuracy).toAtoms(MOMENTS);
    });
  }

  /** The potential at each atom of the points' values as charges. A `width` of 4 or 10 adds first or second derivatives. */
  toAtoms(width: 1 | 4 | typeof MOMENTS = 1): Float64Array {
    const { atoms, points, core } = this.geometry;
    const { values } = points;
    const count = atoms.order.length;
    return this.workspace.temporary((scratch) => {
      scratch.clear(this.sorted.values);
      scratch.run('reorderValues', this.tasks, this.tasks, this.tree, values.length, values, this.sorted.values, 0);
      // No sum exceeds this bound, which leaves three spare bits in 64.
      const bound = scratch.call('sumOfMagnitudes', values, values.length) * Math.max(1 / core, 3 / core ** 3);
      const totals = scratch.record('AtomTotals', {
        scale: 2 ** 60 / (bound || 1),
        width,
        sums: scratch.scratch(8 * width * count),
      });
      for (const [level, cubes] of this.levels.entries())
        scratch.run('sumToAtoms', cubes.length, this.plan, level, cubes, totals);
      const potentials = scratch.array(Float64Array, width * count);
      scratch.call('collectTotals', totals, scratch.threads, count, atoms.order, potentials);
      return potentials.slice();
    });
  }
}
