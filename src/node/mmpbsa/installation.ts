// Where this copy of Kirkwood keeps the files that other threads and processes run.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { MODULE_BASE64 } from '../../../kernels/generated/module.js';
import manifest from '../../../package.json' with { type: 'json' };
import { digest } from './digest.js';

const resolveModule = (name: string) => createRequire(import.meta.url).resolve(name);

const inPackage = (path: string) => join(dirname(resolveModule(`${manifest.name}/package.json`)), path);

const isSource = () => import.meta.url.endsWith('.ts');

/** What a frame worker loads, in turn. */
export function workerModules(): string[] {
  if (isSource()) return [resolveModule('tsx/cjs'), inPackage('src/node/mmpbsa/frame-worker.ts')];
  return [inPackage('dist/command/frame-worker.cjs')];
}

/** The words that start `kirkwood`. */
export const commandWords = () => [process.execPath, inPackage('dist/cli.cjs')];

/** The version, and a digest of the code that computes frames; from source, of the kernels alone. */
export function buildName(): string {
  const code = isSource() ? MODULE_BASE64 : readFileSync(workerModules()[0]);
  return `${manifest.version}+${digest(code).slice(0, 12)}`;
}
