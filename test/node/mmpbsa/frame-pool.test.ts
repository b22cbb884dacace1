import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runTasks, shareThreads } from '../../../src/node/mmpbsa/frame-pool.js';
import { withPlan } from '../../../src/node/mmpbsa/request.js';
import { scratchFolder } from '../../support/command.js';
import { PARTNER_MASKS, writeDumbbells } from '../../support/mmpbsa-runs.js';

const MEBIBYTE = 2 ** 20;

test('threads without a frame go to the kernels', () => {
  expect([shareThreads(8, 3), shareThreads(2, 2), shareThreads(5, 1)]).toEqual([[3, 3, 2], [1, 1], [5]]);
});

test('grids that do not fit side by side are solved in turn, and one that does not fit alone fails', async () => {
  const folder = scratchFolder();
  const { topology, trajectory } = writeDumbbells(folder, 2);
  const paths = { topology, trajectory: [trajectory], output: join(folder, 'run') };
  await withPlan({ paths, choices: { ...PARTNER_MASKS, method: 'pb', spacing: 0.1 } }, async (plan) => {
    async function outcomesWithin(memory: number) {
      const outcomes: string[] = [];
      const finish = () => void outcomes.push('solved');
      const fail = ({ message }: { message: string }) => outcomes.push(message);
      const tasks = [await plan.read(0), await plan.read(1)].map((positions) => ({ positions, finish, fail }));
      await runTasks(plan.job, tasks.values(), { threads: 2, memory });
      return outcomes;
    }
    expect(await outcomesWithin(256 * MEBIBYTE)).toEqual(['solved', 'solved']);
    expect(await outcomesWithin(128 * MEBIBYTE)).toEqual(Array(2).fill(expect.stringMatching(/not enough memory/)));
  });
});
