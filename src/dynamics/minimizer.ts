import { CalculationError } from '../../core/errors.js';
import type { Steps } from '../../core/progress.js';
import { lbfgs } from '../../solvers/lbfgs.js';
import type { Point } from '../../solvers/line-search.js';
import { dot } from '../../solvers/vectors.js';
import { Constraints, type FixedDistance } from './constraints.js';
import { Instability } from './instability.js';
import { modelHessian } from './model-hessian.js';

export interface Landscape {
  /** Where to start, Å. It is not changed. */
  readonly positions: Float64Array;
  readonly bonds: Int32Array;
  /** What position restraints add to each atom's curvature, kcal/mol/Å². */
  readonly curvatures?: Float64Array;
  /** The largest jump that the energy may have where its forces show none, kcal/mol. */
  readonly energyJump?: number;
  /** Distances that the search keeps. */
  readonly distances?: readonly FixedDistance[];
  /** Returns the energy and overwrites `forces`. */
  evaluate(positions: Float64Array, forces: Float64Array): number;
}

export interface Goal {
  /** RMS force on an atom at which to stop, kcal/mol/Å. */
  readonly forceTolerance: number;
  readonly steps: number;
}

export interface Minimum {
  readonly positions: Float64Array;
  /** kcal/mol. */
  readonly startEnergy: number;
  /** kcal/mol/Å. */
  readonly rmsForce: number;
  readonly steps: number;
  readonly evaluations: number;
  /** Why it stopped. `stalled` means that no step lowers the energy any more. */
  readonly end: 'converged' | 'steps' | 'stalled';
}

/** Å. A longer step could carry an atom through a bond or into a polarization catastrophe. */
const LARGEST_STEP = 0.5;

/** kcal/mol. */
const ENERGY_NOISE = 0.01;

/** A run whose least force has not fallen for this many steps, nor its energy by more than the noise, has stalled. */
const PATIENCE = 200;

function impose(constraints: Constraints, position: Float64Array): void {
  try {
    constraints.impose(position);
  } catch (error) {
    if (!(error instanceof Instability)) throw error;
    throw new CalculationError(`${error.message} atoms ${error.atoms.map((atom) => atom + 1).join(', ')}`);
  }
}

/** Minimizes the energy by L-BFGS. With constraints, each trial is put back on them and its forces are projected. */
export function* findMinimum(landscape: Landscape, { forceTolerance, steps: maxSteps }: Goal): Steps<Minimum> {
  const count = landscape.positions.length / 3;
  let evaluations = 0;
  const constraints = landscape.distances?.length
    ? new Constraints(landscape.distances, new Float64Array(count).fill(1))
    : undefined;
  const pointAt = (position: Float64Array): Point => {
    evaluations++;
    const forces = new Float64Array(position.length);
    if (constraints) impose(constraints, position);
    const value = landscape.evaluate(position, forces);
    constraints?.projectVelocities(forces);
    return { position, value, gradient: forces.map((force) => -force) };
  };
  const evaluate = (position: Float64Array) => {
    try {
      return pointAt(position);
    } catch (error) {
      // A trial that went too far, such as into a polarization catastrophe, is cut back.
      if (error instanceof CalculationError) return undefined;
      throw error;
    }
  };
  const rmsOf = ({ gradient }: Point) => Math.sqrt(dot(gradient, gradient) / count);

  const start = pointAt(landscape.positions.slice());
  const hessian = modelHessian(landscape.bonds, landscape.curvatures ?? new Float64Array(count));
  const noise = ENERGY_NOISE + (landscape.energyJump ?? 0);
  const path = lbfgs({ evaluate, largestStep: LARGEST_STEP, noise }, start, hessian);
  let record = { step: 0, energy: start.value, force: rmsOf(start) };
  for (let steps = 0, point = start; ; steps++) {
    const rmsForce = rmsOf(point);
    const ending = (end: Minimum['end']) =>
      ({ positions: point.position, startEnergy: start.value, rmsForce, steps, evaluations, end }) satisfies Minimum;
    if (rmsForce <= forceTolerance) return ending('converged');
    if (steps >= maxSteps) return ending('steps');
    if (rmsForce < record.force || point.value < record.energy - ENERGY_NOISE) {
      record = { step: steps, energy: Math.min(point.value, record.energy), force: Math.min(rmsForce, record.force) };
    }
    const closeness = Math.log(rmsOf(start) / record.force) / Math.log(rmsOf(start) / forceTolerance);
    yield { phase: 'minimize', fraction: Math.max(steps / maxSteps, closeness ** 3) };
    const next = steps - record.step < PATIENCE ? path.next().value : undefined;
    if (!next) return ending('stalled');
    point = next;
  }
}
