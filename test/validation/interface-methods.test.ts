import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readStructureFile, solvate } from '../../src/index-node.js';
import { kirkwoodEnergy } from '../support/analytic.js';
import { expectNear } from '../support/figures.js';
import { manufacturedError, orderOf } from '../support/manufactured.js';
import { referencePath } from '../support/reference-data.js';
import { movedRigidly, seededRandom } from '../support/spheres.js';

const proteinOf = (name) => readStructureFile(referencePath(`pb/proteins/${name}.pqr`));
const { cases } = JSON.parse(readFileSync(referencePath('pb/exact-surface.json'), 'utf8'));
const polarOf = async (solute, method, spacing, options = {}) =>
  (await solvate(solute, { method, spacing, solventDielectric: 80, ...options })).energy.polar;

test.each(['1ajj', '2pde', '1cbn'])('MIB has second order in the largest error on %s', async (name) => {
  const [protein, spacings, errors] = [await proteinOf(name), [1, 0.5, 0.25], []];
  for (const spacing of spacings) errors.push(await manufacturedError(protein, spacing));
  expect(orderOf(spacings, errors)).toBeGreaterThan(1.8);
});

test('MIB at 0.5 Å gives the energies of the exact surface, however the proteins are turned', async () => {
  const [random, errors] = [seededRandom(9), []];
  for (const { file, value } of Object.values(cases)) {
    const { positions, charges, radii } = await readStructureFile(referencePath(`pb/${file}`));
    for (const placed of [positions, movedRigidly(positions, random), movedRigidly(positions, random)])
      errors.push(Math.abs((await polarOf({ positions: placed, charges, radii }, 'mib', 0.5)) / value - 1));
  }
  expectNear(errors.reduce((sum, error) => sum + error) / errors.length, 0, 0.0015, 'mean');
  expectNear(Math.max(...errors), 0, 0.004, 'worst');
});

test.each(process.env.KIRKWOOD_SLOW ? Object.keys(cases) : ['1ajj', '1cbn', '2pde'])(
  'IIM at 0.5 Å is within 0.5% of a finer grid on %s',
  async (name) => {
    const protein = await readStructureFile(referencePath(`pb/${cases[name].file}`));
    const fine = await polarOf(protein, 'iim', 0.3);
    // With second order, a gap of 0.3% between these grids is 0.47% from the limit.
    expectNear((await polarOf(protein, 'iim', 0.5)) / fine, 1, 0.003, `iim ${name}`);
    for (const regulation of [true, false])
      expectNear(
        (await polarOf(protein, 'iim', 1, { regulation })) / fine,
        1,
        0.03,
        `at 1 Å, regulation ${regulation}`,
      );
  },
);

// On coarser grids errors cancel, and IIM is closer than its order would have it.
test.each(['mib', 'iim'])('the energy of an off-centre charge by %s has second order', async (method) => {
  const sphere = { positions: [0, 0, 0, 0.8, 0.48, 0.36], radii: [2, 0], charges: [0, 1] };
  const [spacings, errors] = [[0.25, 0.18, 0.125, 0.09], []];
  for (const spacing of spacings)
    errors.push((await polarOf(sphere, method, spacing, { tolerance: 1e-6 })) / kirkwoodEnergy(2, 1, 1, 80) - 1);
  expectNear(Math.min(orderOf(spacings, errors), 2), 2, 0.2, `order of ${method}`);
});
