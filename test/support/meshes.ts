import { cross, dot, length, normalize, pointAt, subtract } from '../../grids/vector.js';

/** Counts that are all 0 for a closed, oriented manifold. */
export function faultsOf({ vertices, triangles }) {
  const fans = Array.from({ length: vertices.length / 3 }, () => new Map());
  let doubledEdges = 0;
  triangles.forEach((vertex, corner) => {
    const [next, previous] = [1, 2].map((step) => triangles[corner - (corner % 3) + ((corner + step) % 3)]);
    if (fans[vertex].has(next)) doubledEdges++;
    fans[vertex].set(next, previous);
  });
  const isOneRing = (fan) => {
    const [first] = fan.keys();
    let steps = 1;
    for (let at = fan.get(first); at !== first; at = fan.get(at))
      if (at === undefined || ++steps > fan.size) return false;
    return steps === fan.size && steps >= 3;
  };
  return { doubledEdges, openOrPinchedVertices: fans.filter((fan) => !isOneRing(fan)).length };
}

export const SOUND = { doubledEdges: 0, openOrPinchedVertices: 0 };

/** Of each triangle: its smallest angle in degrees, and the cosine between its normal and those at its vertices. */
export const shapesOf = ({ vertices, normals, triangles }) =>
  Array.from({ length: triangles.length / 3 }, (_, triangle) => {
    const corners = pointAt(triangles, triangle);
    const [a, b, c] = corners.map((vertex) => pointAt(vertices, vertex));
    const [short, middle, long] = [subtract(a, b), subtract(b, c), subtract(c, a)].map(length).sort((x, y) => x - y);
    const normal = normalize(cross(subtract(b, a), subtract(c, a)));
    return {
      angle: (Math.acos((middle ** 2 + long ** 2 - short ** 2) / (2 * middle * long)) * 180) / Math.PI,
      upright: corners.reduce((sum, vertex) => sum + dot(normal, pointAt(normals, vertex)), 0) / 3,
    };
  });
