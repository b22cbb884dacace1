/** What a worker thread needs in order to join the pool. */
export interface WorkerSetup {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  /** From 1; the caller's thread is 0. */
  readonly thread: number;
}

/** What a worker does with its `setup`, as source text so that it survives bundling. */
export const WORKER_LOOP = `
const { module: kernels, memory, thread } = setup;
const { serveTasks, abandonTask, postedCounter } = new WebAssembly.Instance(kernels, { env: { memory } }).exports;
// Takes note of any growth since this thread began to start.
memory.grow(0);
const posted = new Int32Array(memory.buffer, postedCounter(), 1);
for (;;) try { Atomics.wait(posted, 0, serveTasks(thread)); } catch { abandonTask(); }`;

/** What the host offers. */
export interface Platform {
  readonly cores: number;
  /** Bytes that the process may still take. */
  availableMemory(): number;
  decodeBase64(text: string): Uint8Array<ArrayBuffer>;
  /** Absent where there are no threads: every kernel then runs on the caller's. */
  startWorker?(setup: WorkerSetup): void;
}

let current: Platform = {
  cores: 1,
  availableMemory: () => Number.POSITIVE_INFINITY,
  decodeBase64: (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)),
};

export const platform = (): Platform => current;

export function setPlatform(next: Platform): void {
  current = next;
}
