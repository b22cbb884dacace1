import { CalculationError } from '../core/errors.js';
import { Arena } from './arena.js';
import { MODULE_BASE64, type SerialKernels } from './generated/module.js';
import { platform } from './platform.js';

type Exports = Record<keyof SerialKernels, (...args: number[]) => number>;

// What `finishTasks` returns.
const BUSY = -1;
const TRAPPED = 1;

/** Threads that a job gets at once. Each further one must be earned, since it costs megabytes and milliseconds. */
const FIRST_THREADS = 4;
/** ms of parallel work that earn one more thread. */
const WORK_PER_THREAD = 15;

/** The compiled kernels, their memory and the worker pool. A process has one. */
export class Runtime {
  /** Where a parallel kernel's arguments go before `run`. */
  readonly arguments: Float64Array;
  private readonly posted: Int32Array;
  private readonly done: Int32Array;
  private workers = 0;
  /** ms spent in parallel kernels that could have used more threads. */
  private work = 0;

  private constructor(
    private readonly module: WebAssembly.Module,
    readonly arena: Arena,
    readonly exports: Exports,
  ) {
    this.arguments = new Float64Array(arena.memory.buffer, exports.poolArguments());
    this.posted = new Int32Array(arena.memory.buffer, exports.postedCounter(), 1);
    this.done = new Int32Array(arena.memory.buffer, exports.doneCounter(), 1);
  }

  private static shared: Promise<Runtime> | undefined;

  static open(): Promise<Runtime> {
    Runtime.shared ??= Runtime.create();
    return Runtime.shared;
  }

  private static async create(): Promise<Runtime> {
    const binary = platform().decodeBase64(MODULE_BASE64);
    const arena = new Arena();
    const { module, instance } = await WebAssembly.instantiate(binary, { env: { memory: arena.memory } });
    return new Runtime(module, arena, instance.exports as Exports);
  }

  /** Starts the workers that are due, up to `threads` in all. Nothing waits for them: each takes tasks once ready. */
  startWorkers(threads: number): void {
    const due = Math.min(threads, FIRST_THREADS + Math.floor(this.work / WORK_PER_THREAD));
    while (this.workers + 1 < due) {
      platform().startWorker?.({ module: this.module, memory: this.arena.memory, thread: ++this.workers });
    }
  }

  /** Runs the tasks of one parallel kernel and returns when all have ended. */
  run(kernel: number, tasks: number, threads: number): void {
    const start = this.workers + 1 < Math.min(threads, tasks) ? performance.now() : undefined;
    this.share(kernel, tasks, threads);
    if (start === undefined) return;
    this.work += performance.now() - start;
    this.startWorkers(threads);
  }

  private share(kernel: number, tasks: number, threads: number): void {
    this.exports.postTasks(kernel, tasks, threads);
    let outcome = this.finish();
    for (; outcome === BUSY; outcome = this.finish()) {
      const done = Atomics.load(this.done, 0);
      if (done !== Atomics.load(this.posted, 0)) Atomics.wait(this.done, 0, done);
    }
    if (outcome === TRAPPED) throw new CalculationError('a numerical kernel stopped on an invalid operation');
  }

  private finish(): number {
    for (;;) {
      try {
        return this.exports.finishTasks();
      } catch (error) {
        if (!(error instanceof WebAssembly.RuntimeError)) throw error;
        this.exports.abandonTask();
      }
    }
  }
}
