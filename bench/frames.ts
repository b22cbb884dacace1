import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { dcdFrame, dcdHeader } from '../src/formats/write-dcd.js';
import { withPlan } from '../src/node/mmpbsa/request.js';
import { measureProcess, printTable } from './measure.js';
import { RAS_RAF, RAS_RESIDUES } from './ras-raf.js';

const MOST_FRAMES = 1000;
const PARTNERS = { receptor: `:1-${RAS_RESIDUES}` };

/** The five frames of Ras-Raf over and over, each moved a little, since equal frames are computed only once. */
async function writeLongTrajectory(topology: string, file: string): Promise<void> {
  const paths = { topology, trajectory: [RAS_RAF[1]], output: '' };
  const frames = await withPlan({ paths, choices: PARTNERS }, (plan) =>
    Promise.all(Array.from({ length: plan.frameCount }, async (_, index) => (await plan.read(index)).complex ?? [])),
  );
  const atoms = frames[0].length / 3;
  writeFileSync(file, dcdHeader({ atoms, frames: MOST_FRAMES, firstStep: 0, stepsPerFrame: 1, timeStep: 1 }));
  for (let frame = 0; frame < MOST_FRAMES; frame++) {
    const positions = Float64Array.from(frames[frame % frames.length], (value) => value + frame / 1000);
    appendFileSync(file, dcdFrame({ positions }));
  }
}

/** Times whole commands on one and two workers, and measures their memory for a short and a long trajectory. */
export async function run(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'kirkwood-'));
  const files = { topology: RAS_RAF[0], trajectory: join(folder, 'long.dcd') };
  const measure = (method: string, frames: number, threads: number) => {
    const values = {
      ...files,
      ...PARTNERS,
      method,
      threads,
      'end-frame': frames,
      output: mkdtempSync(`${folder}/run`),
    };
    const flags = Object.entries(values).map(([name, value]) => `--${name}=${value}`);
    return measureProcess([process.execPath, 'dist/cli.cjs', 'mmpbsa', ...flags], 1);
  };
  const throughput = (method: string, frames: number) => {
    const [one, two] = [1, 2].map((threads) => frames / measure(method, frames, threads).seconds);
    const [first, second, ratio] = [one, two, two / one].map((value) => value.toFixed(2));
    return { 'Ras-Raf': method, Frames: frames, 'Frames/s, 1 worker': first, '2 workers': second, Ratio: ratio };
  };
  const memory = (frames: number) => {
    const { megabytes, seconds } = measure('gb', frames, 2);
    return { 'Frames, gb on 2 workers': frames, 'Peak MiB': megabytes.toFixed(0), Seconds: seconds.toFixed(1) };
  };
  try {
    await writeLongTrajectory(files.topology, files.trajectory);
    printTable([throughput('gb', 300), throughput('pb', 30)]);
    printTable([memory(100), memory(MOST_FRAMES)]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
