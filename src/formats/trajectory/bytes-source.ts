import { gunzip, isGzip } from '../gzip.js';
import type { ByteSource } from './trajectory.js';

/** A file that is already in memory, gzipped or not. */
export function bytesSource(name: string, content: Uint8Array): ByteSource {
  const bytes = isGzip(content) ? gunzip(content, name) : content;
  return { name, size: bytes.length, read: async (offset, length) => bytes.subarray(offset, offset + length) };
}
