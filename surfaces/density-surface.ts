import { boundingBox, centerOf } from '../grids/box.js';
import { buildCellList } from '../grids/cell-list.js';
import { type Grid, gridRecord, nodeCount } from '../grids/grid.js';
import { pointAt, type Vector } from '../grids/vector.js';
import type { KernelRecord } from '../kernels/pointers.js';
import { taskCount } from '../kernels/tasks.js';
import type { Workspace } from '../kernels/workspace.js';
import { buildExcludedSurface, cutGrid, type GridCut } from './excluded-surface.js';
import { cutLevel, smallPockets } from './level-set.js';
import { crossingsOf } from './mesh/marching-cubes.js';
import type { Spheres } from './sphere-union.js';

/** Wei, Zhao and Luo 2019, eq. 9. Each row counts from the start of its own fifth, which alone makes them join. */
const SPLINE = [
  [1, -4.527143, -3.640532, 32.631235],
  [0.21, -2.067608, 15.938209, -35.500854],
  [0.15, 0.047573, -5.362303, 13.12218],
  [0.05, -0.522686, 2.511005, -4.487867],
  [0.01, -0.056828, -0.181716, 1.079289],
].flat();

/** Numbers for each point: the density, its gradient, and its second derivatives xx, xy, xz, yy, yz, zz. */
export const SAMPLE = 10;
/** Å³. Smaller closed pockets are dips of the density between atoms, and count as solute. */
const SMALLEST_POCKET = 2;
const NEWTON_STEPS = 4;
const POINTS_PER_TASK = 1024;

/** The smooth surface on which the sum of the atoms' densities is 1. A lone atom gives its own sphere. */
export class DensitySurface {
  private readonly center: Vector;
  private readonly record: KernelRecord<'DensityAtoms'>;
  private readonly order: Int32Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly spheres: Spheres,
    readonly probeRadius: number,
  ) {
    const { positions, radii } = spheres;
    const center = centerOf(boundingBox(positions));
    const sized = [...radii.keys()].filter((atom) => radii[atom] > 0);
    const largestRadius = radii.reduce((most, radius) => Math.max(most, radius));
    const centers = Float64Array.from(sized.flatMap((atom) => pointAt(positions, atom)));
    const cells = buildCellList(workspace, centers, largestRadius / 2 + probeRadius, center);
    this.center = center;
    this.order = workspace.array(
      Int32Array,
      cells.order.map((index) => sized[index]),
    );
    const packed = [...this.order].flatMap((atom) => [
      ...center.map((middle, axis) => positions[3 * atom + axis] - middle),
      radii[atom],
    ]);
    this.record = workspace.record('DensityAtoms', {
      ...{ count: sized.length, spheres: workspace.array(Float64Array, packed), cells: cells.record, largestRadius },
      ...{ probeDiameter: 2 * probeRadius, spline: workspace.array(Float64Array, SPLINE) },
    });
  }

  sample(points: Float64Array): Float64Array {
    return this.workspace.temporary((scratch) => {
      const count = points.length / 3;
      const [tasks, samples] = [taskCount(count, POINTS_PER_TASK), scratch.array(Float64Array, SAMPLE * count)];
      scratch.run('sampleDensity', tasks, tasks, this.record, count, this.centered(scratch, points), samples);
      return samples.slice();
    });
  }

  /** Out of the solute, at points of the surface. */
  normalsAt(points: Float64Array): Float64Array {
    const samples = this.sample(points);
    return points.map(
      (_, n) => -samples[SAMPLE * Math.floor(n / 3) + 1 + (n % 3)] / steepness(samples, Math.floor(n / 3)),
    );
  }

  /** 1 for each point that lies inside. */
  contains(points: Float64Array): Uint8Array {
    const samples = this.sample(points);
    return new Uint8Array(points.length / 3).map((_, point) => Number(samples[SAMPLE * point] > 1));
  }

  /** `layer` is a thickness around the spheres that the marks of solvent nodes report on. */
  cut(grid: Grid, layer: number): GridCut {
    const { workspace } = this;
    const marks = workspace.array(Uint8Array, nodeCount(grid.shape)).fill(255);
    const field = workspace.child();
    if (layer > 0)
      marks.set(
        cutGrid(field, buildExcludedSurface(field, this.spheres, { probeRadius: 0, fillCavities: false }), grid, layer)
          .marks,
      );
    const values = field.array(Float32Array, marks.length);
    field.run('addPlaneDensity', grid.shape[2], this.record, gridRecord(field, grid, this.center), values);
    const density = { ...grid, values };
    const mostNodes = SMALLEST_POCKET / grid.spacing ** 3;
    for (const node of smallPockets(density, cutLevel(density, 1, marks), mostNodes)) values[node] = 2;
    const level = cutLevel(density, 1, marks);
    const cut = {
      marks,
      edges: workspace.array(Int32Array, level.edges),
      fractions: workspace.array(Float32Array, level.fractions),
    };
    field.release();
    // Newton's method along each edge, within the part of it that is known to hold the crossing.
    const { edges, fractions } = cut;
    const [lows, highs] = [new Float32Array(edges.length), new Float32Array(edges.length).fill(1)];
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const samples = this.sample(crossingsOf(grid, cut));
      for (let edge = 0; edge < edges.length; edge++) {
        const excess = samples[SAMPLE * edge] - 1;
        const slope = samples[SAMPLE * edge + 1 + ((edges[edge] >> 1) & 3)] * (edges[edge] & 1 ? -1 : 1) * grid.spacing;
        (excess > 0 ? lows : highs)[edge] = fractions[edge];
        const next = Math.fround(fractions[edge] - excess / slope);
        fractions[edge] = next >= lows[edge] && next <= highs[edge] ? next : (lows[edge] + highs[edge]) / 2;
      }
    }
    return cut;
  }

  /** Adds the gradient of an energy that rises by `slopes` for each Å that the surface moves outwards at these points of it. */
  addGradient(points: Float64Array, slopes: Float64Array, gradient: Float64Array): void {
    const samples = this.sample(points);
    this.workspace.temporary((scratch) => {
      const factors = scratch.array(
        Float64Array,
        slopes.map((slope, point) => -slope / steepness(samples, point)),
      );
      const sums = scratch.array(Float64Array, gradient);
      scratch.call(
        'addDensityGradients',
        this.record,
        slopes.length,
        this.centered(scratch, points),
        factors,
        this.order,
        sums,
      );
      gradient.set(sums);
    });
  }

  private centered(scratch: Workspace, points: Float64Array): Float64Array {
    const moved = scratch.array(Float64Array, points.length);
    for (let n = 0; n < points.length; n++) moved[n] = points[n] - this.center[n % 3];
    return moved;
  }
}

/** The length of the density's gradient, which is kept above 0. */
export function steepness(samples: Float64Array, point: number): number {
  const at = SAMPLE * point;
  return Math.sqrt(samples[at + 1] ** 2 + samples[at + 2] ** 2 + samples[at + 3] ** 2) || 1;
}
