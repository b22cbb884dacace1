import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readOpenDx, writeOpenDx } from '../../src/index.js';

const MAP = {
  shape: [2, 3, 4],
  origin: [-1, 0.5, 2],
  spacing: [0.5, 1, 1.5],
  values: Float32Array.from({ length: 24 }, (_, n) => n - 3.5),
};
const TEXT = Buffer.concat([...writeOpenDx(MAP)].map((piece) => piece.slice())).toString();

test.each([
  ['as written', TEXT],
  ['gzipped', gzipSync(TEXT)],
  [
    'with Windows line ends, tabs and a byte order mark',
    `\ufeff${TEXT.replaceAll('\n', '\r\n').replaceAll(' ', '\t')}`,
  ],
  ['without its footer', TEXT.split('attribute')[0]],
  ['with the quoted type of GridDataFormats', TEXT.replace('type double', 'type "double"')],
])('reads a map %s', (_, content) => expect(readOpenDx(content)).toEqual(MAP));

test.each([
  [TEXT.replace('counts 2 3 4', 'counts 2 3 5'), /has 24 of its 30 values/],
  [TEXT.replace('counts 2 3 4', 'counts 2 3 3'), /line 15: the map has more values/],
  [TEXT.replace('counts 2 3 4', 'counts 2000 3000 4000'), /too short/],
  [TEXT.replace('0.500000 0.000000', '0.500000 0.100000'), /line 4: the steps of the map must run along/],
  [TEXT.replace('-3.5', 'x3.5'), /line 9: a value of the map/],
  [TEXT.replace('data follows', 'binary data follows'), /follow as text/],
  [TEXT.replace(/origin.*\n/, ''), /before the counts, the origin/],
  ['ATOM', /not an OpenDX map/],
])('refuses fault %#', (text, message) => expect(() => readOpenDx(text, { name: 'a.dx' })).toThrow(message));
