// Amber's coordinate and restart files: a title, the atom count, coordinates, and optionally velocities and the cell.
import { NumberCollector } from './fixed-numbers.js';
import { boxOfNumbers, cutOff, type Expectation, type Frames } from './frames.js';
import { scanLines, textOf } from './scan-lines.js';
import type { ByteSource } from './trajectory.js';

const FORMAT = { width: 12, decimals: 7 };

export async function openInpcrd(source: ByteSource, { cell }: Expectation): Promise<Frames> {
  let [lines, atomCount, start] = [0, 0, 0];
  await scanLines(source, [0, source.size], (line) => {
    [atomCount, start] = [Number.parseInt(textOf(line), 10), line.next];
    return ++lines === 2;
  });
  const needed = 3 * atomCount;
  // A number takes two bytes at least, so a wild count reserves no more than the file could fill.
  const room = Math.min(2 * needed + 6, Math.ceil(source.size / 2));
  const [numbers, coordinates] = [room, Math.min(needed, room)].map(
    (length) => new NumberCollector(FORMAT, new Float64Array(length)),
  );
  let isCut = false;
  await scanLines(source, [start, source.size], (line) => {
    if (coordinates.count < needed) coordinates.add(line, line.start, needed - coordinates.count);
    numbers.add(line);
    isCut = line.unterminated && numbers.isLastShort;
    return false;
  });

  const { count } = numbers;
  // Two atoms' velocities take as much room as a cell, so there the topology decides.
  const sizes = cell ? [6, 3, 0] : [0, 6, 3];
  const boxSize = sizes.find((size) => count === needed + size || count === 2 * needed + size);
  let damage: string | undefined;
  if (count < needed) damage = cutOff(count, needed, 'coordinates');
  else if (isCut) damage = 'the file is truncated: it ends within a number';
  else if (boxSize === undefined) {
    damage = `the file is truncated or damaged: its ${count} numbers do not fit the ${atomCount} atoms that it states`;
  }
  return {
    atomCount,
    frameCount: damage ? 0 : 1,
    damage,
    async read() {
      coordinates.check(atomCount);
      const box = boxSize ? boxOfNumbers(numbers.values.subarray(count - boxSize, count), cell) : undefined;
      return { positions: coordinates.values.slice(), box };
    },
  };
}
