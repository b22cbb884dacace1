import { type Command, Option as Flag } from 'commander';
import { type Options, resolveOptions, type Settings } from '../../core/options.js';
import { writeMesh } from '../formats/mesh/write-mesh.js';
import { formatTable } from '../formats/table.js';
import { readStructureFile, writeFileAtomically } from '../node/files.js';
import { meshPaths } from '../node/mesh-files.js';
import { measureSurface, type SurfaceMeasures, surfaceOptions } from '../workflows/surface.js';
import { meshOptions, type SurfaceMesh, surfaceMesh } from '../workflows/surface-mesh.js';
import { refuseOptions } from '../workflows/system-options.js';
import { type reportOptions, runBatch } from './batch.js';
import { startThreads, withProgress } from './compute.js';
import { addFlags } from './flags.js';
import { addStructureInputs } from './inputs.js';
import { checkSideOutputs } from './outputs.js';
import { addPreparationFlags, preparationFromFlags } from './preparation-flags.js';

const SURFACES = [
  ['excluded', 'solvent-excluded'],
  ['accessible', 'solvent-accessible'],
  ['vdw', 'van der Waals'],
] as const;

const OUTPUT_HELP = 'write a mesh: a .ply, .obj or .stl file, or a .vert file with its .face file as MSMS does';

type Flags = Options<typeof surfaceOptions & typeof meshOptions & typeof reportOptions> & { readonly output?: string };

interface Report extends SurfaceMeasures {
  readonly mesh?: Pick<SurfaceMesh, 'area' | 'volume' | 'pieces'> &
    Settings<typeof meshOptions> & { readonly vertices: number; readonly triangles: number; readonly files: string[] };
}

function describe(result: Report): string {
  const { probeRadius, fillCavities } = result.settings;
  const rows = SURFACES.map(([key, surface]) => ({
    surface,
    'area/Å²': result[key].area,
    'volume/Å³': result[key].volume,
  }));
  const { mesh } = result;
  const written = mesh
    ? `\n${mesh.files.join(', ')}: ${mesh.vertices} vertices, ${mesh.triangles} triangles, ${mesh.area.toFixed(1)} Å²; pieces: ${mesh.pieces.length}`
    : '';
  const cavities = `cavities: ${result.cavities}${fillCavities ? ' (filled)' : ''}`;
  return `${result.atoms} atoms; probe: ${probeRadius} Å; ${cavities}\n\n${formatTable(rows)}${written}`;
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const settings = resolveOptions(surfaceOptions, flags);
  const meshSettings = resolveOptions(meshOptions, flags);
  const outputs = flags.output === undefined ? [] : meshPaths(flags.output);
  if (outputs.length === 0) refuseOptions(meshOptions, flags, 'without --output, which names the mesh');
  for (const [, output] of outputs) checkSideOutputs(paths, { output });
  await startThreads(settings.threads);
  const { read, prepare } = await preparationFromFlags(flags);
  await runBatch<Report>(paths, flags, {
    async compute(path) {
      const structure = await readStructureFile(path, read);
      const options = { ...settings, ...prepare };
      const measures = await withProgress((control) => measureSurface(structure, { ...options, ...control }));
      if (outputs.length === 0) return measures;
      const mesh = await withProgress((control) => surfaceMesh(structure, { ...options, ...meshSettings, ...control }));
      for (const [format, output] of outputs) await writeFileAtomically(output, writeMesh(mesh, format));
      const { area, volume, pieces } = mesh;
      const counts = { vertices: mesh.vertices.length / 3, triangles: mesh.triangles.length / 3 };
      const files = outputs.map(([, output]) => output);
      return {
        ...measures,
        mesh: { ...meshSettings, ...counts, area, volume, pieces, files },
        warnings: mesh.warnings,
      };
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
  command.addOption(new Flag('-o, --output <path>', OUTPUT_HELP).helpGroup('Mesh:'));
  addFlags(command, 'Mesh', meshOptions);
  addPreparationFlags(command).action(run);
}
