import { describe, expect, test } from 'vitest';
import { nodePositions } from '../../../grids/grid.js';
import { loadSources } from '../../../src/continuum/pb/poisson-system.js';
import { energy, solvate } from '../../../src/index-node.js';
import { kirkwoodEnergy } from '../../support/analytic.js';
import { kirkwood } from '../../support/command.js';
import { solvatedDipeptide } from '../../support/dynamics.js';
import { expectNear } from '../../support/figures.js';
import { differencedForces, relativeGap } from '../../support/forces.js';
import { manufacturedError, nodeErrors, orderOf } from '../../support/manufactured.js';
import { pqrOf, randomCluster, soluteOf } from '../../support/spheres.js';

const SPACINGS = [0.5, 0.25, 0.125];
const WATER = { solventDielectric: 80 };
const offCenter = soluteOf([
  [0, 0, 0, 2, 0],
  [0.8, 0.48, 0.36, 0, 1],
]);
const trio = soluteOf([
  [0, 0, 0, 1.7, 0.6],
  [2.1, 0.3, 0, 1.5, -1],
  [0.4, 2.3, 0.5, 1.4, 0.2],
]);

const CHARGE = [0.8, 0.48, 0.36];
const coulombAt = (...point) => 1 / Math.hypot(...point.map((value, axis) => value - CHARGE[axis]));

/** Kirkwood's series for `offCenter`, in e/Å: the reaction potential inside, and the whole potential outside. */
function seriesAt(isSolute, x, y, z) {
  const r = Math.hypot(x, y, z) || 1e-9;
  const cosine = (CHARGE[0] * x + CHARGE[1] * y + CHARGE[2] * z) / r;
  let [sum, before, legendre] = [0, 0, 1];
  for (let l = 0; l < 30; l++) {
    const factor = (2 * l + 1) / (l + 80 * (l + 1));
    sum += legendre * (isSolute ? ((factor - 1) * (r / 4) ** l) / 2 : factor / r ** (l + 1));
    [before, legendre] = [legendre, ((2 * l + 1) * cosine * legendre - l * before) / (l + 1)];
  }
  return sum;
}

const rootMeanSquare = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

/** The RMS error at the nodes next to the surface. */
async function surfaceError(method, spacing) {
  const { atSurface } = await nodeErrors(offCenter, { method, spacing }, seriesAt, (values, { system }) => {
    loadSources(system, offCenter.charges);
    system.coupling.addSources(values);
  });
  return rootMeanSquare(atSurface);
}

/** The same by the harmonic mean, with the charge spread over its eight nodes. */
async function plainSurfaceError(spacing) {
  const wholeAt = (isSolute, ...point) => seriesAt(isSolute, ...point) + (isSolute ? coulombAt(...point) : 0);
  const { atSurface } = await nodeErrors(offCenter, { method: 'fd', spacing }, wholeAt, (values, { system }) => {
    const points = nodePositions(system.domain.grid, Int32Array.from(values.keys()));
    const shareOf = (node, axis) => Math.max(0, 1 - Math.abs(points[3 * node + axis] - CHARGE[axis]) / spacing);
    values.set(
      values.map((_, node) => (4 * Math.PI * shareOf(node, 0) * shareOf(node, 1) * shareOf(node, 2)) / spacing),
    );
  });
  return rootMeanSquare(atSurface);
}

test('MIB is 5 times closer at the surface than the harmonic mean with charges on the grid', async () => {
  expectNear((await surfaceError('mib', 0.5)) / (await plainSurfaceError(0.5)), 0, 1 / 5, 'surface against plain');
});

const pairAt = (x) => [x, -x].map((place) => [place, 0, 0, 1.5]);
const FOUR = [...pairAt(5), ...[4.2, -4.2].map((y) => [0, y, 0, 1.5])];

// The table has two digits. The pair of Yu's Fig. 2 has a neck and no cusp, and with the neck we are up to 9% above the table.
test.each([
  ['a sphere', [[0, 0, 0, 2]], 1.4, [0.215, 0.055, 0.014]],
  ['two atoms with cusps', pairAt(4.25), 5.1, [0.14, 0.037, 0.0094]],
  ['two atoms with a neck', pairAt(3.62), 5.1, [0.14, 0.037, 0.0094].map((error) => 1.1 * error)],
  ['four atoms with singular edges', FOUR, 4.9, [0.14, 0.036, 0.0091]],
])("on %s, MIB has second order and the errors of Yu's Table II", async (name, rows, probe, published) => {
  const errors = [];
  for (const [n, spacing] of SPACINGS.entries()) {
    errors.push(await manufacturedError(soluteOf(rows), spacing, probe));
    expectNear(errors[n], 0, published[n], `${name} at ${spacing}`);
  }
  expect(orderOf(SPACINGS, errors)).toBeGreaterThan(1.8);
});

