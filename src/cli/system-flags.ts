// The input and flags of every command that evaluates a force field.
import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../core/errors.js';
import { type Options, type OptionTable, resolveOptions, textOption } from '../../core/options.js';
import { threadOptions } from '../../kernels/workspace.js';
import { type ReadOptions, readOptions, readStructure } from '../formats/read-structure.js';
import { decodeText } from '../formats/text.js';
import type { TinkerInput } from '../formats/tinker/read-tinker.js';
import { isTinkerXyz } from '../formats/tinker/read-xyz.js';
import type { Structure } from '../molecule/structure.js';
import { inputName, readInputFile } from '../node/files.js';
import { completeTinkerInput } from '../node/tinker-files.js';
import { amberOptions } from '../workflows/amber-terms.js';
import { amoebaOptions } from '../workflows/amoeba-options.js';
import { periodicOptions } from '../workflows/periodic/options.js';
import { continuumOptions, poissonSystemOptions, refuseOptions } from '../workflows/system-options.js';
import { addFlags } from './flags.js';
import { addPreparationFlags } from './preparation-flags.js';

export const tinkerOptions = {
  key: textOption("Tinker's key file (default: NAME.key or tinker.key beside NAME.xyz)", 'FILE.key'),
  parameters: textOption(
    "Tinker's parameter file, in place of the one that the key names; or pspc, a model of water",
    'FILE.prm',
  ),
};

export function addSystemFlags(command: Command, amber: OptionTable = amberOptions): Command {
  addFlags(command, 'Input', { ...tinkerOptions, ...readOptions });
  addFlags(command, 'Solvent', continuumOptions);
  addFlags(command, 'Poisson-Boltzmann', poissonSystemOptions);
  addFlags(command, 'Periodic cell', periodicOptions);
  addFlags(command, 'AMOEBA', amoebaOptions);
  addFlags(command, 'Amber', amber);
  addFlags(command, 'Solver', threadOptions);
  return addPreparationFlags(command);
}

const TINKER_NAME = /\.(?:t?xyz|arc)(?:_\d+)?(?:\.gz)?$/i;

/** Reads Tinker input or a structure. The content decides, and else the name. */
export async function readSystemFile(
  path: string,
  flags: Options<typeof tinkerOptions> & ReadOptions,
): Promise<TinkerInput | Structure> {
  if (flags.parameters === 'pspc' && !existsSync('pspc')) {
    const { pspcWater } = await import('../forcefield/models/pspc.js');
    return pspcWater(await readSystemFile(path, { ...flags, parameters: undefined }));
  }
  const name = inputName(path);
  const text = decodeText(await readInputFile(path), name);
  if (!flags.format && (isTinkerXyz(text) || (TINKER_NAME.test(path) && !/^(?:ATOM|HETATM)/m.test(text)))) {
    refuseOptions(readOptions, flags, 'with Tinker input');
    return completeTinkerInput(text, path, resolveOptions(tinkerOptions, flags));
  }
  if (flags.key ?? flags.parameters) {
    throw new InputError('--key and --parameters belong to a Tinker xyz file, and this is not one', { file: name });
  }
  return readStructure(text, { ...flags, name });
}
