// Hybrid-36 continues a decimal column of fixed width with base 36: first A000… in capitals, then a000….

const blockSize = (width: number) => 26 * 36 ** (width - 1);
const firstLetter = (width: number) => 10 * 36 ** (width - 1);

/** The value of a field that fills its column and begins with a letter, or NaN. */
export function decodeHybrid36(field: string): number {
  const upper = /^[A-Z][A-Z0-9]*$/.test(field);
  if (!upper && !/^[a-z][a-z0-9]*$/.test(field)) return Number.NaN;
  const width = field.length;
  return Number.parseInt(field, 36) - firstLetter(width) + 10 ** width + (upper ? 0 : blockSize(width));
}

/** The field of `width` characters for a whole number, or undefined if it does not fit. */
export function encodeHybrid36(value: number, width: number): string | undefined {
  if (value <= -(10 ** (width - 1))) return undefined;
  if (value < 10 ** width) return String(value).padStart(width);
  const beyond = value - 10 ** width;
  if (beyond >= 2 * blockSize(width)) return undefined;
  const digits = ((beyond % blockSize(width)) + firstLetter(width)).toString(36);
  return beyond < blockSize(width) ? digits.toUpperCase() : digits;
}
