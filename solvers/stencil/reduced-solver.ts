// Red nodes touch only black ones, so they are eliminated exactly. What is left is the black nodes' Schur complement
// D − E D⁻¹ Eᵀ, with vectors of half the length.
import type { Workspace } from '../../kernels/workspace.js';
import { type Convergence, conjugateGradient, type StoppingRule, type SymmetricSystem } from '../conjugate-gradient.js';
import { RED, type Stencil } from './stencil.js';

export interface BlackPreconditioner {
  /** The black nodes of M⁻¹r, for a residual r that is zero on the red nodes. Returns residual·out. */
  precondition(residual: Float32Array, out: Float32Array, redScratch: Float32Array): number;
}

/** One right-hand side b, on which conjugate gradients have taken their first look. It holds until the next `load`. */
export interface LoadedSystem {
  /** √(b·M⁻¹b), which is near the energy norm of the solution. */
  readonly norm: number;
  /**
   * Writes A⁻¹b to the free nodes of `out`. Yields before each iteration. After `steps` of them it ends whatever the
   * residual, which saves the preconditioning that would only measure it.
   */
  solve(out: Float32Array, rule: StoppingRule, steps?: number): Generator<Convergence, Convergence>;
}

export class ReducedSolver {
  private readonly vectors: Float32Array[];

  constructor(
    private readonly workspace: Workspace,
    readonly stencil: Stencil,
  ) {
    this.vectors = Array.from({ length: 6 }, () => workspace.array(Float32Array, stencil.length));
  }

  /** `nodes` holds b in node order, and `guess` a solution to start from. */
  load(nodes: Float32Array, preconditioner: BlackPreconditioner, guess?: Float32Array): LoadedSystem {
    const { stencil, workspace } = this;
    const [redRhs, red, residual, solution, direction, work] = this.vectors;
    stencil.split(nodes, { red: redRhs, black: residual });
    const redProduct = stencil.relax(RED, redRhs, null, red);
    stencil.gatherToBlack(red, residual);
    const guessed = guess ? this.startFrom(guess) : 0;
    const product = preconditioner.precondition(residual, direction, red);
    let stepsLeft = 0;
    const system: SymmetricSystem<Float32Array> = {
      apply(black, out) {
        stencil.relax(RED, null, black, red);
        return stencil.applyToBlack(red, black, out);
      },
      precondition(black, out) {
        // Only the first call writes to `direction`, and that is done.
        if (out === direction) return product;
        return --stepsLeft > 0 ? preconditioner.precondition(black, out, red) : 0;
      },
      addScaled: (x, factor, y, out) => stencil.addScaled(x, factor, y, out),
    };
    return {
      norm: Math.sqrt(redProduct + product),
      *solve(out, rule, steps = Number.POSITIVE_INFINITY) {
        stepsLeft = steps;
        if (!guess) workspace.clear(solution);
        const iterates = { solution, residual, direction, work, guessed };
        const convergence = yield* conjugateGradient(system, iterates, rule);
        stencil.relax(RED, redRhs, solution, red);
        stencil.merge({ red, black: solution }, out);
        return convergence;
      },
    };
  }

  /** out = M⁻¹·nodes, both in node order, where M is exact on the red nodes. Returns nodes·out. */
  precondition(nodes: Float32Array, preconditioner: BlackPreconditioner, out: Float32Array): number {
    const { stencil } = this;
    const [redRhs, red, , , black] = this.vectors;
    const { norm } = this.load(nodes, preconditioner);
    stencil.relax(RED, redRhs, black, red);
    stencil.merge({ red, black }, out);
    return norm * norm;
  }

  /** Takes the black nodes of a guess x as the solution so far, and returns x·Ax. */
  private startFrom(guess: Float32Array): number {
    const { stencil } = this;
    const [, red, residual, solution, , work] = this.vectors;
    stencil.split(guess, { red, black: solution });
    stencil.relax(RED, null, solution, red);
    const energy = stencil.applyToBlack(red, solution, work);
    stencil.addScaled(residual, -1, work, residual);
    return energy;
  }
}
