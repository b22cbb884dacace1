import { CalculationError } from '../../core/errors.js';
import {
  choiceOption,
  numberOption,
  type Options,
  refuseUnknownOptions,
  resolveOptions,
  type Settings,
} from '../../core/options.js';
import { type Control, Monitor } from '../../core/progress.js';
import { Workspace } from '../../kernels/workspace.js';
import { hydrogenDistances } from '../dynamics/hydrogens.js';
import { findMinimum, type Minimum } from '../dynamics/minimizer.js';
import { restraintOptions, restraintTerms } from '../dynamics/restraints.js';
import { isBonded } from '../forcefield/bonded/bonded-term.js';
import { type Energy, summarize } from './energy.js';
import { evaluatorOf } from './evaluator.js';
import { PREPARATION_KEYS } from './solute-input.js';
import { buildSystem, checkSystemInput, type SystemInput, traitsOf } from './system.js';
import { isPoisson, type SystemOptions, systemOptions } from './system-options.js';

/** kcal/mol/Å. The forces of a grid or a mesh change by a few tenths as atoms move across it, so no less can be asked. */
const POISSON_TOLERANCE = 0.5;

export const goalOptions = {
  forceTolerance: numberOption({
    help: `RMS force on an atom at which the minimum is reached; ${POISSON_TOLERANCE} with Poisson-Boltzmann unless given`,
    unit: 'kcal/mol/Å',
    min: 1e-8,
    max: 1000,
    default: 0.1,
  }),
  steps: numberOption({
    help: 'stop after this many steps, converged or not (default: go on to the minimum)',
    min: 0,
    max: 1e9,
    integer: true,
  }),
  constraints: choiceOption({
    help: 'fix the bonds to hydrogen and make water rigid (default: only for rigid water)',
    choices: ['hydrogen', 'none'],
  }),
};

const ownOptions = { ...goalOptions, ...restraintOptions };

export const minimizeOptions = { ...systemOptions, ...ownOptions };

export type MinimizeOptions = SystemOptions & Options<typeof ownOptions> & Control;

/** The energy and forces at the end. `molecule` has the new positions. */
export interface Minimization extends Energy {
  readonly forces: Float64Array;
  /** False only if `steps` ended the run. */
  readonly converged: boolean;
  readonly steps: number;
  readonly evaluations: number;
  readonly startEnergy: number;
  readonly rmsForce: number;
  /** How far the atoms moved, as a root mean square without fitting. Å. */
  readonly rmsDisplacement: number;
  readonly settings: Energy['settings'] & Settings<typeof ownOptions>;
}

/** A minimization that cannot reach its tolerance. */
export class StalledError extends CalculationError {
  constructor(
    cause: string,
    /** The last structure that it reached. */
    readonly best: Minimization,
  ) {
    super(cause);
  }
}

/** Far more than any protein needs. */
const MAX_STEPS = 100_000;

/**
 * Allowed for the jumps of the fast sum, a grid or a mesh, in kcal/mol for each atom. It is over 50 times the fast sum's error
 * in a protein's energy at the default order.
 */
const ENERGY_JUMP = 1e-3;

/** kcal/mol. One crevice that opens or closes can give this, however small the solute. */
const SURFACE_JUMP = 1;

const FAST_SUM_ADVICE =
  "; the fast sum's errors may be the cause, so raise --summation-order or use --summation direct";

const POISSON_ADVICE =
  "; the solvent's forces may be too coarse, so refine --spacing or --density, or raise --force-tolerance";

function describeEnd({ end, steps, rmsForce }: Minimum, tolerance: number): string {
  const stop = end === 'stalled' ? 'no step lowers the energy' : 'not converged';
  return `${stop} after ${steps} steps: the RMS force is ${rmsForce.toPrecision(3)} kcal/mol/Å, above ${tolerance}`;
}

function largestForceAtom(forces: Float64Array): number {
  const largest = forces.reduce((best, force, n) => (Math.abs(force) > Math.abs(forces[best]) ? n : best), 0);
  return Math.floor(largest / 3);
}

/** Moves the atoms to the nearest minimum of the potential energy. */
export async function minimize(input: SystemInput, options: MinimizeOptions = {}): Promise<Minimization> {
  refuseUnknownOptions(minimizeOptions, options, [...PREPARATION_KEYS, 'signal', 'onProgress']);
  checkSystemInput(input);
  const onSurface = isPoisson(options.method);
  const forceTolerance = options.forceTolerance ?? (onSurface ? POISSON_TOLERANCE : undefined);
  const own = resolveOptions(ownOptions, {
    ...options,
    forceTolerance,
    constraints: options.constraints ?? (traitsOf(input).isRigid ? 'hydrogen' : undefined),
  });
  const monitor = new Monitor(options);
  await monitor.step('prepare', 0);
  const workspace = await Workspace.open(resolveOptions(systemOptions, options).threads);
  try {
    const system = await buildSystem(workspace, input, options, { vacuumReference: false, warmStart: true });
    const { molecule } = system;
    const restraints = restraintTerms(molecule, own);
    const evaluator = evaluatorOf(workspace, { ...system, terms: [...system.terms, ...restraints] });
    const isFast = system.settings.summation === 'fast';
    const energyJump = Math.max(
      isFast || onSurface ? ENERGY_JUMP * molecule.atoms.count : 0,
      onSurface ? SURFACE_JUMP : 0,
    );
    const constrained = own.constraints === 'hydrogen' ? system.terms.filter(isBonded) : [];
    const distances = constrained.flatMap(({ bonded }) => hydrogenDistances(molecule, bonded));
    const landscape = {
      ...molecule,
      energyJump,
      distances,
      curvatures: restraints[0]?.curvatures,
      evaluate: evaluator.evaluate,
    };
    const minimum = await monitor.follow(findMinimum(landscape, { ...own, steps: own.steps ?? MAX_STEPS }));
    const { positions, end, ...counts } = minimum;
    const forces = new Float64Array(positions.length);
    const summary = summarize(evaluator, evaluator.evaluate(positions, forces), monitor);
    const squares = positions.reduce((sum, value, n) => sum + (value - molecule.positions[n]) ** 2, 0);
    const shortfall = end === 'converged' ? [] : [describeEnd(minimum, own.forceTolerance)];
    const result = {
      ...{ ...summary, ...counts, forces, molecule: { ...molecule, positions }, converged: end === 'converged' },
      ...{ rmsDisplacement: Math.sqrt(squares / molecule.atoms.count), settings: { ...summary.settings, ...own } },
      warnings: [...summary.warnings, ...shortfall],
    };
    if (result.converged || own.steps !== undefined) return result;
    const atom = system.nameAtom(largestForceAtom(forces));
    throw new StalledError(
      `${shortfall}, and largest on ${atom}${onSurface ? POISSON_ADVICE : isFast ? FAST_SUM_ADVICE : ''}`,
      result,
    );
  } finally {
    workspace.release();
  }
}
