// End-point binding energies from files: on this machine, shard by shard, or on Slurm.
import { InputError } from '../../../core/errors.js';
import { resolveOptions } from '../../../core/options.js';
import { threadOptions } from '../../../kernels/workspace.js';
import { reportFiles } from '../../workflows/mmpbsa/reports/report-files.js';
import type { Mmpbsa } from '../../workflows/mmpbsa/result.js';
import { summarize } from '../../workflows/mmpbsa/summarize.js';
import { refuseOptions } from '../../workflows/system-options.js';
import { throwFailures } from './frame-failure.js';
import { commandWords } from './installation.js';
import { checkSbatchOptions, JobArray } from './job-array.js';
import { jobScript } from './job-script.js';
import {
  type MmpbsaFileOptions,
  type MmpbsaPaths,
  type MmpbsaShardOptions,
  type Request,
  type RunControl,
  runOptions,
  slurmOptions,
  USUAL_SHARDS,
} from './options.js';
import { claimFolder, writeReports } from './report-folder.js';
import { checkRequest, withPlan } from './request.js';
import { FRAMES_SHARE, SavedFrames } from './saved-frames.js';
import { allShards, indicesOf, nameShards, parseShard, WHOLE } from './shard.js';
import { FaultNotes, requireFiles, type ShardedRun, writeShardedRun } from './shard-files.js';
import { computeOnSlurm } from './slurm-run.js';

/** It writes nothing, and an entropy may take long without a pause. */
export const SUMMARY_PHASE = 'summary';

export interface ShardOutcome {
  readonly shard: number;
  readonly shards: number;
  /** The frames of this shard, and how many of them had not been saved before. */
  readonly frames: number;
  readonly computed: number;
}

function withFrames<Result>(request: Request, control: RunControl, job: (frames: SavedFrames) => Promise<Result>) {
  return withPlan(request, (plan) => {
    for (const warning of plan.warnings) control.onWarning?.(warning);
    const frames = new SavedFrames(plan, request.paths.output, control);
    if (frames.store.hasOnlyOthers())
      control.onNotice?.('the saved frames are of other inputs or settings, and are not used');
    return job(frames);
  });
}

async function report(frames: SavedFrames, output: string): Promise<Mmpbsa> {
  const { plan, control, monitor } = frames;
  let phase = SUMMARY_PHASE;
  const { result, decomposedFrames } = await summarize(plan, async (index) => {
    await monitor.step(phase, FRAMES_SHARE);
    return frames.recordAt(index);
  });
  phase = 'reports';
  await monitor.step(phase, FRAMES_SHARE);
  await writeReports(output, reportFiles(result, decomposedFrames));
  monitor.finish();
  for (const warning of result.warnings) if (!plan.warnings.includes(warning)) control.onWarning?.(warning);
  return result;
}

/** Leaves what `kirkwood merge` needs. */
async function beginShards(request: Request, { store }: SavedFrames, shards: number): Promise<FaultNotes> {
  claimFolder(request.paths.output);
  await writeShardedRun({ ...request, folder: process.cwd(), job: store.job, shards });
  return new FaultNotes(request.paths.output, store.job);
}

async function computeHere({ paths }: Request, frames: SavedFrames) {
  claimFolder(paths.output);
  return (await frames.compute(indicesOf(WHOLE, frames.plan.frameCount))).faults;
}

async function submit(request: Request, frames: SavedFrames, options: MmpbsaFileOptions) {
  const { shards = USUAL_SHARDS, sbatch = [], threads = 1 } = options;
  const count = Math.max(1, Math.min(shards, frames.plan.frameCount));
  const script = jobScript(request, count, commandWords(), process.cwd());
  const array = new JobArray(request.paths.output, script, [`--cpus-per-task=${threads}`, ...sbatch]);
  return computeOnSlurm(frames, count, array, await beginShards(request, frames, count));
}

/** Computes the frames that the output folder lacks, saves each as it ends, and writes the reports there. */
export async function mmpbsaFiles(paths: MmpbsaPaths, options: MmpbsaFileOptions = {}): Promise<Mmpbsa> {
  const request = checkRequest(paths, options, runOptions);
  if (options.slurm) {
    checkSbatchOptions(options.sbatch ?? []);
    requireFiles(request);
  } else refuseOptions(slurmOptions, { ...options }, 'without --slurm');
  return withFrames(request, options, async (frames) => {
    throwFailures(frames.plan, await (options.slurm ? submit(request, frames, options) : computeHere(request, frames)));
    return report(frames, paths.output);
  });
}

/** Computes and saves one shard, such as `3/8`, and writes no report. */
export async function mmpbsaShard(
  paths: MmpbsaPaths,
  shard: string,
  options: MmpbsaShardOptions = {},
): Promise<ShardOutcome> {
  const request = checkRequest(paths, options, threadOptions);
  const part = parseShard(shard);
  requireFiles(request);
  return withFrames(request, options, async (frames) => {
    const notes = await beginShards(request, frames, part.count);
    notes.clear(part);
    const indices = indicesOf(part, frames.plan.frameCount);
    const { computed, faults } = await frames.compute(indices);
    await notes.write(part, faults);
    throwFailures(frames.plan, faults);
    frames.monitor.finish();
    return { shard: part.number, shards: part.count, frames: indices.length, computed };
  });
}

/** Writes the reports of a run whose shards are all done. The working folder must be the run's. */
export async function mergeShards(run: ShardedRun, output: string, control: RunControl): Promise<Mmpbsa> {
  resolveOptions(threadOptions, control);
  return withFrames(checkRequest({ ...run.paths, output }, run.choices, {}), control, async (frames) => {
    const { plan, store } = frames;
    if (store.job !== run.job) {
      const cause = 'the topology, the input file or Kirkwood has changed since the shards ran';
      throw new InputError(`${cause}; run them again`, { file: output });
    }
    const missing = new Set(await frames.missing(indicesOf(WHOLE, plan.frameCount)));
    const shards = allShards(run.shards).filter((shard) =>
      indicesOf(shard, plan.frameCount).some((i) => missing.has(i)),
    );
    const notes = new FaultNotes(output, store.job);
    const faults = shards.flatMap((shard) => notes.read(shard)).filter(({ index }) => missing.has(index));
    if (shards.length > 0 && faults.length === 0) {
      const cause = `${missing.size} of ${plan.frameCount} frames are missing, from ${nameShards(shards)} of ${run.shards}`;
      const advice = `repeat the command with --shard ${shards[0].number}/${run.shards}${shards.length > 1 ? ' and so on' : ''}`;
      throw new InputError(`${cause}; ${advice}, or without --shard to finish the run here`, { file: output });
    }
    throwFailures(plan, faults);
    claimFolder(output);
    return report(frames, output);
  });
}
