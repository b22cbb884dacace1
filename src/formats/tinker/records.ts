import { isDecimal, type LineCursor, quote, splitFields } from '../lines.js';

/** For each kind of record: how many leading numbers are types or classes, and the least and most that follow them. */
const SHAPES = {
  atom: [3, 1, 1],
  vdw: [1, 2, 3],
  vdwpair: [2, 2, 2],
  bond: [2, 2, 2],
  angle: [3, 2, 4],
  anglep: [3, 2, 4],
  anglef: [3, 3, 3],
  strbnd: [3, 2, 2],
  ureybrad: [3, 2, 2],
  opbend: [4, 1, 1],
  torsion: [4, 0, 18],
  pitors: [2, 1, 1],
  strtors: [4, 9, 9],
  angtors: [4, 6, 6],
  tortors: [7, 0, 0],
  multipole: [1, 1, 4],
  polarize: [1, 2, 100],
  polpair: [2, 1, 2],
  solute: [1, 3, 4],
  charge: [1, 1, 1],
  gaussian: [1, 1, 2],
  'bond-dipole': [2, 1, 1],
  drude: [1, 2, 3],
  electronegativity: [1, 2, 2],
  capacity: [2, 3, 3],
  'capacity-13': [2, 3, 3],
} as const;

/** Where a record's numbers cannot be negative, and where they cannot be 0. */
const SIZES: Readonly<Partial<Record<RecordKind, readonly number[]>>> = {
  ...{ atom: [3], vdw: [1], vdwpair: [2], polarize: [1, 2], solute: [3], gaussian: [1, 2], drude: [1, 3] },
  ...{ electronegativity: [2], capacity: [2, 3, 4], 'capacity-13': [2, 3, 4] },
};
const DIVISORS: Readonly<Partial<Record<RecordKind, number>>> = {
  gaussian: 1,
  drude: 2,
  capacity: 4,
  'capacity-13': 4,
};

export type RecordKind = keyof typeof SHAPES;
export const RECORD_KINDS = Object.keys(SHAPES) as RecordKind[];

/**
 * The numbers of parameter records, in Tinker's order and units. Three kinds differ from their lines: `atom` is type,
 * class, atomic number, mass; `multipole` is type, z, x, y, then its ten values; `tortors` is five classes, two sizes,
 * then angle, angle and energy for each point.
 */
export type ParameterRecords = Readonly<Record<RecordKind, readonly (readonly number[])[]>>;

export function recordKindOf(keyword: string): RecordKind | undefined {
  return keyword === 'vdwpr' ? 'vdwpair' : RECORD_KINDS.find((kind) => kind === keyword);
}

/** A line up to its comment. */
export const withoutComment = (line: string) => line.replace(/(?:^|\s)[#!].*/, '');

/** Fortran's list input takes commas for blanks. Without any decimal point they may be decimal commas instead. */
const fieldsOf = (text: string) => splitFields(text.includes('.') ? text.replace(/,(?=\s|$|[^\s,]*\.)/g, ' ') : text);

/** Text may follow the numbers of a record, but a word that begins as a number must be one. */
function leadingNumbers(cursor: LineCursor, text: string, kind: string): number[] {
  const fields = fieldsOf(withoutComment(text));
  const end = fields.findIndex((field) => !/^[+-]?[\d.]/.test(field));
  return fields.slice(0, end < 0 ? undefined : end).map((field) => cursor.number(field, `a value of ${kind}`));
}

function readContinuation(cursor: LineCursor, count: number, kind: string): number[] {
  const values: number[] = [];
  while (values.length < count) {
    const line = cursor.next();
    if (line === undefined) throw cursor.truncated(`its last ${kind} record lacks ${count - values.length} values`);
    const numbers = leadingNumbers(cursor, line, kind);
    if ((numbers.length === 0 && withoutComment(line).trim()) || values.length + numbers.length > count) {
      throw cursor.error(`expected ${count - values.length} more values of the ${kind} record, not ${quote(line)}`);
    }
    values.push(...numbers);
  }
  return values;
}

/** `atom TYPE [CLASS] SYMBOL "DESCRIPTION" NUMBER MASS VALENCE` */
function atomNumbers(cursor: LineCursor, text: string): number[] {
  const [, head, tail] = /^([^"“]*)["“].*["”](.*)$/.exec(text) ?? [];
  if (head === undefined) throw cursor.error('the atom record lacks its description in double quotes');
  const [type, atomClass = type] = splitFields(head).filter(isDecimal).map(Number);
  return [type, atomClass, ...leadingNumbers(cursor, tail, 'atom').slice(0, 2)];
}

function checkShape(cursor: LineCursor, kind: RecordKind, values: readonly number[]): void {
  const [keys, least, most] = SHAPES[kind];
  const count = values.length - keys;
  if (count < least || count > most || (kind === 'torsion' && count % 3 !== 0)) {
    const range = least === most ? keys + least : `${keys + least} to ${keys + most}`;
    const expected = kind === 'torsion' ? '4 classes, then triples of amplitude, phase and periodicity' : range;
    throw cursor.error(`the ${kind} record has ${values.length} numbers; expected ${expected}`);
  }
  const wholes = kind === 'multipole' ? values.slice(0, -1) : values.slice(0, keys);
  if (!wholes.every(Number.isInteger)) throw cursor.error(`the types or classes of ${kind} must be whole numbers`);
  if (values[0] < 0) throw cursor.error(`${kind} for a single atom (a negative number) is not supported`);
  const isDirectDamping =
    kind === 'polarize' ? !values.slice(3).every(Number.isInteger) : kind === 'polpair' && values[3];
  if (isDirectDamping)
    throw cursor.error(`${kind} with a second damping value belongs to AMOEBA+, which is not supported`);
  if (SIZES[kind]?.some((index) => values[index] < 0)) throw cursor.error(`the ${kind} record has a negative value`);
  const divisor = DIVISORS[kind];
  if (divisor && values[divisor] === 0) throw cursor.error(`number ${divisor + 1} of the ${kind} record cannot be 0`);
}

const LARGEST_GRID = 361;

/** Reads the record that starts with `text`, the current line after its keyword, and the lines that continue it. */
export function readRecord(cursor: LineCursor, kind: RecordKind, text: string): number[] {
  const values = kind === 'atom' ? atomNumbers(cursor, text) : leadingNumbers(cursor, text, kind);
  checkShape(cursor, kind, values);
  if (kind === 'multipole') {
    const [type, z = 0, x = 0, y = 0] = values.slice(0, -1);
    return [type, z, x, y, values[values.length - 1], ...readContinuation(cursor, 9, kind)];
  }
  if (kind !== 'tortors') return values;
  if (values.slice(5).some((size) => size < 3 || size > LARGEST_GRID)) {
    throw cursor.error(`a tortors grid must have from 3 to ${LARGEST_GRID} points a side`);
  }
  return values.concat(readContinuation(cursor, 3 * values[5] * values[6], kind));
}
