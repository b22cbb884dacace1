import { InputError } from '../../../core/errors.js';
import { pointAt } from '../../../grids/vector.js';
import { crossOf, type Mesh } from '../../../surfaces/mesh/mesh.js';

/** `vert` and `face` are the two files of MSMS. */
const MESH_FORMATS = ['ply', 'obj', 'stl', 'vert', 'face'] as const;
export type MeshFormat = (typeof MESH_FORMATS)[number];

/** A mesh with what MSMS tells beside it. Without these its files have zeros in their places. */
export interface LabelledMesh extends Mesh {
  /** For each vertex: the nearest atom that the probe touches there, from 0, and how many it touches. */
  readonly nearestAtoms?: Int32Array;
  readonly contacts?: Uint8Array;
  readonly atoms?: number;
  readonly settings?: { readonly density: number; readonly probeRadius: number };
}

const LINES_PER_CHUNK = 8192;
/** MSMS's kind of face by the number of atoms that the probe touches: toric 1, spheric reentrant 2, contact 3. */
const FACE_KINDS = [0, 3, 1, 2];

function* linesOf(count: number, lineAt: (index: number) => string): Generator<string> {
  for (let first = 0; first < count; first += LINES_PER_CHUNK)
    yield Array.from(
      { length: Math.min(LINES_PER_CHUNK, count - first) },
      (_, index) => `${lineAt(first + index)}\n`,
    ).join('');
}

const decimals = (values: Float64Array, index: number) => pointAt(values, index).map((value) => value.toFixed(5));
const columns = (fields: readonly (string | number)[], width: number) =>
  fields.map((field) => String(field).padStart(width)).join(' ');

function* ply({ vertices, normals, triangles }: Mesh): Generator<string> {
  const properties = ['x', 'y', 'z', 'nx', 'ny', 'nz'].map((name) => `property float ${name}\n`).join('');
  yield `ply\nformat ascii 1.0\nelement vertex ${vertices.length / 3}\n${properties}`;
  yield `element face ${triangles.length / 3}\nproperty list uchar int vertex_indices\nend_header\n`;
  yield* linesOf(vertices.length / 3, (vertex) =>
    [...decimals(vertices, vertex), ...decimals(normals, vertex)].join(' '),
  );
  yield* linesOf(triangles.length / 3, (triangle) => `3 ${pointAt(triangles, triangle).join(' ')}`);
}

function* obj({ vertices, normals, triangles }: Mesh): Generator<string> {
  yield* linesOf(vertices.length / 3, (vertex) => `v ${decimals(vertices, vertex).join(' ')}`);
  yield* linesOf(vertices.length / 3, (vertex) => `vn ${decimals(normals, vertex).join(' ')}`);
  const corner = (vertex: number) => `${vertex + 1}//${vertex + 1}`;
  yield* linesOf(triangles.length / 3, (triangle) => `f ${pointAt(triangles, triangle).map(corner).join(' ')}`);
}

/** Binary: 80 bytes of title, the count, and for each triangle its normal, its corners and two spare bytes. */
function stl({ vertices, triangles }: Mesh): Uint8Array {
  const count = triangles.length / 3;
  const bytes = new Uint8Array(84 + 50 * count);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode('Kirkwood surface, in angstroms'));
  view.setUint32(80, count, true);
  const normal = new Float64Array(3);
  for (let triangle = 0; triangle < count; triangle++) {
    const corners = pointAt(triangles, triangle);
    const size = crossOf(vertices, ...corners, normal) || 1;
    const values = [...normal.map((value) => value / size), ...corners.flatMap((vertex) => pointAt(vertices, vertex))];
    for (const [index, value] of values.entries()) view.setFloat32(84 + 50 * triangle + 4 * index, value, true);
  }
  return bytes;
}

function msmsHeader({ atoms = 0, settings }: LabelledMesh, title: string, count: number): string {
  const numbers = [settings?.density ?? 0, settings?.probeRadius ?? 0].map((value) => value.toFixed(2));
  return `# Kirkwood surface, in the format of MSMS\n#${title} #sphere density probe_r\n${columns([count, atoms], 7)} ${columns(numbers, 5)}\n`;
}

function* vert(mesh: LabelledMesh): Generator<string> {
  const { vertices, normals, nearestAtoms, contacts } = mesh;
  yield msmsHeader(mesh, 'vertex', vertices.length / 3);
  yield* linesOf(vertices.length / 3, (vertex) => {
    const numbers = [...pointAt(vertices, vertex), ...pointAt(normals, vertex)].map((value) => value.toFixed(3));
    return `${columns(numbers, 9)} ${columns([0, (nearestAtoms?.[vertex] ?? -1) + 1], 7)}  ${FACE_KINDS[contacts?.[vertex] ?? 0]}`;
  });
}

function* face(mesh: LabelledMesh): Generator<string> {
  const { triangles, contacts } = mesh;
  yield msmsHeader(mesh, 'faces', triangles.length / 3);
  yield* linesOf(triangles.length / 3, (triangle) => {
    const corners = pointAt(triangles, triangle);
    return `${columns(
      corners.map((vertex) => vertex + 1),
      6,
    )}  ${FACE_KINDS[contacts?.[corners[0]] ?? 0]}      0`;
  });
}

/** The bytes of a mesh file, in pieces. */
export function* writeMesh(mesh: LabelledMesh, format: MeshFormat): Generator<Uint8Array> {
  if (!MESH_FORMATS.includes(format))
    throw new InputError(`a mesh format is one of ${MESH_FORMATS.join(', ')}, not ${format}`);
  const encoder = new TextEncoder();
  if (format === 'stl') yield stl(mesh);
  else for (const text of { ply, obj, vert, face }[format](mesh)) yield encoder.encode(text);
}
