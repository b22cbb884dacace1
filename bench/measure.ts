import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface Usage {
  readonly seconds: number;
  readonly megabytes: number;
  readonly stdout: string;
}

// Node parses every certificate that this variable names before it runs any program, which is no part of either tool.
const { NODE_EXTRA_CA_CERTS: _, ...environment } = process.env;

/** The run of median wall time among `runs` of a whole process. Peak memory comes from GNU time. */
export function measureProcess(command: readonly string[], runs: number, cwd?: string): Usage {
  const usages = Array.from({ length: runs }, () => {
    const start = performance.now();
    const run = spawnSync('/usr/bin/time', ['--format=%M', ...command], {
      cwd,
      env: environment,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    if (run.status !== 0) throw new Error(`${command.join(' ')} failed: ${run.error?.message ?? run.stderr}`);
    const megabytes = Number(run.stderr.trim().split('\n').at(-1)) / 1024;
    return { seconds: (performance.now() - start) / 1000, megabytes, stdout: run.stdout };
  });
  return usages.sort((a, b) => a.seconds - b.seconds)[Math.floor(runs / 2)];
}

/** The folder is gone when `job` returns. */
export function inTemporaryFolder<Result>(job: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), 'kirkwood-'));
  try {
    return job(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Prints rows as a Markdown table, with their keys as headings. */
export function printTable(rows: readonly Readonly<Record<string, string | number>>[]): void {
  const headings = Object.keys(rows[0]);
  const lines = [headings, headings.map(() => '---'), ...rows.map((row) => Object.values(row))];
  console.log(`${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n`);
}
