// An mdcrd file states neither its atoms nor whether it has a box. Both show in where its short lines fall.
import { NumberCollector } from './fixed-numbers.js';
import { countMismatch, type Expectation, FrameFault } from './frames.js';
import { type Line, scanLines, startsWith, textOf } from './scan-lines.js';
import type { ByteSource } from './trajectory.js';

export const MDCRD_FORMAT = { width: 8, decimals: 3 };
export const NUMBERS_PER_LINE = 10;

/** How far a short line is sought, unless the topology's frames are longer: a frame of 600,000 atoms. */
const SEARCHED_BYTES = 15e6;
const REPLICA_HEADERS = ['REMD', 'HREMD', 'RXSGLD'];

export interface MdcrdLayout {
  readonly atomCount: number;
  /** Numbers in the line that ends each frame: 0, 3 lengths, or 6 with the angles. */
  readonly boxSize: number;
  /** The offset after the title. */
  readonly start: number;
  readonly title: string;
}

/** Blank lines, the headers of replica exchange, and the title again where files were joined. */
export function isFiller(line: Line, title: string): boolean {
  if (line.end === line.start) return true;
  const isLetter = line.bytes[line.start] > 64;
  return isLetter && (REPLICA_HEADERS.some((word) => startsWith(line, word)) || textOf(line) === title);
}

/** Counts the numbers of a line. One that fills all ten columns is not read. */
export function countNumbers(line: Line): number {
  const { bytes, start, end } = line;
  const isFull = end - start === 80 && bytes[start + 4] === 46 && bytes[start + 76] === 46;
  return isFull ? NUMBERS_PER_LINE : new NumberCollector(MDCRD_FORMAT).add(line);
}

export const isNumberLine = (text: string) => /^\s*(?:(?:-?\d*\.\d{3}|\*{8}|NaN)\s*){3}/.test(text);

const isBox = (count: number | undefined): count is number => count === 3 || count === 6;

export async function findMdcrdLayout(source: ByteSource, { atomCounts, cell }: Expectation): Promise<MdcrdLayout> {
  let [start, title, fullLines] = [0, '', 0];
  // The counts of the first short line and of the line after it.
  const ending: number[] = [];
  let isWhollySeen = true;
  const limit = Math.max(SEARCHED_BYTES, 60 * Math.max(...atomCounts));
  await scanLines(source, [0, source.size], (line) => {
    if (line.offset === 0 && !isNumberLine(textOf(line))) [start, title] = [line.next, textOf(line)];
    else if (!isFiller(line, title)) {
      const count = countNumbers(line);
      if (ending.length > 0 || count !== NUMBERS_PER_LINE) ending.push(count);
      else fullLines++;
    }
    isWhollySeen = line.next === source.size;
    return ending.length === 2 || line.next > limit;
  });

  const [short, after] = ending as (number | undefined)[];
  const inFullLines = NUMBERS_PER_LINE * fullLines;
  const seen = inFullLines + (short ?? 0);
  const layouts: { atomCount: number; boxSize: number }[] = [];
  if (short !== undefined) {
    // Frames of one or two atoms look like a box, so there the topology decides.
    const hasBox = isBox(after) && (fullLines > 0 || after !== short || cell !== undefined);
    if (isBox(short) && fullLines > 0 && !hasBox) layouts.push({ atomCount: inFullLines / 3, boxSize: short });
    layouts.push({ atomCount: seen / 3, boxSize: hasBox ? after : 0 });
  }
  for (const atomCount of atomCounts) {
    const layout = layouts.find((each) => each.atomCount === atomCount);
    if (layout) return { ...layout, start, title };
  }

  // Without a box, a multiple of ten atoms fills every line, unless the file is cut off in one.
  const isEndless = after === undefined && !(isWhollySeen && short !== undefined && (await endsInLineFeed(source)));
  const filling = isEndless ? atomCounts.filter((count) => count % 10 === 0 && 3 * count <= seen) : [];
  const atomCount = filling.find((count) => isWhollySeen && seen % (3 * count) === 0) ?? filling.at(0);
  if (atomCount !== undefined) return { atomCount, boxSize: 0, start, title };

  const found = layouts.find((layout) => Number.isInteger(layout.atomCount))?.atomCount;
  const larger = atomCounts.find((count) => 3 * count > seen);
  const isOneWholeFrame = found !== undefined && !isEndless;
  if (after === undefined && larger !== undefined && !isOneWholeFrame) {
    return { atomCount: larger, boxSize: 0, start, title };
  }
  if (isOneWholeFrame) {
    const doubt = after === undefined && larger !== undefined ? '. Or else the file is truncated' : '';
    throw new FrameFault(countMismatch(found, atomCounts) + doubt);
  }
  const shown = isEndless
    ? 'no line is short, so its atoms are a multiple of ten'
    : `a line after ${inFullLines} coordinates holds ${short} numbers`;
  throw new FrameFault(
    `${shown}, which does not fit the topology's ${atomCounts.join(' or ')} atoms. The file is of another system, or damaged`,
  );
}

const endsInLineFeed = async (source: ByteSource) => (await source.read(source.size - 1, 1))[0] === 10;
