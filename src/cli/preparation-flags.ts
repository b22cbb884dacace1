import type { Command } from 'commander';
import { listOption, type OptionTable, resolveOptions } from '../../core/options.js';
import { type ReadOptions, readMolecules, readOptions } from '../formats/read-structure.js';
import { readInputFile } from '../node/files.js';
import { type PrepareOptions, prepareOptions } from '../workflows/prepare.js';
import { addFlags } from './flags.js';

const ligandFlag = { ligand: listOption('charges for an unknown residue; may be repeated', 'FILE.mol2') };

/** Gives a command the flags that say how its structure is prepared, and read unless it has those already. */
export function addPreparationFlags(command: Command): Command {
  if (!command.options.some(({ long }) => long === '--format')) addFlags(command, 'Input', readOptions);
  return addFlags(command, 'Preparation', { ...prepareOptions, ...ligandFlag });
}

/** Checks the flags of `addPreparationFlags`, reads the ligand files, and returns the options of each step. */
export async function preparationFromFlags(flags: object): Promise<{ read: ReadOptions; prepare: PrepareOptions }> {
  const settingsOf = <Table extends OptionTable>(table: Table) => resolveOptions(table, flags);
  const [read, prepare] = [settingsOf(readOptions), settingsOf(prepareOptions)];
  const files = settingsOf(ligandFlag).ligand.map(async (name) => readMolecules(await readInputFile(name), { name }));
  const ligands = (await Promise.all(files)).flat();
  return { read, prepare: { ...prepare, ligands } };
}
