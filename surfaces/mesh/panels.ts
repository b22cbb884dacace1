// Triangles as quadratic patches x(u, v) = c₀ + c₁u + c₂v + c₃u² + c₄uv + c₅v², with a rule to integrate over them. A function
// on them is linear in u and v, and is given by its values at the vertices.
import { type Mesh, nextCorner, oppositeCorners, previousCorner } from './mesh.js';
import type { Projector } from './remesher.js';

/** The conical product of two-point Gauss rules, which is exact for cubics. Its weights add up to ½. */
export const PANEL_RULE = [-1, 1].flatMap((first) =>
  [-1, 1].map((second) => {
    const u = (4 + first * Math.sqrt(6)) / 10;
    return { u, v: ((1 - u) * (1 + second / Math.sqrt(3))) / 2, weight: (9 - first * Math.sqrt(6)) / 72 };
  }),
);
export const POINTS_PER_PANEL = PANEL_RULE.length;
/** The function of each corner at each point. */
export const SHAPES = Float64Array.from(PANEL_RULE.flatMap(({ u, v }) => [1 - u - v, u, v]));

/** Of an edge's length. An edge that cuts off a cusp would bend its triangles over if it went all the way to the surface. */
const LARGEST_BULGE = 0.2;

export interface Panels {
  readonly mesh: Mesh;
  /** The six vectors c of each panel. */
  readonly coefficients: Float64Array;
  /** Of each point of the rule on each panel: x, y, z; the unit normal; the area that it stands for. */
  readonly points: Float64Array;
  readonly normals: Float64Array;
  readonly weights: Float64Array;
}

/** For each corner, the step from the middle of the edge that it faces to the surface, at right angles to that edge. */
export function bulgesOf({ vertices, triangles }: Mesh, project: Projector): Float64Array {
  const opposites = oppositeCorners(triangles, vertices.length / 3);
  const corners = opposites.filter((other) => other > opposites[other]);
  const middles = new Float64Array(3 * corners.length);
  const edges = new Float64Array(3 * corners.length);
  for (let edge = 0; edge < corners.length; edge++) {
    const from = 3 * triangles[nextCorner(corners[edge])];
    const to = 3 * triangles[previousCorner(corners[edge])];
    for (let axis = 0; axis < 3; axis++) {
      middles[3 * edge + axis] = (vertices[from + axis] + vertices[to + axis]) / 2;
      edges[3 * edge + axis] = vertices[to + axis] - vertices[from + axis];
    }
  }
  const { feet } = project(middles);
  const bulges = new Float64Array(3 * triangles.length);
  for (let edge = 0; edge < corners.length; edge++) {
    let along = 0;
    let length = 0;
    let step = 0;
    for (let n = 3 * edge; n < 3 * edge + 3; n++) {
      along += (feet[n] - middles[n]) * edges[n];
      length += edges[n] * edges[n];
      step += (feet[n] - middles[n]) ** 2;
    }
    if (length === 0) continue;
    const share = Math.min(1, LARGEST_BULGE * Math.sqrt(length / Math.max(step - (along * along) / length, 0)));
    for (let axis = 0, n = 3 * edge; axis < 3; axis++, n++) {
      const bulge = share * (feet[n] - middles[n] - (along * edges[n]) / length);
      bulges[3 * corners[edge] + axis] = bulge;
      bulges[3 * opposites[corners[edge]] + axis] = bulge;
    }
  }
  return bulges;
}

/** Writes ∂x/∂u and ∂x/∂v at a point of the rule. */
function tangentsAt(coefficients: Float64Array, point: number, out: Float64Array): void {
  const { u, v } = PANEL_RULE[point % POINTS_PER_PANEL];
  for (let axis = 0, at = 18 * Math.floor(point / POINTS_PER_PANEL); axis < 3; axis++, at++) {
    out[axis] = coefficients[at + 3] + 2 * u * coefficients[at + 9] + v * coefficients[at + 12];
    out[3 + axis] = coefficients[at + 6] + u * coefficients[at + 12] + 2 * v * coefficients[at + 15];
  }
}

