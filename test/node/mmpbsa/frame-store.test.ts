import { createHash } from 'node:crypto';
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { seal } from '../../../src/formats/sealed-arrays.js';
import { digest } from '../../../src/node/mmpbsa/digest.js';
import { FrameStore } from '../../../src/node/mmpbsa/frame-store.js';
import { projectPath, scratchFolder } from '../../support/command.js';

const STORED = {
  build: '0.1.0+0123456789ab',
  record: {
    values: { total: 0.1 + 0.2, shares: Float64Array.of(1e-300, -0, -12.5), one: Float64Array.of(7), zero: -0 },
    warnings: ['the partners are over 5 Å apart'],
  },
};

async function storeWithFrame() {
  const store = new FrameStore(scratchFolder(), 'job');
  await store.write('first', STORED);
  return { store, file: join(store.folder, 'first.frame') };
}

test('a record comes back to the last bit, in its order', async () => {
  const { store } = await storeWithFrame();
  expect(store.read('first')).toStrictEqual(STORED);
  expect(JSON.stringify(store.read('first'))).toBe(JSON.stringify(STORED));
  expect([store.read('second'), store.count()]).toEqual(['absent', 1]);
});

test('a frame of version 1 still opens', () => {
  const store = new FrameStore(scratchFolder(), 'job');
  mkdirSync(store.folder, { recursive: true });
  copyFileSync(projectPath('test/fixtures/version-1.frame'), join(store.folder, 'first.frame'));
  expect(store.read('first')).toStrictEqual(STORED);
});

test('any changed byte, any cut and another name show as damage', async () => {
  const { store, file } = await storeWithFrame();
  const bytes = readFileSync(file);
  copyFileSync(file, join(store.folder, 'second.frame'));
  expect(store.read('second')).toBe('damaged');
  for (let at = 0; at < bytes.length; at++) {
    for (const damaged of [bytes.with(at, bytes[at] ^ 2), bytes.subarray(0, at)]) {
      rmSync(file);
      writeFileSync(file, damaged);
      expect(store.read('first')).toBe('damaged');
    }
  }
});

test('a later version is named', async () => {
  const { store, file } = await storeWithFrame();
  writeFileSync(file, seal({ title: 'KIRKWOOD FRAME\n', version: 2 }, { arrays: {} }));
  expect(() => store.read('first')).toThrow(/first\.frame: .* version 2, .* reads version 1; update Kirkwood/);
});

test('a digest tells values apart, and ignores the order of fields', () => {
  const values = [
    ...[1, '1', [1], ['1'], [[1]], [1, 1], [11], ['a;', 'b'], ['a', ';b'], { a: 1 }, { b: 1 }, null, [], {}],
    ...[
      Float64Array.of(0),
      Int32Array.of(0, 0),
      Float64Array.of(Number.MIN_VALUE),
      new Map([[1, 2]]),
      new Map([[1, 3]]),
    ],
  ];
  expect(new Set(values.map(digest)).size).toBe(values.length);
  expect(digest({ a: 1, b: Float64Array.of(9, 2).subarray(1) })).toBe(
    digest({ b: Float64Array.of(2), a: 1, c: undefined }),
  );
});

test('coordinates keep the name that earlier releases gave them', () => {
  const bytes = Buffer.concat([
    Buffer.from('object 1;"complex";Float64Array 24;'),
    Buffer.from(Float64Array.of(1, 2, 3).buffer),
  ]);
  expect(digest({ complex: Float64Array.of(1, 2, 3) })).toBe(createHash('sha256').update(bytes).digest('hex'));
});
