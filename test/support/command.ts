import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const projectPath = (path: string) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Runs the built command. */
export function kirkwood(args: string[], input?: string | Uint8Array) {
  const run = spawnSync(process.execPath, [projectPath('dist/cli.cjs'), ...args], {
    input,
    encoding: 'utf8',
    maxBuffer: 1 << 30,
  });
  return { status: run.status, stdout: run.stdout, stderr: run.stderr };
}

/** A folder that is removed when the running test ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'kirkwood-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
