import { numberOption, type Options, refuseUnknownOptions, resolveOptions, type Settings } from '../../core/options.js';
import { type Control, Monitor } from '../../core/progress.js';
import { length, pointAt, subtract } from '../../grids/vector.js';
import { sumOf } from '../../kernels/tasks.js';
import { Workspace } from '../../kernels/workspace.js';
import type { ExcludedSurface } from '../../surfaces/excluded-surface.js';
import { componentsOf, edgeLengthAt, type Mesh } from '../../surfaces/mesh/mesh.js';
import { meshSurface } from '../../surfaces/mesh/mesh-surface.js';
import { supportsOf } from '../../surfaces/projection.js';
import { exposedAreas, type Spheres } from '../../surfaces/sphere-union.js';
import { boundaryOptions, boundarySpheres, buildBoundary, hasCrevices } from '../continuum/boundary.js';
import { nameAtoms } from '../molecule/check-solute.js';
import type { Solute } from '../molecule/solute.js';
import type { PrepareOptions } from './prepare.js';
import { PREPARATION_KEYS, resolveSolute } from './solute-input.js';
import { type SurfaceInput, surfaceOptions, withCharges } from './surface.js';

export const meshOptions = {
  surface: { ...boundaryOptions.surface, help: 'the surface to mesh' },
  density: numberOption({ help: 'vertices of the mesh in an Å²', default: 8, min: 0.1, max: 10_000 }),
};

const surfaceMeshOptions = { ...surfaceOptions, ...meshOptions };

export type SurfaceMeshOptions = Options<typeof surfaceMeshOptions> & PrepareOptions & Control;

export interface SurfaceMesh extends Mesh {
  /** For each vertex: the nearest of the atoms that the probe touches there, and their number from 1 to 3. */
  readonly nearestAtoms: Int32Array;
  readonly contacts: Uint8Array;
  /** The connected piece of each vertex. */
  readonly pieceOf: Int32Array;
  /** Of the flat triangles, in Å² and Å³. The lining of a cavity has a negative volume. */
  readonly pieces: readonly { readonly area: number; readonly volume: number }[];
  readonly area: number;
  readonly volume: number;
  readonly atoms: number;
  readonly settings: Settings<typeof surfaceMeshOptions>;
  readonly warnings: readonly string[];
}

function labelVertices(
  workspace: Workspace,
  surface: ExcludedSurface,
  { positions, radii }: Spheres,
  { vertices }: Mesh,
) {
  const { atoms } = supportsOf(workspace, surface, vertices, { depth: 0.01 });
  const [nearestAtoms, contacts] = [new Int32Array(vertices.length / 3), new Uint8Array(vertices.length / 3)];
  for (let vertex = 0; vertex < contacts.length; vertex++) {
    const gapTo = (atom: number) => length(subtract(pointAt(vertices, vertex), pointAt(positions, atom))) - radii[atom];
    const touched = [...new Set(pointAt(atoms, vertex))];
    nearestAtoms[vertex] = touched.reduce((nearest, atom) => (gapTo(atom) < gapTo(nearest) ? atom : nearest));
    contacts[vertex] = touched.length;
  }
  return { nearestAtoms, contacts };
}

function meshWarnings(
  workspace: Workspace,
  { union }: ExcludedSurface,
  solute: Solute,
  settings: SurfaceMesh['settings'],
): string[] {
  const edgeLength = edgeLengthAt(settings.density);
  const { radii } = boundarySpheres(solute, settings);
  const areas = exposedAreas(workspace, union, radii.length);
  const small = [...radii.keys()].filter((atom) => areas[atom] > 0 && radii[atom] < edgeLength);
  return [
    ...(radii.length > 1 && hasCrevices(settings, edgeLength)
      ? ['the mesh closes the crevices that are thinner than its triangles']
      : []),
    ...(small.length > 0
      ? [`${nameAtoms(solute, small)}: smaller than the triangles, which may miss them; raise --density`]
      : []),
  ];
}

/** A closed mesh of even triangles whose vertices lie on the exact surface. */
export async function surfaceMesh(input: SurfaceInput, options: SurfaceMeshOptions = {}): Promise<SurfaceMesh> {
  refuseUnknownOptions(surfaceMeshOptions, options, [...PREPARATION_KEYS, 'signal', 'onProgress']);
  const settings = resolveOptions(surfaceMeshOptions, options);
  const monitor = new Monitor(options);
  return Workspace.use(settings.threads, async (workspace) => {
    await monitor.step('prepare', 0);
    const { solute, prepared } = await resolveSolute(withCharges(input), options);
    await monitor.step('surface', 0.1);
    const [surface, spheres] = [buildBoundary(workspace, solute, settings), boundarySpheres(solute, settings)];
    await monitor.step('mesh', 0.2);
    const mesh = meshSurface(workspace, surface, spheres, settings.density);
    const { ofVertex, areas, volumes } = componentsOf(mesh);
    const labels = labelVertices(workspace, surface, spheres, mesh);
    monitor.finish();
    return {
      ...{
        ...mesh,
        ...labels,
        pieceOf: ofVertex,
        pieces: areas.map((area, piece) => ({ area, volume: volumes[piece] })),
      },
      ...{ area: sumOf(areas), volume: sumOf(volumes), atoms: solute.radii.length },
      settings: { ...settings, threads: workspace.threads },
      warnings: [...(prepared?.warnings ?? []), ...meshWarnings(workspace, surface, solute, settings)],
    };
  });
}
