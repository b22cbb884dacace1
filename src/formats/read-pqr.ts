import type { Structure } from '../molecule/structure.js';
import { type AtomLabel, isHetero, labelFromColumns, labelFromFields, recordFields } from './atom-label.js';
import { LineCursor } from './lines.js';
import { statedElement } from './pdb-atom.js';
import { addPlainPqrRecords } from './plain-records.js';
import type { ReadSettings } from './read-options.js';
import { RecordWalker } from './records.js';
import { SiteCollector } from './site-collector.js';

const LAYOUT = 'serial, atom name, residue name, chain (optional), residue number, x, y, z, charge and radius';
/** Smaller files are often model systems, whose charge may be anything. */
const FEWEST_ATOMS_OF_WHOLE_CHARGE = 20;
/** How far rounded charges may add up from a whole number, e. */
const CHARGE_ROUNDING = 0.05;
const NOT_FINITE = /^[+-]?(?:nan|inf|infinity)$/i;

/** PQR has no alternate locations: PDB2PQR starts residue names of four letters in that column. */
function labelOf(line: string, fields: readonly string[]): AtomLabel | undefined {
  const free = labelFromFields(fields);
  if (free && free.name.length <= 4 && free.residueName.length <= 4) return free;
  const namesTouch =
    fields.length <= 4 &&
    line
      .slice(0, 30)
      .trim()
      .endsWith(fields[fields.length - 1]);
  const columns = namesTouch && !/\S\s+\S/.test(line.slice(16, 21)) ? labelFromColumns(line) : undefined;
  return columns ? { ...columns, residueName: columns.location + columns.residueName } : free;
}

/** Takes the words after the radius off `fields`: an element, a segment id, or `chain=` and a chain. */
function takeTrailer(fields: string[]): { element?: string; chain?: string } {
  const trailer: { element?: string; chain?: string } = {};
  for (let last = fields.at(-1); last && /^[A-Za-z]/.test(last) && !NOT_FINITE.test(last); last = fields.at(-1)) {
    if (last.startsWith('chain=')) trailer.chain = last.slice('chain='.length);
    else trailer.element ??= statedElement(last);
    fields.pop();
  }
  return trailer;
}

function addAtom(line: string, cursor: LineCursor, collector: SiteCollector): void {
  const fields = recordFields(line);
  const { element, chain } = takeTrailer(fields);
  const [x, y, z, charge, radius] = fields.splice(-5);
  const label = labelOf(line, fields);
  if (!label) {
    if (cursor.unterminated && collector.atomCount > 0)
      throw cursor.truncated('it stops in the middle of an atom record');
    throw cursor.error(`a PQR atom record must hold ${LAYOUT}`);
  }
  const { name, residueName, number, insertionCode } = label;
  collector.add(
    { name: residueName, chain: chain ?? label.chain, number, insertionCode, hetero: isHetero(line) },
    {
      name,
      element,
      x: cursor.number(x, 'the x coordinate'),
      y: cursor.number(y, 'the y coordinate'),
      z: cursor.number(z, 'the z coordinate'),
      line: cursor.line,
      charge: cursor.number(charge, 'the charge'),
      radius: cursor.radius(radius),
    },
  );
}

/** A file that was cut between two records shows it only in its atom count, if it states one, or in its charge. */
function checkWhole(
  { atoms, charges = new Float64Array() }: Structure,
  declared: number,
  cursor: LineCursor,
): string[] {
  if (atoms.count < declared)
    throw cursor.truncated(`it declares ${declared} atoms, lists ${atoms.count} and has no END`);
  const total = charges.reduce((sum, charge) => sum + charge, 0);
  if (atoms.count < FEWEST_ATOMS_OF_WHOLE_CHARGE || Math.abs(total - Math.round(total)) < CHARGE_ROUNDING) return [];
  return [`the charges add up to ${total.toFixed(3)} e and the file has no END record; it may be truncated`];
}

export function readPqr(text: string, file: string, settings: ReadSettings): Structure {
  const cursor = new LineCursor(text, file);
  const collector = new SiteCollector(cursor, settings);
  let declared = 0;
  const walker = new RecordWalker(cursor, collector, {
    atom(line) {
      addAtom(line, cursor, collector);
      addPlainPqrRecords(cursor, collector);
    },
    remark: (line) => (declared ||= Number(/Kirkwood PQR version 1, (\d+) atoms/.exec(line)?.[1] ?? 0)),
    framesEndWithEnd: false,
  });
  walker.walk();
  const structure = collector.finish(walker.modelCount);
  if (walker.ended) return structure;
  return { ...structure, warnings: [...structure.warnings, ...checkWhole(structure, declared, cursor)] };
}
