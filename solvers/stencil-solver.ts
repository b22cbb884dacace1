import type { Workspace } from '../kernels/workspace.js';
import { type Convergence, conjugateGradient, type StoppingRule, type SymmetricSystem } from './conjugate-gradient.js';
import type { Multigrid } from './multigrid.js';
import { RED } from './stencil.js';

/**
 * Solves A u = b in place: `nodes` holds b at the free nodes, and then u. Yields before each iteration.
 *
 * Red nodes touch only black ones, so they are eliminated exactly. Conjugate gradients then run on the black nodes'
 * Schur complement D − E D⁻¹ Eᵀ, with vectors of half the length.
 */
export function* solveStencil(
  workspace: Workspace,
  multigrid: Multigrid,
  nodes: Float32Array,
  rule: StoppingRule,
): Generator<Convergence, Convergence> {
  const { stencil } = multigrid;
  const scratch = workspace.child();
  try {
    const [redRhs, red, residual, solution, direction, work] = Array.from({ length: 6 }, () =>
      scratch.array(Float32Array, stencil.length),
    );
    stencil.split(nodes, { red: redRhs, black: residual });
    stencil.relax(RED, redRhs, null, red);
    stencil.gatherToBlack(red, residual);
    const system: SymmetricSystem<Float32Array> = {
      apply(black, out) {
        stencil.relax(RED, null, black, red);
        return stencil.applyToBlack(red, black, out);
      },
      precondition: (black, out) => multigrid.precondition(black, out, red),
      addScaled: (x, factor, y, out) => stencil.addScaled(x, factor, y, out),
    };
    const convergence = yield* conjugateGradient(system, { solution, residual, direction, work }, rule);
    stencil.relax(RED, redRhs, solution, red);
    stencil.merge({ red, black: solution }, nodes);
    return convergence;
  } finally {
    scratch.release();
  }
}
