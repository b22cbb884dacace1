import type { Workspace } from '../../kernels/workspace.js';
import type { Evaluation, NodeEquation, ResidualSums } from './node-equation.js';

/** Where a line search may stop, as shares of the first slope: the most that is left, and the most that it has turned by. */
export interface SlopeWindow {
  readonly left: number;
  readonly turned: number;
}

/** Rows that differ from those of the stencil, and need not be symmetric. */
export interface InterfaceRows {
  /** Adds to the stencil's residual of `u` what these rows change in it. */
  correct(u: Float32Array, residual: Float32Array): void;
}

const MAX_TRIALS = 40;

/** An approximate solution of a `NodeEquation` with its residual, which is minus the gradient of a convex energy. */
export class Iterate {
  sums: ResidualSums;
  readonly residual: Float32Array;
  private outputs: Evaluation;

  /** `slopes` follows the Jacobian's shunt. */
  constructor(
    private readonly workspace: Workspace,
    readonly equation: NodeEquation,
    readonly u: Float32Array,
    slopes: Float32Array | null,
    private readonly rows?: InterfaceRows,
  ) {
    this.residual = this.vector();
    this.outputs = { residual: this.residual, slopes };
    this.sums = equation.evaluate(u, this.outputs);
    rows?.correct(u, this.residual);
  }

  vector(): Float32Array {
    return this.workspace.array(Float32Array, this.u.length);
  }

  /** From now on, keeps residual/D in the vector that it returns. */
  scaledResidual(): Float32Array {
    const scaled = this.vector();
    this.outputs = { ...this.outputs, scaled };
    this.evaluate();
    return scaled;
  }

  /** Takes up a change of `u`. Returns direction·residual. */
  evaluate(direction?: Float32Array): number {
    this.sums = this.equation.evaluate(this.u, this.outputs, direction);
    this.rows?.correct(this.u, this.residual);
    return this.sums.product;
  }

  /** Moves `u` by `length` times `direction`, and returns direction·residual there. */
  move(direction: Float32Array, length: number): number {
    this.equation.addScaled(this.u, length, direction, this.u);
    return this.evaluate(direction);
  }

  /** Moves `u` toward the least energy along `direction`, on which the residual is `slope` now. Returns the length. */
  search(direction: Float32Array, slope: number, { left, turned }: SlopeWindow, guess = 1): number {
    let before = { length: 0, slope };
    let beyond: typeof before | undefined;
    let length = 0;
    for (let trial = 0, next = guess; trial < MAX_TRIALS && slope > 0; trial++) {
      const here = { length: next, slope: this.move(direction, next - length) };
      length = next;
      if (here.slope <= left * slope && here.slope >= -turned * slope) break;
      if (here.slope > 0) before = here;
      else beyond = here;
      if (!beyond) next *= slope / Math.max(slope - here.slope, slope / 4);
      else {
        // Up an exponential wall the secant hardly moves, so the interval is halved.
        const share = beyond.slope > -4 * slope ? before.slope / (before.slope - beyond.slope) : 0.5;
        next = before.length + share * (beyond.length - before.length);
      }
    }
    return length;
  }
}
