import { matrixOf, tensorMap } from '../../grids/matrix.js';
import type { PeriodicCell } from '../../grids/periodic-cell.js';
import type { Vector } from '../../grids/vector.js';
import type { KernelRecord } from '../../kernels/pointers.js';
import { taskCount } from '../../kernels/tasks.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { Layout, Sites } from './mates.js';

/** How an Ewald sum is split and sampled. */
export interface EwaldSettings {
  /** Of the sum over pairs, Å. */
  readonly cutoff: number;
  /** β, 1/Å. */
  readonly coefficient: number;
  /** Nodes along each edge. Each is a `smoothCount`, and at least the order. */
  readonly shape: Vector;
  /** Of the B-splines: the nodes that a site reaches along an edge. */
  readonly order: number;
}

const SITES_PER_TASK = 128;

/** The next number without prime factors above 5. */
export function smoothCount(least: number): number {
  const isSmooth = (count: number): boolean =>
    count === 1 || [2, 3, 5].some((prime) => count % prime === 0 && isSmooth(count / prime));
  let count = Math.ceil(least);
  while (!isSmooth(count)) count++;
  return count;
}

/** The least-squares factor of Essmann et al. 1995, appendix B, squared. The highest wave has no sign, and is left out. */
function correctionOf(index: number, count: number, order: number): number {
  if (index === 0 || 2 * index === count) return Number(index === 0);
  const angle = (Math.PI * Math.min(index, count - index)) / count;
  let aliases = 0;
  for (let turn = -20; turn <= 20; turn++) aliases += (angle / (angle + Math.PI * turn)) ** (2 * order);
  return 1 / ((Math.sin(angle) / angle) ** order * aliases) ** 2;
}

/**
 * The smooth part of an Ewald sum, with conducting surroundings. Sources are two sets for each site. Results are those of the
 * asymmetric unit: the whole cell's over the number of operators.
 */
export class ParticleMesh {
  private readonly record: KernelRecord<'ParticleMesh'>;
  private readonly tasks: number;
  /** The box for which the influence of each wave holds. */
  private readonly box = new Float64Array(9);
  private readonly reciprocal: Float64Array;
  private readonly toCartesian: Float64Array;
  private readonly waves: Float64Array;
  /** π²/β². */
  private readonly damping: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly sites: Sites,
    private readonly cell: PeriodicCell,
    private readonly settings: EwaldSettings,
  ) {
    const { shape, order, coefficient } = settings;
    const [nx, ny, nz] = shape;
    const doubles = (count: number) => workspace.array(Float64Array, count);
    const alongAxes = (valuesAt: (index: number, count: number) => number[]) =>
      workspace.array(
        Float64Array,
        shape.flatMap((count) => Array.from({ length: count }, (_, index) => valuesAt(index, count)).flat()),
      );
    const padded = (nx + order - 1) * (ny + order - 1);
    const areaBytes = 16 * Math.max(padded, ny * nz);
    this.tasks = taskCount(sites.count, SITES_PER_TASK);
    this.reciprocal = doubles(9);
    this.toCartesian = doubles(400);
    this.waves = doubles(2 * nx * ny * nz);
    this.damping = (Math.PI / coefficient) ** 2;
    this.record = workspace.record('ParticleMesh', {
      ...{ nx, ny, nz, order, sites: sites.count, toCartesian: this.toCartesian, areaBytes },
      corners: workspace.array(Int32Array, 3 * sites.count),
      splines: doubles(12 * order * sites.count),
      sorted: workspace.array(Int32Array, sites.count),
      planeStarts: workspace.array(Int32Array, nz + 1),
      moments: doubles(20 * sites.count),
      spectrum: doubles(2 * nx * ny * nz),
      influence: doubles(nx * ny * nz),
      potentials: doubles(2 * padded * nz),
      roots: alongAxes((index, count) => [Math.cos, Math.sin].map((part) => part((2 * Math.PI * index) / count))),
      corrections: alongAxes((index, count) => [correctionOf(index, count, order)]),
      scratch: workspace.scratch(2 * areaBytes),
    });
  }

  /** Takes the sites' places and the cell as they are now. */
  place(): void {
    const { workspace, record, cell, reciprocal, tasks } = this;
    const { shape } = this.settings;
    if (cell.box.some((value, n) => value !== this.box[n])) {
      this.box.set(cell.box);
      reciprocal.set(cell.reciprocal);
      this.toCartesian.set(
        tensorMap(
          matrixOf((axis, edge) => shape[edge] * reciprocal[3 * edge + axis]),
          0,
          3,
        ),
      );
      workspace.run('fillInfluence', shape[0], record, reciprocal, this.damping, cell.volume);
    }
    workspace.run('placeSplines', tasks, tasks, record, this.sites.positions, reciprocal);
    workspace.call('sortByPlane', record);
  }

  /**
   * Adds the potential's terms to `potentials`, which has the layout given. With `slopes`, also adds what `Sites.addGradient`
   * takes, for the energy of the first set less that of the second.
   */
  add(sources: Float64Array, layout: Layout, potentials: Float64Array, slopes: Float64Array | null = null): void {
    const { workspace, record, tasks } = this;
    const { shape, coefficient } = this.settings;
    const factor = 1 / this.cell.operators.length;
    workspace.run('loadMeshMoments', tasks, tasks, record, sources, layout.lowest, layout.highest);
    workspace.run('spreadPlane', shape[2], record, layout.highest);
    workspace.run('convolveSlice', shape[0], record, slopes && this.waves);
    workspace.run('finishPlane', shape[2], record);
    workspace.temporary((scratch) => {
      const virials = slopes && scratch.array(Float64Array, 9 * Math.max(tasks, shape[0]));
      const reading = { ...layout, sources, potentials, factor, coefficient, gradient: slopes, virials };
      scratch.run('readMesh', tasks, tasks, record, scratch.record('MeshReading', reading));
      if (!virials) return;
      scratch.run('sumWaveVirial', shape[0], record, this.waves, this.reciprocal, this.damping, virials);
      for (let n = 0; n < virials.length; n++) slopes[3 * this.sites.count + (n % 9)] += factor * virials[n];
    });
  }
}
