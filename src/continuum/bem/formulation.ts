// The unknowns on the dielectric boundary Γ are q, the slope of the potential along the normal on the inside, and Φ = φ/e,
// with e = ε₁/ε₂. On a Stern surface they are the potential and its slope, also over e. All then have like sizes.
//
// Y is the potential of the ions: the layers of the outermost surface, in the kernel (e^(−κr) − 1)/4πr.
import type { LayerOperators } from '../../../solvers/layers/layer-operators.js';
import type { LumpSum, Traces } from '../../../solvers/layers/lump-sum.js';
import { combine } from '../../../solvers/vectors.js';

export interface Stern {
  readonly operators: LayerOperators;
  readonly toBoundary: LumpSum;
  readonly fromBoundary: LumpSum;
}

export interface Media {
  readonly boundary: LayerOperators;
  readonly stern?: Stern;
  /** e. */
  readonly ratio: number;
  /** 1/Å. */
  readonly kappa: number;
}

/** Vectors come in blocks: q, then Φ unless it is left out, then the slope and the value on a Stern surface. */
export interface Formulation {
  /** `coulomb` holds the atoms' potential on each surface. */
  rhs(coulomb: readonly Traces[]): Float64Array[];
  apply(unknowns: readonly Float64Array[]): Float64Array[];
  precondition(residuals: readonly Float64Array[]): Float64Array[];
}

/** Y of a surface with this slope and value. */
export const ionTraces = (sum: LumpSum, kappa: number, slope: Float64Array, value: Float64Array): Traces =>
  sum.traces({ single: combine([-1, slope]), double: value }, kappa);
