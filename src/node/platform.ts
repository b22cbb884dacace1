import { availableParallelism, freemem } from 'node:os';
import { Worker } from 'node:worker_threads';
import { type Platform, WORKER_LOOP } from '../../kernels/platform.js';

const WORKER_SOURCE = `const setup = require('node:worker_threads').workerData;${WORKER_LOOP}`;

export const nodePlatform: Platform = {
  cores: availableParallelism(),

  availableMemory() {
    // The limit of a container or batch job, where there is one. On macOS free memory leaves out caches: no guide.
    const limit = (process.constrainedMemory() || Number.POSITIVE_INFINITY) - process.memoryUsage.rss();
    return process.platform === 'darwin' ? limit : Math.min(limit, freemem());
  },

  decodeBase64: (text) => Buffer.from(text, 'base64'),

  startWorker(setup) {
    // A worker that fails to start takes no tasks, and the other threads do its share.
    const warn = (error: unknown) => process.emitWarning(`a worker thread did not start: ${error}`);
    try {
      new Worker(WORKER_SOURCE, { eval: true, workerData: setup, execArgv: [] }).on('error', warn).unref();
    } catch (error) {
      warn(error);
    }
  },
};
