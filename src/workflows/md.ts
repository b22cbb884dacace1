import { InputError } from '../../core/errors.js';
import { refuseUnknownOptions, resolveOptions } from '../../core/options.js';
import { Monitor, type Progress } from '../../core/progress.js';
import { Workspace } from '../../kernels/workspace.js';
import { Integrator } from '../dynamics/integrator.js';
import { type Checkpoint, readCheckpoint, writeCheckpoint } from '../formats/checkpoint.js';
import { cellOfBox } from '../molecule/periodic-box.js';
import type { Molecule } from '../molecule/structure.js';
import { beginAfter, beginAt, resumeFrom, type Setup } from './md/begin.js';
import { checksumOfPositions, identityOf, type Saved } from './md/identity.js';
import { mdOptions, type Plan, planRun, type RunOptions, timeOf } from './md/options.js';
import { type Listeners, Run } from './md/run.js';
import { type MdSettings, type RunSummary, summarizeRun } from './md/summary.js';
import { buildMovingSystem, mechanicsOf, relax } from './md/system.js';
import { warningsAfter, warningsBefore } from './md/warnings.js';
import { netChargeOf, type Prepared } from './prepare.js';
import { PREPARATION_KEYS } from './solute-input.js';
import { checkSystemInput, type System, type SystemInput, traitsOf, usesAmoeba } from './system.js';
import { coincidenceCheck } from './system-coincidence.js';

/** What is known before the first step. `molecule` has the atoms of the frames, at the positions of step 0. */
export interface MdStart {
  readonly molecule: Molecule;
  readonly settings: MdSettings;
  readonly warnings: readonly string[];
}

/** `State` is the form in which checkpoints pass. */
interface MdControl<State> extends Omit<Listeners, 'onCheckpoint'> {
  /** A checkpoint of this run, from which it goes on bit for bit. */
  readonly resume?: State;
  /** A checkpoint of any run of these atoms, whose positions and velocities begin this one. */
  readonly start?: State;
  /** Aborting delivers a checkpoint, and then rejects the call with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress & { readonly nanosecondsPerDay?: number }) => void;
  readonly onStart?: (start: MdStart) => unknown;
  /** Each covers exactly the frames and rows that came before it. */
  readonly onCheckpoint?: (checkpoint: State) => unknown;
}

export type MdOptions = RunOptions & MdControl<Uint8Array>;

const LISTENERS = ['onProgress', 'onStart', 'onFrame', 'onLog', 'onCheckpoint'] as const;

const UNITS = { energy: 'kcal/mol', time: 'ps', temperature: 'K', charge: 'e', salt: 'mol/L', mass: 'Da' } as const;

export interface Dynamics extends RunSummary {
  readonly atoms: number;
  readonly netCharge: number;
  /** The step that this call went on from; absent for a new run. */
  readonly resumedAt?: number;
  /** Of this call's steps. */
  readonly nanosecondsPerDay: number;
  /** At its last positions. */
  readonly molecule: Molecule;
  /** At the last step: x, y, z of each atom in turn, Å/ps. */
  readonly velocities: Float64Array;
  /** Of the last step, for `resume` or `start`. */
  readonly checkpoint: Uint8Array;
  /** Absent for Tinker input. */
  readonly prepared?: Prepared;
  readonly settings: MdSettings;
  readonly units: typeof UNITS;
  /** Wall time of each phase. */
  readonly seconds: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

export type MdRequest = RunOptions & MdControl<Saved>;

/** Times the steps of one call, and adds their speed to its progress. */
class Pace {
  readonly monitor: Monitor;
  nanosecondsPerDay: number | undefined;

  constructor({ signal, onProgress }: MdRequest) {
    const report = (progress: Progress) => onProgress?.({ ...progress, nanosecondsPerDay: this.nanosecondsPerDay });
    this.monitor = new Monitor({ signal, onProgress: onProgress && report });
  }

