// The layout that Kirkwood's own binary files share: a title, a version, a JSON header, doubles and a checksum.
import { crc32 } from './crc32.js';

export interface SealedFormat {
  /** The first bytes, in ASCII. */
  readonly title: string;
  readonly version: number;
}

export interface WithArrays {
  readonly arrays: Readonly<Record<string, Float64Array>>;
}

const WORD = 4;

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export function seal({ title, version }: SealedFormat, { arrays, ...fields }: WithArrays): Uint8Array {
  const listed = Object.entries(arrays).map(([name, { length }]) => ({ name, length }));
  const header = new TextEncoder().encode(JSON.stringify({ ...fields, arrays: listed }));
  const headerAt = title.length + 2 * WORD;
  let at = headerAt + header.length;
  const bytes = new Uint8Array(listed.reduce((size, { length }) => size + 8 * length, at + WORD));
  const view = viewOf(bytes);
  bytes.set(new TextEncoder().encode(title));
  view.setUint32(title.length, version, true);
  view.setUint32(title.length + WORD, header.length, true);
  bytes.set(header, headerAt);
  for (const values of Object.values(arrays)) {
    for (let n = 0; n < values.length; n++, at += 8) view.setFloat64(at, values[n], true);
  }
  view.setUint32(at, crc32(bytes.subarray(0, at)), true);
  return bytes;
}

/** What can be told of any version: `foreign` bytes have another title, and `short` ones end before the header. */
export function inspectSeal(
  { title }: SealedFormat,
  bytes: Uint8Array,
): 'foreign' | 'short' | { readonly version: number; readonly isIntact: boolean } {
  if (new TextDecoder().decode(bytes.subarray(0, title.length)) !== title) return 'foreign';
  const end = bytes.length - WORD;
  if (end < title.length + 2 * WORD) return 'short';
  const view = viewOf(bytes);
  const isIntact = view.getUint32(end, true) === crc32(bytes.subarray(0, end));
  return { version: view.getUint32(title.length, true), isIntact };
}

/** The content of bytes that `inspectSeal` found intact. */
export function unseal<Content extends WithArrays>({ title }: SealedFormat, bytes: Uint8Array): Content {
  const view = viewOf(bytes);
  const headerAt = title.length + 2 * WORD;
  let at = headerAt + view.getUint32(title.length + WORD, true);
  const header = JSON.parse(new TextDecoder().decode(bytes.subarray(headerAt, at)));
  const arrays = header.arrays.map(({ name, length }: { name: string; length: number }) => {
    const values = new Float64Array(length);
    for (let n = 0; n < length; n++, at += 8) values[n] = view.getFloat64(at, true);
    return [name, values];
  });
  return { ...header, arrays: Object.fromEntries(arrays) };
}
