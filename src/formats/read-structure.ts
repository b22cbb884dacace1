import { type Options, resolveOptions } from '../../core/options.js';
import type { Structure } from '../molecule/structure.js';
import { detectFormat } from './detect-format.js';
import { readOptions } from './read-options.js';
import { readPdb } from './read-pdb.js';
import { readPqr } from './read-pqr.js';
import { decodeText } from './text.js';

export { readOptions };

/** `name` stands for the file in messages. Other keys are ignored, so a command can pass all of its options. */
export type ReadOptions = Options<typeof readOptions> & { readonly name?: string };

/** Reads one model of a structure file, with one location for each atom. Water and ligands are kept. */
export function readStructure(content: string | Uint8Array, options: ReadOptions = {}): Structure {
  const settings = resolveOptions(readOptions, options);
  const file = options.name ?? 'input';
  const text = decodeText(content, file);
  const format = settings.format ?? detectFormat(text, file);
  return (format === 'pqr' ? readPqr : readPdb)(text, file, settings);
}
