import { InputError } from '../../../core/errors.js';
import { StructureBuilder } from '../../molecule/builder.js';
import type { Cell, Structure } from '../../molecule/structure.js';
import { MAX_ATOMS } from '../limits.js';
import { isDecimal, LineCursor, quote, splitFields } from '../lines.js';

/** A Tinker coordinate file: one residue, with each atom's type number. */
export interface TinkerCoordinates {
  readonly structure: Structure;
  readonly types: Int32Array;
}

interface AtomLine {
  readonly serial: number;
  readonly type: number;
  readonly partners: readonly number[];
  readonly line: number;
}

const WHOLE = /^\+?\d{1,9}$/;
const RESIDUE = { name: 'MOL', chain: '', number: 1, insertionCode: '' };

/** Whether a text begins as a Tinker coordinate file does: a count, perhaps a cell, then a numbered atom. */
export function isTinkerXyz(text: string): boolean {
  const [header, ...rest] = text.slice(0, 4000).trimStart().split('\n');
  const isAtom = ([serial, name, ...numbers]: string[]) =>
    numbers.length >= 4 && WHOLE.test(serial) && !isDecimal(name) && isDecimal(numbers[0]) && WHOLE.test(numbers[3]);
  const lines = rest.map(splitFields).filter((fields) => fields.length > 0);
  return WHOLE.test(splitFields(header)[0] ?? '') && lines.slice(0, 2).some(isAtom);
}

function nextFields(cursor: LineCursor): string[] | undefined {
  for (let line = cursor.next(); line !== undefined; line = cursor.next()) {
    const fields = splitFields(line);
    if (fields.length > 0) return fields;
  }
  return undefined;
}

function wholeNumber(cursor: LineCursor, field: string | undefined, what: string): number {
  if (field === undefined) throw cursor.error(`${what} is missing`);
  if (!WHOLE.test(field)) throw cursor.error(`${what} is ${quote(field)}, not a whole number`);
  return Number(field);
}

function readAtom(cursor: LineCursor, fields: readonly string[], builder: StructureBuilder): AtomLine {
  if (!WHOLE.test(fields[0]) && fields.length === 4) {
    throw cursor.error('this is plain XYZ; a Tinker atom has a number, a name, x, y, z, a type and its bonded atoms');
  }
  const serial = wholeNumber(cursor, fields[0], "the atom's number");
  const [x, y, z] = [...'xyz'].map((axis, index) => cursor.number(fields[2 + index] ?? '', `the ${axis} coordinate`));
  const type = wholeNumber(cursor, fields[5], 'the atom type');
  builder.addAtom({ name: fields[1], element: '', x, y, z, line: cursor.line });
  const partners = fields.slice(6).map((field) => wholeNumber(cursor, field, 'a bonded atom'));
  return { serial, type, partners: partners.filter((partner) => partner > 0), line: cursor.line };
}

/** Both atoms of a bond must list it, which also shows up a file that is cut within its last line. */
function addBonds(atoms: readonly AtomLine[], builder: StructureBuilder, file: string): void {
  const indices = new Map<number, number>();
  for (const [index, { serial, line }] of atoms.entries()) {
    if (indices.has(serial)) throw new InputError(`two atoms have the number ${serial}`, { file, line });
    indices.set(serial, index);
  }
  for (const [index, { serial, partners, line }] of atoms.entries()) {
    for (const partner of new Set(partners)) {
      const other = indices.get(partner);
      const fault = (cause: string) => new InputError(`atom ${serial} is bonded to ${cause}`, { file, line });
      if (other === undefined) throw fault(`atom ${partner}, which the file lacks`);
      if (other === index) throw fault('itself');
      if (!atoms[other].partners.includes(serial)) {
        throw fault(`atom ${partner}, but line ${atoms[other].line} does not list that bond`);
      }
      if (index < other) builder.addBond(index, other);
    }
  }
}

const isCell = (fields: readonly string[]) => fields.length === 6 && fields.every(isDecimal);

function furtherFrames(cursor: LineCursor, count: number): string[] {
  const fields = nextFields(cursor);
  if (!fields) return [];
  const isAtom = fields.length >= 6 && fields.slice(2, 6).every(isDecimal);
  if (isAtom) throw cursor.error(`the file has more atoms than the ${count} that its first line states`);
  return [fields[0] === String(count) ? 'read only the first frame' : `ignored the text from line ${cursor.line} on`];
}

/** Reads the first frame of a Tinker xyz or arc file. */
export function readTinkerXyz(text: string, file: string): TinkerCoordinates {
  const cursor = new LineCursor(text, file);
  const count = wholeNumber(cursor, nextFields(cursor)?.[0], 'the number of atoms');
  if (count < 1 || count > MAX_ATOMS) throw cursor.error(`the number of atoms must be from 1 to ${MAX_ATOMS}`);
  const builder = new StructureBuilder();
  builder.addResidue(RESIDUE);
  const atoms: AtomLine[] = [];
  let cell: Cell | undefined;
  while (atoms.length < count) {
    const fields = nextFields(cursor);
    if (!fields) throw cursor.truncated(`it has ${atoms.length} of its ${count} atoms`);
    if (atoms.length === 0 && !cell && isCell(fields)) {
      const [a, b, c, alpha, beta, gamma] = fields.map((field) => cursor.number(field, 'the cell'));
      cell = [a, b, c, alpha, beta, gamma];
    } else atoms.push(readAtom(cursor, fields, builder));
  }
  addBonds(atoms, builder, file);
  const structure = builder.build({ source: file, cell, warnings: furtherFrames(cursor, count) });
  return { structure, types: Int32Array.from(atoms, ({ type }) => type) };
}
