import type { Command } from 'commander';
import { InputError } from '../../core/errors.js';
import {
  listOption,
  numberOption,
  type Options,
  resolveOptions,
  type Settings,
  textOption,
} from '../../core/options.js';
import { threadOptions } from '../../kernels/workspace.js';
import { bemOptions, extrapolationOptions } from '../continuum/bem/options.js';
import { boundaryOptions } from '../continuum/boundary.js';
import { gbOptions } from '../continuum/gb/options.js';
import { flowOptions } from '../continuum/geoflow/options.js';
import { nonpolarOptions } from '../continuum/nonpolar/area-term.js';
import { focusOptions } from '../continuum/pb/focus-options.js';
import { speciesOptions } from '../continuum/pb/map-options.js';
import { cellOptions, gridOptions, immersedOptions, ionOptions, nonlinearOptions } from '../continuum/pb/options.js';
import { writeCsv } from '../formats/csv.js';
import { membraneOptions } from '../molecule/membrane.js';
import { solventOptions } from '../molecule/solvent.js';
import { writeFileAtomically } from '../node/files.js';
import { amoebaOptions } from '../workflows/amoeba-options.js';
import { atomRows, describeSolvation, residueRows, solvationJson } from '../workflows/reports/solvation.js';
import { type Solvation, solvate } from '../workflows/solvate.js';
import { forceOptions, methodOptions, radiusOptions, solvateOptions } from '../workflows/solvation/options.js';
import { refuseOptions } from '../workflows/system-options.js';
import { type reportOptions, runBatch } from './batch.js';
import { startThreads, withProgress } from './compute.js';
import { addFlags } from './flags.js';
import { addStructureInputs } from './inputs.js';
import { mapFileOptions, pointOptions, pointsFromFlags, writeMaps } from './map-files.js';
import { checkForceOutput, checkSideOutputs } from './outputs.js';
import { addPreparationFlags, preparationFromFlags } from './preparation-flags.js';
import { readSystemFile, tinkerOptions } from './system-flags.js';

const fileOptions = {
  ...mapFileOptions,
  isosurface: textOption(
    "write a level of geoflow's characteristic function as a .ply, .obj, .stl or .vert mesh",
    'OUT.ply',
  ),
  perAtom: textOption("write each atom's energies", 'OUT.csv'),
  perResidue: textOption("write each residue's energies", 'OUT.csv'),
};

const levelOptions = { level: numberOption({ help: 'the value on --isosurface', min: 0.01, max: 0.99, default: 0.5 }) };

const meshFileOptions = {
  mesh: listOption(
    'an MSMS mesh of the dielectric boundary or of a cavity, with its .face file beside it; may be repeated',
    'FILE.vert',
  ),
  sternMesh: listOption('likewise, a mesh of the surface at which the ions begin', 'FILE.vert'),
};

async function readMeshes(paths: readonly string[] = []) {
  if (paths.length === 0) return undefined;
  const { readMsmsFiles } = await import('../node/mesh-files.js');
  return Promise.all(paths.map(readMsmsFiles));
}

type Flags = Omit<
  Options<typeof solvateOptions>,
  keyof typeof mapFileOptions | keyof typeof meshFileOptions | 'points'
> &
  Options<
    typeof meshFileOptions &
      typeof levelOptions &
      typeof pointOptions &
      typeof fileOptions &
      typeof tinkerOptions &
      typeof reportOptions
  >;

async function writeFiles(result: Solvation, { perAtom, perResidue, ...maps }: Settings<typeof fileOptions>) {
  const { molecule } = result;
  await writeMaps(result, maps);
  if (perAtom && molecule) await writeFileAtomically(perAtom, writeCsv(atomRows(molecule, result)));
  if (perResidue && molecule) await writeFileAtomically(perResidue, writeCsv(residueRows(molecule, result)));
}

/** Checks the flags before any work. */
async function isosurfaceWriter(path: string | undefined, flags: Flags) {
  if (path === undefined) {
    refuseOptions(levelOptions, flags, 'without --isosurface');
    return undefined;
  }
  if (flags.method !== 'geoflow') throw new InputError('--isosurface cannot be used without --method geoflow');
  const { level } = resolveOptions(levelOptions, flags);
  const [{ meshPaths }, { writeMesh }, { isosurface }] = await Promise.all([
    import('../node/mesh-files.js'),
    import('../formats/mesh/write-mesh.js'),
    import('../../surfaces/mesh/isosurface.js'),
  ]);
  const outputs = meshPaths(path);
  return async ({ characteristic }: Solvation) => {
    if (!characteristic) return;
    const mesh = isosurface(characteristic, level);
    for (const [format, output] of outputs) await writeFileAtomically(output, writeMesh(mesh, format));
  };
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const files = resolveOptions(fileOptions, flags);
  const [potential, dielectricMap, ionDensity] = [files.potential, files.dielectricMap, files.ionDensity].map(
    (path) => path !== undefined,
  );
  const points = await pointsFromFlags(resolveOptions(pointOptions, flags));
  const [mesh, sternMesh] = [await readMeshes(flags.mesh), await readMeshes(flags.sternMesh)];
  const settings = resolveOptions(solvateOptions, {
    ...flags,
    potential,
    dielectricMap,
    ionDensity,
    characteristic: (files.characteristic ?? files.isosurface) !== undefined,
    points,
    mesh,
    sternMesh,
  });
  if (points && !flags.json && (flags.csv || paths.length > 1)) {
    throw new InputError('a table of files has no place for points; add --json');
  }
  const writeIsosurface = await isosurfaceWriter(files.isosurface, flags);
  checkForceOutput(paths, flags);
  checkSideOutputs(paths, files);
  await startThreads(settings.threads);
  const { prepare } = await preparationFromFlags(flags);
  await runBatch<Solvation>(paths, flags, {
    async compute(path) {
      const structure = await readSystemFile(path, flags);
      const result = await withProgress((control) => solvate(structure, { ...settings, ...prepare, ...control }));
      await writeIsosurface?.(result);
      await writeFiles(result, files);
      return result;
    },
    text: describeSolvation,
    row: ({ atoms, netCharge, energy, area }) => ({ atoms, netCharge, ...energy, area }),
    json: solvationJson,
  });
}

export function define(command: Command): void {
  addStructureInputs(command);
  addFlags(command, 'Input', tinkerOptions);
  addFlags(command, 'Output', { ...forceOptions, ...fileOptions, ...speciesOptions, ...pointOptions });
  addFlags(command, 'Solvent', { ...solventOptions, ...ionOptions, ...boundaryOptions, ...nonpolarOptions });
  addFlags(command, 'Membrane', membraneOptions);
  addFlags(command, 'Box', cellOptions);
  addFlags(command, 'Solver', {
    ...methodOptions,
    ...nonlinearOptions,
    ...gridOptions,
    ...focusOptions,
    ...immersedOptions,
    ...gbOptions,
    ...radiusOptions,
    ...threadOptions,
  });
  addFlags(command, 'Boundary elements', { ...bemOptions, ...extrapolationOptions, ...meshFileOptions });
  const { characteristic: _, ...flowFlags } = flowOptions;
  addFlags(command, 'Geometric flow', { ...flowFlags, ...levelOptions });
  addFlags(command, 'AMOEBA', amoebaOptions);
  addPreparationFlags(command).action(run);
}
