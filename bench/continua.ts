import { length } from '../grids/vector.js';
import { readTinkerFiles, type SolvateOptions, type Solvation, solvate } from '../src/index-node.js';
import { referencePath } from '../test/support/reference-data.js';
import { printTable } from './measure.js';

const CASES = ['trpcage', 'helix20', 'crambin', 'bpti', 'ubiquitin'];
const SALT = 0.15;

const percent = (value: number, reference: number) => `${(100 * (value / reference - 1)).toFixed(1)}%`;
const dipoleOf = ({ dipole }: Solvation) => (dipole ? length(dipole.solvent) : Number.NaN);

/** AMOEBA proteins in Generalized Kirkwood beside the same solute and radii on the grid. Takes several minutes. */
export async function run(): Promise<void> {
  const rows = [];
  for (const name of CASES) {
    const path = (file: string) => referencePath(`amoeba/cases/${name}/${file}`);
    const input = await readTinkerFiles(path(`${name}.xyz`), { key: path('gk2023.key') });
    const solve = (options: SolvateOptions) => solvate(input, { dipoleTolerance: 1e-5, ...options });
    const [grid, gk] = [await solve({}), await solve({ method: 'gk' })];
    const compare = (result: Solvation) =>
      `${percent(result.energy.polar, grid.energy.polar)}, ${percent(dipoleOf(result), dipoleOf(grid))}`;
    const saltEffect = async (fresh: Solvation) =>
      ((await solve({ method: fresh.settings.method, salt: SALT })).energy.polar - fresh.energy.polar).toFixed(2);
    rows.push({
      Protein: name,
      'PB, kcal/mol': `${grid.energy.polar.toFixed(1)} ± ${grid.energy.polarError.toFixed(1)}`,
      'PB dipole, e·Å': dipoleOf(grid).toFixed(1),
      GK: compare(gk),
      'GK, perfect Born radii': compare(await solve({ method: 'gk', perfectRadii: 'born' })),
      'GK, perfect Kirkwood radii': compare(await solve({ method: 'gk', perfectRadii: 'kirkwood' })),
      'Salt effect, PB': await saltEffect(grid),
      'Salt effect, GK': await saltEffect(gk),
    });
  }
  printTable(rows);
}
