import { neighborSteps, nodePositions } from '../../../grids/grid.js';
import { taskCount } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { InterfaceRows } from '../../../solvers/stencil/iterate.js';
import { type DensitySurface, SAMPLE, steepness } from '../../../surfaces/density-surface.js';
import type { MatchedRows } from './matched-rows.js';
import type { Medium } from './medium.js';
import type { PoissonSettings } from './options.js';

const STENCIL = 27;
/** Where the six edges of a node stand among its neighbours, in the order of a cut edge's three lowest bits. */
const AXIAL = [14, 12, 16, 10, 22, 4];
const ROWS_PER_TASK = 256;
const SCRATCH = 4096;
const PROJECTION_STEPS = 3;
/** Of the density from 1, at a point that counts as on the surface. */
const ON_SURFACE = 1e-3;

/** How the rows were laid. */
export interface Immersion {
  /** Nodes with a cut edge. */
  readonly irregularNodes: number;
  /** Those at which the surface is more concave than the probe. */
  readonly regulated: number;
  /** Those that take matched rows, mostly because the surface bends too unevenly within their stencil. */
  readonly matched: number;
}

/** The nodes with a cut edge: for each, the harmonic stencil's weights, and its nearest crossing. */
function irregularNodes({ grid, cut }: Medium, { soluteDielectric, solventDielectric }: PoissonSettings) {
  const steps = neighborSteps(grid);
  const rowOf = new Map<number, number>();
  const [regular, gaps, nearestEdges]: number[][] = [[], [], []];
  cut.edges.forEach((code, edge) => {
    const fraction = cut.fractions[edge];
    for (const side of [0, 1]) {
      const node = (code >> 3) + side * steps[code & 7];
      const row = rowOf.get(node) ?? rowOf.size;
      if (row === rowOf.size) {
        for (let neighbor = 0; neighbor < STENCIL; neighbor++) regular.push(0);
        for (const neighbor of AXIAL) regular[STENCIL * row + neighbor] = side ? solventDielectric : soluteDielectric;
        rowOf.set(node, row);
      }
      regular[STENCIL * row + AXIAL[(code & 7) ^ side]] =
        1 / (fraction / soluteDielectric + (1 - fraction) / solventDielectric);
      const gap = side ? 1 - fraction : fraction;
      if (!(gap >= gaps[row])) [gaps[row], nearestEdges[row]] = [gap, edge];
    }
  });
  return { nodes: Int32Array.from(rowOf.keys()), regular, nearestEdges };
}

/** Newton's method from each node's nearest crossing to its foot on the surface. Where that fails, the crossing serves. */
function findFeet(surface: DensitySurface, nodes: Float64Array, crossings: Float64Array): Float64Array {
  const feet = crossings.slice();
  for (let step = 0; step <= PROJECTION_STEPS; step++) {
    const samples = surface.sample(feet);
    for (let row = 0; 3 * row < feet.length; row++) {
      let [excess, before, after] = [samples[SAMPLE * row] - 1, 0, 0];
      for (let axis = 0, n = 3 * row; axis < 3; axis++, n++) {
        if (step === 0) excess += samples[SAMPLE * row + 1 + axis] * (nodes[n] - feet[n]);
        before += (nodes[n] - crossings[n]) ** 2;
        after += (nodes[n] - feet[n]) ** 2;
      }
      const factor = excess / steepness(samples, row) ** 2;
      for (let axis = 0, n = 3 * row; axis < 3; axis++, n++) {
        if (step < PROJECTION_STEPS)
          feet[n] = (step === 0 ? nodes[n] : feet[n]) - factor * samples[SAMPLE * row + 1 + axis];
        else if (!(Math.abs(excess) < ON_SURFACE && after <= before)) feet[n] = crossings[n];
      }
    }
  }
  return feet;
}

