// MSMS writes a .vert and a .face file. Each has two comment lines and one of counts, unless -no_header was given.
import { InputError } from '../../../core/errors.js';
import type { Mesh } from '../../../surfaces/mesh/mesh.js';
import { MAX_VERTICES } from '../../../surfaces/mesh/mesh-surface.js';
import { findOpenEdge } from '../../../surfaces/mesh/orient.js';
import { LineCursor, quote, splitFields } from '../lines.js';
import { decodeText } from '../text.js';

type FileContent = { readonly name: string; readonly content: string | Uint8Array };

export interface MsmsFiles {
  readonly vert: FileContent;
  readonly face: FileContent;
}

/** A count alone, or two and then the density and the probe's radius. */
const COUNTS = /^(\d+)(?:\s+\d+\s+\d+\.\d*\s+\d+\.\d*)?$/;

/** Calls `take` with the fields of each record, and checks their number against the header's. */
function readRecords(
  { name, content }: FileContent,
  what: string,
  most: number,
  take: (fields: string[], cursor: LineCursor) => void,
) {
  const cursor = new LineCursor(decodeText(content, name), name);
  let [count, width] = [0, 0];
  let promised: number | undefined;
  for (let line = cursor.next(); line !== undefined; line = cursor.next()) {
    const record = line.split('#', 1)[0].trim();
    if (record === '') continue;
    const counts = count === 0 && promised === undefined && COUNTS.exec(record);
    if (counts) promised = Number(counts[1]);
    else {
      const fields = splitFields(record);
      if (cursor.unterminated && fields.length < width) throw cursor.truncated('it stops in the middle of a line');
      if (++count > most) throw cursor.error(`a mesh may have at most ${most} ${what}`);
      width = fields.length;
      take(fields, cursor);
    }
  }
  if (count === 0) throw new InputError(`the file holds no ${what}`, { file: name });
  if (count !== (promised ?? count))
    throw new InputError(`the header counts ${promised} ${what}, and the file holds ${count}`, { file: name });
}

/** A closed mesh. Its normals are 0 where the file has none. */
export function readMsms({ vert, face }: MsmsFiles): Mesh {
  const [vertices, normals, triangles, lines]: number[][] = [[], [], [], []];
  readRecords(vert, 'vertices', MAX_VERTICES, (fields, cursor) => {
    for (const [axis, name] of [...'xyz'].entries()) {
      vertices.push(cursor.number(fields[axis] ?? '', `the ${name} coordinate`));
      normals.push(fields.length > 3 ? cursor.number(fields[3 + axis] ?? '', `the normal's ${name}`) : 0);
    }
  });
  const count = vertices.length / 3;
  readRecords(face, 'triangles', 4 * MAX_VERTICES, (fields, cursor) => {
    for (const field of [0, 1, 2].map((corner) => fields[corner] ?? '')) {
      const vertex = Number(field);
      if (!(/^\d+$/.test(field) && vertex >= 1 && vertex <= count))
        throw cursor.error(`a vertex is ${quote(field)}, and ${vert.name} has those from 1 to ${count}`);
      triangles.push(vertex - 1);
    }
    lines.push(cursor.line);
  });
  const mesh = {
    vertices: Float64Array.from(vertices),
    normals: Float64Array.from(normals),
    triangles: Int32Array.from(triangles),
  };
  const open = findOpenEdge(mesh.triangles, count);
  if (open === undefined) return mesh;
  const cause =
    'the mesh is not closed: this triangle lies beside a hole or a reversed triangle. Is the file cut short?';
  throw new InputError(cause, { file: face.name, line: lines[Math.floor(open / 3)] });
}
