import { CalculationError } from '../core/errors.js';

/** A symmetric positive definite system with its preconditioner, on vectors of any kind. */
export interface SymmetricSystem<Vector> {
  /** out = A·x. Returns x·out. */
  apply(x: Vector, out: Vector): number;
  /** out ≈ A⁻¹·residual. Returns residual·out. */
  precondition(residual: Vector, out: Vector): number;
  /** out = x + factor·y */
  addScaled(x: Vector, factor: number, y: Vector, out: Vector): void;
}

export interface Iterates<Vector> {
  /** The first guess, then the solution. */
  readonly solution: Vector;
  /** Of the first guess, then of the solution. */
  readonly residual: Vector;
  /** Scratch that holds finite values. */
  readonly direction: Vector;
  readonly work: Vector;
  /** x·Ax of the first guess. With it the residual counts against the whole solution, and not against what the guess lacks. */
  readonly guessed?: number;
}

export interface StoppingRule {
  /** Iteration ends once √(r·M⁻¹r), which estimates the error in the energy norm, has fallen by this factor. */
  readonly tolerance: number;
  readonly maxIterations: number;
}

export interface Convergence {
  readonly iterations: number;
  /** √(r·M⁻¹r) relative to its first value. */
  readonly residual: number;
}

export const notConverged = ({ residual, iterations }: Convergence, tolerance: number): CalculationError =>
  new CalculationError(
    `the solver did not converge: the residual is ${residual.toExponential(1)} after ${iterations} iterations, ` +
      `and ${tolerance} is needed`,
  );

/** Preconditioned conjugate gradients. Yields before each iteration, and throws if it does not converge. */
export function* conjugateGradient<Vector>(
  system: SymmetricSystem<Vector>,
  { solution, residual, direction, work, guessed = 0 }: Iterates<Vector>,
  { tolerance, maxIterations }: StoppingRule,
): Generator<Convergence, Convergence> {
  let product = system.precondition(residual, direction);
  const initial = Math.max(product, guessed);
  for (let iterations = 0; ; iterations++) {
    const state = { iterations, residual: initial === 0 ? 0 : Math.sqrt(product / initial) };
    if (state.residual <= tolerance) return state;
    if (iterations === maxIterations || !Number.isFinite(state.residual)) throw notConverged(state, tolerance);
    yield state;
    const step = product / system.apply(direction, work);
    system.addScaled(solution, step, direction, solution);
    system.addScaled(residual, -step, work, residual);
    const previous = product;
    product = system.precondition(residual, work);
    system.addScaled(work, product / previous, direction, direction);
  }
}
