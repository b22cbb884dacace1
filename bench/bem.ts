// Whole processes by boundary elements: beside APBS at 0.5 Å, and as the mesh is refined.
import { solveWithApbs } from './apbs-deck.js';
import { printTable } from './measure.js';
import { errorOf, pathOf, solveWithKirkwood } from './solvate.js';

const PROTEIN = '1ajj';
const DENSITIES = [1, 2, 6, 12, 24, 46];

export async function run(): Promise<void> {
  const rows = [];
  for (const name of [PROTEIN, '1a63']) {
    const path = pathOf(`proteins/${name}.pqr`);
    const [ours, theirs] = [solveWithKirkwood(path, 5, '--method', 'bem'), await solveWithApbs(path)];
    rows.push({
      ...{ Protein: name, 'APBS, s': theirs.seconds.toFixed(2), 'APBS error': errorOf(name, theirs.energy) },
      ...{ 'Kirkwood, s': ours.seconds.toFixed(2), 'Kirkwood error': errorOf(name, ours.result.energy.polar) },
      'Times faster': (theirs.seconds / ours.seconds).toFixed(1),
    });
  }
  printTable(rows);

  const solveAt = (density: number, runs: number, ...flags: string[]) =>
    solveWithKirkwood(
      pathOf(`proteins/${PROTEIN}.pqr`),
      runs,
      '--method',
      'bem',
      '--density',
      String(density),
      ...flags,
    );
  printTable(
    DENSITIES.map((density) => {
      const [{ result, seconds, megabytes }, salty] = [solveAt(density, 3), solveAt(density, 1, '--salt', '0.15')];
      const direct = solveAt(density, 1, '--formulation', 'direct');
      const panels = result.mesh?.panels ?? 0;
      return {
        ...{ 'Vertices/Å²': density, Panels: panels, Error: errorOf(PROTEIN, result.energy.polar) },
        Iterations: [result, salty.result, direct.result].map(({ convergence }) => convergence?.iterations).join(', '),
        ...{ s: seconds.toFixed(2), 'µs a panel': ((1e6 * seconds) / panels).toFixed(0), MB: megabytes.toFixed(0) },
        ...{ 'With salt, s': salty.seconds.toFixed(1), 'Direct, s': direct.seconds.toFixed(1) },
      };
    }),
  );
}