/** Without `bulges` the panels are flat. */
export function panelsOf(mesh: Mesh, bulges?: Float64Array): Panels {
  const { vertices, triangles } = mesh;
  const count = (POINTS_PER_PANEL * triangles.length) / 3;
  const c = new Float64Array(6 * triangles.length);
  for (let first = 0; first < triangles.length; first += 3) {
    for (let axis = 0, at = 6 * first; axis < 3; axis++, at++) {
      const across = bulges ? 4 * bulges[3 * first + axis] : 0;
      const alongV = bulges ? 4 * bulges[3 * first + 3 + axis] : 0;
      const alongU = bulges ? 4 * bulges[3 * first + 6 + axis] : 0;
      c[at] = vertices[3 * triangles[first] + axis];
      c[at + 3] = vertices[3 * triangles[first + 1] + axis] - c[at] + alongU;
      c[at + 6] = vertices[3 * triangles[first + 2] + axis] - c[at] + alongV;
      c[at + 9] = -alongU;
      c[at + 12] = across - alongU - alongV;
      c[at + 15] = -alongV;
    }
  }
  const [points, normals, weights] = [3, 3, 1].map((width) => new Float64Array(width * count));
  const t = new Float64Array(6);
  for (let point = 0; point < count; point++) {
    const { u, v, weight } = PANEL_RULE[point % POINTS_PER_PANEL];
    tangentsAt(c, point, t);
    const x = t[1] * t[5] - t[2] * t[4];
    const y = t[2] * t[3] - t[0] * t[5];
    const z = t[0] * t[4] - t[1] * t[3];
    const size = Math.sqrt(x * x + y * y + z * z);
    weights[point] = weight * size;
    normals[3 * point] = x / (size || 1);
    normals[3 * point + 1] = y / (size || 1);
    normals[3 * point + 2] = z / (size || 1);
    for (let axis = 0, at = 18 * Math.floor(point / POINTS_PER_PANEL); axis < 3; axis++, at++)
      points[3 * point + axis] =
        c[at] + u * (c[at + 3] + u * c[at + 9] + v * c[at + 12]) + v * (c[at + 6] + v * c[at + 15]);
  }
  return { mesh, coefficients: c, points, normals, weights };
}

/** A function's values at the points. */
export function valuesAtPoints({ mesh: { triangles }, weights }: Panels, nodal: Float64Array): Float64Array {
  const values = new Float64Array(weights.length);
  for (let first = 0, point = 0; first < triangles.length; first += 3) {
    const a = nodal[triangles[first]];
    const b = nodal[triangles[first + 1]];
    const c = nodal[triangles[first + 2]];
    for (let at = 0; at < SHAPES.length; at += 3)
      values[point++] = SHAPES[at] * a + SHAPES[at + 1] * b + SHAPES[at + 2] * c;
  }
  return values;
}

/** The integral of each vertex's function times `width` values that are given at each point. */
export function integrateAtVertices({ mesh, weights }: Panels, values: Float64Array, width = 1): Float64Array {
  const { triangles } = mesh;
  const sums = new Float64Array((width * mesh.vertices.length) / 3);
  for (let first = 0, point = 0; first < triangles.length; first += 3) {
    for (let at = 0; at < SHAPES.length; at += 3, point++) {
      for (let n = 0; n < width; n++) {
        const value = weights[point] * values[width * point + n];
        sums[width * triangles[first] + n] += SHAPES[at] * value;
        sums[width * triangles[first + 1] + n] += SHAPES[at + 1] * value;
        sums[width * triangles[first + 2] + n] += SHAPES[at + 2] * value;
      }
    }
  }
  return sums;
}

/** A function's gradient along the surface at each point, which is exact on each panel. */
export function gradientsAtPoints(
  { mesh: { triangles }, coefficients, weights }: Panels,
  nodal: Float64Array,
): Float64Array {
  const gradients = new Float64Array(3 * weights.length);
  const t = new Float64Array(6);
  for (let point = 0; point < weights.length; point++) {
    const first = 3 * Math.floor(point / POINTS_PER_PANEL);
    const byU = nodal[triangles[first + 1]] - nodal[triangles[first]];
    const byV = nodal[triangles[first + 2]] - nodal[triangles[first]];
    tangentsAt(coefficients, point, t);
    const uu = t[0] * t[0] + t[1] * t[1] + t[2] * t[2];
    const uv = t[0] * t[3] + t[1] * t[4] + t[2] * t[5];
    const vv = t[3] * t[3] + t[4] * t[4] + t[5] * t[5];
    const metric = uu * vv - uv * uv;
    if (!(metric > 0)) continue;
    for (let axis = 0; axis < 3; axis++)
      gradients[3 * point + axis] = ((vv * byU - uv * byV) * t[axis] + (uu * byV - uv * byU) * t[3 + axis]) / metric;
  }
  return gradients;
}
