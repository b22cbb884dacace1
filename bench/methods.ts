// Error against time for every Poisson-Boltzmann method, as whole processes beside APBS at 0.5 Å.
import { solveWithApbs } from './apbs-deck.js';
import { printTable } from './measure.js';
import { errorOf, pathOf, solveWithKirkwood } from './solvate.js';

const PROTEIN = '1a63';
const RESOLUTIONS = [
  ...['fd', 'mib', 'iim'].flatMap((method) => ['1', '0.5'].map((spacing) => [method, '--spacing', spacing])),
  ...['2', '6'].map((density) => ['bem', '--density', density]),
];

export async function run(): Promise<void> {
  const path = pathOf(`proteins/${PROTEIN}.pqr`);
  const apbs = await solveWithApbs(path);
  const solve = (runs: number, flags: string[]) => solveWithKirkwood(path, runs, '--method', ...flags);
  // The surface of IIM is another, so a fine grid of its own stands for the exact value.
  const ownLimit = solve(1, ['iim', '--spacing', '0.25']).result.energy.polar;
  const rowOf = (method: string, error: string, { seconds, megabytes }: { seconds: number; megabytes: number }) => ({
    ...{ Method: method, Error: error, s: seconds.toFixed(2), MB: megabytes.toFixed(0) },
    'Times faster': (apbs.seconds / seconds).toFixed(1),
  });
  printTable([
    rowOf('APBS at 0.5 Å', errorOf(PROTEIN, apbs.energy), apbs),
    ...RESOLUTIONS.map((flags) => {
      const ours = solve(3, flags);
      const { polar } = ours.result.energy;
      const error =
        flags[0] === 'iim' ? `${(100 * Math.abs(polar / ownLimit - 1)).toFixed(2)}%` : errorOf(PROTEIN, polar);
      return rowOf(flags.join(' '), error, ours);
    }),
  ]);
}
