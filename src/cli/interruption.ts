import { constants } from 'node:os';

/** Ctrl-C, a batch system's notice, and a closed terminal. */
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The reason of a job that a signal stopped. */
export class Interruption extends Error {
  /** As a shell reports a command that the signal ended. */
  readonly status: number;

  constructor(signal: (typeof SIGNALS)[number]) {
    super(`stopped by ${signal}`);
    this.status = 128 + constants.signals[signal];
  }
}

/**
 * Runs a job that signals abort, once it has called `catchSignals`. Until then, and after `releaseSignals`, they end the
 * process at once, which a handler cannot do while the job computes.
 */
export async function interruptibly<Result>(
  job: (signal: AbortSignal, catchSignals: () => void, releaseSignals: () => void) => Promise<Result>,
  signals: readonly (typeof SIGNALS)[number][] = SIGNALS,
): Promise<Result> {
  const controller = new AbortController();
  const abort = (signal: (typeof SIGNALS)[number]) => controller.abort(new Interruption(signal));
  const catchSignals = () => {
    for (const signal of signals) process.on(signal, abort);
  };
  const releaseSignals = () => {
    for (const signal of signals) process.off(signal, abort);
  };
  try {
    return await job(controller.signal, catchSignals, releaseSignals);
  } finally {
    releaseSignals();
  }
}
