import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { kirkwood, scratchFolder } from '../support/command.js';
import {
  dumbbellFrames,
  mdcrdOf,
  mmpbsaArguments,
  reportsIn,
  savedFrameFiles,
  startKirkwood,
  writeDumbbells,
} from '../support/mmpbsa-runs.js';
import { startCluster } from './cluster.js';

let cluster: Awaited<ReturnType<typeof startCluster>>;
beforeAll(async () => {
  cluster = await startCluster();
});
afterEach(() => cluster?.emptyQueue());
afterAll(() => cluster?.stop());

const submit = (args: string[], cwd?: string) => startKirkwood([...args, '--slurm'], { env: cluster.env, cwd });
const submissions = (stderr: string) => [...stderr.matchAll(/submitted shards? (\S+) of \d+ as job (\d+)/g)];

test('a shard that is cancelled as it runs is submitted again alone, and the reports are those of one machine', async () => {
  const folder = scratchFolder();
  const [whole, output] = [join(folder, 'whole'), join(folder, 'sharded')];
  const values = { ...writeDumbbells(folder, 30), method: 'pb', spacing: 0.25, decomposition: 'residue' };
  // Each shard takes the whole node, so the first frames are those of shard 1.
  const run = submit([...mmpbsaArguments({ ...values, output, shards: 2, threads: 2 }), '--json']);
  await run.until(() => savedFrameFiles(output).length > 0);
  cluster.ask('scancel', `${submissions(run.printed.stderr)[0][2]}_1`);
  const { status, stdout, stderr } = await run.ended;
  expect(status, stderr).toBe(0);
  expect(submissions(stderr).map(([, shards]) => shards)).toEqual(['1-2', '1']);
  expect(stdout).toBe(kirkwood([...mmpbsaArguments({ ...values, output: whole }), '--json']).stdout);
  expect(reportsIn(output)).toEqual(reportsIn(whole));
});

test.each(['a b \'$(touch x)\' "`touch x`" %j;\n#SBATCH -p é', 'back\\slash %a'])(
  'the name %j stays text',
  async (name) => {
    const cwd = join(scratchFolder(), name);
    mkdirSync(cwd);
    writeDumbbells(cwd, 3, `-${name}`);
    const files = { topology: `-${name}.prmtop`, trajectory: `-${name}.mdcrd`, output: name };
    const args = mmpbsaArguments({ ...files, receptor: '!:4 & @C*', shards: 2, sbatch: `--comment=${name}` });
    const { status, stderr } = await submit(args, cwd).ended;
    expect(status, stderr).toBe(0);
    expect(readdirSync(cwd).sort()).toEqual(Object.values(files).sort());
    expect(readdirSync(join(cwd, name, 'slurm')).some((file) => file.endsWith('.log'))).toBe(true);
    expect(JSON.parse(reportsIn(join(cwd, name))['results.json']).frames).toHaveLength(3);
  },
);

test('jobs outlive a killed command, and the same command waits for them', async () => {
  const folder = scratchFolder();
  const output = join(folder, 'run');
  const args = mmpbsaArguments({ ...writeDumbbells(folder, 4), output, shards: 2, sbatch: '--hold' });
  const first = submit(args);
  await first.until(() => submissions(first.printed.stderr).length > 0);
  first.child.kill('SIGKILL');
  const second = submit(args);
  await second.until(() => second.printed.stderr.includes('waiting for shards 1-2 of 2'));
  cluster.ask('scontrol', 'release', submissions(first.printed.stderr)[0][2]);
  const { status, stderr } = await second.ended;
  expect([status, submissions(stderr)]).toEqual([0, []]);
  expect(savedFrameFiles(output)).toHaveLength(4);
});

test('Ctrl-C cancels the jobs', async () => {
  const folder = scratchFolder();
  const run = submit(mmpbsaArguments({ ...writeDumbbells(folder, 4), output: join(folder, 'run'), sbatch: '--hold' }));
  await run.until(() => submissions(run.printed.stderr).length > 0);
  expect(cluster.ask('squeue', '--array', '--noheader', '--format=%K').split('\n')).toHaveLength(4);
  run.child.kill('SIGINT');
  expect((await run.ended).status).toBe(130);
  expect(cluster.ask('squeue', '--noheader')).toBe('');
});

test('a bad frame is named, and its shard is not submitted again', async () => {
  const folder = scratchFolder();
  const [files, output, frames] = [writeDumbbells(folder, 0), join(folder, 'run'), dumbbellFrames(4)];
  frames[2].fill(0);
  writeFileSync(files.trajectory, mdcrdOf(frames));
  const { status, stderr } = await submit(mmpbsaArguments({ ...files, output, shards: 2 })).ended;
  expect([status, submissions(stderr).length, savedFrameFiles(output).length]).toEqual([2, 1, 3]);
  expect(stderr).toMatch(/error: .*frame 3\b.*--end-frame 2/);
  expect(existsSync(join(output, 'results.json'))).toBe(false);
});

test("Slurm's refusal is passed on", async () => {
  const folder = scratchFolder();
  const values = { ...writeDumbbells(folder, 2), output: join(folder, 'run'), sbatch: '--partition=absent' };
  const { status, stderr } = await submit(mmpbsaArguments(values)).ended;
  expect(status).toBe(2);
  expect(stderr).toMatch(/error: sbatch failed: .*invalid partition/i);
});
