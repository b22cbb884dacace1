import { InputError, type Place } from '../../../core/errors.js';
import { isDecimal, quote } from '../lines.js';

/** Force constants in kJ/(mol·nm⁴) reach 10⁷. */
const LARGEST_VALUE = 1e12;

/** A line of a topology, split at blanks. Its numbers are read only when they are needed. */
export class Row {
  constructor(
    readonly fields: readonly string[],
    readonly place: Required<Place>,
  ) {}

  error(cause: string): InputError {
    return new InputError(cause, this.place);
  }

  /** `what` names the field, as in "the charge". */
  text(index: number, what: string): string {
    if (index >= this.fields.length) throw this.error(`${what} is missing`);
    return this.fields[index];
  }

  number(index: number, what: string): number {
    const field = this.text(index, what);
    const value = isDecimal(field) ? Number(field.replace(/d/i, 'e')) : Number.NaN;
    if (Math.abs(value) <= LARGEST_VALUE) return value + 0;
    if (!Number.isNaN(value)) throw this.error(`${what} is ${quote(field)}, beyond the limit of ±${LARGEST_VALUE}`);
    throw this.error(`${what} is ${quote(field)}, neither a number nor a macro that has been defined`);
  }

  numbers(start: number, count: number, what: string): number[] {
    return Array.from({ length: count }, (_, index) => this.number(start + index, `${what} ${index + 1} of ${count}`));
  }

  /** A whole number from 0 up. */
  count(index: number, what: string): number {
    const field = this.text(index, what);
    if (!/^\+?\d{1,9}$/.test(field)) throw this.error(`${what} is ${quote(field)}, not a whole number`);
    return Number(field);
  }
}
