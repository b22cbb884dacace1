// Runs before anything is installed, so it is plain JavaScript that needs only Node.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const SOURCES = ['core', 'kernels', 'grids', 'surfaces', 'solvers', 'src', 'data', 'scripts', 'package.json'];

/**
 * @param {string} path
 * @returns {number} when anything under `path` last changed, or 0 if it is missing
 */
function lastChange(path) {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  const children = stats.isDirectory() ? readdirSync(path).map((name) => lastChange(join(path, name))) : [];
  return Math.max(stats.mtimeMs, ...children);
}

/** @param {string} command its output goes to standard error, which leaves standard output to results */
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

if (!existsSync('node_modules/.package-lock.json')) run('npm ci --include=dev --ignore-scripts');
// The bytecode is the last thing that a build writes.
if (lastChange('dist/command/main.bytecode') < Math.max(...SOURCES.map(lastChange))) run('npm run build');
