import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { kirkwood, projectPath, scratchFolder } from '../support/command.js';

const EXAMPLE = projectPath('examples/1tii.pdb');

test.each([
  ['out.mol2', /cannot write the format/],
  [join(EXAMPLE, 'out.pqr'), /a part of the path is not a folder/],
  [`${join(EXAMPLE, 'a', 'b')}/`, /cannot make the folder/],
])('-o %s is refused as bad input', (output, message) => {
  const { status, stderr } = kirkwood(['prepare', EXAMPLE, '-o', output]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test('every file is written though nobody reads the warnings', async () => {
  const folder = scratchFolder();
  const copy = join(folder, 'copy.pdb');
  copyFileSync(EXAMPLE, copy);
  const output = join(folder, 'new', 'prepared');
  const job = ['prepare', EXAMPLE, copy, '--select', '::A', '-o', output];
  const child = spawn(process.execPath, [projectPath('dist/cli.cjs'), ...job], { stdio: ['ignore', 'ignore', 'pipe'] });
  child.stderr.destroy();
  expect((await once(child, 'exit'))[0]).toBe(0);
  expect(readdirSync(output)).toEqual(['1tii.pqr', 'copy.pqr']);
});