/** The rows of the immersed interface method, over those of the harmonic mean. */
export class ImmersedRows implements InterfaceRows {
  readonly nodes: Int32Array;
  /** The point of the surface about which each row is expanded. */
  readonly feet: Float64Array;
  /** Ten for each row: what it gives for 1, x, y, z, xx, xy, xz, yy, yz and zz about that point, in the solute alone. */
  readonly moments: Float32Array;
  readonly immersion: Immersion;
  /** The nodes that take the matched rows instead. */
  private readonly leftOut: Int32Array;
  private readonly flows: Float32Array;
  private readonly matrix: readonly [starts: Int32Array, columns: Int32Array, weights: Float32Array];

  constructor(
    private readonly workspace: Workspace,
    medium: Medium,
    private readonly matched: MatchedRows,
    surface: DensitySurface,
    settings: PoissonSettings,
  ) {
    const { grid } = medium;
    const { nodes, regular, nearestEdges } = irregularNodes(medium, settings);
    const count = nodes.length;
    const [positions, crossings] = [nodePositions(grid, nodes), matched.crossings];
    this.nodes = workspace.array(Int32Array, nodes);
    this.feet = findFeet(
      surface,
      positions,
      positions.map((_, n) => crossings[3 * nearestEdges[Math.floor(n / 3)] + (n % 3)]),
    );
    this.flows = workspace.array(Float32Array, medium.cut.marks.length);
    this.moments = workspace.array(Float32Array, 10 * count);
    const scratch = workspace.child();
    const [changes, kinds] = [scratch.array(Float32Array, STENCIL * count), scratch.array(Uint8Array, count)];
    const record = scratch.record('ImmersedRows', {
      ...{ medium: medium.record, count, nodes: this.nodes, changes, kinds, moments: this.moments },
      feet: scratch.array(
        Float64Array,
        this.feet.map((value, n) => (value - positions[n]) / grid.spacing),
      ),
      ...{
        samples: scratch.array(Float64Array, surface.sample(this.feet)),
        regular: scratch.array(Float32Array, regular),
      },
      largestCurvature: settings.regulation === false ? 0 : grid.spacing / surface.probeRadius,
    });
    const tasks = taskCount(count, ROWS_PER_TASK);
    scratch.run('layImmersedRows', tasks, tasks, record, scratch.scratch(SCRATCH));
    const countOf = (bit: number) => kinds.reduce((sum, kind) => sum + Number((kind & bit) !== 0), 0);
    this.immersion = { irregularNodes: count, regulated: countOf(1), matched: countOf(2) };
    this.leftOut = nodes.filter((_, row) => kinds[row] & 2);
    this.matrix = this.compress(changes, grid.shape[0], grid.shape[1]);
    scratch.release();
  }

  correct(u: Float32Array, residual: Float32Array): void {
    const { nodes } = this;
    const tasks = taskCount(nodes.length, 8 * ROWS_PER_TASK);
    this.workspace.run('addRowFlows', tasks, tasks, nodes.length, nodes, ...this.matrix, u, residual);
    this.correctLeftOut(u, residual, false);
  }

  correctLeftOut(u: Float32Array, residual: Float32Array, withJumps: boolean): void {
    if (this.leftOut.length === 0) return;
    const { leftOut, flows } = this;
    for (const node of leftOut) flows[node] = 0;
    this.matched.correct(u, flows, withJumps);
    for (const node of leftOut) residual[node] += flows[node];
  }

  private compress(changes: Float32Array, nx: number, ny: number) {
    const { workspace, nodes } = this;
    const steps = Array.from(
      { length: STENCIL },
      (_, n) => (n % 3) - 1 + nx * ((Math.floor(n / 3) % 3) - 1 + ny * (Math.floor(n / 9) - 1)),
    );
    let size = 0;
    for (let at = 0; at < changes.length; at++) if (changes[at] !== 0) size++;
    const [starts, columns] = [nodes.length + 1, size].map((length) => workspace.array(Int32Array, length));
    const weights = workspace.array(Float32Array, size);
    for (let row = 0, next = 0; row < nodes.length; starts[++row] = next) {
      for (let neighbor = 0; neighbor < STENCIL; neighbor++) {
        if (changes[STENCIL * row + neighbor] === 0) continue;
        columns[next] = nodes[row] + steps[neighbor];
        weights[next++] = changes[STENCIL * row + neighbor];
      }
    }
    return [starts, columns, weights] as const;
  }
}
