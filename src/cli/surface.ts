import type { Command } from 'commander';
import { type Options, resolveOptions } from '../../core/options.js';
import { readStructureFile } from '../node/files.js';
import { measureSurface, type SurfaceMeasures, surfaceOptions } from '../workflows/surface.js';
import { type reportOptions, runBatch } from './batch.js';
import { startThreads, withProgress } from './compute.js';
import { addFlags } from './flags.js';
import { addStructureInputs } from './inputs.js';
import { addPreparationFlags, preparationFromFlags } from './preparation-flags.js';
import { formatTable } from './table.js';

const SURFACES = [
  ['excluded', 'solvent-excluded'],
  ['accessible', 'solvent-accessible'],
  ['vdw', 'van der Waals'],
] as const;

function describe(result: SurfaceMeasures): string {
  const { probeRadius, fillCavities } = result.settings;
  const rows = SURFACES.map(([key, surface]) => ({
    surface,
    'area/Å²': result[key].area,
    'volume/Å³': result[key].volume,
  }));
  const cavities = `cavities: ${result.cavities}${fillCavities ? ' (filled)' : ''}`;
  return `${result.atoms} atoms; probe: ${probeRadius} Å; ${cavities}\n\n${formatTable(rows)}`;
}

async function run(paths: string[], flags: Options<typeof surfaceOptions & typeof reportOptions>): Promise<void> {
  const settings = resolveOptions(surfaceOptions, flags);
  await startThreads(settings.threads);
  const { read, prepare } = await preparationFromFlags(flags);
  await runBatch<SurfaceMeasures>(paths, flags, {
    async compute(path) {
      const structure = await readStructureFile(path, read);
      return withProgress((control) => measureSurface(structure, { ...settings, ...prepare, ...control }));
    },
    text: describe,
    row: (result) => ({
      atoms: result.atoms,
      cavities: result.cavities,
      ...Object.fromEntries(
        SURFACES.flatMap(([key]) => [
          [`${key}Area`, result[key].area],
          [`${key}Volume`, result[key].volume],
        ]),
      ),
    }),
  });
}

export function define(command: Command): void {
  addFlags(addStructureInputs(command), 'Surface', surfaceOptions);
  addPreparationFlags(command).action(run);
}
