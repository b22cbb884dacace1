import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

/** A path in the outside reference data, whose folder KIRKWOOD_DATA names. */
export function referencePath(path: string) {
  const folder = process.env.KIRKWOOD_DATA;
  if (!folder || !existsSync(folder)) throw new Error('Set KIRKWOOD_DATA to the folder of reference data.');
  return resolve(folder, path);
}
