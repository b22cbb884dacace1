import { createHash, type Hash } from 'node:crypto';

/** Each part begins with its kind and size, so that no two values give the same bytes. */
function add(hash: Hash, value: unknown): void {
  if (typeof value === 'function') throw new TypeError('only plain data has a digest');
  if (typeof value !== 'object' || value === null) hash.update(`${textOf(value)};`);
  else if (ArrayBuffer.isView(value)) {
    hash.update(`${value.constructor.name} ${value.byteLength};`);
    hash.update(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  } else if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
    const items: unknown[] = [...value];
    hash.update(`list ${items.length};`);
    if (items.every(isPrimitive)) hash.update(items.map((item) => `${textOf(item)};`).join(''));
    else for (const item of items) add(hash, item);
  } else {
    const fields = Object.entries(value).filter(([, field]) => field !== undefined);
    hash.update(`object ${fields.length};`);
    for (const [name, field] of fields.sort(([a], [b]) => (a < b ? -1 : 1))) {
      add(hash, name);
      add(hash, field);
    }
  }
}

const isPrimitive = (value: unknown) => Object(value) !== value;

const textOf = (value: unknown) => (typeof value === 'string' ? JSON.stringify(value) : String(value));

/** The SHA-256 of plain data, in hexadecimal. The order of fields, and fields that are undefined, do not count. */
export function digest(value: unknown): string {
  const hash = createHash('sha256');
  add(hash, value);
  return hash.digest('hex');
}
