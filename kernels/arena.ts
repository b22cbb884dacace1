import { CalculationError } from '../core/errors.js';

const PAGE = 65536;
const MAX_PAGES = 65536;
/** Pages below the arena: the module's constants and the pool's control block. */
const RESERVED_PAGES = 4;
/** Enough for a small protein, so that memory does not grow while the workers start. Untouched pages cost nothing. */
const INITIAL_PAGES = 1024;
const CACHE_LINE = 64;

/** A WebAssembly module addresses 4 GiB. */
export const ARENA_CAPACITY = (MAX_PAGES - RESERVED_PAGES - 1) * PAGE;

export interface Block {
  readonly start: number;
  readonly end: number;
}

/** A first-fit allocator over the one memory that all threads share. */
export class Arena {
  readonly memory = new WebAssembly.Memory({ initial: INITIAL_PAGES, maximum: MAX_PAGES, shared: true });
  /** Blocks in use, by address. */
  private readonly blocks: Block[] = [];
  /** Memory above this address was never handed out: it is zero, and costs nothing until it is touched. */
  private highWater = RESERVED_PAGES * PAGE;

  get bytesInUse(): number {
    return this.blocks.reduce((sum, block) => sum + block.end - block.start, 0);
  }

  /** The most that was ever in use, with the gaps between blocks. */
  get peakBytes(): number {
    return this.highWater - RESERVED_PAGES * PAGE;
  }

  /**
   * A block that starts on a cache line, zeroed by `clear` where it was used before. One spare line follows, so SIMD
   * loops may overrun the end.
   */
  allocate(bytes: number, clear: (start: number, bytes: number) => void): Block {
    const size = (Math.ceil(bytes / CACHE_LINE) + 1) * CACHE_LINE;
    let start = RESERVED_PAGES * PAGE;
    let index = 0;
    while (index < this.blocks.length && this.blocks[index].start - start < size) start = this.blocks[index++].end;
    const block = { start, end: start + size };
    this.reserve(block.end);
    clear(start, Math.min(size, this.highWater - start));
    this.highWater = Math.max(this.highWater, block.end);
    this.blocks.splice(index, 0, block);
    return block;
  }

  free(block: Block): void {
    const index = this.blocks.indexOf(block);
    if (index >= 0) this.blocks.splice(index, 1);
  }

  private reserve(end: number): void {
    const pages = this.memory.buffer.byteLength / PAGE;
    const needed = Math.ceil(end / PAGE);
    if (needed <= pages) return;
    const shortage = () => new CalculationError(`not enough memory: ${Math.ceil(end / 2 ** 20)} MiB could not be had`);
    if (!(needed < MAX_PAGES)) throw shortage();
    try {
      // Growing interrupts every thread, so it is done in large steps.
      this.memory.grow(Math.min(Math.max(needed, 2 * pages), MAX_PAGES - 1) - pages);
    } catch {
      throw shortage();
    }
  }
}
