import { isDeepStrictEqual } from 'node:util';
import { CalculationError, InputError } from '../../../core/errors.js';
import { Monitor } from '../../../core/progress.js';
import type { FrameRecord } from '../../workflows/mmpbsa/frame-calculator.js';
import type { Plan } from '../../workflows/mmpbsa/plan.js';
import { digest } from './digest.js';
import type { FrameFault } from './frame-failure.js';
import { runTasks, type Task } from './frame-pool.js';
import { FrameStore, type StoredFrame } from './frame-store.js';
import { buildName } from './installation.js';
import type { RunControl } from './options.js';
import { faultOf, type Positions } from './worker-messages.js';

/** Raise this with a correction that changes only some frames, which the check of another build's frames may miss. */
const NUMERICS_REVISION = 1;

/** Of the progress of a run. */
export const FRAMES_SHARE = 0.98;

/** After so many, the cause is unlikely to lie in single frames. */
const MOST_FAULTS = 5;

/** The frames of a plan, as far as the store has them. */
export class SavedFrames {
  readonly store: FrameStore;
  readonly monitor: Monitor;
  private readonly build = buildName();
  /** Whether each build that saved frames gives the results of this one. */
  private readonly agrees = new Map([[this.build, true]]);
  /** The digest of each frame that has been read. */
  private readonly keys: string[] = [];

  constructor(
    readonly plan: Plan,
    output: string,
    readonly control: RunControl,
  ) {
    this.store = new FrameStore(output, digest({ revision: NUMERICS_REVISION, job: plan.job }));
    this.monitor = new Monitor(control);
  }

  /** Computes and saves those of `indices` that the store lacks. A frame that fails does not stop the others. */
  async compute(indices: readonly number[]): Promise<{ computed: number; faults: FrameFault[] }> {
    const faults: FrameFault[] = [];
    let [computed, reused] = [0, 0];
    const report = () => this.reportProgress(computed + reused, indices.length);
    const taskFor = (index: number, positions: Positions): Task => ({
      positions,
      fail: (fault) => faults.push({ ...fault, index }),
      finish: async (record) => {
        await this.store.write(this.keys[index], { build: this.build, record });
        computed++;
        await report();
      },
    });
    async function* tasks(frames: SavedFrames): AsyncGenerator<Task> {
      for (const index of indices) {
        if (faults.length >= MOST_FAULTS) return;
        const positions = await frames.read(index).catch((error) => void faults.push({ ...faultOf(error), index }));
        if (!positions) continue;
        if (await frames.isSaved(index)) reused++;
        else yield taskFor(index, positions);
        await report();
      }
    }
    await this.monitor.step('frames', 0);
    await runTasks(this.plan.job, tasks(this), this.control);
    if (reused > 0) this.control.onNotice?.(`${reused} of ${indices.length} frames were saved already`);
    return { computed, faults };
  }

  /** Those of `indices` that the store lacks, or that cannot be read. */
  async missing(indices: readonly number[]): Promise<number[]> {
    if (this.store.count() === 0) return [...indices];
    const missing: number[] = [];
    for (const index of indices) {
      await this.monitor.step('saved frames', 0);
      if (!((await this.isReadable(index)) && (await this.isSaved(index)))) missing.push(index);
    }
    return missing;
  }

  reportProgress(done: number, frames: number): Promise<void> {
    return this.monitor.step(`frame ${done} of ${frames}`, (FRAMES_SHARE * done) / frames);
  }

  /** Of a frame that has been computed or found. */
  recordAt(index: number): FrameRecord {
    const stored = this.store.read(this.keys[index]);
    if (typeof stored !== 'string' && this.agrees.get(stored.build) !== false) return stored.record;
    const frame = this.plan.frameNumber(index);
    throw new CalculationError(`the saved result of frame ${frame} was changed during the run; repeat the command`);
  }

  private async read(index: number): Promise<Positions> {
    const positions = await this.plan.read(index);
    this.keys[index] = digest(positions);
    return positions;
  }

  private async isReadable(index: number): Promise<boolean> {
    try {
      if (this.keys[index] === undefined) await this.read(index);
      return true;
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }

  private async isSaved(index: number): Promise<boolean> {
    const stored = this.store.read(this.keys[index]);
    if (stored === 'damaged') {
      this.control.onNotice?.(`the saved result of frame ${this.plan.frameNumber(index)} is damaged, and is not used`);
    }
    if (typeof stored === 'string') return false;
    return this.agrees.get(stored.build) ?? this.checkBuild(index, stored);
  }

  /** Computes the first frame that is met of another build again. Its others count only if every bit is the same. */
  private async checkBuild(index: number, { build, record }: StoredFrame): Promise<boolean> {
    let agrees = false;
    const finish = (own: FrameRecord) => {
      agrees = isDeepStrictEqual(own, record);
    };
    await runTasks(this.plan.job, [{ positions: await this.read(index), finish, fail() {} }].values(), this.control);
    this.agrees.set(build, agrees);
    const outcome = agrees ? 'the same result, so they are used' : 'another result, so they are not used';
    const check = `${this.build} computed frame ${this.plan.frameNumber(index)} again and got ${outcome}`;
    this.control.onNotice?.(`frames were saved by Kirkwood ${build}; ${check}`);
    return agrees;
  }
}
