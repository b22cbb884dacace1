import { InputError } from '../../core/errors.js';
import { MAX_MAGNITUDE } from '../molecule/check-solute.js';
import { describeAtom, type Structure } from '../molecule/structure.js';
import { writeMmcif } from './write-mmcif.js';
import { writePdb } from './write-pdb.js';
import { writePqr } from './write-pqr.js';

export type OutputFormat = 'pqr' | 'pdb' | 'mmcif';

const WRITERS = { pqr: writePqr, pdb: writePdb, mmcif: writeMmcif };

function checkNumbers(structure: Structure): void {
  const { atoms, positions, charges, radii, source } = structure;
  for (const [what, values] of Object.entries({ position: positions, charge: charges, radius: radii })) {
    const index = values?.findIndex((value) => !(Math.abs(value) <= MAX_MAGNITUDE)) ?? -1;
    if (!values || index < 0) continue;
    const atom = describeAtom(structure, Math.floor((index * atoms.count) / values.length));
    throw new InputError(`cannot write the ${what} of ${atom}: it holds ${values[index]}`, { file: source });
  }
}

/** The text of a structure file. docs/formats.md lists what each format keeps. */
export function writeStructure(structure: Structure, format: OutputFormat): string {
  if (!Object.hasOwn(WRITERS, format)) throw new InputError(`the format must be pqr, pdb or mmcif, not "${format}"`);
  checkNumbers(structure);
  return WRITERS[format](structure);
}
