import type { Structure } from '../molecule/structure.js';
import { isDecimal, LineCursor, quote, splitFields } from './lines.js';
import type { ReadSettings } from './read-options.js';
import { SiteCollector } from './site-collector.js';
import { CutDetector } from './truncation.js';

const NUMBER_LIKE = /^[+-]?(?:[\d.][\d.,e+-]*|nan|inf)$/i;
const RESIDUE = { name: 'UNK', chain: '', number: 1, insertionCode: '' };

/** Blanks, semicolons or commas divide the fields. Commas do not where they can only be decimal commas. */
function fieldsOf(line: string): string[] {
  const decimalCommas = !line.includes('.') && /\d[\s;]+[\d-]/.test(line);
  return splitFields(line.replace(decimalCommas ? /[;"]/g : /[,;"]/g, ' '));
}

/** MSMS's xyzrn form adds a count and a name after the radius. */
const withoutName = (fields: string[]) => (fields.length === 6 && !isDecimal(fields[5]) ? fields.slice(0, 4) : fields);

function addSphere(fields: readonly string[], cursor: LineCursor, collector: SiteCollector): void {
  collector.add(RESIDUE, {
    name: 'X',
    element: '',
    x: cursor.number(fields[0], 'the x coordinate'),
    y: cursor.number(fields[1], 'the y coordinate'),
    z: cursor.number(fields[2], 'the z coordinate'),
    line: cursor.line,
    charge: fields.length === 5 ? cursor.number(fields[3], 'the charge') : undefined,
    radius: cursor.radius(fields[fields.length - 1]),
  });
}

/** Bare spheres, one a line: `x y z radius`, or `x y z charge radius`. */
export function readXyzr(text: string, file: string, settings: ReadSettings): Structure {
  const cursor = new LineCursor(text, file);
  const collector = new SiteCollector(cursor, settings);
  const cuts = new CutDetector(cursor);
  let width: number | undefined;
  for (let line = cursor.next(); line !== undefined; line = cursor.next()) {
    const record = line.split('#', 1)[0].trim();
    const fields = withoutName(fieldsOf(record));
    if (fields.length === 0) continue;
    if (width === undefined && fields.filter((field) => NUMBER_LIKE.test(field)).length < 3) {
      if (collector.warnings.length === 0) collector.warnings.push(`took ${quote(line)} for a heading`);
      continue;
    }
    cuts.check(record);
    if (fields.length !== (width ?? Math.min(Math.max(fields.length, 4), 5))) {
      const expected = width ? `${width}, as in the lines before` : 'x y z radius, or x y z charge radius';
      throw cursor.error(`the line has ${fields.length} fields; expected ${expected}`);
    }
    width = fields.length;
    addSphere(fields, cursor, collector);
  }
  return collector.finish(1);
}
