import { InputError } from '../../core/errors.js';
import { boundingBox, widen } from '../../grids/box.js';
import { gridAround, nodeCount } from '../../grids/grid.js';
import { sumOf } from '../../kernels/tasks.js';
import type { Workspace } from '../../kernels/workspace.js';
import { cutGrid, type ExcludedSurface } from '../excluded-surface.js';
import { projectOnSurface, supportsOf } from '../projection.js';
import { contactArea, type Spheres } from '../sphere-union.js';
import { crossingsOf, marchCubes } from './marching-cubes.js';
import { componentsOf, edgeLengthAt, keepTriangles, type Mesh } from './mesh.js';
import { Remesher } from './remesher.js';

/** Of the cubes, in edge lengths. Marching then gives 1.8 times the vertices that are kept. */
const CUBE_SIDE = 0.85;
const RELAXATIONS = 4;
/** In cubes. A smaller piece is a speck of a thin wall or a void, which the cubes happened to hit. */
const SMALLEST_PIECE = 1;
export const MAX_VERTICES = 1_000_000;
/** A cut edge is named by eight times its node. */
const MAX_NODES = 2 ** 28;

/** Triangles with `density` vertices in an Å², all on the surface of `spheres`. Each cavity is a piece of its own. */
export function meshSurface(workspace: Workspace, surface: ExcludedSurface, spheres: Spheres, density: number): Mesh {
  const edgeLength = edgeLengthAt(density);
  const side = CUBE_SIDE * edgeLength;
  const grid = gridAround(widen(boundingBox(spheres.positions, spheres.radii), 1.1 * side), side);
  const tooLarge = (cause: string) => new InputError(`at ${density} vertices/Å² ${cause}; lower --density`);
  const requireRoom = (area: number) => {
    if (area * density > MAX_VERTICES) throw tooLarge(`the mesh would have over ${MAX_VERTICES} vertices`);
  };
  requireRoom(contactArea(workspace, surface.union, spheres.radii));
  if (nodeCount(grid.shape) > MAX_NODES) throw tooLarge('the solute spans too many cubes to mesh');
  const rough = workspace.temporary((scratch): Mesh => {
    const cut = cutGrid(scratch, surface, grid);
    // A surface cuts 1.5 edges for each face of a cube in its area.
    requireRoom((cut.edges.length * side * side) / 1.5);
    const vertices = crossingsOf(grid, cut);
    const { normals } = supportsOf(scratch, surface, vertices, { depth: 0.01 });
    return { vertices, normals, triangles: marchCubes(grid, cut) };
  });
  const { ofVertex, areas, volumes } = componentsOf(rough);
  const mesh = keepTriangles(
    rough,
    (corner) => Math.abs(volumes[ofVertex[rough.triangles[corner]]]) > SMALLEST_PIECE * side ** 3,
  );
  if (mesh.triangles.length === 0)
    throw new InputError(`the solute is too small for ${density} vertices/Å²; raise --density`);

  const remesher = new Remesher(mesh, edgeLength);
  remesher.thin(density * sumOf(areas));
  const relaxer = new Remesher(remesher.result, edgeLength);
  for (let round = 0; round < RELAXATIONS; round++) {
    relaxer.relax((points) => projectOnSurface(workspace, surface, points, edgeLength / 2));
    relaxer.flipEdges();
  }
  return relaxer.result;
}
