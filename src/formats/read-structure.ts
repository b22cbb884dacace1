import { type Options, resolveOptions } from '../../core/options.js';
import type { Structure } from '../molecule/structure.js';
import { detectFormat } from './detect-format.js';
import { readMmcif } from './read-mmcif.js';
import { readAllMol2, readMol2 } from './read-mol2.js';
import { readOptions } from './read-options.js';
import { readPdb } from './read-pdb.js';
import { readPqr } from './read-pqr.js';
import { readXyzr } from './read-xyzr.js';
import { decodeText } from './text.js';

export { readOptions };

/** `name` stands for the file in messages. Other keys are ignored, so a command can pass all of its options. */
export type ReadOptions = Options<typeof readOptions> & { readonly name?: string };

const READERS = { pdb: readPdb, mmcif: readMmcif, pqr: readPqr, mol2: readMol2, xyzr: readXyzr };

function open(content: string | Uint8Array, options: ReadOptions) {
  const settings = resolveOptions(readOptions, options);
  const file = options.name ?? 'input';
  const text = decodeText(content, file);
  return { text, file, settings, format: settings.format ?? detectFormat(text, file) };
}

/** Reads one model of a structure file, with one location for each atom. Water and ligands are kept. */
export function readStructure(content: string | Uint8Array, options: ReadOptions = {}): Structure {
  const { text, file, settings, format } = open(content, options);
  return READERS[format](text, file, settings);
}

/** Every molecule of a mol2 file, each as a structure of its own. A file of another format gives one. */
export function readMolecules(content: string | Uint8Array, options: ReadOptions = {}): Structure[] {
  const { text, file, settings, format } = open(content, options);
  return format === 'mol2' ? readAllMol2(text, file, settings) : [READERS[format](text, file, settings)];
}
