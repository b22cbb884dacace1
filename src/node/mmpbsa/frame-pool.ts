import { Worker } from 'node:worker_threads';
import type { FrameRecord } from '../../workflows/mmpbsa/frame-calculator.js';
import { nodePlatform } from '../platform.js';
import { workerModules } from './installation.js';
import { errorOf, type Fault, type Positions, type Reply, type WorkerSetup } from './worker-messages.js';

const WORKER_SOURCE = "for (const name of require('node:worker_threads').workerData.modules) require(name);";

/** Bytes that a worker takes outside its arena, with its copy of the job. */
const WORKER_BYTES = 64 * 2 ** 20;
/** The least arena that is worth a worker. */
const ARENA_BYTES = 64 * 2 ** 20;

class FrameWorker {
  private readonly worker: Worker;
  private waiting?: (reply: Reply) => void;
  private end?: Reply;

  constructor(setup: WorkerSetup) {
    const workerData = { modules: workerModules(), setup };
    this.worker = new Worker(WORKER_SOURCE, { eval: true, workerData, execArgv: [] })
      .on('message', (reply: Reply) => this.waiting?.(reply))
      .on('error', (error) => this.ended(`a worker thread stopped: ${error.message}`))
      .on('exit', () => this.ended('a worker thread stopped'));
  }

  ask(positions: Positions): Promise<Reply> {
    return new Promise((resolve) => {
      this.waiting = resolve;
      if (this.end) resolve(this.end);
      else this.worker.postMessage(positions);
    });
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }

  private ended(message: string): void {
    this.end ??= { fault: { isInput: false, message }, isGeneral: true };
    this.waiting?.(this.end);
  }
}

export interface PoolOptions {
  readonly threads?: number;
  /** Bytes for all workers together; by default what the process may still take. */
  readonly memory?: number;
  readonly signal?: AbortSignal;
}

export interface Task {
  readonly positions: Positions;
  finish(record: FrameRecord): void | Promise<void>;
  fail(fault: Fault): void;
}

const isShortage = ({ message }: Fault) => message.includes('not enough memory');

/** The kernel threads of each worker. */
export function shareThreads(threads: number, workers: number): number[] {
  return Array.from({ length: workers }, (_, worker) => Math.ceil((threads - worker) / workers));
}

/** Runs tasks until there are no more, or until a worker's share of memory proves too small. Returns those left over. */
async function runRound(
  setups: readonly WorkerSetup[],
  next: () => Promise<Task | undefined>,
  signal: AbortSignal | undefined,
): Promise<Task[]> {
  const workers: FrameWorker[] = [];
  const leftOver: Task[] = [];
  const errors: unknown[] = [];
  const closeAll = () => Promise.all(workers.map((worker) => worker.close()));

  async function serve(setup: WorkerSetup): Promise<void> {
    const worker = new FrameWorker(setup);
    workers.push(worker);
    while (leftOver.length + errors.length === 0) {
      const task = await next();
      if (!task) return;
      const reply = await worker.ask(task.positions);
      if ('record' in reply) await task.finish(reply.record);
      else if (setups.length > 1 && isShortage(reply.fault)) leftOver.push(task);
      else if (reply.isGeneral) throw errorOf(reply.fault);
      else task.fail(reply.fault);
    }
  }

  signal?.throwIfAborted();
  signal?.addEventListener('abort', closeAll);
  await Promise.all(setups.map((setup) => serve(setup).catch((error: unknown) => errors.push(error))));
  signal?.removeEventListener('abort', closeAll);
  await closeAll();
  signal?.throwIfAborted();
  if (errors.length > 0) throw errors[0];
  return leftOver;
}

/**
 * Computes frames side by side, drawing each task only when a worker is free. Each worker gets an equal share of the
 * memory. A grid that would not fit is refused before it is allocated, and half as many workers then go on. Threads for
 * which there is no frame or no memory serve the kernels.
 */
export async function runTasks(
  job: WorkerSetup['job'],
  tasks: AsyncIterator<Task> | Iterator<Task>,
  { threads = nodePlatform.cores, memory = nodePlatform.availableMemory(), signal }: PoolOptions,
): Promise<void> {
  const draw = async (): Promise<Task | undefined> => (await tasks.next()).value;
  const mostWorkers = Math.max(1, Math.min(threads, Math.floor(memory / (WORKER_BYTES + ARENA_BYTES))));
  const drawn: Task[] = [];
  while (drawn.length < mostWorkers) {
    const task = await draw();
    if (!task) break;
    drawn.push(task);
  }
  for (let workers = drawn.length; drawn.length > 0; workers = Math.ceil(workers / 2)) {
    const share = Math.max(ARENA_BYTES, memory / workers - WORKER_BYTES);
    const setups = shareThreads(threads, workers).map((own) => ({ job, threads: own, memory: share }));
    drawn.unshift(...(await runRound(setups, async () => drawn.shift() ?? draw(), signal)));
  }
}
