import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { FrameStore, type StoredFrame } from '../../src/node/mmpbsa/frame-store.js';
import { kirkwood, projectPath, scratchFolder } from '../support/command.js';
import {
  dumbbellFrames,
  dumbbellTopology,
  mdcrdOf,
  mmpbsaArguments,
  reportsIn,
  savedFrameFiles,
  startKirkwood,
  writeDumbbells,
} from '../support/mmpbsa-runs.js';

function setUp(frames: number) {
  const folder = scratchFolder();
  const [files, output] = [writeDumbbells(folder, frames), join(folder, 'run')];
  const args = (values = {}) => [...mmpbsaArguments({ ...files, output, threads: 1, ...values }), '--json'];
  return { ...files, folder, output, args, run: (values = {}) => kirkwood(args(values)) };
}

const frameNumbers = (stdout: string) => JSON.parse(stdout).frames.map(({ frame }: { frame: number }) => frame);

test('after kill -9 and Ctrl-C, on any number of threads, the reports are those of an unbroken run', async () => {
  const { folder, output, args, run } = setUp(400);
  const whole = run({ output: join(folder, 'whole') });
  expect(JSON.parse(whole.stdout).summary.delta.vdw.mean).toBeLessThan(0);
  for (const [signal, status] of [
    ['SIGKILL', 'SIGKILL'],
    ['SIGINT', 130],
  ] as const) {
    const before = savedFrameFiles(output).length;
    const { child, until, ended } = startKirkwood(args({ threads: 2 }));
    await until(() => savedFrameFiles(output).length > before);
    child.kill(signal);
    expect(await ended).toMatchObject({ status, stdout: '' });
    expect(reportsIn(output)).toEqual({});
  }
  const saved = savedFrameFiles(output).length;
  const resumed = run({ threads: 3 });
  expect(resumed.stderr).toContain(`${saved} of 400 frames were saved already`);
  expect(resumed.stdout).toBe(whole.stdout);
  expect(reportsIn(output)).toEqual(reportsIn(join(folder, 'whole')));
});

test('frames are reused by their content, and never across topologies or settings', () => {
  const { folder, topology, trajectory, output, run } = setUp(3);
  const first = run();
  const moved = join(folder, 'longer.mdcrd');
  writeFileSync(moved, mdcrdOf(dumbbellFrames(5).with(1, dumbbellFrames(9)[8])));
  renameSync(topology, `${topology}.moved`);
  expect(run({ topology: `${topology}.moved`, trajectory: moved }).stderr).toContain('2 of 5 frames were saved');
  writeFileSync(topology, dumbbellTopology(0.31));
  for (const changed of [run({ trajectory }), run({ topology: `${topology}.moved`, salt: 0.1 })]) {
    expect(changed.stderr).toContain('the saved frames are of other inputs or settings');
    expect(changed.stderr).not.toContain('saved already');
    expect(JSON.parse(changed.stdout).frames[0].delta.gb).not.toBe(JSON.parse(first.stdout).frames[0].delta.gb);
  }
  expect(new Set(savedFrameFiles(output).map((file) => dirname(file))).size).toBe(3);
});

test("a damaged frame is computed again, and another build's frames count only if they are this one's", async () => {
  const { output, run } = setUp(3);
  const { stdout } = run();
  const files = savedFrameFiles(output);
  const store = new FrameStore(output, basename(dirname(files[0])));
  async function saveAs(build: string, change: object) {
    for (const key of files.map((file) => basename(file, '.frame'))) {
      const { record } = store.read(key) as StoredFrame;
      await store.write(key, { build, record: { ...record, ...change } });
    }
  }
  await saveAs('0.0.1', {});
  truncateSync(files[0], 100);
  const same = run();
  expect(same.stdout).toBe(stdout);
  for (const notice of [/frame \d is damaged/, /Kirkwood 0\.0\.1.* the same result/, /2 of 3 frames were saved/])
    expect(same.stderr).toMatch(notice);
  await saveAs('0.0.2', { warnings: ['of old'] });
  expect(run()).toMatchObject({ stdout, stderr: expect.stringMatching(/Kirkwood 0\.0\.2.* another result/) });
});

