import { CalculationError } from '../../core/errors.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { Convergence, StoppingRule } from '../conjugate-gradient.js';
import type { Conductances } from './conductances.js';
import { type InterfaceRows, Iterate } from './iterate.js';
import { CorrectionSolver, type LinearSolverName } from './linear-solvers.js';
import { Multigrid } from './multigrid.js';
import { type ExponentialTerm, NodeEquation } from './node-equation.js';
import { type NonlinearSolverName, nonlinearSolver, refinement } from './nonlinear-solvers.js';
import { rowRefinement } from './row-refinement.js';

export interface EquationMethod extends StoppingRule {
  readonly solver: LinearSolverName;
  readonly nonlinearSolver: NonlinearSolverName;
}

export interface EquationShape {
  readonly rows?: InterfaceRows;
  /** None for a linear equation. */
  readonly terms: readonly ExponentialTerm[];
  /** Whether no edge leads to a fixed node. Without a shunt, b must then sum to 0, and u is found up to a constant. */
  readonly floating: boolean;
}

export interface EquationSolution extends Convergence {
  /** See `NodeEquation.nonlinearExcess`. */
  readonly excess: number;
  /** u·residual. With it, b·u errs only to second order. Conjugate gradients from zero leave it at 0. */
  readonly leftover: number;
  /** Σ s f(u). */
  readonly sink: number;
}

/** Measurements in a row that may bring no new least error before a solver counts as stuck. */
const PATIENCE = 12;

/** The share of Σ b by which a floating solution may miss it. */
const BALANCE = 1e-6;

/** Solves a linear or nonlinear `NodeEquation` on one operator, by any solver and to one measure of the error. */
export class EquationSolver {
  private readonly jacobian: Conductances;
  private readonly multigrid: Multigrid;

  constructor(
    workspace: Workspace,
    private readonly conductances: Conductances,
    private readonly shape: EquationShape,
  ) {
    const { shunt } = conductances;
    const isNonlinear = shunt !== null && shape.terms.length > 0;
    this.jacobian = isNonlinear ? { ...conductances, shunt: workspace.array(Float32Array, shunt) } : conductances;
    this.multigrid = new Multigrid(workspace, this.jacobian, isNonlinear);
  }

  /** `u` holds the boundary values and zeros, and then the solution; `rhs` is used up. Yields before each iteration. */
  *solve(
    parent: Workspace,
    rhs: Float32Array,
    u: Float32Array,
    method: EquationMethod,
  ): Generator<Convergence, EquationSolution> {
    const { jacobian, multigrid, shape } = this;
    const workspace = parent.child();
    try {
      const isNonlinear = jacobian !== this.conductances;
      const equation = new NodeEquation(workspace, this.conductances, rhs, shape.terms);
      const level = shape.floating && !isNonlinear ? takeLevel(equation) : undefined;
      const iterate = new Iterate(workspace, equation, u, isNonlinear ? jacobian.shunt : null, shape.rows);
      const correction = new CorrectionSolver(workspace, method.solver, jacobian, multigrid, iterate.residual);
      const improve = shape.rows
        ? rowRefinement(workspace, iterate, { jacobian, multigrid, rows: shape.rows }, isNonlinear)
        : isNonlinear
          ? nonlinearSolver(method.nonlinearSolver, iterate, correction)
          : refinement(iterate, correction);
      const balance = shape.floating && (jacobian.shunt ? balancing(iterate, level?.sink ?? 0) : centering(iterate));
      const initial = correction.measure();
      let state = { iterations: 0, residual: Number(initial !== 0) };
      for (let least = 1, idle = 0; !(state.residual <= method.tolerance); ) {
        [least, idle] = state.residual < least ? [state.residual, 0] : [least, idle + 1];
        if (idle > PATIENCE || Number.isNaN(state.residual)) throw failure(state, method, 'makes no progress');
        for (const _ of improve(state.residual, method.tolerance)) {
          if (state.iterations >= method.maxIterations) throw failure(state, method, 'did not converge');
          yield state;
          state = { ...state, iterations: state.iterations + 1 };
        }
        if (balance) balance();
        state = { ...state, residual: correction.measure() / initial };
      }
      const excess = isNonlinear ? equation.nonlinearExcess(u) : 0;
      const leftover = shape.rows ? 0 : equation.dot(u, iterate.residual);
      if (level) equation.shift(u, level.value);
      return { ...state, excess, leftover, sink: iterate.sums.sink + (level?.sink ?? 0) };
    } finally {
      workspace.release();
    }
  }
}

function failure({ iterations, residual }: Convergence, { tolerance }: StoppingRule, cause: string): CalculationError {
  const state = `the residual is ${residual.toExponential(1)} after ${iterations} iterations`;
  return new CalculationError(`the solver ${cause}: ${state}, and ${tolerance} is needed`);
}

/**
 * The constant u at which linear shunts take all of Σ b. It is taken out of b: where the shunts are weak, it is so large
 * that it would leave the solver no digits for the differences between nodes.
 */
function takeLevel(equation: NodeEquation) {
  const {
    rhs,
    conductances: { shunt },
  } = equation;
  if (!shunt) return undefined;
  const sink = equation.sum(rhs);
  const value = sink / equation.sum(shunt);
  equation.addScaled(rhs, -value, shunt, rhs);
  return { value, sink };
}

/** Takes from the residual the mean that rounding left, which a singular operator could never remove. */
function centering(iterate: Iterate): () => void {
  const { equation, residual } = iterate;
  const ones = iterate.vector();
  equation.shift(ones, 1);
  const freeNodes = equation.conductances.shape.reduce((count, nodes) => count * (nodes - 2), 1);
  return () => equation.shift(residual, -iterate.evaluate(ones) / freeNodes);
}

/**
 * Shifts u until the shunts take all of Σ b, of which `taken` is out of the equation already. Where they are weak, that
 * constant is the slowest error of every solver.
 */
function balancing(iterate: Iterate, taken: number): () => void {
  const { equation, u } = iterate;
  const total = equation.sum(equation.rhs);
  const allowed = BALANCE * Math.max(Math.abs(total + taken), 1);
  const excess = () => total - iterate.sums.sink;
  const move = (shift: number) => {
    equation.shift(u, shift);
    iterate.evaluate();
  };
  return () => {
    for (let round = 0; round < 8 && Math.abs(excess()) > allowed; round++) {
      const before = excess();
      // Newton's step, halved while it overshoots.
      let shift = before / iterate.sums.sinkSlope;
      move(shift);
      while (excess() / before < -0.5 && shift + 1 !== 1) {
        shift /= 2;
        move(-shift);
      }
    }
  };
}
