import { InputError } from '../../../core/errors.js';
import { expandTabs } from '../atom-label.js';
import { isDecimal, quote, splitFields } from '../lines.js';
import { lineAt } from '../text.js';

/** The values of a section lie between two offsets, in fields of one width. */
interface Section {
  readonly start: number;
  readonly end: number;
  readonly perLine: number;
  readonly width: number;
}

const HEADER = /%FLAG[ \t]+(\S+).*((?:\n\s*%(?:COMMENT|FORMAT).*)*)\n?/y;
/** As in `%FORMAT(5E16.8)` and `%FORMAT(8(F9.5))`. */
const FORMAT = /%FORMAT\s*\(\s*(\d*)\(?[a-z](\d+)/i;
const [SPACE, MINUS, ZERO] = [32, 45, 48];

export const isPrmtop = (text: string) => /^%(?:VERSION|FLAG)\b/m.test(text);

/** The whole number that ends a field, without making a string of it; NaN if the field holds anything else. */
function plainInteger(line: string, start: number, end: number): number {
  let at = start;
  while (at < end && line.charCodeAt(at) === SPACE) at++;
  const negative = line.charCodeAt(at) === MINUS;
  if (negative) at++;
  let value = at < end ? 0 : Number.NaN;
  for (; at < end; at++) {
    const digit = line.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return Number.NaN;
    value = 10 * value + digit;
  }
  return negative ? -value : value;
}

/** The `%FLAG` sections of an Amber topology. Each is parsed only when asked for. */
export class PrmtopSections {
  private readonly sections = new Map<string, Section>();

  constructor(
    private readonly text: string,
    readonly file: string,
  ) {
    const flags = Array.from(text.matchAll(/^%FLAG[ \t]+\S/gm), ({ index }) => index);
    flags.forEach((at, place) => {
      HEADER.lastIndex = at;
      const [header = '', name = '', notes = ''] = HEADER.exec(text) ?? [];
      const [, perLine, width = 0] = FORMAT.exec(notes) ?? [];
      const end = flags[place + 1] ?? text.length;
      if (this.has(name)) throw new InputError(`${name} appears twice`, { file, line: lineAt(text, at) });
      this.sections.set(name, { start: at + header.length, end, perLine: Number(perLine || 1), width: Number(width) });
    });
  }

  has(name: string): boolean {
    return this.sections.has(name);
  }

  error(name: string, cause: string, linesIn = 0): InputError {
    const start = this.sections.get(name)?.start;
    const line = start === undefined ? undefined : lineAt(this.text, start) + linesIn;
    return new InputError(`section ${name} ${cause}`, { file: this.file, line });
  }

  lines(name: string): string[] {
    const { start, end } = this.section(name);
    const body = this.text.slice(start, end);
    return body.includes('\t') ? body.split('\n').map(expandTabs) : body.split('\n');
  }

  /** `count` fields without their padding. Blanks at the end of a line may be missing. */
  texts(name: string, count: number, { blanks = false } = {}): string[] {
    const { perLine, width } = this.fieldsOf(name);
    const texts: string[] = [];
    for (const line of this.lines(name)) {
      const fields = blanks ? perLine : Math.ceil(line.trimEnd().length / width);
      for (let field = 0; field < fields; field++) texts.push(line.slice(field * width, (field + 1) * width).trim());
    }
    if (blanks) return Array.from({ length: count }, (_, index) => texts[index] ?? '');
    this.checkCount(name, texts.length, count);
    return texts;
  }

  /** All numbers of a section, which must be `count` if that is given. */
  numbers(name: string, count?: number): Float64Array {
    const { width } = this.fieldsOf(name);
    const values: number[] = [];
    this.lines(name).forEach((padded, place) => {
      const line = padded.trimEnd();
      if (line.startsWith('%COMMENT')) return;
      const decimal = (field: string) => {
        const value = isDecimal(field) ? Number(field) || Number(field.replace(/d/i, 'e')) : Number.NaN;
        if (!Number.isFinite(value)) throw this.error(name, `holds ${quote(field)}, not a number`, place);
        return value;
      };
      // Fields may touch, so columns come first; a line that was edited by hand is split at its blanks.
      if (line.length % width !== 0) values.push(...splitFields(line).map(decimal));
      else {
        for (let at = 0; at < line.length; at += width) {
          const whole = plainInteger(line, at, at + width);
          values.push(Number.isNaN(whole) ? decimal(line.slice(at, at + width).trim()) : whole);
        }
      }
    });
    if (count !== undefined) this.checkCount(name, values.length, count);
    return Float64Array.from(values);
  }

  /** An index counted from 1 in section `name`, as one counted from 0. */
  index(name: string, value: number, limit: number, what: string): number {
    if (Number.isInteger(value) && value >= 1 && value <= limit) return value - 1;
    throw this.error(name, `refers to ${what} ${value}, but there are ${limit}`);
  }

  private section(name: string): Section {
    const section = this.sections.get(name);
    if (!section) throw this.error(name, 'is missing; the file may be truncated');
    return section;
  }

  private fieldsOf(name: string): Section {
    const section = this.section(name);
    if (section.width === 0) throw this.error(name, 'has no readable %FORMAT line');
    return section;
  }

  private checkCount(name: string, found: number, expected: number): void {
    if (found === expected) return;
    const isCut = found < expected && this.section(name).end === this.text.length;
    throw this.error(name, `has ${found} values instead of ${expected}${isCut ? ': the file is truncated' : ''}`);
  }
}
