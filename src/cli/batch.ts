import { InputError } from '../../core/errors.js';
import { type Options, resolveOptions, switchOption } from '../../core/options.js';
import { columnsOf, type TableRow, writeCsv } from '../formats/csv.js';
import { writeJson } from '../formats/json.js';
import { readOptions } from '../formats/read-options.js';
import { formatTable } from '../formats/table.js';
import { inputName } from '../node/files.js';
import { reportFailure } from './failure.js';

export const reportOptions = {
  json: switchOption('print one JSON object'),
  csv: switchOption('print a CSV table with one row for each file'),
};

/** What a command does with each of its input files. */
export interface FileJob<Result> {
  compute(path: string): Promise<Result>;
  /** The report for people when there is one file. */
  text(result: Result): string;
  /** The file's line of a table. The columns `file`, `warnings` and `error` are added. */
  row(result: Result): TableRow;
  /** The object that `--json` prints; by default the result itself. Typed arrays become lists. */
  json?(result: Result): object;
}

interface Warned {
  readonly warnings: readonly string[];
}

type BatchFlags = Options<typeof reportOptions & typeof readOptions>;

const print = (text: string) => process.stdout.write(text === '' || text.endsWith('\n') ? text : `${text}\n`);

const printJson = (value: object) => print(writeJson(value));

/** A reader of the messages, such as `head`, may leave early; the files are still to be written. */
function surviveClosedMessages(): void {
  if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', () => {});
}

export function warn({ warnings }: Warned, prefix = ''): void {
  if (warnings.length > 0) surviveClosedMessages();
  for (const warning of warnings) process.stderr.write(`warning: ${prefix}${warning}\n`);
}

const rowOf = <Result extends Warned>(file: string, result: Result, job: FileJob<Result>): TableRow => ({
  file,
  ...job.row(result),
  warnings: result.warnings.join(' | '),
});

function printTable(rows: readonly TableRow[], csv: boolean): void {
  const columns = columnsOf(rows).filter((column) => column !== 'warnings' && column !== 'error');
  if (csv) print(writeCsv(rows, [...columns, 'warnings', 'error']));
  else {
    // The warnings and causes are already on the terminal.
    const marked = rows.map((row) => ({ ...row, status: row.error === undefined ? 'ok' : 'failed' }));
    print(formatTable(marked, [...columns, 'status']));
  }
}

async function runOne<Result extends Warned>(path: string, flags: BatchFlags, job: FileJob<Result>): Promise<void> {
  const result = await job.compute(path);
  warn(result);
  if (flags.json) printJson(job.json?.(result) ?? result);
  else if (flags.csv) printTable([rowOf(path, result, job)], true);
  else print(job.text(result));
}

/** Reports one file's failure under its name, and returns the cause with the exit status. */
function reportFileFailure(error: unknown, path: string): { cause: string; status: 1 | 2 } {
  const cause = error instanceof Error ? error.message : String(error);
  const file = inputName(path);
  surviveClosedMessages();
  if (cause.startsWith(file)) return { cause, status: reportFailure(error) };
  const named = error instanceof InputError ? new InputError(cause, { file }) : new Error(`${file}: ${cause}`);
  return { cause, status: reportFailure(named) };
}

async function runMany<Result extends Warned>(paths: readonly string[], flags: BatchFlags, job: FileJob<Result>) {
  const rows: TableRow[] = [];
  const results: object[] = [];
  let worst = 0;
  for (const file of paths) {
    try {
      const result = await job.compute(file);
      warn(result, `${inputName(file)}: `);
      if (flags.json) results.push({ file, ...(job.json?.(result) ?? result) });
      else rows.push(rowOf(file, result, job));
    } catch (error) {
      const { cause, status } = reportFileFailure(error, file);
      worst = Math.max(worst, status);
      results.push({ file, error: cause });
      rows.push({ file, error: cause });
    }
  }
  if (worst > 0) process.exitCode = worst;
  if (flags.json) printJson({ results });
  else printTable(rows, flags.csv ?? false);
}

/**
 * Runs a job on each file and prints the outcome. One file gives its report or its JSON object, and its failure is
 * thrown. Several give one table, or `{ "results": [...] }` in input order; a file that fails is reported, the rest go
 * on, and the exit status is 2 if any input was bad, or else 1. Check the command's own options before this call.
 */
export async function runBatch<Result extends Warned>(
  paths: readonly string[],
  flags: BatchFlags,
  job: FileJob<Result>,
): Promise<void> {
  resolveOptions(readOptions, flags);
  if (flags.json && flags.csv) throw new InputError('choose one of --json and --csv');
  if (paths.filter((path) => path === '-').length > 1) throw new InputError('standard input (-) can be read only once');
  await (paths.length === 1 ? runOne(paths[0], flags, job) : runMany(paths, flags, job));
}
