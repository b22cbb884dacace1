import type { Option } from '../../../core/options.js';
import type { Mesh } from '../../../surfaces/mesh/mesh.js';
import { MAX_MAGNITUDE } from '../../molecule/check-solute.js';

export type GivenMesh = Pick<Mesh, 'vertices' | 'triangles'>;

function isMesh(value: unknown): boolean {
  const { vertices, triangles }: Partial<GivenMesh> = Object(value);
  if (!(vertices instanceof Float64Array && triangles instanceof Int32Array)) return false;
  const isWhole = triangles.length > 0 && triangles.length % 3 === 0 && vertices.length % 3 === 0;
  return (
    isWhole &&
    vertices.every((x) => Math.abs(x) <= MAX_MAGNITUDE) &&
    triangles.every((vertex) => vertex >= 0 && 3 * vertex < vertices.length)
  );
}

const meshOption = (help: string): Option<readonly GivenMesh[] | undefined> => ({
  ...{ kind: 'list', help, default: undefined },
  expects:
    'a list of meshes, each with a Float64Array of vertices and an Int32Array of triangles that count them from 0',
  accepts: (value) => Array.isArray(value) && value.length > 0 && value.every(isMesh),
});

export const givenMeshOptions = {
  mesh: meshOption('the dielectric boundary with its cavities, in place of the surface of the atoms'),
  sternMesh: meshOption('the surface at which the ions begin, in place of that of the atoms'),
};

export interface GivenMeshes {
  readonly mesh: readonly GivenMesh[];
  readonly sternMesh?: readonly GivenMesh[] | undefined;
}
