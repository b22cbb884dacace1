// Plain writers of trajectory formats, from their specifications. A frame is an array of x, y, z in Å.
import { seededRandom } from './spheres.js';

type Frames = readonly number[][];

/** Coordinates with two decimals, which every format holds. Some are wide enough to touch in text. */
export function randomFrames(frameCount: number, atomCount: number): number[][] {
  const random = seededRandom(atomCount);
  const frame = () => Array.from({ length: 3 * atomCount }, () => Math.floor(150_000 * random() - 30_000) / 100);
  return Array.from({ length: frameCount }, frame);
}

function numbers(write: string, width: number, values: readonly (number | bigint)[]): Buffer {
  const bytes = Buffer.alloc(width * values.length);
  for (const [index, value] of values.entries()) bytes[write](value, width * index);
  return bytes;
}
const ints = (...values: number[]) => numbers('writeInt32BE', 4, values);
const longs = (...values: number[]) => numbers('writeBigInt64BE', 8, values.map(BigInt));
const reals = (width: number, values: readonly number[]) =>
  numbers(width === 4 ? 'writeFloatBE' : 'writeDoubleBE', width, values);
const pad = (bytes: Buffer) => Buffer.concat([bytes], 4 * Math.ceil(bytes.length / 4));
const inNm = (values: readonly number[]) => values.map((value) => value / 10);

const columns = (values: readonly number[], width: number, decimals: number) =>
  values.map((value) => value.toFixed(decimals).padStart(width)).join('');

function rows(values: readonly number[], perRow: number, width: number, decimals: number): string {
  const row = (index: number) => `${columns(values.slice(index * perRow, (index + 1) * perRow), width, decimals)}\n`;
  return Array.from({ length: Math.ceil(values.length / perRow) }, (_, index) => row(index)).join('');
}

export const mdcrd = (frames: Frames, box: number[] = [], header = '') =>
  `title\n${frames.map((frame) => header + rows(frame, 10, 8, 3) + rows(box, 10, 8, 3)).join('')}`;

export const inpcrd = (frame: number[], ...more: number[][]) =>
  `title\n${frame.length / 3}  0.1000000E+02\n${[frame, ...more].map((part) => rows(part, 6, 12, 7)).join('')}`;

const atomRows = (frame: number[], row: (serial: string, point: number[]) => string) =>
  Array.from({ length: frame.length / 3 }, (_, i) => row(`${i + 1}`.padStart(5), frame.slice(3 * i, 3 * i + 3))).join(
    '',
  );

export function pdb(frames: Frames, cell: number[], [open, close] = ['MODEL        1\n', 'TER\nENDMDL\n']): string {
  const crystal = `CRYST1${columns(cell.slice(0, 3), 9, 3)}${columns(cell.slice(3), 7, 2)} P 1           1\n`;
  const atom = (serial: string, point: number[]) =>
    `ATOM  ${serial}  CA  ALA A   1    ${columns(point, 8, 3)}  1.00  0.00\n`;
  return frames.map((frame) => crystal + open + atomRows(frame, atom) + close).join('');
}

export function gro(frames: Frames, box: readonly number[], decimals = 3): string {
  const atom = (serial: string, point: number[]) =>
    `    1ALA     CA${serial}${columns(inNm(point), decimals + 5, decimals)}${columns([0.1, -10.2, 3], decimals + 5, decimals + 1)}\n`;
  const last = columns(inNm([0, 4, 8, 1, 2, 3, 5, 6, 7].map((index) => box[index])), 10, 5);
  return frames.map((frame) => `title\n${frame.length / 3}\n${atomRows(frame, atom)}${last}\n`).join('');
}

/** Each frame is followed by one that holds only velocities. */
export function trr(frames: Frames, box: readonly number[], width = 4): Buffer {
  const record = (frame: number[], hasPositions: boolean) => {
    const size = frame.length * width;
    const sizes = [0, 0, 9 * width, 9 * width, 0, 0, 0, hasPositions ? size : 0, size, 0, frame.length / 3, 0, 0];
    const values = [0, 0, ...inNm(box), ...box, ...(hasPositions ? inNm(frame) : []), ...frame];
    return [ints(1993, 13, 12), Buffer.from('GMX_trn_file'), ints(...sizes), reals(width, values)];
  };
  return Buffer.concat(frames.flatMap((frame) => [...record(frame, true), ...record(frame, false)]));
}

