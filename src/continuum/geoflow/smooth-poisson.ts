import { runToEnd } from '../../../core/progress.js';
import { type Field, type Grid, gridRecord } from '../../../grids/grid.js';
import { pointAt } from '../../../grids/vector.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Convergence } from '../../../solvers/conjugate-gradient.js';
import { allocateConductances, evenAxes } from '../../../solvers/stencil/conductances.js';
import { Multigrid } from '../../../solvers/stencil/multigrid.js';
import { ReducedSolver } from '../../../solvers/stencil/reduced-solver.js';
import { inverseDebyeLength } from '../../molecule/solvent.js';
import { type PoissonSettings, stoppingRuleOf } from '../pb/options.js';

/** Visits the eight nodes around each point, with their trilinear weights. */
export function forCorners(
  { origin, spacing, shape: [nx, ny] }: Grid,
  positions: Float64Array,
  visit: (point: number, node: number, weight: number) => void,
): void {
  for (let point = 0; 3 * point < positions.length; point++) {
    const scaled = pointAt(positions, point).map((value, axis) => (value - origin[axis]) / spacing);
    for (let corner = 0; corner < 8; corner++) {
      const [i, j, k] = scaled.map((value, axis) => Math.floor(value) + ((corner >> axis) & 1));
      const weight = [i, j, k].reduce((product, index, axis) => product * (1 - Math.abs(scaled[axis] - index)), 1);
      visit(point, i + nx * (j + ny * k), weight);
    }
  }
}

/**
 * Solves −∇·ε(S)∇φ + (1 − S) ε κ² φ = f, with φ = 0 on the outermost nodes. `values` holds f h² and then φ, and `guess` a solution
 * to start from.
 */
export function solveSmooth(
  workspace: Workspace,
  shares: Field,
  settings: PoissonSettings,
  values: Float32Array,
  guess?: Float32Array,
): Convergence {
  const { soluteDielectric: inner, solventDielectric: outer } = settings;
  const screening = outer * (inverseDebyeLength(settings) * shares.spacing) ** 2;
  return workspace.temporary((scratch) => {
    const conductances = allocateConductances(scratch, evenAxes(shares.shape), screening > 0);
    const { x, y, z, shunt } = conductances;
    const frame = gridRecord(scratch, shares, shares.origin);
    scratch.run('fillSmoothPlane', shares.shape[2], frame, shares.values, inner, outer, screening, x, y, z, shunt);
    const multigrid = new Multigrid(scratch, conductances);
    const system = new ReducedSolver(scratch, multigrid.stencil).load(values, multigrid, guess);
    return runToEnd(system.solve(values, stoppingRuleOf(settings)));
  });
}
