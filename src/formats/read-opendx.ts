import { InputError } from '../../core/errors.js';
import { nodeCount } from '../../grids/grid.js';
import { type Vector, vectorOf } from '../../grids/vector.js';
import { LineCursor, splitFields } from './lines.js';
import type { VolumeMap } from './map-values.js';
import { decodeText } from './text.js';

/** Whether a text begins as an OpenDX map does. */
export const isOpenDx = (text: string): boolean =>
  /^[ \t]*object\s[^\n]*class\s+gridpositions/im.test(text.slice(0, 65_536));

function readHeader(cursor: LineCursor) {
  const threeOf = (fields: readonly string[], what: string) =>
    vectorOf((axis) => cursor.number(fields[axis] ?? '', what));
  const steps: Vector[] = [];
  let shape: Vector | undefined;
  let origin: Vector | undefined;
  for (let line = cursor.next(); line !== undefined; line = cursor.next()) {
    const [keyword, ...fields] = splitFields(line.toLowerCase());
    if (keyword === 'origin') origin = threeOf(fields, 'the origin');
    else if (keyword === 'delta') {
      const step = threeOf(fields, 'a step');
      if (!step.every((value, axis) => (axis === steps.length ? value > 0 : value === 0)))
        throw cursor.error('the steps of the map must run along x, y and z in turn');
      steps.push(step);
    } else if (keyword === 'object' && fields.includes('gridpositions')) {
      shape = threeOf(fields.slice(fields.indexOf('counts') + 1), 'a count of nodes');
      if (!shape.every((count) => Number.isInteger(count) && count > 1))
        throw cursor.error('a map needs two or more nodes along each axis');
    } else if (keyword === 'object' && fields.includes('array')) {
      if (!shape || !origin || steps.length !== 3)
        throw cursor.error('the values come before the counts, the origin and three steps');
      if (fields.includes('binary') || !fields.includes('follows'))
        throw cursor.error('only maps whose values follow as text are read');
      return { shape, origin, spacing: vectorOf((axis) => steps[axis][axis]) };
    }
  }
  throw new InputError('this is not an OpenDX map: it has no array of values', { file: cursor.file });
}

/** Reads an OpenDX map as APBS, Kirkwood and GridDataFormats write it, gzipped or not. `name` stands for the file in messages. */
export function readOpenDx(content: string | Uint8Array, { name = 'map' }: { readonly name?: string } = {}): VolumeMap {
  const text = decodeText(content, name);
  const cursor = new LineCursor(text, name);
  const header = readHeader(cursor);
  const [nx, ny, nz] = header.shape;
  const count = nodeCount(header.shape);
  if (2 * count > text.length) throw cursor.truncated(`it is too short for its ${count} values`);
  const values = new Float32Array(count);
  for (let index = 0; index < count; ) {
    const line = cursor.next();
    if (line === undefined || /^\s*(?:attribute|object)/.test(line))
      throw cursor.truncated(`it has ${index} of its ${count} values`);
    for (const field of /^\s*#/.test(line) ? [] : splitFields(line)) {
      if (index === count) throw cursor.error(`the map has more values than its ${count} nodes`);
      // In the file z runs fastest.
      const column = Math.floor(index / nz);
      values[Math.floor(column / ny) + nx * ((column % ny) + ny * (index++ % nz))] = cursor.number(
        field,
        'a value of the map',
      );
    }
  }
  for (let line = cursor.next(); line !== undefined && !/^\s*[a-z]/i.test(line); line = cursor.next())
    if (/^\s*[-+.\d]/.test(line)) throw cursor.error(`the map has more values than its ${count} nodes`);
  return { ...header, values };
}
