// The models of a PDB file as frames. Every atom record counts, in the order of the file.
import { InputError } from '../../../core/errors.js';
import { Cursor, splitFields } from '../lines.js';
import { parsePdbAtom } from '../pdb-atom.js';
import { NumberCollector } from './fixed-numbers.js';
import { boxOfNumbers, countChanged, cutOff, FrameFault, type Frames, faultOf } from './frames.js';
import { type Line, scanLines, startsWith, textOf } from './scan-lines.js';
import type { ByteSource } from './trajectory.js';

const FORMAT = { width: 8, decimals: 3 };
const [X_COLUMN, END_COLUMN] = [30, 54];
const POINT = 46;

const isAtom = (line: Line) => startsWith(line, 'ATOM') || startsWith(line, 'HETATM');
const isBoundary = (line: Line) => startsWith(line, 'MODEL') || /^END(?:MDL|\s|$)/.test(textOf(line));

function addAtom(line: Line, numbers: NumberCollector, file: string): void {
  const { bytes, start, end } = line;
  const x = start + X_COLUMN;
  const hasColumns =
    end - start >= END_COLUMN && bytes[x + 4] === POINT && bytes[x + 12] === POINT && bytes[x + 20] === POINT;
  const before = numbers.count;
  if (hasColumns && !(end - start > END_COLUMN && bytes[start + END_COLUMN] > 32)) numbers.add(line, x, 3);
  else {
    try {
      const fields = new TextEncoder().encode(
        parsePdbAtom(textOf(line), new Cursor(file)).numbers.slice(0, 3).join(' '),
      );
      numbers.add({ ...line, bytes: fields, start: 0, end: fields.length }, 0, 3);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  if (numbers.count !== before + 3)
    throw new FrameFault(`the record of atom ${before / 3 + 1} lacks three coordinates`);
}

export async function openPdbModels(source: ByteSource): Promise<Frames> {
  const [starts, ends, cellOffsets]: number[][] = [[], [], []];
  // A CRYST1 record holds until the next one.
  let [atomCount, atoms, start, cellOffset] = [0, 0, 0, -1];
  let isModelOpen = false;
  const endFrame = (end: number) => {
    atomCount ||= atoms;
    if (atoms !== atomCount) throw new FrameFault(countChanged(atoms, atomCount));
    starts.push(start);
    ends.push(end);
    cellOffsets.push(cellOffset);
    atoms = 0;
  };
  const index = async () => {
    let isCut = false;
    await scanLines(source, [0, source.size], (line) => {
      if (isAtom(line)) {
        isCut = line.unterminated && line.end - line.start < END_COLUMN;
        if (atoms === 0) start = line.offset;
        if (!isCut) atoms++;
      } else if (startsWith(line, 'CRYST1')) {
        if (atoms > 0 && atoms === atomCount) endFrame(line.offset);
        cellOffset = line.offset;
      } else if (isBoundary(line)) {
        if (atoms > 0) endFrame(line.offset);
        isModelOpen = startsWith(line, 'MODEL');
      }
      return false;
    });
    if (isCut || ((atoms > 0 || isModelOpen) && atoms < atomCount)) {
      throw new FrameFault(
        atomCount ? cutOff(atoms, atomCount, 'atoms') : `the file is truncated after ${atoms} atoms`,
      );
    }
    if (atoms > 0) endFrame(source.size);
  };
  const damage = await faultOf(index());

  async function readBox(offset: number) {
    let fields: string[] = [];
    await scanLines(source, [offset, Math.min(offset + 100, source.size)], (line) => {
      fields = splitFields(textOf(line).slice(6));
      return true;
    });
    return boxOfNumbers(fields.slice(0, 6).map(Number));
  }
  return {
    atomCount,
    frameCount: starts.length,
    damage,
    async read(frame) {
      const numbers = new NumberCollector(FORMAT, new Float64Array(3 * atomCount));
      await scanLines(source, [starts[frame], ends[frame]], (line) => {
        if (isAtom(line)) addAtom(line, numbers, source.name);
        return false;
      });
      numbers.check(atomCount);
      return { positions: numbers.values, box: cellOffsets[frame] < 0 ? undefined : await readBox(cellOffsets[frame]) };
    },
  };
}
