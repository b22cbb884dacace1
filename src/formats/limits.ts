import { InputError } from '../../core/errors.js';

/** Largest input, before and after decompression: about three million atoms as PDB. */
export const MAX_INPUT_BYTES = 256 * 2 ** 20;

/** Structure files compress about five times; data that expand far more are a gzip bomb. */
export const MAX_COMPRESSION_RATIO = 200;

/** Longest line of a format that has one record a line. */
export const MAX_LINE_LENGTH = 10_000;

/** Most atoms in one model, alternate locations included. */
export const MAX_ATOMS = 5_000_000;

export function checkInputSize(bytes: number, file: string): void {
  if (bytes <= MAX_INPUT_BYTES) return;
  throw new InputError(`the content is larger than the limit of ${MAX_INPUT_BYTES / 2 ** 20} MiB`, { file });
}
