import { boundingBox, widen } from '../../../grids/box.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { CoulombSum } from '../../../solvers/coulomb-sum.js';
import { allocatePoints, type PointColumns, type SortedCharges } from '../../../solvers/points.js';
import type { Coupling, CrossingFields } from './charge-coupling.js';
import type { MatchedRows } from './matched-rows.js';
import type { Medium } from './medium.js';
import type { PoissonSettings } from './options.js';

/** In spacings. The slope of G at a crossing is its difference between two points this far along the edge. */
const HALF_GAP = 0.03;
/** In spacings. */
const CORE = 0.1;
/** Slopes need more than potentials do. */
const ACCURACY = { order: 5, separation: 0.75 };

/** The sum between the atoms and `count` points around each centre. Their offsets are in spacings, and at most 1. */
export function sumAround(
  workspace: Workspace,
  atoms: SortedCharges,
  spacing: number,
  centers: Float64Array,
  count: number,
  offsetOf: (center: number, point: number, axis: number) => number,
): { points: PointColumns; sum: CoulombSum } {
  const points = allocatePoints(workspace, (count * centers.length) / 3);
  for (const [axis, column] of [points.x, points.y, points.z].entries())
    for (let center = 0, at = 0; at < column.length; center++)
      for (let point = 0; point < count; point++)
        column[at++] = centers[3 * center + axis] - atoms.center[axis] + spacing * offsetOf(center, point, axis);
  const box = widen(boundingBox(centers), 1.01 * spacing);
  return { points, sum: new CoulombSum(workspace, { atoms, points, box, core: CORE * spacing }, ACCURACY) };
}

/** Couples the atoms to matched edges. The jumps there are those of the atoms' Coulomb potential G. */
export class MatchedCoupling implements Coupling {
  /** Just before and after each crossing, and at the ends and thirds of each edge. */
  private readonly pairs: ReturnType<typeof sumAround>;
  private readonly thirds: ReturnType<typeof sumAround>;

  constructor(
    protected readonly workspace: Workspace,
    private readonly medium: Medium,
    private readonly rows: MatchedRows,
    atoms: SortedCharges,
    private readonly settings: PoissonSettings,
  ) {
    const { edges, fractions } = medium.cut;
    const along = (count: number, offsetOf: (edge: number, end: number) => number) =>
      sumAround(workspace, atoms, medium.grid.spacing, rows.crossings, count, (edge, end, axis) =>
        ((edges[edge] >> 1) & 3) === axis ? (1 - 2 * (edges[edge] & 1)) * offsetOf(edge, end) : 0,
      );
    this.pairs = along(2, (_, end) => (2 * end - 1) * HALF_GAP);
    this.thirds = along(4, (edge, third) => third / 3 - fractions[edge]);
  }

  loadSources(): void {
    this.pairs.sum.toPoints();
    const both = this.pairs.points.values;
    const { valueJumps, fluxJumps } = this.rows.columns;
    for (let edge = 0; edge < valueJumps.length; edge++) {
      valueJumps[edge] = (both[2 * edge] + both[2 * edge + 1]) / 2;
      fluxJumps[edge] = (this.settings.soluteDielectric * (both[2 * edge + 1] - both[2 * edge])) / (2 * HALF_GAP);
    }
  }

  addSources(rhs: Float32Array): void {
    this.workspace.temporary((scratch) => this.rows.correct(scratch.array(Float32Array, rhs.length), rhs, true));
  }

  inducedPotentials(solution: Float32Array): Float64Array {
    return this.inducedCharges(solution).toAtoms();
  }

  /**
   * Green's identity on the grid: with its fictitious values, the reaction potential u is harmonic on all solute nodes. Each edge
   * gives u₁g₀ − u₀g₁, and (u g‴ − u′g″ + u″g′)/12 at its middle because g = 1/r is not harmonic on the grid.
   */
  inducedCharges(solution: Float32Array): CoulombSum {
    this.rows.match(solution, true);
    const { insideSteps, insideCurvatures } = this.rows.columns;
    const { edges } = this.medium.cut;
    const charges = this.thirds.points.values;
    const unit = this.medium.grid.spacing / (4 * Math.PI);
    for (let edge = 0; edge < edges.length; edge++) {
      const [inside, slope, bend] = [solution[edges[edge] >> 3], insideSteps[edge], insideCurvatures[edge]];
      const third = (27 / 12) * (inside + slope / 2 - bend / 8);
      const second = (-4.5 / 12) * slope;
      const first = (3 / 12) * bend;
      charges[4 * edge] = unit * (inside + slope - third + second);
      charges[4 * edge + 1] = unit * (3 * third - second - first);
      charges[4 * edge + 2] = unit * (first - 3 * third - second);
      charges[4 * edge + 3] = unit * (third + second - inside);
    }
    return this.thirds.sum;
  }

  crossings(_: Workspace, solution: Float32Array): CrossingFields {
    this.rows.match(solution, true);
    const { insideSlopes, outsideSlopes, fluxJumps, outsideValues } = this.rows.columns;
    const { soluteDielectric, solventDielectric } = this.settings;
    const products = insideSlopes.map(
      (slope, edge) => (soluteDielectric * slope + fluxJumps[edge]) * solventDielectric * outsideSlopes[edge],
    );
    return { products, potentials: outsideValues };
  }
}
