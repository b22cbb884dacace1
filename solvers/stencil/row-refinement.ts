import type { Workspace } from '../../kernels/workspace.js';
import { bicgstab, type NodeSystem } from './bicgstab.js';
import type { Conductances } from './conductances.js';
import type { InterfaceRows, Iterate } from './iterate.js';
import type { Multigrid } from './multigrid.js';
import { NodeEquation } from './node-equation.js';
import { ReducedSolver } from './reduced-solver.js';

/** What one run of BiCGStab gains at most, since its recurrences drift in single precision; and one step of Newton's method. */
const MOST_GAIN = 1e-4;
const NEWTON_GAIN = 0.03;

interface RowOperator {
  readonly jacobian: Conductances;
  /** Of `jacobian`, and refreshed with it. */
  readonly multigrid: Multigrid;
  readonly rows: InterfaceRows;
}

/** One step of iterative refinement or of Newton's method, for a stencil with interface rows. Yields for each cycle of multigrid. */
export function rowRefinement(
  workspace: Workspace,
  iterate: Iterate,
  { jacobian, multigrid, rows }: RowOperator,
  isNonlinear: boolean,
) {
  const { equation, u } = iterate;
  const linear = new NodeEquation(workspace, jacobian, iterate.vector());
  const reduced = new ReducedSolver(workspace, multigrid.stencil);
  const step = iterate.vector();
  const system: NodeSystem = {
    applyNegative(x, out) {
      linear.evaluate(x, { residual: out });
      rows.correct(x, out);
    },
    precondition: (residual, out) => reduced.precondition(residual, multigrid, out),
  };
  return function* (residual: number, tolerance: number): Generator<undefined, void> {
    const gain = Math.max(tolerance / residual / 2, isNonlinear ? NEWTON_GAIN : MOST_GAIN);
    const scratch = workspace.child();
    let goal: number | undefined;
    workspace.clear(step);
    for (const norm of bicgstab(scratch, linear, system, iterate.residual, step)) {
      goal ??= gain * (norm ?? 0);
      if (norm !== undefined && !(norm > goal)) break;
      yield;
    }
    scratch.release();
    if (isNonlinear) equation.limit(u, step);
    iterate.move(step, 1);
  };
}
