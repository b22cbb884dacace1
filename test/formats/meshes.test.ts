import { describe, expect, it } from 'vitest';
import { readMsms, surfaceMesh, writeMesh } from '../../src/index.js';
import { soluteOf } from '../support/spheres.js';

const mesh = await surfaceMesh(
  soluteOf([
    [0, 0, 0, 1.5, 0],
    [2, 0, 0, 1.5, 0],
  ]),
  { density: 2 },
);
const bytesOf = (format) => Buffer.concat([...writeMesh(mesh, format)]);
const rowsOf = (format) =>
  bytesOf(format)
    .toString()
    .trimEnd()
    .split('\n')
    .map((line) => line.split(' '));
const gap = (values, expected) => Math.max(...expected.map((value, n) => Math.abs(value - values[n])));

it('PLY lists the vertices and faces that its header counts', () => {
  const rows = rowsOf('ply');
  const [vertices, faces] = rows.filter(([word]) => word === 'element').map((row) => Number(row[2]));
  const body = rows.slice(rows.findIndex(([word]) => word === 'end_header') + 1);
  expect(body).toHaveLength(vertices + faces);
  expect(
    gap(
      body.slice(0, vertices).flatMap((row) => row.slice(0, 3)),
      mesh.vertices,
    ),
  ).toBeLessThan(1e-5);
  expect(body.slice(vertices).flatMap((row) => row.slice(1).map(Number))).toEqual([...mesh.triangles]);
});

it('OBJ counts vertices from 1', () => {
  const fields = (kind) => rowsOf('obj').flatMap(([word, ...rest]) => (word === kind ? rest : []));
  expect(gap(fields('v'), mesh.vertices)).toBeLessThan(1e-5);
  expect(gap(fields('vn'), mesh.normals)).toBeLessThan(1e-5);
  expect(fields('f').map((field) => Number.parseInt(field, 10) - 1)).toEqual([...mesh.triangles]);
});

it('STL has each triangle with its outward normal', () => {
  const bytes = bytesOf('stl');
  const count = bytes.readUInt32LE(80);
  expect([count, bytes.length]).toEqual([mesh.triangles.length / 3, 84 + 50 * count]);
  const last = Array.from({ length: 12 }, (_, n) => bytes.readFloatLE(bytes.length - 50 + 4 * n));
  const vertex = 3 * mesh.triangles.at(-1);
  expect(gap(last.slice(9), mesh.vertices.slice(vertex, vertex + 3))).toBeLessThan(1e-6);
  expect(gap(last, mesh.normals.slice(vertex, vertex + 3))).toBeLessThan(0.5);
});

describe('MSMS', () => {
  const [vert, face] = ['vert', 'face'].map((format) => bytesOf(format).toString());
  const read = (editVert, editFace = editVert) =>
    readMsms({ vert: { name: 'a.vert', content: editVert(vert) }, face: { name: 'a.face', content: editFace(face) } });
  const same = (text) => text;
  const headless = (text) => text.split('\n').slice(3).join('\n');

  it.each([
    ['as written', same],
    ['without a header', headless],
    ["with NanoShaper's header of one count", (text) => text.replace(/^( +\d+) +2 .*$/m, '$1')],
    ['from Windows', (text) => `\uFEFF${text.replaceAll('\n', '\r\n')}`],
    ['without the last line end', (text) => text.trimEnd()],
  ])('is read back %s', (_, edit) => {
    const found = read(edit);
    expect(found.triangles).toEqual(mesh.triangles);
    expect(gap(found.vertices, mesh.vertices)).toBeLessThan(6e-4);
    expect(gap(found.normals, mesh.normals)).toBeLessThan(6e-4);
  });

  const lessOneLine = (text) => text.replace(/[^\n]*\n$/, '');
  it.each([
    [lessOneLine, same, /a.vert: the header counts \d+ vertices, and the file holds/],
    [(text) => lessOneLine(headless(text)), same, /a.face.* a vertex is "\d+", and a.vert has those from 1 to/],
    [same, (text) => lessOneLine(headless(text)), /a.face.*\d+: the mesh is not closed/],
    [(text) => text.slice(0, -40), same, /truncated/],
    [(text) => text.replace(/-\d\.\d{3}/, 'x'), same, /a.vert.*4: .* is "x", not a number/],
    [() => '# nothing\n', same, /holds no vertices/],
  ])('is refused, case %#', (editVert, editFace, message) => {
    expect(() => read(editVert, editFace)).toThrow(message);
  });
});
