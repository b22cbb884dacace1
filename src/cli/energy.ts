import type { Command } from 'commander';
import { type Options, resolveOptions } from '../../core/options.js';
import { signed } from '../forcefield/report.js';
import { type Energy, energy, energyOptions, forceOptions } from '../workflows/energy.js';
import { reportOptions, runBatch } from './batch.js';
import { startThreads, withProgress } from './compute.js';
import { addFlags } from './flags.js';
import { checkForceOutput, describeForces, forcesJson } from './forces.js';
import { preparationFromFlags } from './preparation-flags.js';
import { addSystemFlags, readSystemFile, type tinkerOptions } from './system-flags.js';

type Flags = Options<typeof energyOptions & typeof tinkerOptions & typeof reportOptions>;

function describeEnergy(result: Energy): string {
  const { forcefield, method, solventDielectric, salt } = result.settings;
  const solvent = method === 'vacuum' ? method : `${method}, dielectric ${solventDielectric}, salt ${salt} mol/L`;
  const lines = [
    `Solute    ${result.atoms} atoms, net charge ${signed(result.netCharge)} e; force field: ${forcefield}`,
    `Solvent   ${solvent}`,
    '',
    ...Object.entries(result.energy).map(
      ([name, value]) => `${name.padEnd(16)}${value.toFixed(4).padStart(14)} kcal/mol`,
    ),
  ];
  return `${lines.join('\n')}\n${result.forces ? describeForces(result, result.forces) : ''}`;
}

function energyJson({ atoms, netCharge, energy, forces, molecule: _, prepared, ...rest }: Energy): object {
  return { atoms, netCharge, energy, ...(forces && forcesJson(forces, prepared)), ...rest, report: prepared?.report };
}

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
  addFlags(command, 'Output', { ...forceOptions, ...reportOptions });
  addSystemFlags(command).action(run);
}