describe.each(['mib', 'iim'])('%s', (method) => {
  test('gives the 2 Å ion at 0.5 Å', async () => {
    const { energy } = await solvate(soluteOf([[0, 0, 0, 2, 1]]), { ...WATER, method, spacing: 0.5 });
    expectNear(energy.polar, -81.98, method === 'mib' ? 0.02 : 0.16, `${method} ion`);
  });

  test('converges in the energy of an off-centre charge, and with second order at the surface', async () => {
    const spacings = [1, ...SPACINGS];
    const [energies, potentials] = [[], []];
    for (const spacing of spacings) {
      energies.push(
        (await solvate(offCenter, { ...WATER, method, spacing })).energy.polar / kirkwoodEnergy(2, 1, 1, 80) - 1,
      );
      potentials.push(await surfaceError(method, spacing));
    }
    expect(Math.abs(energies[1])).toBeLessThan(2e-3);
    for (const [n, spacing] of spacings.entries()) expect(Math.abs(energies[n])).toBeLessThan(spacing ** 2 / 100);
    expect(orderOf(spacings, potentials)).toBeGreaterThan(1.8);
  });

  test.each([{ salt: 0.15 }, { salt: 0.5, ionRadius: 0, nonlinear: true }])(
    'has the salt effect of fd with %o',
    async (salt) => {
      const ion = soluteOf([[0, 0, 0, 2, 2]]);
      const effectBy = async (options) =>
        (await solvate(ion, { ...options, ...salt })).energy.polar - (await solvate(ion, options)).energy.polar;
      expectNear(
        (await effectBy({ method, spacing: 0.25 })) / (await effectBy({ spacing: 0.25 })),
        1,
        0.02,
        `${method} salt`,
      );
    },
  );

  test('has forces that are the slopes of its energy', async () => {
    const options = { method, spacing: 0.2, salt: 0.1 };
    const { forces } = await solvate(trio, { ...options, forces: true });
    expectNear(relativeGap(forces, await differencedForces(trio, options)), 0, 0.03, `${method} forces`);
  });

  test('gives one result on any number of threads', async () => {
    const [one, two] = await Promise.all(
      [1, 2].map((threads) => solvate(randomCluster(4, 80, 10), { method, threads })),
    );
    expect(one.energy.polar).toBe(two.energy.polar);
  });

  test('runs from the command, and reports the edges that fell back', () => {
    const { stdout } = kirkwood(['solvate', '-', '--method', method], pqrOf([[0, 0, 0, 2, 1]]));
    expect(stdout).toMatch(/Interface 0 of \d+ cut edges fell back/);
  });

  test.each([
    [{ membraneThickness: 20 }, /without --method fd/],
    [{ solver: 'sor' }, /has a solver of its own/],
    [{ maxIterations: 2 }, /residual/],
  ])('refuses %o', (options, message) => expect(solvate(trio, { method, ...options })).rejects.toThrow(message));
});

test('a polarizable solute has the energy and forces of fd by MIB, and a like dipole by IIM', async () => {
  const [fd, mib, iim] = await Promise.all(
    ['fd', 'mib', 'iim'].map((method) => solvate(solvatedDipeptide(), { method, spacing: 0.3, forces: true })),
  );
  expectNear(mib.energy.polar / fd.energy.polar, 1, 5e-3, 'amoeba energy');
  expectNear(relativeGap(mib.forces, fd.forces), 0, 0.05, 'amoeba forces');
  expectNear(relativeGap(iim.dipole.solvent, fd.dipole.solvent), 0, 0.1, 'amoeba dipole');
  expect(iim.dipole.solvent).not.toEqual(iim.dipole.vacuum);
});

test('energy takes the solvent of MIB', async () => {
  const [fd, mib] = await Promise.all(['fd', 'mib'].map((method) => energy(solvatedDipeptide(), { method })));
  expect(mib.energy.pb).not.toBe(fd.energy.pb);
  expectNear(mib.energy.pb / fd.energy.pb, 1, 0.01);
});

test('IIM regulates concave nodes unless told not to, and needs a probe', async () => {
  const regulatedBy = async (regulation) =>
    (await solvate(randomCluster(4, 80, 10), { method: 'iim', regulation })).interfaceRows.regulated;
  expect(await regulatedBy(true)).toBeGreaterThan(0);
  expect(await regulatedBy(false)).toBe(0);
  await expect(solvate(trio, { method: 'iim', probeRadius: 0 })).rejects.toThrow(/needs a --probe-radius/);
});
