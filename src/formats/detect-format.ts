import { InputError } from '../../core/errors.js';
import { recordFields } from './atom-label.js';
import { MAX_LINE_LENGTH } from './limits.js';
import { isDecimal, quote } from './lines.js';
import type { StructureFormat } from './read-options.js';
import { lineAt } from './text.js';

const SAMPLED_ATOMS = 20;
/** From this many atoms on, a column of ones is taken for occupancies whatever the file's name. */
const TELLING_ATOMS = 5;

/** The first mark of each format: a data block or atom table, a mol2 section, an atom record. */
const MARK = /^[ \t]{0,80}(?:(data_|_atom_site\.)|(@<TRIPOS>)|HETATM|ATOM[ \t]*[\d*]|ATOM[ \t]+[A-Z]\w{4}\s.*\d\.\d)/im;

const NUMBERS = /^[ \t]{0,80}(?:[+-]?[\d.][\d.eE+-]{0,40}[ \t,;]{1,80}){3}[+-]?[\d.]/m;

/** Formats that hold rows of numbers too, and would be mistaken for xyzr. */
const OTHER_FORMATS: readonly (readonly [mark: RegExp, name: string])[] = [
  [/^[ \d]{6,40}V[23]000\s*$/m, 'an SDF or MOL file; convert it to mol2'],
  [/^%(?:VERSION|FLAG) /, 'an Amber topology, which holds no coordinates'],
  [/^PSF\b/, 'a CHARMM topology, which holds no coordinates'],
  [
    /^(?!\s*[#\d.+-]).*\n(?: *\d+(?: +\S+)?\n)?(?:(?: +-?|-)\d+\.\d+){6}/,
    'a list of coordinates without atoms, such as Amber writes',
  ],
];

function refuseOtherFormats(text: string, file: string): void {
  const head = text.slice(0, 1000);
  const other = OTHER_FORMATS.find(([mark]) => mark.test(head));
  if (other) throw new InputError(`expected PDB, mmCIF, PQR, mol2 or xyzr, but this is ${other[1]}`, { file });
}

function sampleAtomRecords(text: string, start: number): string[] {
  const lines = text.slice(start, start + 200 * SAMPLED_ATOMS).split('\n');
  if (lines.length > 1) lines.pop();
  const records = lines.map((line) => line.trim()).filter((line) => /^(?:ATOM|HETATM)/i.test(line));
  return records.filter((line) => line.length <= MAX_LINE_LENGTH).slice(0, SAMPLED_ATOMS);
}

/** The two numbers after the coordinates: charge and radius, or occupancy and B factor. */
function lastTwoNumbers(line: string): string[] {
  const fields = recordFields(line).slice(3);
  const firstDecimal = fields.findIndex((field) => field.includes('.'));
  const fromX = firstDecimal < 0 ? [] : fields.slice(firstDecimal).filter(isDecimal);
  if (fromX.length >= 5) return fromX.slice(3, 5);
  // Whole numbers may stand for coordinates, but then a residue number comes before the five.
  return fields.length >= 6 && fields.slice(-5).every(isDecimal) ? fields.slice(-2) : [];
}

/** PDB and PQR differ only in the meaning of two columns, so their values decide, and the name where those cannot. */
function pdbOrPqr(records: readonly string[], file: string): StructureFormat {
  const pairs = records.map(lastTwoNumbers).filter((pair) => pair.length === 2);
  const firsts = pairs.map(([first]) => Number(first));
  const couldBeOccupancies = firsts.every((value) => value >= 0 && value <= 1);
  const ones = firsts.filter((value) => value === 1).length;
  const twoDecimals = pairs.flat().every((field) => /\.\d\d$/.test(field));
  const namedPdb = /\.(?:pdb\d*|ent)(?:\.gz)?$/i.test(file);
  if (couldBeOccupancies && ones >= TELLING_ATOMS && (twoDecimals || namedPdb)) return 'pdb';
  if (/\.pqr(?:\.gz)?$/i.test(file)) return 'pqr';
  if (2 * pairs.length <= records.length) return 'pdb';
  if (!twoDecimals) return 'pqr';
  if (namedPdb) return 'pdb';
  const inPdbColumns = records.every((line) => (line[57] === '.' && line[63] === '.') || /[A-Za-z]$/.test(line));
  return couldBeOccupancies && inPdbColumns ? 'pdb' : 'pqr';
}

export function detectFormat(text: string, file: string): StructureFormat {
  const mark = MARK.exec(text);
  if (mark?.[1]) return 'mmcif';
  if (mark?.[2]) return 'mol2';
  if (mark) return pdbOrPqr(sampleAtomRecords(text, mark.index), file);
  refuseOtherFormats(text, file);
  if (NUMBERS.test(text)) return 'xyzr';
  if (/^(?:HEADER|REMARK|CRYST1)/i.test(text)) return 'pdb';
  const start = text.search(/\S/);
  const found = quote(text.slice(start, start + 80).split('\n')[0]);
  const cause = `found no atoms in PDB, mmCIF, PQR, mol2 or xyzr format; the file begins with ${found}`;
  throw new InputError(cause, { file, line: lineAt(text, start) });
}
