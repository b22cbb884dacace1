import type { Command } from 'commander';
import { type Options, resolveOptions } from '../../core/options.js';
import { derivativeOptions, type Energy, energy, energyOptions } from '../workflows/energy.js';
import { reportOptions, runBatch } from './batch.js';
import { startThreads, withProgress } from './compute.js';
import { describeEnergy, energyJson } from './energy-report.js';
import { addFlags } from './flags.js';
import { checkForceOutput } from './outputs.js';
import { preparationFromFlags } from './preparation-flags.js';
import { addSystemFlags, readSystemFile, type tinkerOptions } from './system-flags.js';

type Flags = Options<typeof energyOptions & typeof tinkerOptions & typeof reportOptions>;

async function run(paths: string[], flags: Flags): Promise<void> {
  const settings = resolveOptions(energyOptions, flags);
  checkForceOutput(paths, flags);
  await startThreads(settings.threads);
  const { prepare } = await preparationFromFlags(flags);
  await runBatch<Energy>(paths, flags, {
    async compute(path) {
      const input = await readSystemFile(path, flags);
      return withProgress((control) => energy(input, { ...settings, ...prepare, ...control }));
    },
    text: describeEnergy,
    row: ({ atoms, netCharge, energy }) => ({ atoms, netCharge, ...energy }),
    json: energyJson,
  });
}

export function define(command: Command): void {
  command.argument('<files...>', 'Tinker xyz, PDB or mmCIF files, gzipped or not; - is standard input');
  addFlags(command, 'Output', { ...derivativeOptions, ...reportOptions });
  addSystemFlags(command).action(run);
}
