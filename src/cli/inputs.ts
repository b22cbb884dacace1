import type { Command } from 'commander';
import { readOptions } from '../formats/read-options.js';
import { reportOptions } from './batch.js';
import { addFlags } from './flags.js';

/** Gives a command its `<files...>` argument, the flags of the readers, and `--json` and `--csv`. */
export function addStructureInputs(command: Command): Command {
  command.argument('<files...>', 'PDB, mmCIF, PQR, mol2 or xyzr files, gzipped or not; - is standard input');
  addFlags(command, 'Input', readOptions);
  return addFlags(command, 'Output', reportOptions);
}
