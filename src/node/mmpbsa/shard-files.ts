// What shards leave for the merge, beside their frames.
import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../../core/errors.js';
import { flagOf } from '../../../core/options.js';
import { explaining, makeFolder, writeFileAtomically } from '../files.js';
import type { FrameFault } from './frame-failure.js';
import type { Request } from './options.js';
import type { Shard } from './shard.js';

const VERSION = 1;

export interface ShardedRun extends Request {
  /** The working folder, from which relative paths count. */
  readonly folder: string;
  /** The digest of the job. */
  readonly job: string;
  readonly shards: number;
}

const runFile = (output: string) => join(output, 'shards', 'run.json');

async function writeJson(file: string, content: object): Promise<void> {
  makeFolder(dirname(file));
  await writeFileAtomically(file, `${JSON.stringify(content, undefined, 2)}\n`);
}

/** Undefined for a file that is absent or no JSON. */
function readJson(file: string) {
  if (!existsSync(file)) return undefined;
  const text = explaining('read the file', file, () => readFileSync(file, 'utf8'));
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Each shard and the merge read the inputs anew. */
export function requireFiles({ paths: { output: _, ...inputs } }: Request): void {
  for (const [name, given] of Object.entries(inputs)) {
    const isStream = (path: string) =>
      path === '-' || path === '/dev/stdin' || (existsSync(path) && statSync(path).isFIFO());
    if ([given].flat().some(isStream)) throw new InputError(`with shards, ${flagOf(name)} needs a file, not a pipe`);
  }
}

export const writeShardedRun = (run: ShardedRun) => writeJson(runFile(run.paths.output), { version: VERSION, ...run });

export function readShardedRun(output: string): ShardedRun {
  const file = runFile(output);
  if (!existsSync(file)) {
    throw new InputError('no shard has begun in this folder; give the --output of mmpbsa --shard', { file: output });
  }
  const run = readJson(file);
  if (run?.version > VERSION) {
    const cause = `the run has version ${run.version}, and this Kirkwood reads version ${VERSION}`;
    throw new InputError(`${cause}; update Kirkwood`, { file });
  }
  const hasFields = run?.paths && run.choices && typeof run.folder === 'string' && typeof run.job === 'string';
  if (run?.version === VERSION && hasFields && Number.isInteger(run.shards) && run.shards > 0) return run;
  throw new InputError('the file is damaged; running any shard again writes it anew', { file });
}

/** The frames that failed in the last attempt at each shard. Another attempt would fail alike. */
export class FaultNotes {
  constructor(
    private readonly output: string,
    private readonly job: string,
  ) {}

  async write(shard: Shard, faults: readonly FrameFault[]): Promise<void> {
    if (faults.length > 0) await writeJson(this.fileOf(shard), { job: this.job, faults });
  }

  read(shard: Shard): FrameFault[] {
    const notes = readJson(this.fileOf(shard));
    return notes?.job === this.job && Array.isArray(notes.faults) ? notes.faults : [];
  }

  clear(shard: Shard): void {
    const file = this.fileOf(shard);
    explaining('remove the file', file, () => rmSync(file, { force: true }));
  }

  private fileOf({ number, count }: Shard): string {
    return join(this.output, 'shards', `${number}-of-${count}.failed.json`);
  }
}
