// From a structure, a map or both to a scene. The command and the page share this.

import { InputError } from '../../../core/errors.js';
import { resolveOptions } from '../../../core/options.js';
import type { Control } from '../../../core/progress.js';
import { addScaled, pointAt } from '../../../grids/vector.js';
import { boundaryOptions } from '../../continuum/boundary.js';
import { gridOptions, ionOptions, nonlinearOptions } from '../../continuum/pb/options.js';
import { writeJson } from '../../formats/json.js';
import { spacingsOf, type VolumeMap } from '../../formats/map-values.js';
import { isOpenDx, readOpenDx } from '../../formats/read-opendx.js';
import { type ReadOptions, readStructure } from '../../formats/read-structure.js';
import { decodeText } from '../../formats/text.js';
import { writeStructure } from '../../formats/write-structure.js';
import { type MembraneSettings, membraneOptions, slabOf, takeMarkedPlanes } from '../../molecule/membrane.js';
import { solventOptions } from '../../molecule/solvent.js';
import { describeAtom, type Molecule, type Structure } from '../../molecule/structure.js';
import { prepare } from '../prepare.js';
import { describeSolvation, solvationJson } from '../reports/solvation.js';
import { PREPARATION_KEYS } from '../solute-input.js';
import { type SolvateOptions, solvate } from '../solvate.js';
import { forceOptions } from '../solvation/options.js';
import { surfaceMesh } from '../surface-mesh.js';
import { refuseOptions } from '../system-options.js';
import { samplerOf } from './map-sampling.js';
import type { Scene, SceneSurface } from './scene.js';

export interface ViewFile {
  readonly name: string;
  readonly content: string | Uint8Array;
}

export type ViewOptions = SolvateOptions & {
  readonly read?: ReadOptions;
  /** Receives the report on the energy, which is known long before the map. */
  readonly onSummary?: (summary: string) => void;
};

const { probeRadius: _, ...SOLVER_ONLY } = {
  ...solventOptions,
  ...ionOptions,
  ...nonlinearOptions,
  ...gridOptions,
  ...forceOptions,
};

const baseName = (name: string) => name.replace(/^.*[\\/]/, '');

/** The content tells a map from a structure. */
function readFiles(files: readonly ViewFile[], read: ReadOptions = {}): { structure?: Structure; map?: VolumeMap } {
  const texts = files.map(({ name, content }) => ({ name, text: decodeText(content, name) }));
  const [maps, structures] = [true, false].map((isMap) => texts.filter(({ text }) => isOpenDx(text) === isMap));
  if (maps.length > 1 || structures.length > 1)
    throw new InputError('a view takes one structure, one OpenDX map, or one of each');
  return {
    structure: structures[0] && readStructure(structures[0].text, { ...read, name: structures[0].name }),
    map: maps[0] && readOpenDx(maps[0].text, { name: maps[0].name }),
  };
}

async function surfaceOf(molecule: Molecule, map: VolumeMap, options: SolvateOptions): Promise<SceneSurface> {
  const { positions, radii, charges } = molecule;
  const { probeRadius, surface, fillCavities } = resolveOptions({ ...solventOptions, ...boundaryOptions }, options);
  // About as many triangles as a screen can show, whatever the size.
  const density = Math.min(12, 45 / Math.cbrt(radii.length));
  const { threads, signal } = options;
  const mesh = await surfaceMesh(
    { positions, radii, charges },
    { probeRadius, surface, fillCavities, density, threads, signal },
  );
  const [valueAt, reach] = [samplerOf(map), surface === 'accessible' ? 0 : probeRadius];
  return {
    ...{ vertices: Float32Array.from(mesh.vertices), normals: Float32Array.from(mesh.normals) },
    ...{ triangles: mesh.triangles, nearestAtoms: mesh.nearestAtoms, probeRadius: reach },
    values: Float32Array.from(mesh.nearestAtoms, (_, n) =>
      valueAt(addScaled(pointAt(mesh.vertices, n), pointAt(mesh.normals, n), reach)),
    ),
  };
}

async function moleculeParts(molecule: Molecule, map: VolumeMap, options: SolvateOptions, forces?: Float64Array) {
  options.onProgress?.({ phase: 'mesh', fraction: 0.85 });
  return {
    atoms: {
      ...{ positions: Float32Array.from(molecule.positions), radii: Float32Array.from(molecule.radii) },
      elements: molecule.atoms.elements.map(
        (element, atom) => element || molecule.atoms.names[atom].replace(/^\d+/, '').slice(0, 1),
      ),
      labels: molecule.atoms.names.map((_, atom) => describeAtom(molecule, atom)),
      forces: forces && Float32Array.from(forces),
    },
    surface: await surfaceOf(molecule, map, options),
    pqr: writeStructure(molecule, 'pqr'),
  };
}

const membraneOf = (settings: Partial<MembraneSettings>) => {
  const slab = slabOf(resolveOptions(membraneOptions, settings));
  return slab && { bottom: slab.bottom, top: slab.top };
};

const describeMap = (map: VolumeMap) =>
  `Map       ${map.shape.join(' × ')} nodes at ${[...new Set(spacingsOf(map).map((step) => Number(step.toPrecision(4))))].join(' × ')} Å\n`;

async function solvedScene(
  structure: Structure,
  { read: _, onSummary, ...options }: ViewOptions,
): Promise<Omit<Scene, 'title'>> {
  const within = (from: number, to: number): Control => ({
    onProgress: ({ phase, fraction }) => options.onProgress?.({ phase, fraction: from + fraction * (to - from) }),
  });
  const result = await solvate(structure, { ...options, ...within(0, 0.3) });
  const summary = describeSolvation({ ...result, forces: undefined });
  onSummary?.(summary);
  const { molecule, potential } = await solvate(structure, {
    ...options,
    forces: false,
    potential: true,
    ...within(0.3, 0.85),
  });
  if (!molecule || !potential) throw new InputError('these settings give no map of the potential');
  return {
    ...(await moleculeParts(molecule, potential, options, result.forces)),
    ...{ map: potential, membrane: membraneOf(result.settings), summary, warnings: result.warnings },
    json: `${writeJson(solvationJson(result))}\n`,
  };
}

async function mappedScene(given: Structure, map: VolumeMap, options: ViewOptions): Promise<Omit<Scene, 'title'>> {
  const { structure, settings } = takeMarkedPlanes(given, resolveOptions(membraneOptions, options));
  const preparation = Object.fromEntries(Object.entries(options).filter(([name]) => PREPARATION_KEYS.includes(name)));
  const { molecule, warnings } = await prepare(structure, preparation);
  const parts = await moleculeParts(molecule, map, options);
  const outside = parts.surface.values.filter(Number.isNaN).length / parts.surface.values.length;
  const gaps = outside > 0 ? [`${Math.ceil(100 * outside)}% of the surface lies outside the map, and is grey`] : [];
  return { ...parts, map, membrane: membraneOf(settings), summary: describeMap(map), warnings: [...warnings, ...gaps] };
}

/** A structure alone is solved. With a map, it only gives the surface and the atoms. */
export async function composeScene(files: readonly ViewFile[], options: ViewOptions = {}): Promise<Scene> {
  const { structure, map } = readFiles(files, options.read);
  if (map) refuseOptions(SOLVER_ONLY, { ...options }, 'with a map, which is shown as it is');
  const title = baseName(structure?.source ?? files[0].name);
  if (structure)
    return { title, ...(await (map ? mappedScene(structure, map, options) : solvedScene(structure, options))) };
  if (!map) throw new InputError('there is no file to view');
  return { title, map, summary: describeMap(map), warnings: [] };
}
