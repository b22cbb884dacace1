import type { Command } from 'commander';
import type { Options } from '../../core/options.js';
import { threadOptions } from '../../kernels/workspace.js';
import {
  inputPathOptions,
  type MmpbsaFileOptions,
  pathOptions,
  type RunPaths,
  runOptions,
  shardOptions,
  slurmOptions,
} from '../node/mmpbsa/options.js';
import { pick } from '../node/mmpbsa/request.js';
import { mmpbsaFiles, mmpbsaShard } from '../node/mmpbsa/run.js';
import {
  analysisOptions,
  mmpbsaOptions,
  modelOptions,
  pbMembraneOptions,
  pbOptions,
  selectionOptions,
} from '../workflows/mmpbsa/options.js';
import { refuseOptions } from '../workflows/system-options.js';
import { reportOptions } from './batch.js';
import { addFlags } from './flags.js';
import { resultText, runAndPrint } from './mmpbsa-run.js';

type Flags = RunPaths & MmpbsaFileOptions & Options<typeof shardOptions & typeof reportOptions>;

async function run(flags: Flags): Promise<void> {
  const { shard, json, output } = flags;
  if (shard !== undefined) refuseOptions(slurmOptions, { ...flags }, 'with --shard');
  const paths = pick(pathOptions, flags);
  const options = pick({ ...mmpbsaOptions, ...runOptions }, flags);
  await runAndPrint(async (control) => {
    if (shard === undefined) return resultText(await mmpbsaFiles(paths, { ...options, ...control }), output, json);
    const outcome = await mmpbsaShard(paths, shard, { ...options, ...control });
    const { shards, frames, computed } = outcome;
    const text = `Shard ${outcome.shard} of ${shards}: ${frames} frame${frames === 1 ? '' : 's'} saved, ${computed} new`;
    return `${json ? JSON.stringify(outcome) : text}\n`;
  }, flags.slurm);
}

export function define(command: Command): void {
  addFlags(command, 'Input', inputPathOptions);
  addFlags(command, 'Atoms and frames', selectionOptions);
  addFlags(command, 'Output', { output: pathOptions.output, json: reportOptions.json });
  addFlags(command, 'Model', modelOptions);
  addFlags(command, 'Poisson-Boltzmann', pbOptions);
  addFlags(command, 'Membrane', pbMembraneOptions);
  addFlags(command, 'Analysis', analysisOptions);
  addFlags(command, 'Run', { ...threadOptions, ...shardOptions, ...slurmOptions }).action(run);
}
