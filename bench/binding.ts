import { flagOf } from '../core/options.js';
import type { Binding } from '../src/index-node.js';
import { COMPLEXES, examplePath } from '../test/support/complexes.js';
import { runExampleDeck } from './apbs-deck.js';
import { measureProcess, printTable } from './measure.js';

function bindWithKirkwood(files: readonly string[], options: object, runs: number) {
  const flags = Object.entries(options).flatMap(([name, value]) => [flagOf(name), String(value)]);
  const usage = measureProcess(
    [process.execPath, 'dist/cli.cjs', 'bind', ...files.map(examplePath), ...flags, '--json'],
    runs,
  );
  const { energy }: Binding = JSON.parse(usage.stdout);
  return { ...usage, energy };
}

/** Whole processes on the physical problem of APBS's own decks, which run as they are. */
export async function run(): Promise<void> {
  printTable(
    COMPLEXES.map(({ name, files, deck, options }) => {
      const theirs = runExampleDeck(examplePath(deck));
      const ours = bindWithKirkwood(files, { ...options, surface: 'vdw' }, 3);
      const excluded = bindWithKirkwood(files, options, 3);
      return {
        Complex: name,
        'APBS, s': theirs.seconds.toFixed(2),
        'Kirkwood, s': ours.seconds.toFixed(2),
        'Times faster': (theirs.seconds / ours.seconds).toFixed(1),
        'Excluded surface, s': excluded.seconds.toFixed(2),
        'APBS, kcal/mol': theirs.energy.toFixed(2),
        'Kirkwood, polar': ours.energy.polar.toFixed(2),
        'Kirkwood, electrostatic': ours.energy.electrostatic.toFixed(2),
      };
    }),
  );
}
