import type { Vector } from '../../grids/vector.js';
import { integrateAtVertices, type Panels } from '../../surfaces/mesh/panels.js';

/** The function of each vertex as it looks from afar: a point at its centre of area. */
export interface Lumps {
  /** Measured from a common centre. */
  readonly centers: Float64Array;
  /** The integrals of the function times the normal, and of the function alone. */
  readonly normals: Float64Array;
  readonly areas: Float64Array;
}

export function lumpsOf(panels: Panels, center: Vector): Lumps {
  const areas = integrateAtVertices(panels, new Float64Array(panels.weights.length).fill(1));
  const centers = integrateAtVertices(panels, panels.points, 3);
  for (let n = 0; n < centers.length; n++) {
    const area = areas[Math.floor(n / 3)];
    centers[n] = (area > 0 ? centers[n] / area : panels.mesh.vertices[n]) - center[n % 3];
  }
  return { centers, normals: integrateAtVertices(panels, panels.normals, 3), areas };
}
