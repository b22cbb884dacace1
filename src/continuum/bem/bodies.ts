// Several rigid solutes, each within a surface of its own.
import { InputError } from '../../../core/errors.js';
import type { Steps } from '../../../core/progress.js';
import { boundingBox, centerOf } from '../../../grids/box.js';
import type { Vector } from '../../../grids/vector.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { containsPoints } from '../../../surfaces/excluded-surface.js';
import { concatenate, joinMeshes, type Mesh } from '../../../surfaces/mesh/mesh.js';
import { POINTS_PER_PANEL, panelsOf } from '../../../surfaces/mesh/panels.js';
import { supportsOf } from '../../../surfaces/projection.js';
import type { Solute } from '../../molecule/solute.js';
import { boundarySpheres } from '../boundary.js';
import { enclose } from '../enclose.js';
import { BemSystem } from './bem-system.js';
import { chooseDensity, curvedPanels, type Meshed, sternPanels } from './boundaries.js';
import type { BemSettings } from './options.js';

/** A mesh whose vertices each move with one body. */
export interface OwnedMesh {
  readonly mesh: Mesh;
  readonly bulges: Float64Array;
  readonly owners: Int32Array;
}

export interface Bodies {
  /** The atoms of all bodies, and the body of each. */
  readonly atoms: Solute;
  readonly owners: Int32Array;
  /** The middle of each body's box, about which its torque is taken. */
  readonly centers: readonly Vector[];
  readonly density: number;
  readonly dielectric: OwnedMesh;
  readonly stern?: OwnedMesh;
}

const ownersOf = (counts: readonly number[]) =>
  Int32Array.from(counts.flatMap((count, body) => new Array<number>(count).fill(body)));

function requireApart(workspace: Workspace, solutes: readonly Solute[], meshes: readonly Meshed[]): void {
  const points = meshes.map(({ panels }, body) => concatenate([panels.mesh.vertices, solutes[body].positions]));
  for (const [body, { surface }] of meshes.entries()) {
    const inside = points.findIndex(
      (other, index) => index !== body && containsPoints(workspace, surface, other).includes(1),
    );
    if (inside < 0) continue;
    throw new InputError(
      `the surfaces of bodies ${Math.min(body, inside) + 1} and ${Math.max(body, inside) + 1} overlap; ` +
        'for bodies in contact, add up the forces on the atoms from solvate --forces',
    );
  }
}

export function* meshBodies(workspace: Workspace, solutes: readonly Solute[], settings: BemSettings): Steps<Bodies> {
  yield { phase: 'mesh', fraction: 0.05 };
  const surfaces = solutes.map((solute) => enclose(workspace, solute, settings));
  const densities = solutes.map((solute, body) => chooseDensity(workspace, surfaces[body], solute, settings));
  const meshes = solutes.map((solute, body) =>
    curvedPanels(workspace, surfaces[body], boundarySpheres(solute, settings), densities[body]),
  );
  requireApart(workspace, solutes, meshes);
  const [positions, charges, radii] = (['positions', 'charges', 'radii'] as const).map((column) =>
    concatenate(solutes.map((solute) => solute[column])),
  );
  const owners = ownersOf(solutes.map((solute) => solute.charges.length));
  const density = Math.min(...densities);
  const outer = sternPanels(workspace, { positions, radii }, settings, density);
  const ownedBy = ({ surface, panels: { mesh }, bulges, edgeLength }: Meshed): OwnedMesh => {
    const { atoms } = supportsOf(workspace, surface, mesh.vertices, { depth: edgeLength / 2 });
    return { mesh, bulges, owners: atoms.filter((_, index) => index % 3 === 0).map((atom) => owners[atom]) };
  };
  return {
    ...{ atoms: { positions, charges, radii }, owners, density, stern: outer && ownedBy(outer) },
    centers: solutes.map((solute) => centerOf(boundingBox(solute.positions))),
    dielectric: {
      mesh: joinMeshes(meshes.map(({ panels }) => panels.mesh)),
      bulges: concatenate(meshes.map(({ bulges }) => bulges)),
      owners: ownersOf(meshes.map(({ panels }) => panels.mesh.vertices.length / 3)),
    },
  };
}

const panelsOn = ({ mesh, bulges }: OwnedMesh, vertices = mesh.vertices) => panelsOf({ ...mesh, vertices }, bulges);

export const systemOf = (
  workspace: Workspace,
  { atoms, dielectric, stern }: Bodies,
  settings: BemSettings,
): BemSystem =>
  new BemSystem(
    workspace,
    atoms.positions,
    { dielectric: panelsOn(dielectric), stern: stern && panelsOn(stern) },
    settings,
  );

/** The equations once `move` has shifted points a little, each with the body that owns it. */
export function movedSystem(
  workspace: Workspace,
  { atoms, owners, dielectric, stern }: Bodies,
  unmoved: BemSystem,
  move: (points: Float64Array, owners: Int32Array) => Float64Array,
): BemSystem {
  const moved = (owned: OwnedMesh) => panelsOn(owned, move(owned.mesh.vertices, owned.owners));
  const boundaries = { dielectric: moved(dielectric), stern: stern && moved(stern) };
  return new BemSystem(workspace, move(atoms.positions, owners), boundaries, unmoved.settings, unmoved);
}

/** The body of a point of the panels. */
export const ownerOfPoint = ({ mesh, owners }: OwnedMesh, point: number): number =>
  owners[mesh.triangles[3 * Math.floor(point / POINTS_PER_PANEL)]];
