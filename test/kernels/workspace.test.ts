import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { Workspace } from '../../kernels/workspace.js';
import { CalculationError } from '../../src/index-node.js';
import { projectPath } from '../support/command.js';

test('released memory is used again, and comes back zeroed', () =>
  Workspace.use(1, (workspace) => {
    const address = workspace.temporary((scratch) => scratch.array(Int32Array, 1000).fill(7).byteOffset);
    const again = workspace.array(Int32Array, 1000);
    expect(again.byteOffset).toBe(address);
    expect(again.every((value) => value === 0)).toBe(true);
  }));

test('arrays keep their values when the memory grows', () =>
  Workspace.use(2, (workspace) => {
    const early = workspace.array(Float32Array, [1, 2, 3, 4]);
    const late = workspace.array(Float32Array, 2 ** 26).subarray(-4);
    workspace.run('addScaledVector', 1, 1, 4, early, 2, early, late);
    expect([...late]).toEqual([3, 6, 9, 12]);
  }));

test('what cannot be had is an error, and so is an array outside the arena', () =>
  Workspace.use(1, (workspace) => {
    expect(() => workspace.array(Float64Array, 2 ** 30)).toThrow(/not enough memory/);
    expect(() => workspace.clear(new Float32Array(4))).toThrow(/outside the arena/);
  }));

test.each([1, 2, 5])('each task runs exactly once on %i threads', (threads) =>
  Workspace.use(threads, (workspace) => {
    const ones = workspace.array(Float32Array, 40_000).fill(1);
    const counts = workspace.array(Float32Array, ones.length);
    for (let job = 0; job < 3000; job++) {
      const tasks = 1 + (job % 23);
      workspace.run('addScaledVector', tasks, tasks, ones.length, counts, 1, ones, counts);
    }
    expect(new Set(counts)).toEqual(new Set([3000]));
  }),
);

test('a kernel that traps gives an error and leaves the pool usable', () =>
  Workspace.use(2, (workspace) => {
    const values = workspace.array(Float32Array, [1, 1, 1, 1]);
    // Splitting among 0 tasks divides by zero.
    expect(() => workspace.run('addScaledVector', 50, 0, 4, values, 1, values, values)).toThrow(CalculationError);
    workspace.run('addScaledVector', 1, 1, 4, values, 1, values, values);
    expect([...values]).toEqual([2, 2, 2, 2]);
  }));

test('threads that must sleep, on unoptimized code, neither hang nor change the result', async () => {
  const job = ['solvate', projectPath('examples/1tii.pdb'), '--select', ':1-20', '--json'];
  const run = (threads: number) =>
    promisify(execFile)(
      process.execPath,
      ['--liftoff-only', projectPath('dist/cli.cjs'), ...job, `--threads=${threads}`],
      {
        timeout: 50_000,
      },
    );
  const [alone, ...crowded] = (await Promise.all([1, 4, 8].map(run))).map(({ stdout }) => JSON.parse(stdout).energy);
  expect(crowded).toEqual([alone, alone]);
});
