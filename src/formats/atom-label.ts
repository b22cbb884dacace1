import { decodeHybrid36 } from './hybrid36.js';
import { splitFields } from './lines.js';

/** The fields of a PDB or PQR atom record that stand before its coordinates. */
export interface AtomLabel {
  readonly serial: string;
  readonly name: string;
  /** The alternate-location label. */
  readonly location: string;
  readonly residueName: string;
  readonly chain: string;
  /** NaN if it overflowed its column. */
  readonly number: number;
  readonly insertionCode: string;
}

const INTEGER = /^[+-]?\d{1,9}$/;
const RESIDUE_FIELD = /^([A-Za-z]??)([+-]?\d{1,9}|\*+)([A-Za-z]?)$/;

/** Decimal, hybrid-36, or stars (NaN). Hexadecimal is read as a label: only its changes matter. */
export function residueNumberOf(field: string): number | undefined {
  if (INTEGER.test(field)) return Number(field) + 0;
  if (/^(?:\*+|\d[\da-fA-F]{3})$/.test(field)) return Number.NaN;
  const decoded = field.length === 4 ? decodeHybrid36(field) : Number.NaN;
  return Number.isNaN(decoded) ? undefined : decoded;
}

/** Reads columns 7 to 27, allowing for the serials, residue names and numbers that outgrow theirs by one. */
export function labelFromColumns(line: string): AtomLabel | undefined {
  const serial = line.slice(isHetero(line) ? 6 : 4, 12).trim();
  const name = line.slice(12, 16).trim();
  const residueName = line.slice(17, 21).trim();
  const wide = line[26] >= '0' && line[26] <= '9';
  const number = residueNumberOf(line.slice(22, wide ? 30 : 26).trim());
  if (number === undefined || name === '' || serial.includes(' ') || residueName.includes(' ')) return undefined;
  return {
    serial,
    name: name.includes(' ') ? name.replaceAll(' ', '') : name,
    location: line[16].trim(),
    residueName,
    chain: line[21].trim(),
    number,
    insertionCode: wide ? '' : line.charAt(26).trim(),
  };
}

/** Reads `serial name residue [chain] number`, where the chain and an insertion code may touch the number. */
export function labelFromFields(fields: readonly string[]): AtomLabel | undefined {
  if (fields.length !== 4 && fields.length !== 5) return undefined;
  const residue = RESIDUE_FIELD.exec(fields[fields.length - 1]);
  if (!residue || (fields.length === 5 && residue[1])) return undefined;
  return {
    serial: fields[0],
    name: fields[1],
    location: '',
    residueName: fields[2],
    chain: fields.length === 5 ? fields[3] : residue[1],
    number: Number(residue[2]) + 0,
    insertionCode: residue[3],
  };
}

export const isHetero = (line: string) => line[0] === 'H' || line[0] === 'h';

/** Parts numbers that touch: at a minus sign, or else after the three decimals of a coordinate or four of a charge. */
function separateNumbers(text: string): string {
  return text
    .replace(/(\d)(-\d*\.)/g, '$1 $2')
    .replace(/(\.\d{3})(?=\d{4}\.\d{3})/g, '$1 ')
    .replace(/(\.\d{4})(?=\d{2}\.\d{4})/g, '$1 ')
    .replace(/(\.\d{2})(?=\d{3}\.\d{2}(?!\d))/g, '$1 ');
}

/** The fields of an atom record after its name, wherever they stand. */
export function recordFields(line: string): string[] {
  const rest = line.slice(isHetero(line) ? 6 : 4);
  return splitFields(/\d-|\.\d+\./.test(rest) ? separateNumbers(rest) : rest);
}

/** Whether the coordinates stand in columns 31 to 54, as three numbers with three decimals. */
export function hasCoordinateColumns(line: string): boolean {
  return line[34] === '.' && line[42] === '.' && line[50] === '.' && !line.includes('\t');
}

/** Sets tabs to stops of eight columns, as editors that save blanks as tabs mean them. */
export function expandTabs(line: string): string {
  if (!line.includes('\t')) return line;
  return line.split('\t').reduce((head, next) => head.padEnd(8 * Math.floor(head.length / 8) + 8) + next);
}
