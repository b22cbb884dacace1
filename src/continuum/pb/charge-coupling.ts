import type { Box } from '../../../grids/box.js';
import { nodeCount } from '../../../grids/grid.js';
import type { KernelRecord } from '../../../kernels/pointers.js';
import { taskCount } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { CoulombSum } from '../../../solvers/coulomb-sum.js';
import { allocatePoints, type PointColumns, pointsOf, type SortedCharges } from '../../../solvers/points.js';
import type { Medium } from './medium.js';

/**
 * In spacings. Nearer than this a charge's potential levels off, at the value that the 7-point Laplacian gives a charge
 * on its own node (Watson's integral: 3.176/h).
 */
export const CORE = 0.3149;
const EDGES_PER_TASK = 2048;

/** The nodes inside the solute, and their positions. */
export function soluteNodes(workspace: Workspace, { cut: { marks }, frame }: Medium) {
  let count = 0;
  for (let node = 0; node < marks.length; node++) if (marks[node] === 0) count++;
  const nodes = workspace.array(Int32Array, count);
  for (let node = 0, next = 0; node < marks.length; node++) if (marks[node] === 0) nodes[next++] = node;
  const points = allocatePoints(workspace, count);
  const tasks = taskCount(count, 16384);
  workspace.run('placeNodes', tasks, tasks, frame, count, nodes, points.record);
  return { nodes, points };
}

/** For each cut edge. */
export interface CrossingFields {
  /** The product of the displacements along it on the two sides, times the spacing squared, in e²/Å². */
  readonly products: Float32Array;
  /** At its crossing, e/Å. */
  readonly potentials: Float32Array;
}

/** Couples the atoms to the surface, and the charges induced there back to the atoms. */
export interface Coupling {
  /** Takes up the atoms' present charges or multipoles, which are divided by the solute's dielectric. */
  loadSources(): void;
  /** Adds the loaded sources. If their `netCharge` is given, the harmonic mean keeps Gauss's law to rounding. */
  addSources(rhs: Float32Array, netCharge?: number): void;
  /** The potential at each atom, in e/Å, of the charges induced by the solution, each times its edge's weight. */
  inducedPotentials(solution: Float32Array, weights?: Float32Array): Float64Array;
  /** The sum over those charges. The harmonic mean has them at the crossings, less the share `onNodes`. */
  inducedCharges(solution: Float32Array, onNodes: number): CoulombSum;
  crossings(scratch: Workspace, solution: Float32Array): CrossingFields;
}

/** For cut edges with the harmonic mean of their dielectrics. */
export class ChargeCoupling implements Coupling {
  private readonly edgePoints: KernelRecord<'EdgePoints'>;
  private readonly nodePoints: PointColumns;
  private readonly toNodes: CoulombSum;
  private readonly fromSurface: CoulombSum;
  private readonly tasks: number;

  /** `box` holds all cut edges. */
  constructor(
    private readonly workspace: Workspace,
    private readonly medium: Medium,
    private readonly atoms: SortedCharges,
    box: Box,
  ) {
    const { grid } = medium;
    const edgeCount = medium.cut.edges.length;
    const tasks = taskCount(edgeCount, EDGES_PER_TASK);
    const ends = workspace.array(Int32Array, 2 * edgeCount);
    const nodes = workspace.array(Int32Array, 2 * edgeCount);
    const count = workspace.temporary((scratch) =>
      scratch.call('numberEdgeEnds', medium.record, scratch.array(Int32Array, nodeCount(grid.shape)), ends, nodes),
    );
    const points = allocatePoints(workspace, count + edgeCount);
    const fluxExcess = workspace.array(Float32Array, edgeCount);
    this.tasks = tasks;
    this.edgePoints = workspace.record('EdgePoints', { points: points.record, nodeCount: count, ends, fluxExcess });
    workspace.run('placeNodes', tasks, tasks, medium.frame, count, nodes, points.record);
    workspace.run('placeCrossings', tasks, tasks, medium.record, this.edgePoints);

    const core = CORE * grid.spacing;
    this.nodePoints = pointsOf(workspace, { ...points, values: workspace.array(Float32Array, count) });
    this.toNodes = new CoulombSum(workspace, { atoms, points: this.nodePoints, box, core });
    this.fromSurface = new CoulombSum(workspace, { atoms, points, box, core });
  }

  loadSources(): void {
    const { workspace, medium, atoms, edgePoints, tasks } = this;
    this.toNodes.toPoints();
    workspace.temporary((scratch) => {
      const lists = scratch.scratch(16 * atoms.order.length + 160);
      scratch.run(
        'correctFluxes',
        tasks,
        tasks,
        medium.record,
        edgePoints,
        atoms.points.record,
        atoms.cells,
        CORE,
        lists,
      );
    });
  }

  addSources(rhs: Float32Array, netCharge?: number): void {
    const { workspace, medium, edgePoints } = this;
    if (netCharge !== undefined) {
      const flux = (4 * Math.PI * netCharge) / medium.grid.spacing;
      workspace.call('balanceFluxes', medium.record, edgePoints, this.nodePoints.values, flux, rhs);
    }
    workspace.call('addJumpSources', medium.record, edgePoints, this.nodePoints.values, rhs);
  }

  inducedPotentials(solution: Float32Array, weights: Float32Array | null = null): Float64Array {
    this.induce(solution, 0, weights);
    return this.fromSurface.toAtoms();
  }

  /** At a share of 1 it gives the grid's own potential, without differentiating on the grid. */
  inducedCharges(solution: Float32Array, onNodes: number): CoulombSum {
    this.induce(solution, onNodes, null);
    return this.fromSurface;
  }

  crossings(scratch: Workspace, solution: Float32Array): CrossingFields {
    const { medium, edgePoints, nodePoints } = this;
    const [fluxes, potentials] = [0, 1].map(() => scratch.array(Float32Array, medium.cut.edges.length));
    scratch.call('readCrossings', medium.record, edgePoints, nodePoints.values, solution, fluxes, potentials);
    for (let edge = 0; edge < fluxes.length; edge++) fluxes[edge] *= fluxes[edge];
    return { products: fluxes, potentials };
  }

  private induce(solution: Float32Array, onNodes: number, weights: Float32Array | null): void {
    const { workspace, medium, edgePoints, nodePoints } = this;
    workspace.call('induceCharges', medium.record, edgePoints, nodePoints.values, solution, onNodes, weights);
  }
}