/** Packs every atom in full. Runs of small steps are checked against files from GROMACS and MDAnalysis. */
export function xtc(frames: Frames, box: readonly number[], { magic = 1995, precision = 1000 } = {}): Buffer {
  const record = (frame: number[]) => {
    const count = frame.length / 3;
    const head = [ints(magic, count, 0, 0), reals(4, inNm(box)), ints(count)];
    if (count <= 9) return [...head, reals(4, inNm(frame))];
    const values = inNm(frame).map((value) => Math.round(value * precision));
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const range = BigInt(high - low + 1);
    const size = (range ** 3n).toString(2).length;
    const bits = atomRows(values, (_, point) => {
      const packed = point.reduce((sum, value) => sum * range + BigInt(value - low), 0n);
      const byte = (i: number) =>
        ((packed >> BigInt(8 * i)) & 255n).toString(2).padStart(Math.min(8, size - 8 * i), '0');
      return `${Array.from({ length: Math.ceil(size / 8) }, (_, i) => byte(i)).join('')}0`;
    });
    const bytes = Buffer.from((bits.match(/.{1,8}/g) ?? []).map((byte) => Number.parseInt(byte.padEnd(8, '0'), 2)));
    const length = (magic === 1995 ? ints : longs)(bytes.length);
    return [...head, reals(4, [precision]), ints(low, low, low, high, high, high, 9), length, pad(bytes)];
  };
  return Buffer.concat(frames.flatMap(record));
}

/** The header's count of frames is always wrong. `free` lists the atoms that move, from 0. */
export function dcd(
  frames: Frames,
  { cell = [] as number[], little = true, marker = 4, version = 24, free = [] as number[] },
) {
  const ordered = (bytes: Buffer, width = 4) => (little ? (width === 4 ? bytes.swap32() : bytes.swap64()) : bytes);
  const record = (...parts: Buffer[]) => {
    const length = ordered((marker === 4 ? ints : longs)(Buffer.concat(parts).length), marker);
    return [length, ...parts, length];
  };
  const count = frames[0].length / 3;
  const all = Array.from({ length: count }, (_, atom) => atom);
  const control = Object.assign(Array(20).fill(0), {
    0: 99,
    8: free.length && count - free.length,
    10: cell.length && 1,
    19: version,
  });
  return Buffer.concat([
    ...record(Buffer.from('CORD'), ordered(ints(...control))),
    ...record(ordered(ints(1)), Buffer.alloc(80, ' ')),
    ...record(ordered(ints(count))),
    ...(free.length > 0 ? record(ordered(ints(...free.map((atom) => atom + 1)))) : []),
    ...frames.flatMap((frame, index) => [
      ...(cell.length > 0 ? record(ordered(reals(8, cell), 8)) : []),
      ...[0, 1, 2].flatMap((axis) =>
        record(
          ordered(
            reals(
              4,
              (index > 0 && free.length > 0 ? free : all).map((atom) => frame[3 * atom + axis]),
            ),
          ),
        ),
      ),
    ]),
  ]);
}

/** A restart holds one frame, in doubles and outside the records. */
export function netcdf(
  frames: Frames,
  cell: number[],
  { version = 2, scale = 1, restart = false, stated = frames.length } = {},
) {
  const counts = version === 5 ? longs : ints;
  const text = (name: string) => [counts(name.length), pad(Buffer.from(name))];
  const list = (tag: number, items: Buffer[][]) => [ints(items.length && tag), counts(items.length), ...items.flat()];
  const width = restart ? 8 : 4;
  const record = (frame: number[]) => [
    reals(
      width,
      frame.map((value) => value / scale),
    ),
    reals(8, cell.slice(0, 3)),
    reals(8, cell.slice(3)),
  ];
  const header = (start: number) => {
    const sizes = record(frames[0]).map(({ length }) => length);
    const variables = ['coordinates', 'cell_lengths', 'cell_angles'].map((name, index) => {
      const shape = [...(restart ? [] : [0]), ...(index === 0 ? [1, 2] : [2])];
      const attributes = index === 0 ? [[...text('scale_factor'), ints(5), counts(1), reals(4, [scale])]] : [];
      const offset = (version === 1 ? ints : longs)(sizes.slice(0, index).reduce((sum, size) => sum + size, start));
      const type = ints(index === 0 && !restart ? 5 : 6);
      return [
        ...text(name),
        counts(shape.length, ...shape),
        ...list(12, attributes),
        type,
        counts(sizes[index]),
        offset,
      ];
    });
    const dimensions = Object.entries({ frame: 0, atom: frames[0].length / 3, spatial: 3 });
    return Buffer.concat([
      Buffer.from([...Buffer.from('CDF'), version]),
      counts(restart ? 0 : stated),
      ...list(
        10,
        dimensions.map(([name, length]) => [...text(name), counts(length)]),
      ),
      ...list(12, [[...text('Conventions'), ints(2), ...text('AMBER')]]),
      ...list(11, variables),
    ]);
  };
  return Buffer.concat([header(header(0).length), ...frames.flatMap(record)]);
}
