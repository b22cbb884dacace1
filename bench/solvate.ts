import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Solvation } from '../src/index-node.js';
import { referencePath } from '../test/support/reference-data.js';
import { solveWithApbs } from './apbs-deck.js';
import { measureProcess, printTable } from './measure.js';

export function solveWithKirkwood(path: string, runs: number, ...extra: string[]) {
  const flags = ['--solvent-dielectric', '80', '--json', ...extra];
  const usage = measureProcess([process.execPath, 'dist/cli.cjs', 'solvate', path, ...flags], runs);
  const result: Solvation = JSON.parse(usage.stdout);
  return { ...usage, result, name: basename(path, '.pqr') };
}

export const pathOf = (file: string) => referencePath(`pb/${file}`);

/** Against the finely resolved energy on the exact surface. */
export function errorOf(protein: string, energy: number): string {
  const { value } = JSON.parse(readFileSync(pathOf('exact-surface.json'), 'utf8')).cases[protein];
  return `${(100 * Math.abs(energy / value - 1)).toFixed(2)}%`;
}

/** Whole processes at 0.5 Å beside APBS, both on every core; then the time of each phase. */
export async function run(): Promise<void> {
  const runs = [];
  const rows = [];
  for (const name of ['1ajj', '1a63', '3udh']) {
    const path = pathOf(`proteins/${name}.pqr`);
    const [ours, theirs] = [solveWithKirkwood(path, 5), await solveWithApbs(path)];
    runs.push(ours);
    rows.push({
      Protein: name,
      Atoms: ours.result.atoms,
      'APBS, s': theirs.seconds.toFixed(2),
      'Kirkwood, s': ours.seconds.toFixed(2),
      'Times faster': (theirs.seconds / ours.seconds).toFixed(1),
      'APBS, MB': theirs.megabytes.toFixed(0),
      'Kirkwood, MB': ours.megabytes.toFixed(0),
      'APBS error': errorOf(name, theirs.energy),
      'Kirkwood error': errorOf(name, ours.result.energy.polar),
    });
  }
  printTable(rows);

  runs.push(solveWithKirkwood(pathOf('large/2zx6.pqr'), 3));
  printTable(
    runs.map(({ name, seconds, megabytes, result }) => {
      const phases = Object.entries(result.seconds);
      const rest = phases.reduce((left, [, time]) => left - time, seconds);
      return {
        ms: name,
        ...Object.fromEntries(
          [['start and read', rest] as const, ...phases].map(([phase, time]) => [phase, (1000 * time).toFixed(0)]),
        ),
        'for each atom': ((1000 * seconds) / result.atoms).toFixed(3),
        MB: megabytes.toFixed(0),
      };
    }),
  );
}
