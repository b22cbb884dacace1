// A fine grid around a site, held at its edge by the solution on a coarse grid around everything.

import type { Steps } from '../../../core/progress.js';
import type { Box } from '../../../grids/box.js';
import { type Field, nodeCount } from '../../../grids/grid.js';
import { interpolateUnmarked } from '../../../grids/interpolation.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { CoulombSum } from '../../../solvers/coulomb-sum.js';
import { allocatePoints } from '../../../solvers/points.js';
import { crossingsOf } from '../../../surfaces/mesh/marching-cubes.js';
import { CORE } from './charge-coupling.js';
import type { Focus } from './grid-plan.js';
import { outermostNodes } from './held-nodes.js';
import type { Medium } from './medium.js';
import { buildPoissonSystem, iterate, type PoissonSolution, type PoissonSystem } from './poisson-system.js';
import { type AtomPotentials, atomPotentials } from './reaction-energy.js';

/** Å from the edge of the box, where the coarse grid's error has faded: the fine grid begins to count, and counts alone. */
const BLEND = { from: 1, to: 3.5 };

type Weight = (x: number, y: number, z: number) => number;

/** How much the fine grid counts at a point. The weight is smooth, so that both grids sum it alike. */
function fineWeight({ low, high }: Box): Weight {
  const along = (at: number, axis: number) => {
    const t = (Math.min(at - low[axis], high[axis] - at) - BLEND.from) / (BLEND.to - BLEND.from);
    return t <= 0 ? 0 : t >= 1 ? 1 : t * t * (3 - 2 * t);
  };
  return (x, y, z) => along(x, 0) * along(y, 1) * along(z, 2);
}

export interface FineGrid {
  readonly system: PoissonSystem;
  readonly weightAt: Weight;
  /** Of the cut edges of the two grids. They sum to 1 at each point. */
  readonly edgeWeights: { readonly fine: Float32Array; readonly coarse: Float32Array };
}

/** There is none where no surface passes through the box, since the coarse grid is then as good. */
export function* buildFineGrid(workspace: Workspace, coarse: PoissonSystem, focus: Focus): Steps<FineGrid | undefined> {
  const weightAt = fineWeight(focus.box);
  const coarseWeights = weighEdges(workspace, coarse.medium, (x, y, z) => 1 - weightAt(x, y, z));
  if (coarseWeights.every((weight) => weight === 1)) return undefined;
  const { spheres, surface, settings } = coarse;
  const system = yield* buildPoissonSystem(workspace, { spheres, surface, domain: focus.domain }, settings);
  return {
    system,
    weightAt,
    edgeWeights: { fine: weighEdges(workspace, system.medium, weightAt), coarse: coarseWeights },
  };
}

function positionsOf({ shape: [nx, ny], origin, spacing }: Field, nodes: Int32Array): Float64Array {
  const positions = new Float64Array(3 * nodes.length);
  for (let at = 0; at < nodes.length; at++) {
    const row = Math.floor(nodes[at] / nx);
    positions[3 * at] = origin[0] + spacing * (nodes[at] - row * nx);
    positions[3 * at + 1] = origin[1] + spacing * (row % ny);
    positions[3 * at + 2] = origin[2] + spacing * Math.floor(row / ny);
  }
  return positions;
}

/** The loaded charges' potential in the solute's dielectric, at nodes of the system's grid. */
function coulombAt(workspace: Workspace, { atoms, medium, box }: PoissonSystem, nodes: Int32Array): Float32Array {
  const points = allocatePoints(workspace, nodes.length);
  workspace.run('placeNodes', 1, 1, medium.frame, nodes.length, workspace.array(Int32Array, nodes), points.record);
  new CoulombSum(workspace, { atoms, points, box, core: CORE * medium.grid.spacing }).toPoints();
  return points.values;
}

/**
 * Interpolates the fine grid's outermost nodes from coarse nodes of the same kind, solute or solvent. In a sliver that
 * the coarse grid misses, it takes the other kind, whose unknown differs by the Coulomb potential.
 */
