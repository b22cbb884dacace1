// APBS's example decks: both programs as they stand, and APBS on finer grids. DECKS=times or refine runs one part.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { referencePath } from '../test/support/reference-data.js';
import { runDeck } from './apbs-deck.js';
import { inTemporaryFolder, printTable } from './measure.js';

const KIRKWOOD = [process.execPath, fileURLToPath(new URL('../dist/cli.cjs', import.meta.url)), 'apbs'];

const TIMED = [
  'born/apbs-smol-auto',
  'solv/apbs-mol',
  'FKBP/1d7h-dmso-mol',
  'hca-bind/apbs-mol',
  'protein-rna/apbs-0.100',
];

const cubes = (...counts: number[]) => counts.map((count) => [count, count, count]);

/** Nodes along each axis, from the deck's own up. */
const REFINED = {
  'pka-lig/apbs-mol-surf': cubes(97, 129, 161),
  'protein-rna/apbs-0.100': [
    [65, 97, 129],
    [97, 161, 193],
    [129, 193, 257],
  ],
  'hca-bind/apbs-mol': cubes(65, 97, 129, 161),
};

/** The same boxes with other numbers of nodes. */
function refine(deck: string, [from]: number[], to: number[]): string {
  const spacing = (_: string, given: string) => `grid${` ${(Number(given) * (from - 1)) / (to[0] - 1)}`.repeat(3)}`;
  return deck.replace(/dime(\s+\d+){3}/g, `dime ${to.join(' ')}`).replace(/grid\s+([\d.]+)(\s+[\d.]+){2}/g, spacing);
}

function compareTimes(folder: string): void {
  const rows = TIMED.map((deck) => {
    const [ours, theirs] = [KIRKWOOD, ['apbs']].map((command) => runDeck(join(folder, `${deck}.in`), command));
    return {
      ...{ deck, 'kJ/mol': ours.kilojoules.toFixed(2), 'APBS kJ/mol': theirs.kilojoules.toFixed(2) },
      ...{ s: ours.seconds.toFixed(2), 'APBS s': theirs.seconds.toFixed(1) },
      ratio: (theirs.seconds / ours.seconds).toFixed(1),
    };
  });
  printTable(rows);
}

function compareRefined(folder: string): void {
  for (const [deck, counts] of Object.entries(REFINED)) {
    const [path, refined] = [join(folder, `${deck}.in`), join(folder, `${deck}-refined.in`)];
    const row = (program: string, { kilojoules, seconds }: ReturnType<typeof runDeck>) => ({
      [deck]: program,
      'kJ/mol': kilojoules.toFixed(2),
      s: seconds.toFixed(1),
    });
    const theirs = counts.map((count) => {
      writeFileSync(refined, refine(readFileSync(path, 'utf8'), counts[0], count));
      return row(`APBS, dime ${count}`, runDeck(refined));
    });
    if (deck.startsWith('hca-bind')) {
      // Its fine box is so small that the coarse grids' error counts too.
      writeFileSync(
        refined,
        refine(readFileSync(path, 'utf8'), counts[0], counts[2]).replace(/fglen.*/g, 'fglen 28.8 28.8 28.8'),
      );
      theirs.push(row('APBS, dime 129 and fglen 28.8', runDeck(refined)));
    }
    const finer = runDeck(path, [...KIRKWOOD, '--spacing', '0.2']);
    printTable([...theirs, row('Kirkwood', runDeck(path, KIRKWOOD)), row('Kirkwood, --spacing 0.2', finer)]);
  }
}

export async function run(): Promise<void> {
  inTemporaryFolder((folder) => {
    cpSync(referencePath('pb/apbs-examples'), folder, { recursive: true });
    if (process.env.DECKS !== 'refine') compareTimes(folder);
    if (process.env.DECKS !== 'times') compareRefined(folder);
  });
}
