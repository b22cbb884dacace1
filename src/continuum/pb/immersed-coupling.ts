import type { Workspace } from '../../../kernels/workspace.js';
import type { CoulombSum } from '../../../solvers/coulomb-sum.js';
import type { PointColumns, SortedCharges } from '../../../solvers/points.js';
import type { ImmersedRows } from './immersed-rows.js';
import { MatchedCoupling, sumAround } from './matched-coupling.js';
import type { MatchedRows } from './matched-rows.js';
import type { Medium } from './medium.js';
import type { PoissonSettings } from './options.js';

/** In spacings. The derivatives of G at a point come from its values this far around. */
const STEP = 0.35;
/** The point itself, both ways along each axis, and the three diagonals xy, xz and yz. */
const AROUND = [0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 1, 0, 0, -1, 1, 1, 0, 1, 0, 1, 0, 1, 1];
const POINTS = AROUND.length / 3;
/** Where xx, yy and zz stand among a row's moments; and xy, xz and yz, each with its two axes. */
const SQUARES = [4, 7, 9];
const PRODUCTS = [
  [5, 0, 1],
  [6, 0, 2],
  [8, 1, 2],
];

/**
 * The rows hold for the whole potential, so their sources are what they give for the Taylor series of the atoms' potential G in the
 * solute. Fields at the surface come from the one-sided fits of the matched rows.
 */
export class ImmersedCoupling extends MatchedCoupling {
  private readonly around: { readonly points: PointColumns; readonly sum: CoulombSum };

  constructor(
    workspace: Workspace,
    medium: Medium,
    matched: MatchedRows,
    atoms: SortedCharges,
    settings: PoissonSettings,
    private readonly immersed: ImmersedRows,
  ) {
    super(workspace, medium, matched, atoms, settings);
    const { spacing } = medium.grid;
    this.around = sumAround(
      workspace,
      atoms,
      spacing,
      immersed.feet,
      POINTS,
      (_, point, axis) => STEP * AROUND[3 * point + axis],
    );
  }

  override loadSources(): void {
    super.loadSources();
    this.around.sum.toPoints();
  }

  override addSources(rhs: Float32Array): void {
    const { nodes, moments } = this.immersed;
    const { values } = this.around.points;
    for (let row = 0, at = 0; row < nodes.length; row++, at += POINTS) {
      const own = values[at];
      let sum = moments[at] * own;
      for (let axis = 0; axis < 3; axis++) {
        const up = values[at + 1 + 2 * axis] - own;
        const down = values[at + 2 + 2 * axis] - own;
        sum +=
          (moments[at + 1 + axis] * (up - down)) / (2 * STEP) +
          (moments[at + SQUARES[axis]] * (up + down)) / (2 * STEP * STEP);
        const [moment, first, second] = PRODUCTS[axis];
        sum +=
          (moments[at + moment] *
            (values[at + 7 + axis] - values[at + 1 + 2 * first] - values[at + 1 + 2 * second] + own)) /
          (STEP * STEP);
      }
      rhs[nodes[row]] += sum;
    }
    this.workspace.temporary((scratch) =>
      this.immersed.correctLeftOut(scratch.array(Float32Array, rhs.length), rhs, true),
    );
  }
}
