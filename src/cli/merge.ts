import { resolve } from 'node:path';
import type { Command } from 'commander';
import type { Options } from '../../core/options.js';
import { threadOptions } from '../../kernels/workspace.js';
import { explaining } from '../node/files.js';
import { mergeShards } from '../node/mmpbsa/run.js';
import { readShardedRun } from '../node/mmpbsa/shard-files.js';
import { reportOptions } from './batch.js';
import { addFlags } from './flags.js';
import { resultText, runAndPrint } from './mmpbsa-run.js';

const mergeOptions = { json: reportOptions.json, ...threadOptions };

async function run(folder: string, { json, threads }: Options<typeof mergeOptions>): Promise<void> {
  const sharded = readShardedRun(folder);
  const output = resolve(folder);
  // Reports name the inputs as they were given, so relative paths must stay as they are.
  explaining('enter the folder in which the shards ran', sharded.folder, () => process.chdir(sharded.folder));
  await runAndPrint(async (control) =>
    resultText(await mergeShards(sharded, output, { ...control, threads }), folder, json),
  );
}

export function define(command: Command): void {
  command.argument('<folder>', 'the --output of every mmpbsa --shard');
  addFlags(command, 'Output', mergeOptions).action(run);
}
