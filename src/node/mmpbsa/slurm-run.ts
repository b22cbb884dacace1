import { setTimeout } from 'node:timers/promises';
import { CalculationError } from '../../../core/errors.js';
import type { FrameFault } from './frame-failure.js';
import type { JobArray } from './job-array.js';
import type { SavedFrames } from './saved-frames.js';
import { allShards, indicesOf, nameShards, type Shard } from './shard.js';
import type { FaultNotes } from './shard-files.js';

/** A shard is given up after so many attempts in a row that saved no frame. */
const MOST_ATTEMPTS = 3;
/** ms. The queue is asked less often as a run grows older. */
const [SHORTEST_PAUSE, LONGEST_PAUSE] = [1000, 30_000];
/** ms for which Slurm's controller may be out of reach. */
const LONGEST_OUTAGE = 30 * 60_000;

type Queue = Pick<JobArray, 'name' | 'folder' | 'submit' | 'activeTasks' | 'cancel'>;

interface OpenShard extends Shard {
  missing: readonly number[];
  attempts: number;
}

/** Follows the shards of a run until each is whole, has a frame that fails, or is given up. */
class Follower {
  private readonly faults: FrameFault[] = [];
  private readonly lost: Shard[] = [];
  private open: OpenShard[] = [];

  constructor(
    private readonly frames: SavedFrames,
    private readonly queue: Queue,
    private readonly notes: FaultNotes,
  ) {}

  async run(count: number): Promise<FrameFault[]> {
    const { frames, queue } = this;
    await frames.monitor.step('submission', 0);
    const active = await queue.activeTasks();
    for (const shard of allShards(count)) {
      const missing = await frames.missing(indicesOf(shard, frames.plan.frameCount));
      if (missing.length > 0 || active.has(shard.number)) this.open.push({ ...shard, missing, attempts: 0 });
    }
    const running = this.open.filter(({ number }) => active.has(number));
    if (running.length > 0) this.notify(`waiting for ${nameShards(running)} of ${count}, submitted earlier`);
    await this.submit(this.open.filter(({ number }) => !active.has(number)));
    await this.follow();
    if (this.faults.length > 0 || this.lost.length === 0) return this.faults;
    const lost = nameShards(this.lost.toSorted((a, b) => a.number - b.number));
    throw new CalculationError(
      `${lost} of ${count} saved no frame in ${MOST_ATTEMPTS} attempts; see the logs in ${queue.folder}. ` +
        'Finished frames are kept, and the same command submits only what is missing',
    );
  }

  private async follow(): Promise<void> {
    const { store, plan, control } = this.frames;
    const missing = this.open.reduce((sum, shard) => sum + shard.missing.length, 0);
    const otherFiles = store.count() - (plan.frameCount - missing);
    const start = Date.now();
    let lastAnswer = start;
    while (this.open.length > 0) {
      const pause = Math.min(Math.max((Date.now() - start) / 20, SHORTEST_PAUSE), LONGEST_PAUSE);
      await setTimeout(pause, undefined, { signal: control.signal }).catch(() => {});
      await this.frames.reportProgress(Math.min(store.count() - otherFiles, plan.frameCount), plan.frameCount);
      const active = await this.queue.activeTasks().catch((error: unknown) => {
        if (Date.now() - lastAnswer > LONGEST_OUTAGE) throw error;
      });
      if (!active) continue;
      lastAnswer = Date.now();
      await this.settle(this.open.filter(({ number }) => !active.has(number)));
    }
  }

  /** What the store holds decides, not the job's state, which Slurm soon forgets. */
  private async settle(ended: readonly OpenShard[]): Promise<void> {
    const again: OpenShard[] = [];
    for (const shard of ended) {
      const missing = await this.frames.missing(shard.missing);
      if (missing.length < shard.missing.length) shard.attempts = 0;
      shard.missing = missing;
      if (missing.length === 0) continue;
      const faults = this.notes.read(shard).filter(({ index }) => missing.includes(index));
      if (faults.length > 0) this.faults.push(...faults);
      else if (shard.attempts >= MOST_ATTEMPTS) this.lost.push(shard);
      else again.push(shard);
    }
    this.open = this.open.filter((shard) => again.includes(shard) || !ended.includes(shard));
    if (again.length > 0) this.notify(`${nameShards(again)} ended with frames missing`);
    await this.submit(again);
  }

  private async submit(shards: readonly OpenShard[]): Promise<void> {
    if (shards.length === 0) return;
    for (const shard of shards) {
      this.notes.clear(shard);
      shard.attempts++;
    }
    const id = await this.queue.submit(shards.map(({ number }) => number));
    this.notify(`submitted ${nameShards(shards)} of ${shards[0].count} as job ${id} (${this.queue.name})`);
  }

  private notify(notice: string): void {
    this.frames.control.onNotice?.(notice);
  }
}

/** Has Slurm compute the missing frames, and returns those that failed. Aborting cancels the jobs. */
export async function computeOnSlurm(frames: SavedFrames, shards: number, queue: Queue, notes: FaultNotes) {
  try {
    return await new Follower(frames, queue, notes).run(shards);
  } catch (error) {
    const { signal } = frames.control;
    if (!signal?.aborted) throw error;
    await queue.cancel();
    throw signal.reason;
  }
}
