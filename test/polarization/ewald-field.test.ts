import { expect, test } from 'vitest';
import { PeriodicCell } from '../../grids/periodic-cell.js';
import { Workspace } from '../../kernels/workspace.js';
import { boxOfCell } from '../../src/molecule/periodic-box.js';
import { COULOMB } from '../../src/molecule/units.js';
import { EwaldField } from '../../src/polarization/ewald-field.js';
import { NearList } from '../../src/polarization/near-list.js';
import { bareCharges } from '../../src/polarization/parameters.js';
import { createPolarizableSolute } from '../../src/polarization/polarizable-solute.js';
import { TRICLINIC } from '../support/crystals.js';
import { expectNear } from '../support/figures.js';
import { plainEwald } from '../support/plain-ewald.js';
import { seededRandom } from '../support/spheres.js';

const BOX = boxOfCell(TRICLINIC);
const FINE = { cutoff: 11, coefficient: 0.5, shape: [24, 25, 30], order: 12 };
const named = (count) => bareCharges(new Float64Array(count), (atom) => `atom ${atom}`);

function randomMultipoles(count) {
  const random = seededRandom(5);
  const multipoles = Float64Array.from({ length: 10 * count }, () => random() - 0.5);
  for (let at = 0; at < multipoles.length; at += 10) multipoles[at + 9] = -multipoles[at + 4] - multipoles[at + 7];
  return {
    multipoles,
    positions: Float64Array.from({ length: 3 * count }, (_, n) => 1.7 * Math.floor(n / 3) + 2 * random() - 3),
  };
}

const meshEnergy = (box, { positions, multipoles }, ewald) =>
  Workspace.use(2, (workspace) => {
    const periodicity = { cell: new PeriodicCell(workspace, box), ewald };
    const solute = createPolarizableSolute(workspace, { ...named(positions.length / 3), multipoles }, { periodicity });
    return solute.evaluate(workspace.array(Float64Array, positions), null)[0] / COULOMB;
  });

test.each([
  FINE,
  { cutoff: 15, coefficient: 0.35, shape: [15, 16, 18], order: 11 },
  { cutoff: 7, coefficient: 0.75, shape: [40, 45, 48], order: 12 },
])('multipoles with a net charge in a small triclinic cell have the plain Ewald energy with %o', async (ewald) => {
  const sources = randomMultipoles(5);
  expectNear(
    (await meshEnergy(BOX, sources, ewald)) / plainEwald(BOX, sources.positions, sources.multipoles),
    1,
    1e-9,
    'against plain',
  );
});

test('a mesh of higher order is closer', async () => {
  const sources = randomMultipoles(5);
  const exact = plainEwald(BOX, sources.positions, sources.multipoles);
  const errors = [];
  for (const order of [5, 7, 9])
    errors.push(Math.abs((await meshEnergy(BOX, sources, { ...FINE, shape: [20, 20, 20], order })) - exact));
  expect(errors[1]).toBeLessThan(errors[0] / 3);
  expect(errors[2]).toBeLessThan(errors[1] / 3);
});

test("rock salt has Madelung's constant, in its primitive cell", async () => {
  const multipoles = new Float64Array(20).with(0, 1).with(10, -1);
  const energy = await meshEnergy([0, 3, 3, 3, 0, 3, 3, 3, 0], { positions: [0, 0, 0, 3, 0, 0], multipoles }, FINE);
  expectNear(-3 * energy, 1.747564594633, 1e-9, 'Madelung');
});

test("a dipole in a cubic lattice feels Lorentz's field 4πμ/3V, in each of two sets", () =>
  Workspace.use(1, (workspace) => {
    const periodicity = { cell: new PeriodicCell(workspace, boxOfCell([6, 6, 6, 90, 90, 90])), ewald: FINE };
    const { lattice } = new NearList(workspace, named(1), periodicity);
    const field = new EwaldField(workspace, lattice, periodicity);
    const [dipoles, fields] = [workspace.array(Float64Array, [1, 0, 2, -1, 0, 3]), workspace.array(Float64Array, 6)];
    lattice.update(workspace.array(Float64Array, [0.3, 1.1, -2]));
    field.place();
    field.sumFields(workspace.array(Float64Array, 10), workspace.array(Float64Array, 4));
    field.addPairedFields(dipoles, fields);
    for (const [n, dipole] of dipoles.entries()) expectNear(fields[n], (4 * Math.PI * dipole) / (3 * 216), 1e-10);
  }));
