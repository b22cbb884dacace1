import { DisjointSets } from '../disjoint-sets.js';

/** A closed surface of triangles. */
export interface Mesh {
  /** x, y, z of each vertex in turn, Å. */
  readonly vertices: Float64Array;
  /** The unit normal at each vertex, which points out of the solute. */
  readonly normals: Float64Array;
  /** Three vertices for each triangle, from 0, anticlockwise as seen from the solvent. */
  readonly triangles: Int32Array;
}

/** Corner 3t + k is that of triangle t at its k-th vertex. */
export const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
export const previousCorner = (corner: number): number => (corner % 3 === 0 ? corner + 2 : corner - 1);

/** The side of an equilateral triangle in a mesh with `density` vertices in an Å². */
export const edgeLengthAt = (density: number): number => Math.sqrt(2 / (Math.sqrt(3) * density));

/** Writes (b − a) × (c − a), which is the triangle's normal times twice its area, and returns its length. */
export function crossOf(vertices: Float64Array, a: number, b: number, c: number, out: Float64Array): number {
  const [ux, uy, uz] = [
    vertices[3 * b] - vertices[3 * a],
    vertices[3 * b + 1] - vertices[3 * a + 1],
    vertices[3 * b + 2] - vertices[3 * a + 2],
  ];
  const [vx, vy, vz] = [
    vertices[3 * c] - vertices[3 * a],
    vertices[3 * c + 1] - vertices[3 * a + 1],
    vertices[3 * c + 2] - vertices[3 * a + 2],
  ];
  out[0] = uy * vz - uz * vy;
  out[1] = uz * vx - ux * vz;
  out[2] = ux * vy - uy * vx;
  return Math.sqrt(out[0] * out[0] + out[1] * out[1] + out[2] * out[2]);
}

export function squaredDistance(vertices: Float64Array, a: number, b: number): number {
  const x = vertices[3 * a] - vertices[3 * b];
  const y = vertices[3 * a + 1] - vertices[3 * b + 1];
  const z = vertices[3 * a + 2] - vertices[3 * b + 2];
  return x * x + y * y + z * z;
}

/**
 * For each corner, the one across the edge that it faces. That is −1 unless exactly two triangles share the edge and run
 * along it in opposite directions.
 */
export function oppositeCorners(triangles: Int32Array, vertexCount: number): Int32Array {
  const firstAt = new Int32Array(vertexCount).fill(-1);
  const following = new Int32Array(triangles.length);
  for (let corner = 0; corner < triangles.length; corner++) {
    following[corner] = firstAt[triangles[corner]];
    firstAt[triangles[corner]] = corner;
  }
  const facing = (from: number, to: number) => {
    let found = -1;
    for (let corner = firstAt[from]; corner >= 0; corner = following[corner]) {
      if (triangles[nextCorner(corner)] !== to) continue;
      if (found >= 0) return -1;
      found = previousCorner(corner);
    }
    return found;
  };
  const opposites = new Int32Array(triangles.length);
  for (let corner = 0; corner < triangles.length; corner++)
    opposites[corner] = facing(triangles[previousCorner(corner)], triangles[nextCorner(corner)]);
  return opposites;
}

/** The connected pieces of a mesh. */
export interface Components {
  /** The piece of each vertex. */
  readonly ofVertex: Int32Array;
  /** Å². */
  readonly areas: number[];
  /** Å³; negative for the lining of a cavity. */
  readonly volumes: number[];
}

export function componentsOf({ vertices, triangles }: Omit<Mesh, 'normals'>): Components {
  const count = vertices.length / 3;
  const sets = new DisjointSets(count);
  for (let corner = 0; corner < triangles.length; corner++) sets.join(triangles[corner], triangles[nextCorner(corner)]);
  const ofVertex = new Int32Array(count).fill(-1);
  const roots: number[] = [];
  for (let vertex = 0; vertex < count; vertex++) {
    const root = sets.find(vertex);
    if (ofVertex[root] < 0) ofVertex[root] = roots.push(root) - 1;
    ofVertex[vertex] = ofVertex[root];
  }
  const [areas, volumes] = [roots.map(() => 0), roots.map(() => 0)];
  const normal = new Float64Array(3);
  for (let corner = 0; corner < triangles.length; corner += 3) {
    const vertex = triangles[corner];
    const piece = ofVertex[vertex];
    areas[piece] += crossOf(vertices, vertex, triangles[corner + 1], triangles[corner + 2], normal) / 2;
    for (let axis = 0; axis < 3; axis++)
      volumes[piece] += (normal[axis] * (vertices[3 * vertex + axis] - vertices[3 * roots[piece] + axis])) / 6;
  }
  return { ofVertex, areas, volumes };
}

/** The triangles that `isKept` by their first corner, with the vertices that they use. */
export function keepTriangles(mesh: Mesh, isKept: (corner: number) => boolean): Mesh {
  const numbers = new Int32Array(mesh.vertices.length / 3).fill(-1);
  const triangles = new Int32Array(mesh.triangles.length);
  const [vertices, normals] = [new Float64Array(mesh.vertices.length), new Float64Array(mesh.vertices.length)];
  let [count, corners] = [0, 0];
  for (let first = 0; first < triangles.length; first += 3) {
    if (!isKept(first)) continue;
    for (let corner = first; corner < first + 3; corner++) {
      const vertex = mesh.triangles[corner];
      if (numbers[vertex] < 0) {
        for (let axis = 0; axis < 3; axis++) {
          vertices[3 * count + axis] = mesh.vertices[3 * vertex + axis];
          normals[3 * count + axis] = mesh.normals[3 * vertex + axis];
        }
        numbers[vertex] = count++;
      }
      triangles[corners++] = numbers[vertex];
    }
  }
  return {
    vertices: vertices.slice(0, 3 * count),
    normals: normals.slice(0, 3 * count),
    triangles: triangles.slice(0, corners),
  };
}

export function concatenate(arrays: readonly Float64Array[]): Float64Array {
  const joined = new Float64Array(arrays.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const array of arrays) {
    joined.set(array, at);
    at += array.length;
  }
  return joined;
}

export function joinMeshes(meshes: readonly Mesh[]): Mesh {
  let first = 0;
  const triangles = meshes.map((mesh) => {
    const shifted = Float64Array.from(mesh.triangles, (vertex) => vertex + first);
    first += mesh.vertices.length / 3;
    return shifted;
  });
  return {
    vertices: concatenate(meshes.map(({ vertices }) => vertices)),
    normals: concatenate(meshes.map(({ normals }) => normals)),
    triangles: Int32Array.from(concatenate(triangles)),
  };
}
