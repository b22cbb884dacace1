import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { MAX_INPUT_BYTES } from '../../src/formats/limits.js';
import { readStructure } from '../../src/index.js';
import { PDB, SAMPLES } from '../support/sample-files.js';
import { atomLines } from '../support/structures.js';

const utf16 = (text: string) => Buffer.from(text, 'utf16le');

const FORMS: Record<string, (text: string) => string | Uint8Array> = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'a byte-order mark in a string': (text) => `\ufeff${text}`,
  'UTF-16 LE': (text) => utf16(`\ufeff${text}`),
  'UTF-16 BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 without a mark': utf16,
  'a legacy code page': (text) => Buffer.from(`# 1.5 Å\n${text}`, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'a DOS end mark': (text) => `${text}\x1a`,
  'no last line end': (text) => text.trimEnd(),
  'blank lines': (text) => `\n${text.replaceAll('\n', '\n\n')}`,
  'trailing blanks': (text) => text.replaceAll('\n', '   \n'),
  indentation: (text) => text.replace(/^(?!;)/gm, '  '),
  tabs: (text) => text.replace(/ +/g, '\t'),
  'single blanks': (text) => text.replace(/ +/g, ' '),
  'no-break spaces and minus signs': (text) => text.replaceAll(' ', '\u00a0').replaceAll('-', '\u2212'),
  gzip: (text) => gzipSync(text),
  'gzip in two members': (text) => Buffer.concat([gzipSync(text.slice(0, 50)), gzipSync(text.slice(50))]),
  'gzipped UTF-16': (text) => gzipSync(utf16(`\ufeff${text}`)),
};

describe.each(Object.entries(SAMPLES))('%s', (_, text) => {
  const clean = atomLines(readStructure(text));

  test.each(Object.entries(FORMS))('with %s gives the clean result', (_, save) => {
    expect(atomLines(readStructure(save(text)))).toEqual(clean);
  });

  test('in lower case gives the clean result, but for the case of its names', () => {
    const lines = atomLines(readStructure(text.toLowerCase()));
    expect(lines.join('\n').toUpperCase()).toBe(clean.join('\n').toUpperCase());
  });
});

test.each(
  [
    ['nothing', '', /^a.pdb: the file is empty/],
    ['blanks', ' \n\t\r\n', /empty/],
    ['binary data', Buffer.from('REMARK\n\x00\x01\x02'), /line 2: .*binary/],
    ['a zip archive', Buffer.from('PK\x03\x04\x14\x00'), /zip archive/],
    ['a web page', '<html>404 Not Found</html>', /line 1: found no atoms.*<html>/],
    ['cut gzip data', gzipSync(PDB).subarray(0, 100), /truncated/],
    ['a wrong gzip checksum', gzipSync(PDB).map((byte, at, all) => (at === all.length - 6 ? ~byte : byte)), /damaged/],
    ['a gzip bomb', Buffer.concat(Array(2000).fill(gzipSync(Buffer.alloc(2 ** 23, 32)))), /more than the limit of 200/],
    ['too many bytes', new Uint8Array(MAX_INPUT_BYTES + 1), /limit of 256 MiB/],
    ['an endless line', `${PDB}REMARK${' x'.repeat(6000)}`, /line 17: the line is longer/],
  ].map(([name, content, message]) => ({ name, content, message })),
)('$name is refused', ({ content, message }) => {
  expect(() => readStructure(content, { name: 'a.pdb' })).toThrow(message);
});
