import { lstatSync, readdirSync, readFileSync, statSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MAX_INPUT_BYTES } from '../../src/formats/limits.js';
import { checkWritable, readInputFile, readStructureFile, writeFileAtomically } from '../../src/node/files.js';
import { scratchFolder } from '../support/command.js';
import { PQR } from '../support/sample-files.js';

test('writes chunks, and reads the structure back under its path', async () => {
  const path = join(scratchFolder(), 'a b.pqr');
  await writeFileAtomically(path, [PQR.slice(0, 9), Buffer.from(PQR.slice(9))]);
  expect(await readStructureFile(path)).toMatchObject({ source: path, atoms: { count: 4 } });
});

test('a write that fails leaves the old file and nothing else', async () => {
  const folder = scratchFolder();
  const path = join(folder, 'out');
  writeFileSync(path, 'old');
  function* failing() {
    yield 'new';
    throw new Error('stopped');
  }
  await expect(writeFileAtomically(path, failing())).rejects.toThrow('stopped');
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['out'], 'old']);
});

test('writes through a link, even a dangling one, and keeps permissions', async () => {
  const folder = scratchFolder();
  const [link, target, secret] = ['link', 'target', 'secret'].map((name) => join(folder, name));
  symlinkSync('target', link);
  writeFileSync(secret, 'old', { mode: 0o600 });
  for (const path of [link, secret]) await writeFileAtomically(path, 'new');
  expect([lstatSync(link).isSymbolicLink(), readFileSync(target, 'utf8')]).toEqual([true, 'new']);
  expect(statSync(secret).mode & 0o777).toBe(0o600);
});

test('names the cause when a path cannot be read or written', async () => {
  const folder = scratchFolder();
  const [huge, loop] = [join(folder, 'huge'), join(folder, 'loop')];
  writeFileSync(huge, '');
  truncateSync(huge, MAX_INPUT_BYTES + 1);
  symlinkSync('loop', loop);
  await expect(readInputFile(join(folder, 'none'))).rejects.toThrow(/none: cannot read the file: no such file/);
  await expect(readInputFile(folder)).rejects.toThrow(/it is a folder/);
  await expect(readInputFile(huge)).rejects.toThrow(/limit of 256 MiB/);
  expect(() => checkWritable(folder)).toThrow(/it is a folder/);
  expect(() => checkWritable(join(folder, 'none/out'))).toThrow(/cannot write the file: no such file or folder/);
  expect(() => checkWritable(join(huge, 'out'))).toThrow(/not a folder|no such/);
  expect(() => checkWritable(loop)).toThrow(/loop/);
});
