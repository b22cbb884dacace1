import { numberOption } from '../core/options.js';
import { ARENA_CAPACITY, type Block } from './arena.js';
import { KERNEL_IDS, type ParallelKernels, type Records, type SerialKernels } from './generated/module.js';
import { platform } from './platform.js';
import type { KernelRecord, Pointer } from './pointers.js';
import { RecordArray, type RecordName, recordSize } from './records.js';
import { Runtime } from './runtime.js';

export const threadOptions = {
  threads: numberOption({ help: 'threads to compute on (default: all cores)', min: 1, max: 256, integer: true }),
};

interface ArrayType<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): View;
}

/** Allocates arrays that kernels can reach, runs kernels on them, and frees them together. */
export class Workspace {
  private readonly blocks: Block[] = [];
  private readonly children = new Set<Workspace>();

  private constructor(
    private readonly runtime: Runtime,
    readonly threads: number,
    private readonly parent?: Workspace,
  ) {}

  static async open(threads = platform().cores): Promise<Workspace> {
    const runtime = await Runtime.open();
    const usable = platform().startWorker ? threads : 1;
    runtime.startWorkers(usable);
    return new Workspace(runtime, usable);
  }

  /** Runs `job` in a new workspace and releases it afterwards. The result must not point into the arena. */
  static async use<Result>(
    threads: number | undefined,
    job: (workspace: Workspace) => Result | Promise<Result>,
  ): Promise<Result> {
    const workspace = await Workspace.open(threads);
    try {
      return await job(workspace);
    } finally {
      workspace.release();
    }
  }

  /** Bytes that may still be allocated. */
  get availableBytes(): number {
    const { bytesInUse, peakBytes } = this.runtime.arena;
    return Math.min(ARENA_CAPACITY, platform().availableMemory() + peakBytes) - bytesInUse;
  }

  /** A workspace that can be released early, and is released with this one at the latest. */
  child(): Workspace {
    const child = new Workspace(this.runtime, this.threads, this);
    this.children.add(child);
    return child;
  }

  /** Runs `job` with a child workspace that is released when it returns. */
  temporary<Result>(job: (scratch: Workspace) => Result): Result {
    const scratch = this.child();
    try {
      return job(scratch);
    } finally {
      scratch.release();
    }
  }

  release(): void {
    for (const child of this.children) child.release();
    for (const block of this.blocks.splice(0)) this.runtime.arena.free(block);
    this.parent?.children.delete(this);
  }

  /** A zeroed array, or a copy of the given values. */
  array<View extends Float64Array | Float32Array | Int32Array | Uint8Array>(
    type: ArrayType<View>,
    content: number | ArrayLike<number>,
  ): View {
    const length = typeof content === 'number' ? content : content.length;
    const block = this.runtime.arena.allocate(length * type.BYTES_PER_ELEMENT, this.runtime.exports.clearBytes);
    this.blocks.push(block);
    const view = new type(this.runtime.arena.memory.buffer, block.start, length);
    if (typeof content !== 'number') view.set(content);
    return view;
  }

  /** Zeroes an array. `fill` on shared memory is several times slower. */
  clear(array: ArrayBufferView): void {
    this.call('clearBytes', array, array.byteLength);
  }

  /** Memory of which each thread has `bytes` to itself; a kernel finds its share with `ownScratch`. */
  scratch(bytes: number): Uint8Array {
    // The first cache line holds the stride. A spare line between shares keeps threads off each other's lines.
    const stride = (Math.ceil(bytes / 64) + 1) * 64;
    const memory = this.array(Uint8Array, 64 + stride * this.threads);
    new DataView(memory.buffer, memory.byteOffset).setUint32(0, stride, true);
    return memory;
  }

  /** Zeroed instances of an `@unmanaged` class of the kernels. */
  records<Name extends RecordName>(name: Name, count: number): RecordArray<Name> {
    return new RecordArray(name, this.array(Uint8Array, count * recordSize(name)));
  }

  /** One instance of an `@unmanaged` class of the kernels. */
  record<Name extends RecordName>(name: Name, values: Records[Name]): KernelRecord<Name> {
    const record = this.records(name, 1);
    for (const field of record.fields) record.write(0, field, this.toNumber(values[field] as number | Pointer));
    return record.view;
  }

  /** Runs a parallel kernel once for each task from 0 to `tasks` − 1, in no set order. */
  run<Name extends keyof ParallelKernels>(name: Name, tasks: number, ...args: ParallelKernels[Name]): void {
    const values: readonly (number | Pointer)[] = args;
    for (let i = 0; i < values.length; i++) this.runtime.arguments[i] = this.toNumber(values[i]);
    this.runtime.run(KERNEL_IDS[name], tasks, this.threads);
  }

  /** Calls a serial kernel on this thread. */
  call<Name extends keyof SerialKernels>(name: Name, ...args: SerialKernels[Name]): number {
    return this.runtime.exports[name](...args.map((value) => this.toNumber(value)));
  }

  private toNumber(value: number | Pointer): number {
    if (typeof value === 'number') return value;
    if (value === null) return 0;
    // The arena's buffer is shared; its constructor is hidden in pages that are not cross-origin isolated.
    if (value.buffer instanceof ArrayBuffer) throw new TypeError('a kernel was given an array outside the arena');
    return value.byteOffset;
  }
}
