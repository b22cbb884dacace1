import { InputError } from '../../core/errors.js';
import type { Structure } from '../molecule/structure.js';
import { writePqr } from './write-pqr.js';

export type OutputFormat = 'pqr' | 'pdb' | 'mmcif';

/** The text of a structure file. */
export function writeStructure(structure: Structure, format: OutputFormat): string {
  if (format !== 'pqr') throw new InputError(`cannot write ${format}`);
  return writePqr(structure);
}
