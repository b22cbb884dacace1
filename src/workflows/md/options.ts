import { InputError } from '../../../core/errors.js';
import { choiceOption, flagOf, numberOption, type Options, resolveOptions } from '../../../core/options.js';
import { drawSeed } from '../../dynamics/random.js';
import { restraintOptions } from '../../dynamics/restraints.js';
import type { Checkpoint } from '../../formats/checkpoint.js';
import { type DrudeMotion, drudeMotionOf, drudeOptions } from '../../polarization/charge-models/drude-options.js';
import { predictorOptions } from '../../polarization/options.js';
import { amberOptions } from '../amber-terms.js';
import { refuseOptions, type SystemOptions, systemOptions } from '../system-options.js';

const MAX_STEPS = 1e12;

/** ps. Without constraints, a step beyond the first is split into inner steps no longer than the second. */
const LONGEST_PLAIN_STEP = 0.001;
const LONGEST_INNER_STEP = 0.0005;

/** ps. */
const DEFAULT_TIMES = { time: 10, frameInterval: 1, logInterval: 0.1 };

const MINIMIZE_STEPS = 100;

const timeOption = (help: string) => numberOption({ help, unit: 'ps', min: 1e-5, max: 1e9 });

export const lengthOptions = {
  time: timeOption(`length of the whole run (default: ${DEFAULT_TIMES.time}, or that of the resumed run)`),
  steps: numberOption({ help: 'length of the whole run, in place of --time', min: 0, max: MAX_STEPS, integer: true }),
};

const stepOption = numberOption({ help: 'time step', unit: 'ps', min: 1e-5, max: 0.05, default: 0.002 });

export const schemeOptions = {
  integrator: choiceOption({
    help: 'constant temperature by BAOAB, or constant energy by velocity Verlet',
    choices: ['langevin', 'verlet'],
    default: 'langevin',
  }),
  timeStep: { ...stepOption, expects: `${stepOption.expects} (2 fs is 0.002)` },
  innerSteps: numberOption({
    help: 'steps of bonded terms and restraints in each time step (default: 1, or as unconstrained bonds need)',
    min: 1,
    max: 100,
    integer: true,
  }),
  friction: numberOption({ help: 'friction of langevin', unit: '1/ps', min: 1e-6, max: 1e4, default: 1 }),
  constraints: choiceOption({
    help: 'fix the bonds to hydrogen and make water rigid (default: hydrogen for Amber and rigid water, else none)',
    choices: ['hydrogen', 'none'],
  }),
  hydrogenMass: numberOption({
    help: 'give hydrogens this mass, taken from their neighbours; 3 allows a step of 0.004 ps',
    unit: 'Da',
    min: 1,
    max: 6,
  }),
  seed: numberOption({
    help: 'of the random numbers (default: drawn, and reported)',
    min: 0,
    max: Number.MAX_SAFE_INTEGER,
    integer: true,
  }),
  minimizeSteps: numberOption({
    help: `most steps of minimization before the run (default: ${MINIMIZE_STEPS}, or 0 for Tinker input and --start)`,
    min: 0,
    max: 1e9,
    integer: true,
  }),
};

export const pressureOptions = {
  pressure: numberOption({
    help: 'hold this pressure in a periodic cell (default: hold the volume)',
    unit: 'atm',
    min: -1e4,
    max: 1e6,
  }),
  barostatTime: numberOption({
    help: 'in which the volume of water would relax (default: 1)',
    unit: 'ps',
    min: 0.01,
    max: 1e4,
  }),
};

export const intervalOptions = {
  frameInterval: timeOption(`time between frames (default: ${DEFAULT_TIMES.frameInterval})`),
  logInterval: timeOption(`time between rows of the log (default: ${DEFAULT_TIMES.logInterval})`),
  checkpointInterval: timeOption('time between checkpoints (default: one every 30 s of the clock)'),
};

const runOptions = {
  ...lengthOptions,
  ...schemeOptions,
  ...pressureOptions,
  ...intervalOptions,
  ...predictorOptions,
  ...drudeOptions,
  ...restraintOptions,
};

export const movingAmberOptions = {
  ...amberOptions,
  precision: choiceOption({ help: "of Amber's sums over pairs (default: single)", choices: ['double', 'single'] }),
};

export const mdOptions = { ...systemOptions, ...movingAmberOptions, ...runOptions };

export type RunOptions = SystemOptions & Options<typeof runOptions>;

/** What the defaults depend on. */
export interface Circumstances {
  readonly isAmoeba: boolean;
  readonly hasDrudes: boolean;
  readonly isRigid: boolean;
  /** Whether the coordinates come from a structure, whose strain a short minimization should take out. */
  readonly isStrained: boolean;
  readonly resumed?: Checkpoint;
}

/** The time of a step in ps, without the rounding error of the product. */
export const timeOf = (step: number, timeStep: number) => Number((step * timeStep).toPrecision(15));

