// Installs the package as users do. It needs git, and npm's registry or cache.
import { execFileSync } from 'node:child_process';
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { kirkwood, projectPath, scratchFolder } from '../support/command.js';

const PROGRAM = `import { readStructureFile, type Solvation, solvate } from 'kirkwood';

const structure = await readStructureFile('1tii.pdb');
const result: Solvation = await solvate(structure, { select: '::D', method: 'fd' });
const total: number = result.energy.total;
console.log(total);
// @ts-expect-error: the types know the options
export const misspelt = () => solvate(structure, { method: 'df' });
`;

const BUNDLED = `import { readStructure, solvate } from 'kirkwood';
console.log((await solvate(readStructure(TEXT), { select: '::D' })).energy.total);`;

const PUBLISHED =
  /^(?:package\.json|README\.md|LICENSE|data\/LICENSES\.md|dist\/(?:(?:cli\.cjs|index(?:-node)?\.js|THIRD-PARTY-LICENSES\.md|viewer\/index\.html)$|library\/.*\.js|command\/.*\.(?:cjs|json|bytecode)|types\/.*\.d\.ts))$/;

const run = (cwd: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** `npm pack` would build again, under the feet of other tests. */
function tarballIn(folder: string): string {
  const { name, version } = JSON.parse(readFileSync(projectPath('package.json'), 'utf8'));
  run(folder, 'npm', 'pack', '--ignore-scripts', projectPath('.'));
  return join(folder, `${name}-${version}.tgz`);
}

test.each([
  ['a tarball', tarballIn],
  ['a git URL of the last commit', () => `git+${pathToFileURL(projectPath('.'))}`],
])('%s installs in an empty folder, solves a protein and has its types', (_, sourceIn) => {
  const folder = scratchFolder();
  const [installed, inFolder] = [join(folder, 'node_modules', 'kirkwood'), (name) => join(folder, name)];
  writeFileSync(inFolder('package.json'), '{ "type": "module" }');
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', sourceIn(folder));
  expect(readdirSync(inFolder('node_modules')).filter((name) => !name.startsWith('.'))).toEqual(['kirkwood']);
  const files = readdirSync(installed, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  expect(
    files
      .map(({ parentPath, name }) => join(parentPath, name).slice(installed.length + 1))
      .filter((path) => !PUBLISHED.test(path)),
  ).toEqual([]);

  copyFileSync(projectPath('examples/1tii.pdb'), inFolder('1tii.pdb'));
  const job = ['solvate', inFolder('1tii.pdb'), '--select', '::D', '--json'];
  const { total } = JSON.parse(kirkwood(job).stdout).energy;
  expect(JSON.parse(run(folder, inFolder('node_modules/.bin/kirkwood'), ...job)).energy.total).toBe(total);
  run(folder, inFolder('node_modules/.bin/kirkwood'), 'view', '-o', 'page.html');
  expect(readFileSync(inFolder('page.html'), 'utf8')).toMatch(/^<!doctype html>/);

  writeFileSync(inFolder('program.ts'), PROGRAM);
  run(
    folder,
    projectPath('node_modules/.bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2023',
    'program.ts',
  );
  expect(Number(run(folder, process.execPath, 'program.js'))).toBe(total);

  const define = { TEXT: JSON.stringify(readFileSync(inFolder('1tii.pdb'), 'utf8')) };
  buildSync({
    stdin: { contents: BUNDLED, resolveDir: folder },
    bundle: true,
    platform: 'browser',
    format: 'esm',
    define,
    outfile: inFolder('bundle.js'),
  });
  expect(Number(run(folder, process.execPath, 'bundle.js'))).toBe(total);
});
