// Slurm's commands. No shell stands between, so every argument stays text.
import { execFile } from 'node:child_process';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { CalculationError, InputError } from '../../../core/errors.js';
import { makeFolder, writeFileAtomically } from '../files.js';
import { digest } from './digest.js';
import { listRanges } from './shard.js';

/** The options by which an array is made and found again. */
const RESERVED = /^(--(array|job-name|clusters?|wait|wrap|test-only)(=|\s|$)|-[aJMW])/;

export function checkSbatchOptions(options: readonly string[]): void {
  for (const option of options) {
    if (!option.startsWith('-')) {
      throw new InputError(`--sbatch takes one option with its value, as in --sbatch=--time=2:00:00, not "${option}"`);
    }
    if (RESERVED.test(option)) {
      const advice = '--shards sets the size of the array, and SLURM_CLUSTERS the cluster';
      throw new InputError(`--sbatch cannot pass "${option}", as Kirkwood names and follows the jobs; ${advice}`);
    }
  }
}

/** SBATCH_WAIT would hold up the submission, and the variables of squeue and scancel would filter the jobs. */
const environment = () =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(SQUEUE_|SCANCEL_|SBATCH_WAIT$)/.test(name)));

async function slurm(command: string, args: readonly string[]): Promise<string> {
  try {
    return (await promisify(execFile)(command, args, { env: environment() })).stdout;
  } catch (error) {
    const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
    if (code === 'ENOENT') {
      throw new InputError(`--slurm needs ${command}, which is not on the path; --shard i/n serves other schedulers`);
    }
    const cause = `${command} failed: ${(stderr?.trim() || message).replaceAll('\n', '; ')}`;
    throw command === 'sbatch' ? new InputError(cause) : new CalculationError(cause);
  }
}

/** The jobs that run one script. They carry its digest as their name, so a later process finds them too. */
export class JobArray {
  readonly name: string;
  readonly folder: string;

  constructor(
    output: string,
    private readonly script: string,
    private readonly options: readonly string[],
  ) {
    this.name = `kirkwood-${digest(script).slice(0, 12)}`;
    this.folder = resolve(output, 'slurm');
  }

  /** Returns the id of the job. */
  async submit(tasks: readonly number[]): Promise<string> {
    const file = join(this.folder, `${this.name}.sh`);
    makeFolder(this.folder);
    await writeFileAtomically(file, this.script);
    // A backslash turns off every pattern in the name of a log, so such a folder gets one log for all.
    const log = this.folder.includes('\\')
      ? join(this.folder, 'shards.log').replaceAll('\\', '\\\\')
      : join(this.folder.replaceAll('%', '%%'), 'shard-%a.log');
    const fixed = [`--job-name=${this.name}`, `--array=${listRanges(tasks)}`, '--parsable'];
    const answer = await slurm('sbatch', [`--output=${log}`, '--open-mode=append', ...this.options, ...fixed, file]);
    return answer.trim().split(';')[0];
  }

  /** The tasks that are waiting, running or ending. */
  async activeTasks(): Promise<Set<number>> {
    const listed = await slurm('squeue', [...this.filter(), '--all', '--array', '--noheader', '--format=%K']);
    return new Set(listed.match(/^\d+$/gm)?.map(Number));
  }

  async cancel(): Promise<void> {
    await slurm('scancel', this.filter());
  }

  private filter(): string[] {
    return [`--name=${this.name}`, `--user=${process.getuid?.()}`];
  }
}
