import { quote } from '../lines.js';
import { FrameFault } from './frames.js';
import type { Line } from './scan-lines.js';

/** Fortran's F`width`.`decimals`. */
export interface NumberFormat {
  readonly width: number;
  readonly decimals: number;
}

const [SPACE, STAR, MINUS, POINT, ZERO] = [...' *-.0'].map((character) => character.charCodeAt(0));
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const UNUSUAL_FIELD = /^(?:[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?(?=$|[\s+-])|\*+|[+-]?(?:nan|inf(?:inity)?)|[^\s]+)/i;

const isDigit = (byte: number) => byte >= ZERO && byte <= ZERO + 9;

/**
 * Collects the numbers of lines written in fixed columns, where wide numbers touch. It goes by the decimals and not by
 * the columns, so blanks may have been changed. A field that is no number counts as one, with the value NaN.
 */
export class NumberCollector {
  /** Numbers seen, also those that `values` had no room for. */
  count = 0;
  /** Whether the latest number had fewer decimals than the format gives it. */
  isLastShort = false;
  private firstBad: { readonly index: number; readonly text: string } | undefined;

  constructor(
    private readonly format: NumberFormat,
    readonly values = new Float64Array(),
  ) {}

  /** Takes the numbers from byte `from` of the line on, up to `limit` of them, and tells how many there were. */
  add(line: Line, from = line.start, limit = Number.POSITIVE_INFINITY): number {
    const { bytes, end } = line;
    const { values } = this;
    const { decimals } = this.format;
    const before = this.count;
    let at = from;
    while (this.count - before < limit) {
      while (at < end && bytes[at] <= SPACE) at++;
      if (at >= end) break;
      const start = at;
      if (bytes[at] === MINUS) at++;
      let digits = 0;
      while (at < end && isDigit(bytes[at])) digits = 10 * digits + (bytes[at++] - ZERO);
      const point = at;
      const stop = point + 1 + decimals;
      if (bytes[point] === POINT) {
        for (at++; at < stop && at < end && isDigit(bytes[at]); ) digits = 10 * digits + (bytes[at++] - ZERO);
      }
      if (at === stop && (at === end || bytes[at] <= SPACE || startsField(bytes, at, end))) {
        if (this.count < values.length) {
          values[this.count] = (bytes[start] === MINUS ? 0 - digits : digits) / POWERS_OF_TEN[decimals];
        }
        this.count++;
        this.isLastShort = false;
      } else at = this.addUnusual(line, start);
    }
    return this.count - before;
  }

  private addUnusual({ bytes, end }: Line, start: number): number {
    const rest = String.fromCharCode(...bytes.subarray(start, Math.min(end, start + 40)));
    const field = UNUSUAL_FIELD.exec(rest)?.[0] ?? rest[0];
    const text = bytes[start] === STAR ? field.slice(0, this.format.width) : field;
    const value = /^[\d.e+-]+$/i.test(text) ? Number(text) : Number.NaN;
    if (Number.isNaN(value)) this.firstBad ??= { index: this.count, text };
    if (this.count < this.values.length) this.values[this.count] = value;
    this.count++;
    this.isLastShort = (text.split('.')[1] ?? '').length < this.format.decimals;
    return start + text.length;
  }

  /** Throws if a field was no number. The first 3 × `atomCount` are coordinates, and any others the box. */
  check(atomCount: number): void {
    if (!this.firstBad) return;
    const { index, text } = this.firstBad;
    const what = index < 3 * atomCount ? nameCoordinate(index) : 'the box';
    const advice = 'it was too large for its columns; image the trajectory, or save it in a binary format';
    throw new FrameFault(`${what} is ${quote(text)}${text.startsWith('*') ? `: ${advice}` : ', not a number'}`);
  }
}

/** Whether a new number starts here, and not further decimals of the last. */
function startsField(bytes: Uint8Array, start: number, end: number): boolean {
  if (bytes[start] === MINUS || bytes[start] === STAR) return true;
  let at = start;
  while (at < end && isDigit(bytes[at])) at++;
  return at > start && at < end && bytes[at] === POINT;
}

export const nameCoordinate = (index: number) =>
  `the ${'xyz'[index % 3]} coordinate of atom ${Math.floor(index / 3) + 1}`;
