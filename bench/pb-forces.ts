// What forces cost the grid solver, and how well dynamics with them keep their energy.
import { type LogRow, md, readStructureFile, solvate } from '../src/index-node.js';
import { referencePath } from '../test/support/reference-data.js';
import { energyDrift } from './drift.js';
import { printTable } from './measure.js';
import { pathOf } from './solvate.js';

const REPEATS = 9;

/** Calls with and without forces take turns, and the fastest of each counts. */
async function costOfForces(name: string, salt: number) {
  const protein = await readStructureFile(pathOf(`proteins/${name}.pqr`));
  const best = [Infinity, Infinity];
  for (let call = 0; call < 2 * REPEATS; call++) {
    const start = performance.now();
    await solvate(protein, { salt, forces: call % 2 === 1 });
    best[call % 2] = Math.min(best[call % 2], performance.now() - start);
  }
  const [without, withForces] = best.map((time) => time.toFixed(0));
  return {
    Protein: name,
    'Salt, mol/L': salt,
    'Energy, ms': without,
    'With forces': withForces,
    Added: `${(100 * (best[1] / best[0] - 1)).toFixed(0)}%`,
  };
}

const SOLVERS = [
  { method: 'gb', time: 4 },
  { method: 'fd', spacing: 0.5, time: 4 },
  { method: 'fd', spacing: 0.3, time: 2 },
  { method: 'bem', density: 2, time: 1 },
] as const;

export async function run(): Promise<void> {
  const costs = [];
  for (const name of ['1ajj', '1a63', '3udh']) for (const salt of [0, 0.15]) costs.push(await costOfForces(name, salt));
  printTable(costs);

  const structure = await readStructureFile(referencePath('amoeba/cases/trpcage/trpcage.pdb'));
  const { checkpoint: start } = await md(structure, { seed: 1, time: 5, friction: 10 });
  const drifts = [];
  for (const solver of SOLVERS) {
    const rows: LogRow[] = [];
    const result = await md(structure, {
      ...solver,
      integrator: 'verlet',
      logInterval: 0.002,
      start,
      onLog: (row) => rows.push(row),
    });
    const { value, error } = energyDrift(rows, result.degreesOfFreedom);
    drifts.push({
      'Trp-cage, Verlet at 2 fs': Object.entries(solver).flat().join(' '),
      'Drift, kT for each degree of freedom and ns': `${value.toFixed(2)} ± ${error.toFixed(2)}`,
      ...{ 'Change, kcal/mol': result.energy.change.toFixed(2), 'ns/day': result.nanosecondsPerDay.toFixed(1) },
    });
  }
  printTable(drifts);
}
