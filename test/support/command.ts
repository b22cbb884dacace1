import { spawn, spawnSync } from 'node:child_process';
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

/** Starts `kirkwood view` until the running test ends, and returns its address. */
export function serveView(args: string[]): Promise<string> {
  const server = spawn(process.execPath, [projectPath('dist/cli.cjs'), 'view', ...args]);
  onTestFinished(() => void server.kill());
  return new Promise((resolve, reject) => {
    server.stdout.on('data', (text) => {
      const address = /http\S+/.exec(text);
      if (address) resolve(address[0]);
    });
    server.on('exit', (status) => reject(new Error(`the server ended with status ${status}`)));
  });
}
