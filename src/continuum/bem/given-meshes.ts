// Meshes that the user brings. Their panels are flat.
import { InputError } from '../../../core/errors.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { joinMeshes, keepTriangles } from '../../../surfaces/mesh/mesh.js';
import { MAX_VERTICES } from '../../../surfaces/mesh/mesh-surface.js';
import { findOpenEdge, orientPieces } from '../../../surfaces/mesh/orient.js';
import { type Panels, panelsOf } from '../../../surfaces/mesh/panels.js';
import type { Solute } from '../../molecule/solute.js';
import { ionLayer } from '../boundary.js';
import { BemSystem } from './bem-system.js';
import { STANDARD_DENSITY, sternPanels } from './boundaries.js';
import type { GivenMesh, GivenMeshes } from './given-mesh-options.js';
import type { BemSettings } from './options.js';

/** A vertex on or beyond the Stern surface sees at most half of the full solid angle. */
const ENCLOSED = 0.75;

function panelsFrom(meshes: readonly GivenMesh[], flag: string): Panels {
  const mesh = keepTriangles(
    joinMeshes(meshes.map((given) => ({ ...given, normals: new Float64Array(given.vertices.length) }))),
    () => true,
  );
  if (mesh.vertices.length > 3 * MAX_VERTICES)
    throw new InputError(`${flag} may have at most ${MAX_VERTICES} vertices`);
  const open = findOpenEdge(mesh.triangles, mesh.vertices.length / 3);
  if (open !== undefined)
    throw new InputError(`${flag} has a hole or a reversed triangle beside triangle ${Math.floor(open / 3) + 1}`);
  return panelsOf(orientPieces(mesh));
}

export function systemOnMeshes(
  workspace: Workspace,
  solute: Solute,
  settings: BemSettings,
  { mesh, sternMesh }: GivenMeshes,
): BemSystem {
  if (sternMesh && ionLayer(settings) === 0)
    throw new InputError('--stern-mesh needs --salt, and an --ion-radius above 0');
  const dielectric = panelsFrom(mesh, '--mesh');
  const stern = sternMesh
    ? panelsFrom(sternMesh, '--stern-mesh')
    : sternPanels(workspace, solute, settings, STANDARD_DENSITY)?.panels;
  const system = new BemSystem(workspace, solute.positions, { dielectric, stern }, settings);
  const { boundary, stern: layer } = system.media;
  const seen = layer?.toBoundary.values({ double: new Float64Array(layer.operators.tree.order.length).fill(-1) });
  if (seen?.some((share, vertex) => share < ENCLOSED * boundary.tree.lumps.areas[vertex])) {
    throw new InputError(
      '--mesh reaches the surface at which the ions begin; give a --stern-mesh around it, or --ion-radius 0',
    );
  }
  return system;
}
