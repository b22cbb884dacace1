import { flagOf, type OptionTable } from '../../../core/options.js';
import { mmpbsaOptions } from '../../workflows/mmpbsa/options.js';
import { pathOptions, type Request } from './options.js';

/** One word of the shell, whatever the text holds. */
export const quoted = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;

function flagsOf(table: OptionTable, values: object): string[] {
  return Object.entries(values).flatMap(([name, value]) => {
    const flag = flagOf(name);
    if (table[name].kind !== 'switch') return [value].flat().map((item) => `${flag}=${item}`);
    if (value === Boolean(table[name].default)) return [];
    return [value ? flag : flag.replace('--', '--no-')];
  });
}

/**
 * The script of a job array whose tasks are the shards. `command` starts Kirkwood, and `folder` is the working folder.
 * It has no #SBATCH lines, in which a path could not be quoted.
 */
export function jobScript({ paths, choices }: Request, shards: number, command: readonly string[], folder: string) {
  const flags = [...flagsOf(pathOptions, paths), ...flagsOf(mmpbsaOptions, choices)];
  const lines = [
    `exec ${command.map(quoted).join(' ')} mmpbsa`,
    ...flags.map(quoted),
    `--shard="$SLURM_ARRAY_TASK_ID/${shards}" --threads="\${SLURM_CPUS_PER_TASK:-1}"`,
  ];
  return `#!/bin/sh\ncd ${quoted(folder)} || exit\n${lines.join(' \\\n  ')}\n`;
}
