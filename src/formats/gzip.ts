import { Inflate } from 'pako';
import { InputError } from '../../core/errors.js';
import { checkInputSize, MAX_COMPRESSION_RATIO } from './limits.js';

/** Small contents are let through whatever their ratio. */
const FREE_BYTES = 2 ** 23;
const Z_BUF_ERROR = -5;

export const isGzip = (bytes: Uint8Array) => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** Refuses a gzip bomb, by the bytes unpacked and the bytes consumed so far. */
export function checkExpansion(unpacked: number, packed: number, file: string): void {
  if (unpacked <= FREE_BYTES || unpacked <= MAX_COMPRESSION_RATIO * packed) return;
  throw new InputError(`the gzip data expand more than the limit of ${MAX_COMPRESSION_RATIO} times`, { file });
}

/** Unpacks all members of a gzip file, checks their sums, and stops as soon as a limit on size is passed. */
export function gunzip(bytes: Uint8Array, file: string): Uint8Array {
  const inflater = new Inflate();
  const keep = inflater.onData.bind(inflater);
  let input = { next_in: 0 };
  let size = 0;
  inflater.onStart = (stream) => {
    input = stream;
  };
  inflater.onData = (chunk) => {
    size += chunk.length;
    checkInputSize(size, file);
    checkExpansion(size, input.next_in, file);
    keep(chunk);
  };
  if (inflater.push(bytes, true)) return inflater.result;
  if (inflater.err === Z_BUF_ERROR) throw new InputError('the file is truncated: its gzip data stop early', { file });
  throw new InputError(`the gzip data are damaged (${inflater.msg})`, { file });
}
