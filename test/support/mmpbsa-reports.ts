// Runs in memory, with the text of their reports.
import { readFileSync } from 'node:fs';
import { Workspace } from '../../kernels/workspace.js';
import { bytesSource, reportFiles } from '../../src/index.js';
import { readTopologyFile } from '../../src/node/topology-files.js';
import { openCalculator } from '../../src/workflows/mmpbsa/frame-calculator.js';
import { planMmpbsa } from '../../src/workflows/mmpbsa/plan.js';
import { summarize } from '../../src/workflows/mmpbsa/summarize.js';
import { scratchFolder } from './command.js';
import { writeDumbbells } from './mmpbsa-runs.js';

export async function openDumbbells(frames: number) {
  const { topology, trajectory } = writeDumbbells(scratchFolder(), frames);
  return {
    topology: await readTopologyFile(topology),
    trajectories: [bytesSource('complex.mdcrd', readFileSync(trajectory))],
  };
}

export async function summaryOf(input, options) {
  const plan = await planMmpbsa(input, options);
  const records = [];
  await Workspace.use(1, async (workspace) => {
    const calculate = await openCalculator(workspace, plan.job);
    for (let index = 0; index < plan.frameCount; index++) records.push(await calculate(await plan.read(index)));
  });
  return summarize(plan, async (index) => records[index]);
}

export async function textsOf({ result, decomposedFrames = undefined }) {
  const texts: Record<string, string> = {};
  for (const { name, chunks } of reportFiles(result, decomposedFrames)) {
    texts[name] = '';
    for await (const chunk of chunks) texts[name] += chunk;
  }
  return texts;
}
