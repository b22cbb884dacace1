// The loop over the steps, with all that it delivers.

import { CalculationError, InputError } from '../../../core/errors.js';
import { Instability } from '../../dynamics/instability.js';
import type { Integrator } from '../../dynamics/integrator.js';
import { shortList } from '../../forcefield/report.js';
import type { Checkpoint, Tally } from '../../formats/checkpoint.js';
import type { Frame } from '../../formats/write-dcd.js';
import { cellOfBox } from '../../molecule/periodic-box.js';
import { BOLTZMANN } from '../../molecule/units.js';
import { type Plan, timeOf } from './options.js';

/** ps, K and kcal/mol. Each term's energy follows under its name, for induced dipoles `iterations`, and for a
 * cell its `volume` in Å³, `density` in g/cm³ and `pressure` in atm. */
export type LogRow = Readonly<Record<string, number>> &
  Readonly<Record<'step' | 'time' | 'temperature' | 'kinetic' | 'potential' | 'total', number>>;

/** The run waits for a promise that one of these returns. */
export interface Listeners {
  readonly onFrame?: (frame: Frame) => unknown;
  readonly onLog?: (row: LogRow) => unknown;
  readonly onCheckpoint?: (checkpoint: Checkpoint) => unknown;
}

/** What every checkpoint of a run has in common. */
export type Origin = Pick<Checkpoint, 'system' | 'settings' | 'first' | 'arrays'>;

/** A run that became unstable. Its last checkpoint holds the step before. */
export class BlowUpError extends CalculationError {}

/** ms of the clock. */
const CHECKPOINT_PERIOD = 30_000;
const PROGRESS_PERIOD = 100;

/** The cause of a step's failure, with its atoms. Any error that is no fault of the geometry is thrown again. */
export function describeFailure(error: unknown, nameAtom: (atom: number) => string): string {
  if (error instanceof Instability) return `${error.message} ${shortList(error.atoms.map(nameAtom))}`.trimEnd();
  if (error instanceof CalculationError || error instanceof InputError) return error.message;
  throw error;
}

export class Run {
  readonly tally: Tally;
  /** The state after the last step that succeeded. */
  private readonly lastGood: Record<string, Float64Array>;
  private savedAt = performance.now();

  constructor(
    private readonly integrator: Integrator,
    private readonly plan: Plan,
    private readonly origin: Origin,
    private readonly listeners: Listeners,
    tally: Tally = { step: 0, frames: 0, rows: 0, kineticSum: 0, potentialSum: 0, iterationSum: 0 },
  ) {
    this.tally = { ...tally };
    const copies = Object.entries(integrator.state).map(([name, values]) => [name, Float64Array.from(values)]);
    this.lastGood = Object.fromEntries(copies);
  }

  get checkpoint(): Checkpoint {
    const state = Object.fromEntries(Object.entries(this.lastGood).map(([name, values]) => [name, values.slice()]));
    const { arrays, ...origin } = this.origin;
    const { steps } = this.plan.schedule;
    return { steps, tally: { ...this.tally }, ...origin, outputs: {}, arrays: { ...arrays, ...state } };
  }

  temperatureOf(kineticEnergy: number): number {
    const { degreesOfFreedom } = this.origin.first;
    return degreesOfFreedom > 0 ? (2 * kineticEnergy) / (degreesOfFreedom * BOLTZMANN) : 0;
  }

  /**
   * Runs to the last step. `pause` is called ten times a second, and throws to stop the run. The first checkpoint comes
   * before any frame, so that no output ever exists without one.
   */
  async complete(pause: () => Promise<void>, nameAtom: (atom: number) => string, signal?: AbortSignal): Promise<void> {
    const { tally, plan } = this;
    if (tally.frames === 0) {
      await this.save();
      await this.report();
      await this.save();
    }
    for (let pausedAt = Number.NEGATIVE_INFINITY; tally.step < plan.schedule.steps; ) {
      try {
        if (signal?.aborted || performance.now() - pausedAt > PROGRESS_PERIOD) {
          await pause();
          pausedAt = performance.now();
        }
        this.advance(nameAtom);
      } catch (error) {
        await this.save();
        throw error;
      }
      await this.report();
      if (this.isCheckpointDue() && tally.step < plan.schedule.steps) await this.save();
    }
    await this.save();
  }

  private advance(nameAtom: (atom: number) => string): void {
    const { integrator, tally, lastGood } = this;
    try {
      integrator.advance();
    } catch (error) {
      const place = `step ${tally.step + 1} (${timeOf(tally.step + 1, this.plan.settings.timeStep)} ps)`;
      throw new BlowUpError(`the run blew up at ${place}: ${describeFailure(error, nameAtom)}`);
    }
    for (const name in lastGood) lastGood[name].set(integrator.state[name]);
    tally.step++;
    tally.kineticSum += integrator.kineticEnergy;
    tally.potentialSum += integrator.potentialEnergy;
    tally.iterationSum += integrator.iterations ?? 0;
  }

  private async report(): Promise<void> {
    const { tally, listeners } = this;
    const { step } = tally;
    const { stepsPerFrame, stepsPerRow } = this.plan.schedule;
    const time = () => timeOf(step, this.plan.settings.timeStep);
    if (step % stepsPerFrame === 0) {
      const { positions, box } = this.lastGood;
      await listeners.onFrame?.({
        step,
        time: time(),
        positions: positions.slice(),
        ...(box && { cell: cellOfBox(box) }),
      });
      tally.frames++;
    }
    if (step % stepsPerRow === 0) {
      await listeners.onLog?.(this.rowAt(step, time()));
      tally.rows++;
    }
  }

  private rowAt(step: number, time: number): LogRow {
    const { names, energies, iterations, kineticEnergy: kinetic, potentialEnergy: potential } = this.integrator;
    return {
      ...{ step, time, temperature: this.temperatureOf(kinetic), kinetic, potential, total: kinetic + potential },
      ...Object.fromEntries(names.map((name, index) => [name, energies[index]])),
      ...(iterations !== undefined && { iterations: step === 0 ? this.origin.first.iterations : iterations }),
      ...this.integrator.readings,
    };
  }

  private isCheckpointDue(): boolean {
    const { stepsPerCheckpoint } = this.plan.schedule;
    if (stepsPerCheckpoint) return this.tally.step % stepsPerCheckpoint === 0;
    return performance.now() - this.savedAt > CHECKPOINT_PERIOD;
  }

  private async save(): Promise<void> {
    await this.listeners.onCheckpoint?.(this.checkpoint);
    this.savedAt = performance.now();
  }
}
