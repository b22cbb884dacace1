import { measureProcess, printTable } from './measure.js';

/** The command's help beside a Node that does nothing. */
export async function run(): Promise<void> {
  const [bare, ...helps] = [
    ['-e', '0'],
    ['dist/cli.cjs', '--help'],
    ['dist/cli.cjs', 'solvate', '--help'],
  ].map((args) => ({
    Command: ['node', ...args].join(' '),
    seconds: measureProcess([process.execPath, ...args], 21).seconds,
  }));
  printTable(
    [bare, ...helps].map(({ Command, seconds }) => ({
      Command,
      ms: (1000 * seconds).toFixed(0),
      'Over bare Node': (seconds / bare.seconds).toFixed(2),
    })),
  );
}