function schemeOf(options: RunOptions, { isAmoeba, isRigid, isStrained, resumed }: Circumstances) {
  const given = resolveOptions(schemeOptions, options);
  const { integrator, timeStep, constraints = isAmoeba && !isRigid ? 'none' : 'hydrogen' } = given;
  if (integrator === 'verlet') refuseOptions({ friction: schemeOptions.friction }, given, 'with --integrator verlet');
  const isSplit = constraints === 'none' && timeStep > LONGEST_PLAIN_STEP;
  const earlier = (name: string) => (resumed ? Number(resumed.settings[name]) : undefined);
  return {
    ...given,
    constraints,
    innerSteps: given.innerSteps ?? (isSplit ? Math.ceil(timeStep / LONGEST_INNER_STEP - 1e-9) : 1),
    friction: integrator === 'verlet' ? 0 : given.friction,
    seed: given.seed ?? earlier('seed') ?? drawSeed(),
    minimizeSteps: given.minimizeSteps ?? earlier('minimizeSteps') ?? (isStrained ? MINIMIZE_STEPS : 0),
  };
}

/** Turns times into whole numbers of steps, with a warning for each given one that this changes. */
function scheduleOf(options: RunOptions, timeStep: number, resumed: Checkpoint | undefined) {
  const given = resolveOptions({ ...lengthOptions, ...intervalOptions }, options);
  if (given.time !== undefined && given.steps !== undefined) throw new InputError('choose one of --time and --steps');
  const warnings: string[] = [];
  const stepsIn = (name: keyof typeof given, fallback: number) => {
    const time = given[name] ?? fallback;
    const steps = Math.max(1, Math.round(time / timeStep));
    if (given[name] !== undefined && Math.abs(steps - time / timeStep) > 1e-9 * steps) {
      warnings.push(`${flagOf(name)} ${time} is no whole number of steps, and becomes ${timeOf(steps, timeStep)} ps`);
    }
    return steps;
  };
  const earlier = given.time === undefined ? resumed?.steps : undefined;
  const schedule = {
    steps: given.steps ?? earlier ?? stepsIn('time', DEFAULT_TIMES.time),
    stepsPerFrame: stepsIn('frameInterval', DEFAULT_TIMES.frameInterval),
    stepsPerRow: stepsIn('logInterval', DEFAULT_TIMES.logInterval),
    stepsPerCheckpoint: given.checkpointInterval && stepsIn('checkpointInterval', given.checkpointInterval),
  };
  return { schedule, warnings };
}

function pressureOf(options: RunOptions, { integrator }: ReturnType<typeof schemeOf>): Options<typeof pressureOptions> {
  const given = resolveOptions(pressureOptions, options);
  if (integrator === 'verlet') refuseOptions(pressureOptions, given, 'with --integrator verlet');
  if (given.pressure !== undefined) return { ...given, barostatTime: given.barostatTime ?? 1 };
  refuseOptions(pressureOptions, given, 'without --pressure');
  return {};
}

function drudesOf(options: RunOptions, { hasDrudes }: Circumstances, timeStep: number): DrudeMotion {
  const given = resolveOptions(drudeOptions, options);
  if (!hasDrudes) {
    refuseOptions(drudeOptions, given, 'without Drude oscillators');
    return {};
  }
  const { drude, ...ofBath } = drudeOptions;
  if (given.drude === 'relaxed') refuseOptions(ofBath, given, 'with --drude relaxed');
  else refuseOptions(predictorOptions, options, 'with cold Drude oscillators, which are not solved for');
  return drudeMotionOf(given, timeStep);
}

export type Plan = ReturnType<typeof planRun>;

/** Checks the options of the run itself, and fills in their defaults. */
export function planRun(options: RunOptions, circumstances: Circumstances) {
  const scheme = schemeOf(options, circumstances);
  const { timeStep } = scheme;
  const { schedule, warnings } = scheduleOf(options, timeStep, circumstances.resumed);
  const prediction = resolveOptions(predictorOptions, options);
  if (!circumstances.isAmoeba) refuseOptions(predictorOptions, prediction, 'with Amber');
  const shownPrediction: Options<typeof predictorOptions> = circumstances.isAmoeba ? prediction : {};
  const settings = {
    ...{ time: timeOf(schedule.steps, timeStep), steps: schedule.steps, ...scheme },
    frameInterval: timeOf(schedule.stepsPerFrame, timeStep),
    logInterval: timeOf(schedule.stepsPerRow, timeStep),
    checkpointInterval: schedule.stepsPerCheckpoint && timeOf(schedule.stepsPerCheckpoint, timeStep),
    ...shownPrediction,
    ...pressureOf(options, scheme),
    ...drudesOf(options, circumstances, timeStep),
    ...resolveOptions(restraintOptions, options),
  };
  return { settings, schedule, warnings };
}
