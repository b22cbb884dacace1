import type { Workspace } from '../../kernels/workspace.js';
import { reachesAt } from './damping.js';
import { DipoleProducts } from './dipole-products.js';
import type { NearPairs } from './near-pairs.js';
import type { DipoleMethod } from './options.js';
import type { PolarizableParameters } from './parameters.js';

/** A symmetric and positive P ≈ (1/α − T)⁻¹ that has a gradient. Vectors are those of `DipoleOperator`. */
export interface SmoothPreconditioner {
  /** out = P residual. `step` names the call for `reverse`. */
  apply(residual: Float64Array, out: Float64Array, step: number): void;
  /** out = P adjoint. Keeps the term adjoint·P residual, with the residual of that step, for `addGradient`. */
  reverse(adjoint: Float64Array, out: Float64Array, step: number): void;
  /** Adds `factor` times the gradient of the terms kept since the last `apply`. */
  addGradient(factor: number, gradient: Float64Array): void;
}

/** Pairs fade out before the exponent of their damping reaches this, and so before they leave the near list. */
const REACH_EXPONENT = 30;

/** 1/(1 − x) ≈ c₀ + c₁ x + c₂ x², by Chebyshev on −2.5 ≤ x ≤ 0.5. Unlike Wang and Skeel's 1 + x, it stays positive. */
const [CONSTANT, LINEAR, QUADRATIC] = [85 / 74, 32 / 37, 8 / 37];

/** With S for the faded fields of near dipoles: P r = c₀ X + α S (c₁ X + c₂ α S X), where X = α r. */
export class ShortRangePreconditioner implements SmoothPreconditioner {
  private readonly polarizabilities: Float64Array;
  private readonly reaches: Float64Array;
  private readonly products: DipoleProducts;
  /** X and α S X of each step, then of the adjoint. */
  private readonly powers: readonly (readonly [Float64Array, Float64Array])[];
  private readonly inner: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    parameters: PolarizableParameters,
    private readonly near: NearPairs,
    private readonly steps = 0,
  ) {
    const { polarizabilities } = parameters;
    const count = polarizabilities.length;
    const vector = () => workspace.array(Float64Array, 6 * count);
    this.polarizabilities = Float64Array.from({ length: 6 * count }, (_, n) => polarizabilities[Math.floor(n / 6)]);
    this.reaches = workspace.array(Float64Array, reachesAt(parameters, REACH_EXPONENT));
    this.products = new DipoleProducts(workspace, count, 2 * steps);
    this.powers = Array.from({ length: steps + 1 }, () => [vector(), vector()] as const);
    this.inner = vector();
  }

  apply(residual: Float64Array, out: Float64Array, step = 0): void {
    this.products.count = 0;
    this.expand(residual, out, step);
  }

  reverse(adjoint: Float64Array, out: Float64Array, step: number): void {
    this.expand(adjoint, out, this.steps);
    const [direct, scattered] = this.powers[step];
    this.products.add(1, this.inner, direct);
    this.products.add(QUADRATIC, this.powers[this.steps][0], scattered);
  }

  addGradient(factor: number, gradient: Float64Array): void {
    const { near, reaches } = this;
    const { record, count } = this.products;
    const list = near.list.record;
    this.workspace.call('addFadedProductGradient', list, near.positions, reaches, record, count, factor, gradient);
  }

  private expand(residual: Float64Array, out: Float64Array, slot: number): void {
    const { polarizabilities, inner } = this;
    const [direct, scattered] = this.powers[slot];
    for (let n = 0; n < out.length; n++) direct[n] = polarizabilities[n] * residual[n];
    this.scatter(direct, scattered);
    for (let n = 0; n < out.length; n++) inner[n] = LINEAR * direct[n] + QUADRATIC * scattered[n];
    this.scatter(inner, out);
    for (let n = 0; n < out.length; n++) out[n] += CONSTANT * direct[n];
  }

  /** out = α S dipoles */
  private scatter(dipoles: Float64Array, out: Float64Array): void {
    const { workspace, near, polarizabilities } = this;
    workspace.clear(out);
    workspace.call('addFadedFields', near.list.record, near.positions, this.reaches, dipoles, out);
    for (let n = 0; n < out.length; n++) out[n] *= polarizabilities[n];
  }
}

function diagonalPreconditioner(weights: Float64Array): SmoothPreconditioner {
  const apply = (residual: Float64Array, out: Float64Array) => {
    for (let n = 0; n < out.length; n++) out[n] = weights[Math.floor(n / 6)] * residual[n];
  };
  // It does not depend on the coordinates.
  return { apply, reverse: apply, addGradient: () => undefined };
}

export function smoothPreconditioner(
  workspace: Workspace,
  parameters: PolarizableParameters,
  near: NearPairs,
  kind: DipoleMethod['dipolePreconditioner'],
  steps: number,
): SmoothPreconditioner {
  if (kind === 'diagonal') return diagonalPreconditioner(parameters.polarizabilities);
  if (kind === 'none') return diagonalPreconditioner(parameters.polarizabilities.map(Math.sign));
  return new ShortRangePreconditioner(workspace, parameters, near, steps);
}
