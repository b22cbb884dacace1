import type { InputError } from '../../../core/errors.js';

/** Bytes that can be read in any order, so that a file need not fit in memory. */
export interface ByteSource {
  /** For messages. */
  readonly name: string;
  readonly size: number;
  /** Why the bytes stop early, if that is known, as for a compressed file that was cut off. */
  readonly truncation?: string;
  /** Gives fewer bytes only at the end of the source. */
  read(offset: number, length: number): Promise<Uint8Array>;
}

export interface Snapshot {
  /** x, y, z of each atom in turn, Å. */
  readonly positions: Float64Array;
  /** x, y, z of each of the three edges of the periodic cell in turn, Å. */
  readonly box?: Float64Array;
}

/** Frames that are read one at a time, in any order. */
export interface Trajectory {
  readonly name: string;
  readonly atomCount: number;
  /** Whole frames, up to any damage. */
  readonly frameCount: number;
  /** Why what follows those frames cannot be read. */
  readonly damage?: InputError;
  /** `index` counts from 0; messages count from 1. */
  read(index: number): Promise<Snapshot>;
}
