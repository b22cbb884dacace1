import { CalculationError } from '../../core/errors.js';
import type { Workspace } from '../../kernels/workspace.js';
import { conjugateGradient, type SymmetricSystem } from '../../solvers/conjugate-gradient.js';
import type { DipoleOperator, DipoleSolver } from './dipole-operator.js';
import { DEBYE } from './multipoles.js';

export interface DipoleStoppingRule {
  /** Iteration ends once α times the residual, as a root mean square over the atoms, is below this. D. */
  readonly tolerance: number;
  readonly maxIterations: number;
}

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let n = 0; n < a.length; n++) sum += a[n] * b[n];
  return sum;
}

/** Names the few atoms on which most of a vector lies. */
function nameLargest(operator: DipoleOperator, vector: Float64Array): string {
  const sizes = Array.from({ length: vector.length / 6 }, (_, atom) =>
    Math.hypot(...vector.subarray(6 * atom, 6 * atom + 6)),
  );
  const atoms = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]).slice(0, 3);
  const named = atoms.filter((atom, rank) => rank < 2 || sizes[atom] > sizes[atoms[0]] / 2);
  return named.map((atom) => operator.nameAtom(atom)).join(' and ');
}

/** The larger of the two systems' errors, by the measure of `DipoleStoppingRule.tolerance`. */
function errorOf({ polarizabilities }: DipoleOperator, residual: Float64Array): number {
  let direct = 0;
  let polar = 0;
  for (let n = 0; n < residual.length; n += 2) {
    direct += (polarizabilities[n] * residual[n]) ** 2;
    polar += (polarizabilities[n] * residual[n + 1]) ** 2;
  }
  return DEBYE * Math.sqrt((6 * Math.max(direct, polar)) / residual.length);
}

/** out = (1/α − T) u */
function applyOperator(operator: DipoleOperator, dipoles: Float64Array, out: Float64Array): void {
  const { polarizabilities } = operator;
  for (let n = 0; n < out.length; n++) out[n] = polarizabilities[n] > 0 ? -dipoles[n] / polarizabilities[n] : 0;
  operator.addFields(dipoles, out);
  for (let n = 0; n < out.length; n++) out[n] = -out[n];
}

function systemOf(operator: DipoleOperator): SymmetricSystem<Float64Array> {
  return {
    apply(direction, out) {
      applyOperator(operator, direction, out);
      const curvature = dot(direction, out);
      if (curvature > 0) return curvature;
      // Along this direction the energy falls without bound.
      throw new CalculationError(
        `polarization catastrophe: the induced dipoles grow without bound at ${nameLargest(operator, direction)}; ` +
          'check these atoms for a clash',
      );
    },
    precondition(residual, out) {
      operator.precondition(residual, out);
      return dot(residual, out);
    },
    addScaled(x, factor, y, out) {
      for (let n = 0; n < out.length; n++) out[n] = x[n] + factor * y[n];
    },
  };
}

/** Preconditioned conjugate gradients on both systems as one, for `count` atoms. */
export function conjugateDipoleSolver(workspace: Workspace, count: number, rule: DipoleStoppingRule): DipoleSolver {
  const direction = workspace.array(Float64Array, 6 * count);
  const work = workspace.array(Float64Array, 6 * count);
  const endless = { tolerance: 0, maxIterations: Number.POSITIVE_INFINITY };

  return (operator, { fields, dipoles, residual }) => {
    const system = systemOf(operator);
    const hasGuess = dot(dipoles, dipoles) > 0;
    if (hasGuess) applyOperator(operator, dipoles, work);
    else workspace.clear(work);
    system.addScaled(fields, -1, work, residual);
    const steps = conjugateGradient(system, { solution: dipoles, residual, direction, work }, endless);
    for (let iterations = 0; ; iterations++) {
      const isExact = steps.next().done;
      const error = errorOf(operator, residual);
      if (isExact || error <= rule.tolerance) return iterations + Number(hasGuess);
      if (iterations < rule.maxIterations) continue;
      operator.precondition(residual, work);
      throw new CalculationError(
        `the induced dipoles did not converge: their error is ${error.toExponential(1)} D after ${iterations} ` +
          `iterations, where ${rule.tolerance} D is needed, and is largest at ${nameLargest(operator, work)}`,
      );
    }
  };
}
