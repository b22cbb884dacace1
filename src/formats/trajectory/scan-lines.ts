import { MAX_LINE_LENGTH } from '../limits.js';
import { FrameFault } from './frames.js';
import type { ByteSource } from './trajectory.js';

const LINE_FEED = 10;
const CHUNK_BYTES = 2 ** 18;

/** The current line of a scan. The object is reused for the next line. */
export interface Line {
  bytes: Uint8Array;
  /** The line is `bytes` from `start` up to `end`, without the blanks that end it. */
  start: number;
  end: number;
  /** Where it starts in the source, and where the next line does. */
  offset: number;
  next: number;
  /** Whether the source stops in it, without a line end. */
  unterminated: boolean;
}

const decoder = new TextDecoder();

export const textOf = ({ bytes, start, end }: Line) => decoder.decode(bytes.subarray(start, end));

export function startsWith({ bytes, start, end }: Line, word: string): boolean {
  for (let i = 0; i < word.length; i++) if (bytes[start + i] !== word.charCodeAt(i)) return false;
  return end - start >= word.length;
}

/** Shows `visit` the lines between two offsets, a chunk in memory at a time, until it returns true. */
export async function scanLines(
  source: ByteSource,
  [from, to]: readonly [number, number],
  visit: (line: Line) => boolean,
): Promise<void> {
  const line: Line = { bytes: new Uint8Array(), start: 0, end: 0, offset: 0, next: from, unterminated: false };
  while (line.next < to) {
    const base = line.next;
    const bytes = await source.read(base, Math.min(CHUNK_BYTES, to - base));
    const isLast = bytes.length < CHUNK_BYTES || base + bytes.length === to;
    line.bytes = bytes;
    for (let start = 0; start < bytes.length; start = line.next - base) {
      const feed = bytes.indexOf(LINE_FEED, start);
      let end = feed < 0 ? bytes.length : feed;
      if (end - start > MAX_LINE_LENGTH) {
        throw new FrameFault(`the file is damaged at byte ${base + start}: no line ends there`);
      }
      if (feed < 0 && !isLast) break;
      line.unterminated = feed < 0;
      line.offset = base + start;
      line.next = base + Math.min(end + 1, bytes.length);
      while (end > start && bytes[end - 1] <= 32) end--;
      line.start = start;
      line.end = end;
      if (visit(line)) return;
    }
    if (isLast) return;
  }
}
