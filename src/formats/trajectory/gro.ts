// GROMACS's text frames: a title, the atom count, a line for each atom, and the box.
import { quote, splitFields } from '../lines.js';
import { NumberCollector } from './fixed-numbers.js';
import { ANGSTROMS_PER_NM, countChanged, cutOff, FrameFault, type Frames, faultOf } from './frames.js';
import { type Line, scanLines, textOf } from './scan-lines.js';
import type { ByteSource } from './trajectory.js';

const X_COLUMN = 20;
const [SPACE, STAR, POINT] = [32, 42, 46];
/** Where the box line's numbers go: first the diagonal, then the rest. */
const BOX_ORDER = [0, 4, 8, 1, 2, 3, 5, 6, 7];

function boxOfLine(line: Line): Float64Array {
  const text = textOf(line);
  // Numbers of ten columns with five decimals touch from 1000 nm or −100 nm on.
  const fields = splitFields(text.replace(/(\d)-/g, '$1 -'));
  const decimals = fields.map((field) => field.split('.')[1]?.length ?? 0);
  if (line.unterminated && decimals[decimals.length - 1] < decimals[0]) {
    throw new FrameFault('the file is truncated: it ends within the box');
  }
  if (![3, 9].includes(fields.length) || fields.some((field) => Number.isNaN(Number(field)))) {
    throw new FrameFault(`the file is truncated or damaged: the line of the box is ${quote(text)}`);
  }
  const box = new Float64Array(9);
  for (const [index, field] of fields.entries()) box[BOX_ORDER[index]] = ANGSTROMS_PER_NM * Number(field);
  return box;
}

export async function openGro(source: ByteSource): Promise<Frames> {
  const [starts, ends]: number[][] = [[], []];
  let atomCount = 0;
  const index = async () => {
    // The title is row −2, so that the atoms count from 0.
    let row = -2;
    let hasText = false;
    await scanLines(source, [0, source.size], (line) => {
      hasText ||= line.end > line.start;
      if (row === -1) {
        if (line.end === line.start) return false;
        const count = /^\s*\d+(?:\s|$)/.test(textOf(line)) ? Number.parseInt(textOf(line), 10) : 0;
        if (line.unterminated) return true;
        if (count === 0) throw new FrameFault(`the file is damaged: the atom count is ${quote(textOf(line))}`);
        atomCount ||= count;
        if (count !== atomCount) throw new FrameFault(countChanged(count, atomCount));
        starts.push(line.next);
      } else if (row === atomCount) {
        boxOfLine(line);
        ends.push(line.next);
        [row, hasText] = [-3, false];
      }
      row++;
      return false;
    });
    if (hasText) throw new FrameFault(cutOff(row + 2, atomCount + 3, 'lines'));
  };
  const damage = await faultOf(index());
  return {
    atomCount,
    frameCount: ends.length,
    damage,
    async read(frame) {
      const positions = new Float64Array(3 * atomCount);
      let numbers: NumberCollector | undefined;
      let box: Float64Array | undefined;
      await scanLines(source, [starts[frame], ends[frame]], (line) => {
        numbers ??= new NumberCollector(formatOf(line), positions);
        const atom = numbers.count / 3;
        if (atom === atomCount) box = boxOfLine(line);
        else if (numbers.add(line, startOfX(line), 3) < 3) {
          throw new FrameFault(`the line of atom ${atom + 1} lacks three coordinates`);
        }
        return false;
      });
      numbers?.check(atomCount);
      for (let i = 0; i < positions.length; i++) positions[i] *= ANGSTROMS_PER_NM;
      return { positions, box };
    },
  };
}

/** The first decimal point of a line is x's, five columns into its field, unless an editor has changed the blanks. */
function keepsColumns({ bytes, start }: Line): boolean {
  const column = start + X_COLUMN;
  let at = column;
  while (bytes[at] === SPACE) at++;
  while (bytes[at] > SPACE && bytes[at] !== POINT) at++;
  return at === column + 4 && bytes.indexOf(POINT, start) === at;
}

function startOfX(line: Line): number {
  const { bytes, start, end } = line;
  if (keepsColumns(line) || bytes[start + X_COLUMN] === STAR) return start + X_COLUMN;
  const text = String.fromCharCode(...bytes.subarray(start, end));
  const found = text.search(/(?<=\d)\s+(?:-?\d+\.\d|nan|-?inf)|-\d+\.\d/i);
  return found < 0 ? end : start + found;
}

/** The decimals may be any number, and the width is five more. */
function formatOf(line: Line) {
  const [, last = '000'] = /\.(\d+)\s+-?\d+\./.exec(textOf(line).slice(startOfX(line) - line.start)) ?? [];
  const points = [...textOf(line).slice(X_COLUMN).matchAll(/\./g)].map(({ index }) => index);
  const decimals = Math.min(keepsColumns(line) && points.length > 1 ? points[1] - 9 : last.length, 15);
  return { width: decimals + 5, decimals: Math.max(decimals, 1) };
}
