import type { RunControl } from '../node/mmpbsa/options.js';
import { SUMMARY_PHASE } from '../node/mmpbsa/run.js';
import { describeMmpbsa } from '../workflows/mmpbsa/reports/describe.js';
import type { Mmpbsa } from '../workflows/mmpbsa/result.js';
import { warn } from './batch.js';
import { withProgress } from './compute.js';
import { Interruption, interruptibly } from './interruption.js';

/** A progress bar may be on the line. */
function clearLine(): void {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
}

/**
 * Runs a job with progress and messages, and prints the text that it returns. While the inputs are read and the
 * frames summarized, signals end the process at once. With `outlivesTerminal` only Ctrl-C is caught, since an abort
 * would cancel a cluster's jobs.
 */
export async function runAndPrint(job: (control: RunControl) => Promise<string>, outlivesTerminal = false) {
  const watch = (signal: AbortSignal, catchSignals: () => void, releaseSignals: () => void) =>
    withProgress(({ onProgress }) => {
      let isCatching = false;
      return job({
        signal,
        onProgress(progress) {
          const wasCatching = isCatching;
          isCatching = progress.phase !== SUMMARY_PHASE;
          if (isCatching !== wasCatching) (isCatching ? catchSignals : releaseSignals)();
          onProgress?.(progress);
        },
        onWarning(warning) {
          clearLine();
          warn({ warnings: [warning] });
        },
        onNotice(notice) {
          clearLine();
          process.stderr.write(`${notice}\n`);
        },
      });
    });
  // A reader of the messages may leave early; the frames are still to be computed.
  process.stderr.on('error', () => {});
  try {
    process.stdout.write(await interruptibly(watch, outlivesTerminal ? ['SIGINT'] : undefined));
  } catch (error) {
    if (!(error instanceof Interruption)) throw error;
    process.stderr.write(`${error.message}; finished frames are kept, and the same command goes on from them\n`);
    process.exitCode = error.status;
  }
}

export const resultText = (result: Mmpbsa, output: string, json: boolean | undefined) =>
  json ? `${JSON.stringify(result)}\n` : `${describeMmpbsa(result)}\nReports are in ${output}\n`;
