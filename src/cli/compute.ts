import type { Control } from '../../core/progress.js';
import { setPlatform } from '../../kernels/platform.js';
import { Workspace } from '../../kernels/workspace.js';
import { nodePlatform } from '../node/platform.js';

/** ms. A job that ends sooner shows no bar. */
const QUIET_TIME = 500;

/** Starts the threads, so that they are ready by the time the input is read. */
export async function startThreads(threads: number | undefined): Promise<void> {
  setPlatform(nodePlatform);
  (await Workspace.open(threads)).release();
}

/** Runs `job` with a progress bar on standard error, if that is a terminal. */
export async function withProgress<Result>(job: (control: Control) => Promise<Result>): Promise<Result> {
  if (!process.stderr.isTTY) return job({});
  const { SingleBar } = (await import('cli-progress')).default;
  const bar = new SingleBar({ format: '{bar} {percentage}% {phase}', clearOnComplete: true, linewrap: true });
  const start = performance.now();
  try {
    return await job({
      onProgress({ phase, fraction }) {
        if (bar.isActive) bar.update(fraction, { phase });
        else if (performance.now() - start > QUIET_TIME && fraction < 1) bar.start(1, fraction, { phase });
      },
    });
  } finally {
    bar.stop();
  }
}
