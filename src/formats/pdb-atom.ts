import { findElement } from '../molecule/elements.js';
import {
  type AtomLabel,
  expandTabs,
  hasCoordinateColumns,
  labelFromColumns,
  labelFromFields,
  recordFields,
} from './atom-label.js';
import { type Cursor, isDecimal, splitFields } from './lines.js';

/** The fields of a PDB atom record, with its numbers still as text. */
export interface PdbAtom {
  readonly label: AtomLabel;
  /** x, y, z, and then the occupancy and B factor if they are there. */
  readonly numbers: readonly string[];
  readonly segment: string;
  readonly element: string | undefined;
  readonly formalCharge: number;
}

const LAYOUT = 'serial, atom name, residue name, chain (optional), residue number, x, y and z';

/** `2+`, `+2` or `-`. */
function formalChargeOf(field: string): number {
  if (!/^(?:\d?[+-]|[+-]\d)$/.test(field)) return 0;
  return (field.includes('-') ? -1 : 1) * Number(field.replace(/[+-]/, '') || 1);
}

/** `X` is the format's symbol for an atom of unknown element. */
export const statedElement = (field: string) => (field === 'X' ? '' : findElement(field)?.symbol);

/** Reads the words after the numbers: segment id, element and charge, each optional. */
function fromTrailer(label: AtomLabel, numbers: readonly string[], trailer: readonly string[]): PdbAtom {
  const words = [...trailer];
  const apart = formalChargeOf(words.at(-1) ?? '');
  if (apart !== 0) words.pop();
  const [, symbol = '', charge = ''] = /^([A-Za-z]{1,2})(\d?[+-]|[+-]\d)?$/.exec(words.at(-1) ?? '') ?? [];
  const element = statedElement(symbol);
  if (element !== undefined) words.pop();
  return { label, numbers, segment: words[0] ?? '', element, formalCharge: apart || formalChargeOf(charge) };
}

/** A B factor of 1000 or more gives up a decimal to stay in its column. */
const hasOccupancyColumns = (line: string) =>
  line[57] === '.' && (line[63] === '.' || /^[\d-]{4}\.\d$/.test(line.slice(60, 66)));

/** AutoDock's PDBQT has a charge and an atom type in place of the segment and the element. */
const AUTODOCK_TRAILER = /^ +[+-]?\d\.\d{3} +[A-Za-z]\w?$/;

function fromColumns(line: string, label: AtomLabel): PdbAtom {
  const numbers = [line.slice(30, 38).trim(), line.slice(38, 46).trim(), line.slice(46, 54).trim()];
  if (!hasOccupancyColumns(line)) {
    const rest = splitFields(line.slice(54, 72));
    numbers.push(...rest.filter(isDecimal).slice(0, 2));
    if (line.length < 73)
      return fromTrailer(
        label,
        numbers,
        rest.filter((field) => !isDecimal(field)),
      );
  } else numbers.push(line.slice(54, 60).trim(), line.slice(60, 66).trim());
  // Before 1996, columns 73 to 80 held the entry's code and a line number.
  const numbered = line.length === 80 && /^\d\w{3}[ A-Z\d]{3}\d$/.test(line.slice(72)) && !/[A-Z] \d$/.test(line);
  if (numbered || AUTODOCK_TRAILER.test(line.slice(66)))
    return { label, numbers, segment: '', element: undefined, formalCharge: 0 };
  return {
    label,
    numbers,
    segment: line.slice(72, 76).trim(),
    element: statedElement(line.slice(76, 78).trim()),
    formalCharge: line.length > 78 ? formalChargeOf(line.slice(78, 80).trim()) : 0,
  };
}

/** Atom name, alternate location and residue name, in each way that they touch once the columns are gone. */
const WITH_LOCATION =
  /^(\S{1,4}) (\w)(\S{3})$|^(\S{3,4})(\w)(\S{3})$|^(\S{1,4}) (\w) (\S{1,2})$|^(\S{2,3}[\d'*])([A-Z]) (\S{1,2})$/;

/** Without columns, only a partial occupancy tells a location's label from a letter of a name. */
function labelWithLocation([serial, ...fields]: readonly string[]): AtomLabel | undefined {
  const hasChain = /^\w$/.test(fields.at(-2) ?? '') && fields.length > 2;
  const place = fields.splice(hasChain ? -2 : -1);
  const [, name, location, residueName] = WITH_LOCATION.exec(fields.join(' '))?.filter(Boolean) ?? [];
  const label = name === undefined ? undefined : labelFromFields([serial, name, residueName, ...place]);
  return label && { ...label, location };
}

function fromFields(line: string): PdbAtom | undefined {
  const fields = recordFields(line);
  const start = fields.findIndex((field, index) => index >= 3 && /\.|^[+-]?(?:nan|inf)/i.test(field));
  if (start < 0 || fields.length < start + 3) return undefined;
  let end = start + 3;
  while (end < start + 5 && isDecimal(fields[end] ?? '')) end++;
  const [head, numbers] = [fields.slice(0, start), fields.slice(start, end)];
  const occupancy = Number(numbers[3]);
  const label = (occupancy > 0 && occupancy < 1 ? labelWithLocation(head) : undefined) ?? labelFromFields(head);
  return label && fromTrailer(label, numbers, fields.slice(end));
}

/** Reads by columns where the record keeps to them, and by fields where it does not. */
export function parsePdbAtom(record: string, cursor: Cursor): PdbAtom {
  const line = expandTabs(record);
  const label = line.length >= 54 ? labelFromColumns(line) : undefined;
  // A digit after the last coordinate's column is a further decimal, unless an occupancy in its own column starts there.
  const overruns = line[54] >= '0' && line[54] <= '9' && line[57] !== '.';
  if (label && hasCoordinateColumns(line) && !overruns) return fromColumns(line, label);
  const overflowed = label && line.slice(30, 54).includes('****');
  const free = overflowed ? undefined : fromFields(record);
  if (free) return free;
  if (label) return fromColumns(line, label);
  throw cursor.error(`a PDB atom record must hold ${LAYOUT}`);
}
