// The program of a thread that computes frames. It has kernels and an arena of its own.
import { parentPort, workerData } from 'node:worker_threads';
import { setPlatform } from '../../../kernels/platform.js';
import { Runtime } from '../../../kernels/runtime.js';
import { Workspace } from '../../../kernels/workspace.js';
import { openCalculator } from '../../workflows/mmpbsa/frame-calculator.js';
import { nodePlatform } from '../platform.js';
import { faultOf, type Positions, type Reply, type WorkerSetup } from './worker-messages.js';

async function open({ job, threads, memory }: WorkerSetup) {
  setPlatform(nodePlatform);
  const { arena } = await Runtime.open();
  setPlatform({ ...nodePlatform, cores: threads, availableMemory: () => memory - arena.peakBytes });
  return openCalculator(await Workspace.open(threads), job);
}

let opening: ReturnType<typeof open> | undefined;

async function answer(positions: Positions): Promise<Reply> {
  let isGeneral = true;
  try {
    opening ??= open(workerData.setup);
    const calculate = await opening;
    isGeneral = false;
    return { record: await calculate(positions) };
  } catch (error) {
    return { fault: faultOf(error), isGeneral };
  }
}

parentPort?.on('message', async (positions: Positions) => parentPort?.postMessage(await answer(positions)));
