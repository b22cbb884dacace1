import { type Command, Option as Flag } from 'commander';
import { CalculationError } from '../../core/errors.js';
import { type Options, resolveOptions } from '../../core/options.js';
import { restraintOptions } from '../dynamics/restraints.js';
import { forceOptions } from '../workflows/energy.js';
import { goalOptions, type Minimization, minimize, minimizeOptions, StalledError } from '../workflows/minimize.js';
import { reportOptions, runBatch } from './batch.js';
import { startThreads, withProgress } from './compute.js';
import { coordinateWriter } from './coordinates.js';
import { describeEnergy, energyJson } from './energy-report.js';
import { addFlags } from './flags.js';
import { checkForceOutput, checkSideOutputs } from './outputs.js';
import { preparationFromFlags } from './preparation-flags.js';
import { addSystemFlags, readSystemFile, type tinkerOptions } from './system-flags.js';

type Flags = Options<typeof minimizeOptions & typeof forceOptions & typeof tinkerOptions & typeof reportOptions> & {
  readonly output?: string;
};

function describeRun(result: Minimization, output: string | undefined): string[] {
  const { converged, steps, evaluations, rmsForce, startEnergy, rmsDisplacement } = result;
  return [
    `Search    ${converged ? 'converged' : 'NOT converged'} after ${steps} steps and ${evaluations} evaluations`,
    `Force     ${rmsForce.toPrecision(3)} kcal/mol/Å RMS`,
    `Moved     ${rmsDisplacement.toFixed(3)} Å RMS, from an energy of ${startEnergy.toFixed(4)} kcal/mol`,
    `Written   ${output ?? 'no file; give one with -o'}`,
  ];
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const settings = { ...resolveOptions(minimizeOptions, flags), forceTolerance: flags.forceTolerance };
  const { output } = flags;
  checkForceOutput(paths, flags);
  checkSideOutputs(paths, { output });
  await startThreads(settings.threads);
  const { prepare } = await preparationFromFlags(flags);
  const shown = (result: Minimization) => ({ ...result, forces: flags.forces ? result.forces : undefined });
  await runBatch<Minimization>(paths, flags, {
    async compute(path) {
      const input = await readSystemFile(path, flags);
      const write = output === undefined ? undefined : coordinateWriter(output, input);
      try {
        const result = await withProgress((control) => minimize(input, { ...settings, ...prepare, ...control }));
        await write?.(result.molecule);
        return result;
      } catch (error) {
        if (!(error instanceof StalledError && write)) throw error;
        await write(error.best.molecule);
        throw new CalculationError(`${error.message}. ${output} holds that structure, which is not a minimum`);
      }
    },
    text: (result) => describeEnergy(shown(result), describeRun(result, output)),
    row: ({ atoms, netCharge, converged, steps, rmsForce, energy }) => ({
      ...{ atoms, netCharge, converged: String(converged), steps, rmsForce },
      ...energy,
    }),
    json: (result) => ({ ...energyJson(shown(result)), output }),
  });
}

export function define(command: Command): void {
  command.argument('<files...>', 'Tinker xyz, PDB or mmCIF files, gzipped or not; - is standard input');
  const help = 'write the minimum as a .pdb, .cif or .pqr file, or for Tinker input as .xyz';
  command.addOption(new Flag('-o, --output <path>', help).helpGroup('Output:'));
  addFlags(command, 'Output', { ...forceOptions, ...reportOptions });
  addFlags(command, 'Search', goalOptions);
  addFlags(command, 'Restraints', restraintOptions);
  addSystemFlags(command).action(run);
}
