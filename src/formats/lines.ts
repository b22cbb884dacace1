import { InputError } from '../../core/errors.js';
import { MAX_MAGNITUDE } from '../molecule/check-solute.js';
import { MAX_LINE_LENGTH } from './limits.js';

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][+-]?\d+)?$/;

/** Characters at the end of a file whose lines are examined one by one for signs of truncation. */
const CLOSELY_READ_TAIL = 300;

export const isDecimal = (field: string) => DECIMAL.test(field);

/** A number that the result does not depend on, such as a B factor; undefined if it is blank or unreadable. */
export function optionalNumber(field: string | undefined): number | undefined {
  const value = field ? Number(field) : Number.NaN;
  return Math.abs(value) <= MAX_MAGNITUDE ? value + 0 : undefined;
}

/** The fields between blanks. */
export const splitFields = (text: string): string[] => text.match(/\S+/g) ?? [];

/** Users' text as a message shows it. */
export function quote(text: string): string {
  const trimmed = text.trim();
  return `"${trimmed.length > 40 ? `${trimmed.slice(0, 40)}…` : trimmed}"`;
}

/** A place in a file that is being read, which words the errors found there. */
export class Cursor {
  /** Counted from 1. */
  line = 0;

  constructor(readonly file: string) {}

  error(cause: string): InputError {
    return new InputError(cause, { file: this.file, line: this.line });
  }

  /** `what` names the field, as in "the x coordinate". */
  number(field: string, what: string): number {
    const value = DECIMAL.test(field) ? Number(field) || Number(field.replace(/d/i, 'e')) : Number.NaN;
    // Adding zero turns −0 into 0.
    if (Math.abs(value) <= MAX_MAGNITUDE) return value + 0;
    if (field === '') throw this.error(`${what} is missing`);
    if (!Number.isNaN(value)) throw this.error(`${what} is ${quote(field)}, beyond the limit of ±${MAX_MAGNITUDE}`);
    const advice = /^[+-]?\d*,\d+$/.test(field) ? '; write a decimal point for the comma' : '';
    throw this.error(`${what} is ${quote(field)}, not a number${advice}`);
  }

  radius(field: string): number {
    const radius = this.number(field, 'the radius');
    if (radius < 0) throw this.error(`the radius is negative (${field})`);
    return radius;
  }
}

/** Walks through a text line by line. */
export class LineCursor extends Cursor {
  private offset = 0;

  constructor(
    readonly text: string,
    file: string,
  ) {
    super(file);
  }

  /** Whether the text stops in the current line, without a line end. */
  get unterminated(): boolean {
    return this.offset > this.text.length;
  }

  next(): string | undefined {
    const { text, offset } = this;
    if (offset >= text.length) return undefined;
    const found = text.indexOf('\n', offset);
    const end = found < 0 ? text.length : found;
    this.offset = end + 1;
    this.line++;
    if (end - offset > MAX_LINE_LENGTH) throw this.error(`the line is longer than ${MAX_LINE_LENGTH} characters`);
    return text.slice(offset, end);
  }

  /** Takes the next line if the sticky `pattern` matches all of it, with its line end. It never takes the last few. */
  nextIf(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text);
    if (match === null || pattern.lastIndex > this.text.length - CLOSELY_READ_TAIL) return null;
    this.offset = pattern.lastIndex;
    this.line++;
    return match;
  }

  truncated(sign: string): InputError {
    return this.error(`the file is truncated: ${sign}`);
  }
}
