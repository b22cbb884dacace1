import { InputError } from '../../core/errors.js';
import type { Field } from '../../grids/grid.js';
import { cutLevel } from '../level-set.js';
import { crossingsOf, marchCubes } from './marching-cubes.js';
import { crossOf, type Mesh } from './mesh.js';

/** Keeps a vertex off the nodes, where several would meet. */
const LEAST_FRACTION = 0.01;

/** The closed surface around the nodes at which a map is above `level`. Its outermost nodes count as below. */
export function isosurface(field: Field, level = 0.5): Mesh {
  const cut = cutLevel(field, level);
  if (cut.edges.length === 0) throw new InputError(`no inner node of the map lies above the level ${level}`);
  const fractions = cut.fractions.map((fraction) => Math.min(Math.max(fraction, LEAST_FRACTION), 1 - LEAST_FRACTION));
  const [vertices, triangles] = [crossingsOf(field, { ...cut, fractions }), marchCubes(field, cut)];
  const [sums, cross] = [new Float64Array(vertices.length), new Float64Array(3)];
  for (let corner = 0; corner < triangles.length; corner++) {
    if (corner % 3 === 0) crossOf(vertices, triangles[corner], triangles[corner + 1], triangles[corner + 2], cross);
    for (let axis = 0; axis < 3; axis++) sums[3 * triangles[corner] + axis] += cross[axis];
  }
  const normals = sums.map((value, n) => value / (Math.hypot(...sums.subarray(n - (n % 3), n - (n % 3) + 3)) || 1));
  return { vertices, normals, triangles };
}
