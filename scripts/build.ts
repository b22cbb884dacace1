import { execFileSync, execSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { type BuildOptions, build, type Metafile, type Plugin } from 'esbuild';
import { buildPage } from './build-page.js';
import { pruneTypes } from './prune-types.js';

const common = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  metafile: true,
  logLevel: 'warning',
} satisfies BuildOptions;

/** Keeps the tables of data/ out of the command's bundle, so that a run reads only those that it needs. */
const separateTables: Plugin = {
  name: 'separate-tables',
  setup(bundler) {
    bundler.onResolve({ filter: /\/data\/.*\.json$/ }, ({ path, resolveDir }) => {
      const table = relative('.', resolve(resolveDir, path)).replaceAll('\\', '/');
      mkdirSync(dirname(`dist/command/${table}`), { recursive: true });
      writeFileSync(`dist/command/${table}`, JSON.stringify(JSON.parse(readFileSync(table, 'utf8'))));
      return { path: `./${table}`, external: true };
    });
  },
};

/** Commander loads this module for a feature that is not used here, and it takes longer than commander itself. */
const deferChildProcess: Plugin = {
  name: 'defer-child-process',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes('commander') ? { path: path.slice('node:'.length), namespace: 'deferred' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'deferred' }, () => ({
      contents: "exports.spawn = (...args) => require('node:child_process').spawn(...args);",
    }));
  },
};

/** esbuild does so everywhere but in regular expressions. */
function escapeToAscii(path: string): void {
  const escaped = (letter: string) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(path, readFileSync(path, 'utf8').replace(/[\u0080-\uffff]/g, escaped));
}

/** Dependencies are bundled, because loading them file by file takes longer than solving a small protein. */
async function bundle(): Promise<Metafile[]> {
  const results = await Promise.all([
    build({
      ...common,
      entryPoints: ['src/index.ts', 'src/index-node.ts'],
      format: 'esm',
      splitting: true,
      outdir: 'dist',
      chunkNames: 'library/[name]-[hash]',
    }),
    build({
      ...common,
      entryPoints: ['src/cli/main.ts'],
      format: 'cjs',
      outfile: 'dist/command/main.cjs',
      supported: { 'dynamic-import': false },
      define: { 'import.meta.url': 'commandFile' },
      banner: { js: '(function (require, commandFile) {' },
      footer: { js: '})' },
      minifyWhitespace: true,
      plugins: [separateTables, deferChildProcess],
    }),
    build({
      ...common,
      entryPoints: ['src/node/mmpbsa/frame-worker.ts'],
      format: 'cjs',
      outfile: 'dist/command/frame-worker.cjs',
      supported: { 'dynamic-import': false },
      minifyWhitespace: true,
      plugins: [separateTables],
    }),
    build({
      ...common,
      entryPoints: ['src/cli/launch.ts'],
      format: 'cjs',
      outfile: 'dist/cli.cjs',
      banner: { js: '#!/usr/bin/env node' },
    }),
  ]);
  escapeToAscii('dist/command/main.cjs');
  chmodSync('dist/cli.cjs', 0o755);
  return results.map((result) => result.metafile);
}

/** Runs the main jobs on a small solute, so that the saved bytecode holds the functions that they call. */
function saveBytecode(): void {
  const solute = ['examples/1tii.pdb', '--select', ':1-98', '--threads', '1'];
  const env = { ...process.env, KIRKWOOD_SAVE_BYTECODE: '1' };
  for (const job of [
    ['prepare', ...solute, '--output', 'dist/sample.pqr'],
    ['solvate', 'dist/sample.pqr', '--threads', '1', '--spacing', '1.5'],
    ['solvate', ...solute, '--spacing', '1.5', '--salt', '0.15', '--nonlinear'],
  ]) {
    execFileSync(process.execPath, ['dist/cli.cjs', ...job], { env, stdio: 'pipe' });
  }
  rmSync('dist/sample.pqr');
}

function writeBundledLicences(bundles: readonly Metafile[]): void {
  const inputs = bundles.flatMap((metafile) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((path) => path.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const licence = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    if (!licence) throw new Error(`${folder} is bundled but has no licence file`);
    return `# ${folder.replace(/^.*node_modules\//, '')}\n\n${readFileSync(`${folder}/${licence}`, 'utf8')}`;
  });
  writeFileSync('dist/THIRD-PARTY-LICENSES.md', notices.join('\n'));
}

rmSync('dist', { recursive: true, force: true });
execSync('tsc --project tsconfig.types.json', { stdio: 'inherit' });
pruneTypes();
writeBundledLicences([...(await bundle()), ...(await buildPage())]);
saveBytecode();