  async follow(run: Run, { settings }: Plan, { nameAtom }: System, signal: AbortSignal | undefined): Promise<void> {
    const [firstStep, startedAt] = [run.tally.step, performance.now()];
    const measure = () => {
      const picoseconds = timeOf(run.tally.step - firstStep, settings.timeStep);
      if (picoseconds > 0) this.nanosecondsPerDay = (86_400 * picoseconds) / (performance.now() - startedAt);
    };
    const pause = () => {
      measure();
      return this.monitor.step('dynamics', run.tally.step / settings.steps);
    };
    await run.complete(pause, nameAtom, signal);
    measure();
  }
}

function setUp(
  workspace: Workspace,
  input: SystemInput,
  system: System,
  settings: MdSettings,
  request: MdRequest,
): Setup {
  const { start, resume } = request;
  const mechanics = mechanicsOf(system, settings);
  const startSum = start && checksumOfPositions(start.arrays.positions);
  return {
    // A chain of runs with one seed would otherwise feel the same noise in each, which adds up to a steady force.
    integrator: new Integrator(workspace, mechanics, { ...settings, stream: startSum }),
    identity: identityOf(input, system, { ...settings, start: startSum ?? resume?.settings.start }),
    masses: mechanics.masses,
    nameAtom: system.nameAtom,
  };
}

async function originOf(input: SystemInput, system: System, setup: Setup, plan: Plan, request: MdRequest, pace: Pace) {
  const { resume, start, signal } = request;
  const { steps, minimizeSteps } = plan.settings;
  if (resume) return resumeFrom(setup, resume, steps);
  if (start) return beginAfter(setup, start);
  if (minimizeSteps === 0) return beginAt(setup, system.molecule.positions);
  await pace.monitor.step('minimize', 0);
  return beginAt(setup, await relax(input, system, request, { steps: minimizeSteps, signal }));
}

function planOf(input: SystemInput, request: MdRequest): Plan {
  checkSystemInput(input);
  const { start, resume } = request;
  if (start && request.minimizeSteps) throw new InputError('--minimize-steps cannot be used with --start');
  const isStrained = !start && !('keywordFiles' in input);
  return planRun(request, { isAmoeba: usesAmoeba(input, request), ...traitsOf(input), isStrained, resumed: resume });
}

/** A run in a continuum has no cell, whatever the crystal had. */
const moleculeAt = ({ molecule }: System, positions: Float64Array, box: Float64Array | undefined): Molecule => ({
  ...molecule,
  positions,
  cell: box && cellOfBox(box),
});

/** `md`, with checkpoints that are not yet or no longer bytes. */
export async function runDynamics(input: SystemInput, request: MdRequest): Promise<Dynamics> {
  const { threads, temperature } = resolveOptions(mdOptions, request);
  const plan = planOf(input, request);
  const pace = new Pace(request);
  await pace.monitor.step('prepare', 0);
  return Workspace.use(threads, async (workspace) => {
    const system = await buildMovingSystem(workspace, input, request, plan.settings);
    coincidenceCheck(system)(system.molecule.positions);
    const settings = { ...system.settings, ...plan.settings, temperature, threads: workspace.threads };
    const warnings = [...system.warnings, ...plan.warnings, ...warningsBefore(input, system, settings, request)];
    const setup = setUp(workspace, input, system, settings, request);
    const origin = await originOf(input, system, setup, plan, request, pace);
    await request.onStart?.({
      molecule: moleculeAt(system, origin.arrays.firstPositions.slice(), origin.arrays.firstBox),
      settings,
      warnings,
    });
    const run = new Run(setup.integrator, plan, origin, request, request.resume?.tally);
    await pace.follow(run, plan, system, request.signal);
    pace.monitor.finish();
    const summary = summarizeRun(run, setup.integrator, origin, settings.time);
    const { checkpoint } = run;
    return {
      ...{ atoms: system.molecule.atoms.count, netCharge: netChargeOf(system.molecule), ...summary },
      ...{ resumedAt: request.resume?.tally.step, nanosecondsPerDay: pace.nanosecondsPerDay ?? 0 },
      molecule: moleculeAt(system, checkpoint.arrays.positions, checkpoint.arrays.box),
      ...{ velocities: checkpoint.arrays.velocities, checkpoint: writeCheckpoint(checkpoint) },
      ...{ prepared: system.prepared, settings, units: UNITS, seconds: pace.monitor.seconds },
      warnings: [...warnings, ...warningsAfter(summary, settings)],
    };
  });
}

/** Molecular dynamics. Frames, the log and checkpoints arrive through the callbacks. */
export async function md(input: SystemInput, options: MdOptions = {}): Promise<Dynamics> {
  refuseUnknownOptions(mdOptions, options, [...PREPARATION_KEYS, 'resume', 'start', 'signal', ...LISTENERS]);
  const wrong = LISTENERS.find((name) => options[name] !== undefined && typeof options[name] !== 'function');
  if (wrong) throw new InputError(`${wrong} must be a function`);
  const { resume, start, onCheckpoint } = options;
  return runDynamics(input, {
    ...options,
    resume: resume === undefined ? undefined : readCheckpoint(resume),
    start: start === undefined ? undefined : readCheckpoint(start),
    onCheckpoint: onCheckpoint && ((checkpoint: Checkpoint) => onCheckpoint(writeCheckpoint(checkpoint))),
  });
}
