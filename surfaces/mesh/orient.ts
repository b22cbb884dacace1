import { cross, dot, length, pointAt, subtract, type Vector } from '../../grids/vector.js';
import { componentsOf, type Mesh, nextCorner } from './mesh.js';

/** Van Oosterom and Strackee 1983. */
function solidAngle(a: Vector, b: Vector, c: Vector): number {
  const [lengthA, lengthB, lengthC] = [length(a), length(b), length(c)];
  const below = lengthA * lengthB * lengthC + dot(a, b) * lengthC + dot(b, c) * lengthA + dot(c, a) * lengthB;
  return 2 * Math.atan2(dot(a, cross(b, c)), below);
}

/** Turns each closed piece to face out of the solute: outwards, or inwards if an odd number of others enclose it. */
export function orientPieces(mesh: Mesh): Mesh {
  const { vertices } = mesh;
  const { ofVertex, volumes } = componentsOf(mesh);
  const isReversed = volumes.map((volume, piece) => {
    const point = pointAt(vertices, ofVertex.indexOf(piece));
    const angles = volumes.map(() => 0);
    for (let first = 0; first < mesh.triangles.length; first += 3) {
      const other = ofVertex[mesh.triangles[first]];
      if (Math.abs(volumes[other]) <= Math.abs(volume)) continue;
      const [a, b, c] = [0, 1, 2].map((corner) => subtract(pointAt(vertices, mesh.triangles[first + corner]), point));
      angles[other] += solidAngle(a, b, c);
    }
    const depth = angles.filter((angle) => Math.abs(angle) > 2 * Math.PI).length;
    return volume < 0 !== (depth % 2 === 1);
  });
  const triangles = mesh.triangles.map((vertex, corner) =>
    isReversed[ofVertex[vertex]] ? mesh.triangles[corner + [0, 1, -1][corner % 3]] : vertex,
  );
  return { ...mesh, triangles };
}

/** An edge that its triangles do not run along equally often in both directions, by the corner that it starts from. */
export function findOpenEdge(triangles: Int32Array, vertexCount: number): number | undefined {
  const balances = new Map<number, number>();
  const edgeAt = (corner: number) => {
    const [from, to] = [triangles[corner], triangles[nextCorner(corner)]];
    return [Math.min(from, to) * vertexCount + Math.max(from, to), Math.sign(to - from)];
  };
  for (let corner = 0; corner < triangles.length; corner++) {
    const [key, direction] = edgeAt(corner);
    balances.set(key, (balances.get(key) ?? 0) + direction);
  }
  const open = triangles.findIndex((_, corner) => balances.get(edgeAt(corner)[0]) !== 0);
  return open < 0 ? undefined : open;
}
