import type { LineCursor } from './lines.js';

/** The shape of coordinates as programs write them. */
const COORDINATES = '.000.000.000';

/** The decimals of each number in a record, then a mark if words follow: `1.25 3.5 C` gives `.00.0w`. */
function shapeOf(record: string): string {
  const decimals = (record.match(/\.\d*/g) ?? []).join('').replace(/\d/g, '0');
  return /\.\d*\s+[A-Za-z][^.]*$/.test(record) ? `${decimals}w` : decimals;
}

/** Notices a last record that was cut where it still parses, such as a radius of `1.8` that was `1.8240`. */
export class CutDetector {
  private last = '';
  private beforeLast = '';

  constructor(private readonly cursor: LineCursor) {}

  /** A record was cut if no line end follows it and its shape is only the start of the usual one. */
  check(record: string): void {
    if (this.cursor.unterminated) {
      const [shape, usual] = [shapeOf(record), shapeOf(this.last)];
      const telling =
        usual === shapeOf(this.beforeLast) || (usual.startsWith(COORDINATES) && shape.length < COORDINATES.length);
      if (telling && shape !== usual && usual.startsWith(shape)) {
        throw this.cursor.truncated('it stops in the middle of an atom record (if it is whole, end the line)');
      }
    }
    this.beforeLast = this.last;
    this.last = record;
  }
}
