import type { Command } from 'commander';
import { InputError } from '../../core/errors.js';
import { type Options, resolveOptions } from '../../core/options.js';
import { threadOptions } from '../../kernels/workspace.js';
import { bemOptions } from '../continuum/bem/options.js';
import { boundaryOptions } from '../continuum/boundary.js';
import { stoppingOptions } from '../continuum/pb/options.js';
import { readOptions } from '../formats/read-options.js';
import { formatTable } from '../formats/table.js';
import { solventOptions } from '../molecule/solvent.js';
import type { Structure } from '../molecule/structure.js';
import { readStructureFile } from '../node/files.js';
import { type BodyForces, bodyForceOptions, bodyForces, forceMethodOptions } from '../workflows/body-forces.js';
import { reportOptions, runBatch } from './batch.js';
import { startThreads, withProgress } from './compute.js';
import { addFlags } from './flags.js';
import { addPreparationFlags, preparationFromFlags } from './preparation-flags.js';

function describe({ bodies, energy, mesh, settings }: BodyForces, paths: readonly string[]): string {
  const rows = bodies.flatMap(({ parts = {}, ...total }, body) =>
    Object.entries({ total, ...parts }).map(([part, { force, torque }]) => ({
      ...{ file: paths[body], part, forceX: force[0], forceY: force[1], forceZ: force[2] },
      ...{ torqueX: torque[0], torqueY: torque[1], torqueZ: torque[2] },
    })),
  );
  return [
    `Method    ${settings.forceMethod}, ${mesh.panels} panels`,
    `Energy    ${energy.toFixed(4)} kcal/mol of solvation, and between the bodies\n`,
    `Forces in kcal/mol/Å, and torques in kcal/mol about the middle of each body\n${formatTable(rows)}`,
  ].join('\n');
}

async function run(paths: string[], flags: Options<typeof bodyForceOptions & typeof reportOptions>): Promise<void> {
  const settings = resolveOptions(bodyForceOptions, flags);
  if (paths.filter((path) => path === '-').length > 1) throw new InputError('standard input (-) can be read only once');
  await startThreads(settings.threads);
  const { read, prepare } = await preparationFromFlags(flags);
  await runBatch<BodyForces>([paths[0]], flags, {
    async compute() {
      const structures: Structure[] = [];
      for (const path of paths) structures.push(await readStructureFile(path, read));
      return withProgress((control) => bodyForces(structures, { ...settings, ...prepare, ...control }));
    },
    text: (result) => describe(result, paths),
    row: ({ energy }) => ({ energy }),
  });
}

export function define(command: Command): void {
  command.argument('<bodies...>', 'one PDB, mmCIF, PQR or mol2 file for each body, all in one frame of reference');
  addFlags(command, 'Input', readOptions);
  addFlags(command, 'Output', { json: reportOptions.json });
  addFlags(command, 'Solvent', { ...solventOptions, ...boundaryOptions });
  addFlags(command, 'Solver', { ...forceMethodOptions, ...bemOptions, ...stoppingOptions, ...threadOptions });
  addPreparationFlags(command).action(run);
}
