import { boundingBox, widen } from '../../../grids/box.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { CoulombSum } from '../../../solvers/coulomb-sum.js';
import { allocatePoints, type PointColumns, type SortedCharges } from '../../../solvers/points.js';
import type { Panels } from '../../../surfaces/mesh/panels.js';

/** Å. Each point of the panels becomes two, this far to either side: their difference is a slope, or a dipole. */
const HALF_GAP = 0.008;
/** Å. */
const CORE = 0.05;
/** Slopes need more than potentials do. */
const ACCURACY = { order: 5, separation: 0.75 };

/** A potential and its slope along the normal, at each point of the panels. */
export interface PointTraces {
  readonly values: Float64Array;
  readonly slopes: Float64Array;
}

/** Couples the atoms to a surface, and the layers on it back to the atoms. */
export class SurfaceCoupling {
  private readonly sum: CoulombSum;
  private readonly pairs: PointColumns;

  constructor(
    workspace: Workspace,
    private readonly panels: Panels,
    atoms: SortedCharges,
  ) {
    const { points, normals, weights } = panels;
    this.pairs = allocatePoints(workspace, 2 * weights.length);
    for (const [axis, column] of [this.pairs.x, this.pairs.y, this.pairs.z].entries()) {
      for (let point = 0, at = axis; point < weights.length; point++, at += 3) {
        column[2 * point] = points[at] - atoms.center[axis] + HALF_GAP * normals[at];
        column[2 * point + 1] = points[at] - atoms.center[axis] - HALF_GAP * normals[at];
      }
    }
    const box = widen(boundingBox(points), 2 * HALF_GAP);
    this.sum = new CoulombSum(workspace, { atoms, points: this.pairs, box, core: CORE }, ACCURACY);
  }

  /** Of the atoms' present charges or multipoles. */
  coulombTraces(): PointTraces {
    this.sum.toPoints();
    const both = this.pairs.values;
    const [values, slopes] = [new Float64Array(both.length / 2), new Float64Array(both.length / 2)];
    for (let point = 0; point < values.length; point++) {
      values[point] = (both[2 * point] + both[2 * point + 1]) / 2;
      slopes[point] = (both[2 * point] - both[2 * point + 1]) / (2 * HALF_GAP);
    }
    return { values, slopes };
  }

  /** Gives the sum the charges whose potential is that of these densities, with the kernel 1/4πr. */
  setLayers(single: Float64Array, double?: Float64Array): CoulombSum {
    const { weights } = this.panels;
    const charges = this.pairs.values;
    for (let point = 0; point < weights.length; point++) {
      const share = weights[point] / (8 * Math.PI);
      const apart = double ? double[point] / HALF_GAP : 0;
      charges[2 * point] = share * (single[point] + apart);
      charges[2 * point + 1] = share * (single[point] - apart);
    }
    return this.sum;
  }
}
