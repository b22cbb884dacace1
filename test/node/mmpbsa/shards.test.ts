import { execFileSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { checkSbatchOptions } from '../../../src/node/mmpbsa/job-array.js';
import { jobScript } from '../../../src/node/mmpbsa/job-script.js';
import type { SavedFrames } from '../../../src/node/mmpbsa/saved-frames.js';
import { allShards, indicesOf, listRanges, parseShard } from '../../../src/node/mmpbsa/shard.js';
import { FaultNotes } from '../../../src/node/mmpbsa/shard-files.js';
import { computeOnSlurm } from '../../../src/node/mmpbsa/slurm-run.js';
import { scratchFolder } from '../../support/command.js';

vi.mock('node:timers/promises', () => ({ setTimeout: async () => {} }));

test('shards cover each frame once', () => {
  for (const frames of [0, 1, 5, 12])
    for (const count of [1, 3, 4, 20]) {
      const indices = allShards(count).flatMap((shard) => indicesOf(shard, frames));
      expect(indices.sort((a, b) => a - b)).toEqual([...Array(frames).keys()]);
    }
  expect(listRanges([1, 2, 3, 7, 9, 10])).toBe('1-3,7,9-10');
});

test.each(['0/4', '5/4', '2', '1/0', '-1/2', '1.5/2', '1/1000000', ''])('the shard "%s" is refused', (text) => {
  expect(() => parseShard(text)).toThrow(/--shard\) must be i\/n with i from 1 to n/);
});

test.each(['--array=1-3', '-Jname', '--wait', '--clusters=other', 'script.sh'])('--sbatch refuses %s', (option) => {
  expect(() => checkSbatchOptions(['--time=1', '--wait-all-nodes=1', '--mem=1G'])).not.toThrow();
  expect(() => checkSbatchOptions([option])).toThrow(option);
});

test.skipIf(process.platform === 'win32')('the shell gives a job the very texts of the request', () => {
  const folder = realpathSync(scratchFolder());
  const odd = '-a b\'$(echo x)\'"`echo y`"\\\n#SBATCH é*';
  const paths = { topology: odd, trajectory: [odd, 'two'], output: 'out' };
  const choices = { ligand: '!:1', salt: 0.15, nonlinear: true, pores: false, stability: false };
  const script = jobScript({ paths, choices }, 8, ['printf', '%s\\0'], folder);
  const env = { PATH: process.env.PATH, SLURM_ARRAY_TASK_ID: '3' };
  expect(execFileSync('sh', { input: script, encoding: 'utf8', env }).split('\0')).toEqual([
    ...['mmpbsa', `--topology=${odd}`, `--trajectory=${odd}`, '--trajectory=two', '--output=out', '--ligand=!:1'],
    ...['--salt=0.15', '--nonlinear', '--no-pores', '--shard=3/8', '--threads=1', ''],
  ]);
});

/** Runs two shards of five frames on a queue in which each attempt at shard 2 saves `framesPerAttempt`. */
async function followShards(framesPerAttempt: number) {
  const saved = new Set([0, 2, 4, 6, 8]);
  const frames = {
    ...{ plan: { frameCount: 10 }, control: {}, monitor: { async step() {} }, store: { count: () => saved.size } },
    async reportProgress() {},
    missing: async (indices: number[]) => indices.filter((index) => !saved.has(index)),
  };
  const submitted: (readonly number[])[] = [];
  let questions = 0;
  const queue = {
    ...{ name: 'jobs', folder: 'logs', async cancel() {} },
    async activeTasks() {
      if (++questions === 2) throw new Error('the controller does not answer');
      return new Set<number>();
    },
    async submit(tasks: readonly number[]) {
      for (const index of (await frames.missing([1, 3, 5, 7, 9])).slice(0, framesPerAttempt)) saved.add(index);
      return String(submitted.push(tasks));
    },
  };
  const notes = new FaultNotes(scratchFolder(), 'job');
  const outcome = await computeOnSlurm(frames as unknown as SavedFrames, 2, queue, notes).catch(String);
  return { outcome, submitted };
}

test('a shard is submitted again as long as it gets further, as under a short time limit', async () => {
  expect(await followShards(1)).toEqual({ outcome: [], submitted: Array(5).fill([2]) });
});

test('a shard that saves nothing is given up', async () => {
  const outcome = expect.stringMatching(/shard 2 of 2 saved no frame in 3 attempts; see the logs in logs/);
  expect(await followShards(0)).toEqual({ outcome, submitted: Array(3).fill([2]) });
});
