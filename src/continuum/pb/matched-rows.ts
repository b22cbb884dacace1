import type { KernelRecord } from '../../../kernels/pointers.js';
import { countsToOffsets, taskCount } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { InterfaceRows } from '../../../solvers/stencil/iterate.js';
import type { Medium } from './medium.js';

const EDGES_PER_TASK = 1024;
const FIT_SCRATCH = 8192;
/** The bit of an edge's kind in `kernels/assembly/matched/matched.kernel.ts`, which also gives the equations. */
const LOWER_ORDER = 4;

const COLUMNS = [
  'valueJumps',
  'fluxJumps',
  'insideSteps',
  'outsideSteps',
  'insideCurvatures',
  'insideSlopes',
  'outsideSlopes',
  'outsideValues',
] as const;

/** How the cut edges were matched. */
export interface Matching {
  readonly cutEdges: number;
  /** Those with a second crossing next to them on their line, whose curvature comes from a fit. */
  readonly cutTwice: number;
  /** Those with too few nodes on one side to fit a quadratic, as at a cusp. */
  readonly lowerOrder: number;
}

/** The rows of the matched interface and boundary method, over those of the harmonic mean. */
export class MatchedRows implements InterfaceRows {
  /** A value for each edge. Slopes and flux jumps are along the edge, out of the solute, and times the spacing. */
  readonly columns: Readonly<Record<(typeof COLUMNS)[number], Float32Array>>;
  readonly matching: Matching;
  /** Three rows for each edge: the gradient within the surface, and the curvatures inside and outside. */
  readonly matrix: { readonly starts: Int32Array; readonly nodes: Int32Array; readonly weights: Float32Array };
  private readonly record: KernelRecord<'MatchedRows'>;
  private readonly tasks: number;

  constructor(
    private readonly workspace: Workspace,
    medium: Medium,
    /** Where each cut edge meets the surface, and the normal there. */
    readonly crossings: Float64Array,
    normals: Float64Array,
  ) {
    const count = medium.cut.edges.length;
    const tasks = taskCount(count, EDGES_PER_TASK);
    this.tasks = tasks;
    this.columns = Object.fromEntries(
      COLUMNS.map((name) => [name, workspace.array(Float32Array, count)]),
    ) as typeof this.columns;
    const [starts, kinds] = [workspace.array(Int32Array, 3 * count + 1), workspace.array(Uint8Array, count)];
    const layout = { medium: medium.record, starts, kinds, ...this.columns };
    const scratch = workspace.child();
    const inputs = [scratch.array(Float64Array, normals), scratch.scratch(FIT_SCRATCH)] as const;
    workspace.run(
      'layMatchedRows',
      tasks,
      tasks,
      scratch.record('MatchedRows', { ...layout, nodes: null, weights: null }),
      ...inputs,
    );
    const size = countsToOffsets(starts);
    this.matrix = { starts, nodes: workspace.array(Int32Array, size), weights: workspace.array(Float32Array, size) };
    this.record = workspace.record('MatchedRows', { ...layout, ...this.matrix });
    workspace.run('layMatchedRows', tasks, tasks, this.record, ...inputs);
    scratch.release();
    const countOf = (bits: number) => kinds.reduce((sum, kind) => sum + Number((kind & bits) !== 0), 0);
    this.matching = { cutEdges: count, cutTwice: countOf(LOWER_ORDER - 1), lowerOrder: countOf(LOWER_ORDER) };
  }

  /** Fills the columns that follow from the values `u`. */
  match(u: Float32Array, withJumps: boolean): void {
    this.workspace.run('matchEdges', this.tasks, this.tasks, this.record, u, Number(withJumps));
  }

  correct(u: Float32Array, residual: Float32Array, withJumps = false): void {
    this.match(u, withJumps);
    this.workspace.call('addMatchedFlows', this.record, u, residual);
  }
}
