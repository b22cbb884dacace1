// The meshes on which the equations are solved.
import { InputError } from '../../../core/errors.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { buildExcludedSurface, type ExcludedSurface } from '../../../surfaces/excluded-surface.js';
import { edgeLengthAt } from '../../../surfaces/mesh/mesh.js';
import { meshSurface } from '../../../surfaces/mesh/mesh-surface.js';
import { bulgesOf, type Panels, panelsOf } from '../../../surfaces/mesh/panels.js';
import { projectOnSurface } from '../../../surfaces/projection.js';
import { contactArea, type Spheres } from '../../../surfaces/sphere-union.js';
import { boundarySpheres, ionLayer } from '../boundary.js';
import type { BemSettings } from './options.js';

/** Vertices in an Å². */
export const STANDARD_DENSITY = 2;
/** So many vertices on the contact patches are solved in less time than Node takes to start. */
const CHEAP_VERTICES = 1500;
/** The Stern surface carries only the ions' smooth potential. */
const STERN_THINNING = 3;
/** Å. Edges may be no longer than the Stern layer is thick, and a thinner layer would need too many. */
const THINNEST_LAYER = 0.25;

/** Panels on an exact surface, which tells how they move with the atoms. */
export interface Meshed {
  readonly surface: ExcludedSurface;
  readonly panels: Panels;
  readonly bulges: Float64Array;
  readonly edgeLength: number;
}

const densityFor = (edgeLength: number) => (edgeLengthAt(1) / edgeLength) ** 2;

/** The user's density, or the default for this surface. */
export function chooseDensity(
  workspace: Workspace,
  { union }: ExcludedSurface,
  atoms: Spheres,
  settings: BemSettings,
): number {
  const layer = ionLayer(settings);
  const least = layer > 0 ? Math.ceil(10 * densityFor(layer)) / 10 : 0;
  if (layer > 0 && (settings.density === undefined ? layer < THINNEST_LAYER : settings.density < least)) {
    throw new InputError(
      `ions stay ${layer.toPrecision(2)} Å from the boundary, and so thin a layer needs --density ${least} or more; ` +
        'or change --ion-radius',
    );
  }
  if (settings.density !== undefined) return settings.density;
  const area = contactArea(workspace, union, boundarySpheres(atoms, settings).radii);
  return Math.max(STANDARD_DENSITY, least, Number((CHEAP_VERTICES / area).toPrecision(2)));
}

/** `spheres` are those that `surface` touches. */
export function curvedPanels(
  workspace: Workspace,
  surface: ExcludedSurface,
  spheres: Spheres,
  density: number,
): Meshed {
  const mesh = meshSurface(workspace, surface, spheres, density);
  const edgeLength = edgeLengthAt(density);
  const bulges = bulgesOf(mesh, (points) => projectOnSurface(workspace, surface, points, edgeLength / 2));
  return { surface, panels: panelsOf(mesh, bulges), bulges, edgeLength };
}

/** Where the ions begin, if they leave a layer. A probe that is larger than an ion keeps it out of the crevices. */
export function sternPanels(
  workspace: Workspace,
  atoms: Spheres,
  settings: BemSettings,
  density: number,
): Meshed | undefined {
  const layer = ionLayer(settings);
  if (layer === 0) return undefined;
  const { ionRadius, fillCavities } = settings;
  const spheres = { positions: atoms.positions, radii: atoms.radii.map((radius) => radius && radius + ionRadius) };
  const probeRadius = settings.surface === 'excluded' ? Math.max(settings.probeRadius - ionRadius, 0) : 0;
  const surface = buildExcludedSurface(workspace, spheres, { probeRadius, fillCavities });
  return curvedPanels(workspace, surface, spheres, Math.max(density / STERN_THINNING, densityFor(layer)));
}
