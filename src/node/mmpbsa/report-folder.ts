// A report in the output folder is whole, and belongs to the run that began there last.
import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdtempSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../core/errors.js';
import { REPORT_NAMES, type ReportFile } from '../../workflows/mmpbsa/reports/report-files.js';
import { checkWritable, explaining, makeFolder } from '../files.js';

/** Characters that are gathered for one write. */
const BATCH = 2 ** 16;

/** Makes the output folder, and moves the reports of an earlier run into `previous`. */
export function claimFolder(output: string): void {
  makeFolder(output);
  if (!statSync(output).isDirectory()) throw new InputError('--output must be a folder', { file: output });
  const paths = REPORT_NAMES.map((name) => join(output, name));
  for (const path of paths) checkWritable(path);
  for (const [n, path] of paths.entries()) {
    if (!existsSync(path)) continue;
    makeFolder(join(output, 'previous'));
    try {
      explaining('move the earlier report', path, () => renameSync(path, join(output, 'previous', REPORT_NAMES[n])));
    } catch (error) {
      // Another shard may have been first.
      if (existsSync(path)) throw error;
    }
  }
}

async function writeDraft(draft: string, target: string, chunks: AsyncIterable<string>): Promise<void> {
  const writing = <Result>(job: () => Result) => explaining('write the file', target, job);
  const descriptor = writing(() => openSync(draft, 'wx'));
  try {
    let batch = '';
    for await (const chunk of chunks) {
      batch += chunk;
      if (batch.length < BATCH) continue;
      writing(() => writeFileSync(descriptor, batch));
      batch = '';
    }
    writing(() => writeFileSync(descriptor, batch));
    writing(() => fsyncSync(descriptor));
  } finally {
    closeSync(descriptor);
  }
}

/** No report appears until all are on the disk. */
export async function writeReports(output: string, files: readonly ReportFile[]): Promise<void> {
  const drafts = explaining('write the reports', output, () => mkdtempSync(join(output, '.kirkwood-')));
  try {
    for (const { name, chunks } of files) await writeDraft(join(drafts, name), join(output, name), chunks);
    for (const { name } of files.toReversed()) {
      explaining('write the file', join(output, name), () => renameSync(join(drafts, name), join(output, name)));
    }
  } finally {
    rmSync(drafts, { recursive: true, force: true });
  }
}