function holdBoundary(
  workspace: Workspace,
  from: Field,
  solventMarks: Uint8Array,
  fine: PoissonSystem,
  field: Field,
): void {
  const soluteMarks = workspace.array(Uint8Array, solventMarks.length);
  for (let node = 0; node < soluteMarks.length; node++) if (solventMarks[node] === 0) soluteMarks[node] = 1;
  const { marks } = fine.medium.cut;
  const outermost = outermostNodes(field.shape);
  for (const inSolute of [true, false]) {
    const [same, other] = inSolute ? [solventMarks, soluteMarks] : [soluteMarks, solventMarks];
    const nodes = outermost.filter((node) => (marks[node] === 0) === inSolute);
    if (nodes.length === 0) continue;
    const { values, coverage } = interpolateUnmarked(workspace, from, same, positionsOf(field, nodes));
    for (let at = 0; at < nodes.length; at++) field.values[nodes[at]] = values[at];
    const missed = nodes.filter((_, at) => coverage[at] === 0);
    if (missed.length === 0) continue;
    const across = interpolateUnmarked(workspace, from, other, positionsOf(field, missed)).values;
    const coulomb = coulombAt(workspace, fine, missed);
    for (const [at, node] of missed.entries()) field.values[node] = across[at] + (inSolute ? -1 : 1) * coulomb[at];
  }
}

/** Solves for the loaded sources. The field lives in `workspace`; what else the energy needs stays the coarse grid's. */
export function* solveFine(
  workspace: Workspace,
  fine: PoissonSystem,
  coarse: PoissonSystem,
  solution: PoissonSolution,
): Steps<PoissonSolution> {
  const { grid } = fine.domain;
  const field = { ...grid, values: workspace.array(Float32Array, nodeCount(grid.shape)) };
  if (solution.backgroundSource)
    field.values.fill(solution.backgroundSource * (grid.spacing / solution.field.spacing) ** 2);
  fine.coupling.addSources(field.values);
  workspace.temporary((scratch) => holdBoundary(scratch, solution.field, coarse.medium.cut.marks, fine, field));
  const { iterations, residual } = yield* iterate(workspace, fine, field.values);
  const convergence = {
    iterations: iterations + solution.convergence.iterations,
    residual: Math.max(residual, solution.convergence.residual),
  };
  return { ...solution, field, convergence };
}

/** Each grid gives its share of both estimates: of the induced charges by edge, and of the interpolation by atom. */
export function blendPotentials(
  workspace: Workspace,
  coarse: { system: PoissonSystem; solution: PoissonSolution },
  { system, weightAt, edgeWeights }: FineGrid,
  field: Field,
): AtomPotentials {
  const { interpolated, coverage, induced } = atomPotentials(
    workspace,
    coarse.system,
    coarse.solution,
    edgeWeights.coarse,
  );
  const fromFine = system.coupling.inducedPotentials(field.values, edgeWeights.fine);
  const { positions } = system.spheres;
  const weights = induced.map((_, atom) =>
    weightAt(positions[3 * atom], positions[3 * atom + 1], positions[3 * atom + 2]),
  );
  const within = [...weights.keys()].filter((atom) => weights[atom] > 0);
  const points = new Float64Array(3 * within.length).map((_, i) => positions[3 * within[Math.floor(i / 3)] + (i % 3)]);
  const samples = interpolateUnmarked(workspace, field, system.medium.cut.marks, points);
  for (const [at, atom] of within.entries()) {
    if (samples.coverage[at] === 0) continue;
    const weight = coverage[atom] > 0 ? weights[atom] : 1;
    interpolated[atom] += weight * (samples.values[at] - interpolated[atom]);
    coverage[atom] += weight * (samples.coverage[at] - coverage[atom]);
  }
  return { interpolated, coverage, induced: induced.map((value, atom) => value + fromFine[atom]) };
}

/** `weightAt` of the crossing of each cut edge, in the arena. */
function weighEdges(workspace: Workspace, { grid, cut }: Medium, weightAt: FineGrid['weightAt']): Float32Array {
  const points = crossingsOf(grid, cut);
  const weights = workspace.array(Float32Array, cut.edges.length);
  for (let edge = 0; edge < weights.length; edge++)
    weights[edge] = weightAt(points[3 * edge], points[3 * edge + 1], points[3 * edge + 2]);
  return weights;
}
