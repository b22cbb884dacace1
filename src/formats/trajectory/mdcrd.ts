// Amber's text trajectory: a title, then for each frame ten numbers a line, and perhaps a line with the box.
import { NumberCollector } from './fixed-numbers.js';
import { boxOfNumbers, cutOff, type Expectation, FrameFault, type Frames, faultOf } from './frames.js';
import {
  countNumbers,
  findMdcrdLayout,
  isFiller,
  MDCRD_FORMAT,
  type MdcrdLayout,
  NUMBERS_PER_LINE,
} from './mdcrd-layout.js';
import { type Line, scanLines } from './scan-lines.js';
import type { ByteSource } from './trajectory.js';

/**
 * Walks through whole frames and checks the length of each line, which `count` gives. `onFrame` gets the offset at
 * which a frame ends, and stops the walk by returning true.
 */
async function walkFrames(
  source: ByteSource,
  { atomCount, boxSize, title }: MdcrdLayout,
  range: readonly [number, number],
  count: (line: Line) => number,
  onFrame: (end: number) => boolean,
): Promise<void> {
  const coordinates = 3 * atomCount;
  const total = coordinates + boxSize;
  let seen = 0;
  await scanLines(source, range, (line) => {
    if (line.end === line.start || (seen === 0 && isFiller(line, title))) return false;
    const expected = seen < coordinates ? Math.min(NUMBERS_PER_LINE, coordinates - seen) : boxSize;
    const found = count(line);
    if (line.unterminated) {
      const last = new NumberCollector(MDCRD_FORMAT);
      const whole = last.add(line) - Number(last.isLastShort);
      if (whole < expected) throw new FrameFault(cutOff(seen + whole, total, 'numbers'));
    }
    if (found !== expected) {
      const place = seen < coordinates ? `the line with atom ${Math.floor(seen / 3) + 1}` : 'the line of the box';
      const cause = `${place} holds ${found} numbers, not the ${expected} of a frame of ${atomCount} atoms`;
      throw new FrameFault(`${cause}; the file is truncated or damaged, or joins different systems`);
    }
    seen = (seen + found) % total;
    return seen === 0 && onFrame(line.next);
  });
  if (seen > 0) throw new FrameFault(cutOff(seen, total, 'numbers'));
}

/** Where the frames start and end. If the first and last take equal room, the others are not looked at. */
async function indexFrames(source: ByteSource, layout: MdcrdLayout) {
  const { start } = layout;
  const findEnds = async (from: number, most: number) => {
    const ends: number[] = [];
    const walk = walkFrames(source, layout, [from, source.size], countNumbers, (end) => ends.push(end) === most);
    return { damage: await faultOf(walk), ends };
  };
  const stride = (await findEnds(start, 1)).ends[0] - start;
  const frameCount = (source.size - start) / stride;
  if (Number.isInteger(frameCount)) {
    const [before] = await source.read(source.size - stride - 1, 1);
    const { ends } = await findEnds(source.size - stride, 1);
    if (before === 10 && ends[0] === source.size) {
      return { frameCount, offsetOf: (index: number) => start + index * stride };
    }
  }
  const { ends, damage } = await findEnds(start, Number.POSITIVE_INFINITY);
  return { frameCount: ends.length, damage, offsetOf: (index: number) => (index === 0 ? start : ends[index - 1]) };
}

export async function openMdcrd(source: ByteSource, expectation: Expectation): Promise<Frames> {
  const layout = await findMdcrdLayout(source, expectation);
  const { atomCount, boxSize } = layout;
  const { frameCount, damage, offsetOf } = await indexFrames(source, layout);
  return {
    atomCount,
    frameCount,
    damage,
    async read(index) {
      const numbers = new NumberCollector(MDCRD_FORMAT, new Float64Array(3 * atomCount + boxSize));
      const { values } = numbers;
      const collect = (line: Line) => numbers.add(line);
      await walkFrames(source, layout, [offsetOf(index), offsetOf(index + 1)], collect, () => true);
      if (numbers.count < values.length) throw new FrameFault(cutOff(numbers.count, values.length, 'numbers'));
      numbers.check(atomCount);
      const box = boxSize > 0 ? boxOfNumbers(values.subarray(3 * atomCount), expectation.cell) : undefined;
      return { positions: values.slice(0, 3 * atomCount), box };
    },
  };
}