test('a trajectory that is cut short keeps its frames, and leaves no report', () => {
  const { trajectory, output, run } = setUp(5);
  run({ 'end-frame': 1 });
  const earlier = reportsIn(output);
  truncateSync(trajectory, readFileSync(trajectory).length - 60);
  const message = expect.stringMatching(/error: .*complex\.mdcrd.*frame 5\b.*--end-frame 4 /);
  expect(run()).toEqual({ status: 2, stdout: '', stderr: message });
  expect([reportsIn(output), reportsIn(join(output, 'previous'))]).toEqual([{}, earlier]);
  const { stdout, stderr } = run({ 'end-frame': 4 });
  expect(frameNumbers(stdout)).toEqual([1, 2, 3, 4]);
  expect(stderr).toContain('4 of 4 frames were saved already');
});

test('a bad frame is named by its shard and by the merge, and the others are kept', () => {
  const { trajectory, output, run } = setUp(0);
  const frames = dumbbellFrames(7);
  frames[4].fill(0);
  writeFileSync(trajectory, mdcrdOf(frames));
  const failure = { status: 2, stdout: '', stderr: expect.stringMatching(/error: .*frame 5\b.*--end-frame 3 /) };
  expect(run({ interval: 2, shard: '1/1' })).toEqual(failure);
  expect(kirkwood(['merge', output])).toEqual(failure);
  expect([savedFrameFiles(output).length, reportsIn(output)]).toEqual([3, {}]);
});

test('shards merge into the reports of one run, from any folder, and the missing ones are named', async () => {
  const { folder, topology, output, args } = setUp(5);
  const relative = { topology: 'complex.prmtop', trajectory: 'complex.mdcrd', output: 'run', decomposition: 'pair' };
  const runThere = (values: object) => startKirkwood(args({ ...relative, ...values }), { cwd: folder }).ended;
  const [whole, shard] = await Promise.all([runThere({ output: 'whole' }), runThere({ shard: '2/3' })]);
  expect(JSON.parse(shard.stdout)).toEqual({ shard: 2, shards: 3, frames: 2, computed: 2 });
  const missing = expect.stringMatching(/3 of 5 frames are missing, from shards 1,3 of 3; .* --shard 1\/3/);
  expect(kirkwood(['merge', output])).toMatchObject({ status: 2, stderr: missing });
  await Promise.all([runThere({ shard: '1/3' }), runThere({ shard: '3/3' })]);
  expect(kirkwood(['merge', output, '--json']).stdout).toBe(whole.stdout);
  expect(reportsIn(output)).toEqual(reportsIn(join(folder, 'whole')));
  writeFileSync(topology, dumbbellTopology(0.2));
  expect(kirkwood(['merge', output]).stderr).toMatch(/has changed since the shards ran/);
});

test.skipIf(process.platform === 'win32')('a full disk leaves whole frames and no part of a report', () => {
  const { output, args } = setUp(3);
  const runWithin = (blocks: number) => {
    const command = [process.execPath, projectPath('dist/cli.cjs'), ...args()];
    return spawnSync('sh', ['-c', `ulimit -f ${blocks} && exec "$@"`, 'sh', ...command], { encoding: 'utf8' }).stderr;
  };
  expect(runWithin(1)).toMatch(/\.frame: cannot write the file: .* size of a file/);
  expect(savedFrameFiles(output)).toEqual([]);
  expect(runWithin(16)).toMatch(/run\/\w+\.\w+: cannot write the file: .* size of a file/);
  expect([savedFrameFiles(output).length, reportsIn(output)]).toEqual([3, {}]);
});

test('flags that do not go together are refused before the folder is made', () => {
  const { output, args } = setUp(1);
  for (const [flags, cause] of [
    [['--shard=1/2', '--slurm'], '--slurm cannot be used with --shard'],
    [['--shards=2'], '--shards cannot be used without --slurm'],
    [['--shard=1/2', '--input=-'], 'with shards, --input needs a file, not a pipe'],
  ] as const)
    expect(kirkwood([...args(), ...flags])).toEqual({ status: 2, stdout: '', stderr: `error: ${cause}\n` });
  expect(kirkwood(['merge', output]).stderr).toContain('no shard has begun in this folder');
  expect(existsSync(output)).toBe(false);
});
