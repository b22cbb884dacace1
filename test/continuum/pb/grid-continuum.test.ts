import { describe, expect, test } from 'vitest';
import { resolveOptions } from '../../../core/options.js';
import { runToEnd } from '../../../core/progress.js';
import { Workspace } from '../../../kernels/workspace.js';
import { GridContinuum } from '../../../src/continuum/pb/grid-continuum.js';
import { perfectRadii } from '../../../src/continuum/pb/perfect-radii.js';
import { solvate } from '../../../src/index-node.js';
import { solvateOptions } from '../../../src/workflows/solvation/options.js';
import { COULOMB_CONSTANT } from '../../support/analytic.js';
import { expectNear } from '../../support/figures.js';
import { randomCluster, relativeError, seededRandom, soluteOf } from '../../support/spheres.js';

const COUNTS = [1, 1, 1, 1, 1, 2, 2, 1, 2, 1];
const couple = (multipoles, potentials) =>
  multipoles.reduce((sum, value, i) => sum + COUNTS[i % 10] * value * potentials[i], 0);

const withField = ({ positions, radii }, options, job) =>
  Workspace.use(2, (workspace) => {
    const settings = resolveOptions(solvateOptions, options);
    return job(new GridContinuum(workspace, radii, settings).prepare(positions), settings);
  });

function potentialsOf(field, multipoles) {
  const potentials = new Float64Array(multipoles.length);
  field.addPotentials(multipoles, potentials);
  return potentials;
}

const ORDERS = [
  [0, [0.7, 0, 0, 0, 0, 0, 0, 0, 0, 0], 1],
  [1, [0, 0.3, -0.5, 0.4, 0, 0, 0, 0, 0, 0], 1],
  [2, [0, 0, 0, 0, 0.2, 0.1, -0.3, 0.3, 0.15, -0.5], 6],
] as const;

const sphereError = (radius, [order, values, weight], options = {}) =>
  withField(soluteOf([[1, 2, 3, radius]]), options, (field) => {
    const multipole = Float64Array.from(values);
    // Kirkwood 1934: (l + 1)(1 − ε)/(l + (l + 1)ε) times the squared moment over a^(2l + 1).
    const factor = ((order + 1) * (1 - 78.3)) / (order + (order + 1) * 78.3);
    const exact = (factor * weight * couple(multipole, multipole)) / radius ** (2 * order + 1);
    return relativeError(couple(multipole, potentialsOf(field, multipole)), exact);
  });

describe.each(ORDERS)("a multipole of order %i has Kirkwood's energy", (...moment) => {
  test.each([1.5, 3])('in a sphere of %s Å, within 0.5%', async (radius) =>
    expect(await sphereError(radius, moment)).toBeLessThan(5e-3),
  );

  test.each(['mib', 'iim'])('by %s at 0.5 Å, within 0.2%', async (method) =>
    expectNear(await sphereError(2, moment, { method, spacing: 0.5 }), 0, 2e-3, `${method} order ${moment[0]}`),
  );
});

test('charges as multipoles give the energy of solvate, within its error estimate', async () => {
  const cluster = randomCluster(1, 60, 9);
  const options = { salt: 0.15, soluteDielectric: 2 };
  const { energy } = await solvate(cluster, options);
  await withField(cluster, options, (field) => {
    const multipoles = Float64Array.from({ length: 600 }, (_, i) => (i % 10 ? 0 : cluster.charges[i / 10]));
    expect(
      Math.abs((COULOMB_CONSTANT * couple(multipoles, potentialsOf(field, multipoles))) / 2 - energy.polar),
    ).toBeLessThan(energy.polarError);
  });
});

test('a dipole acts like two close charges, and the dipole response is nearly symmetric', async () => {
  const cluster = randomCluster(2, 300, 15);
  const random = seededRandom(3);
  const [first, second] = [0, 1].map(() => cluster.positions.map(() => 0.2 * (random() - 0.5)));
  const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
  const [byFirst, bySecond] = await withField(cluster, {}, (field) =>
    [first, second].map((dipoles) => {
      const fields = new Float64Array(dipoles.length);
      field.addDipoleFields(dipoles, fields);
      return fields;
    }),
  );
  expect(Math.abs(dot(first, bySecond) - dot(second, byFirst))).toBeLessThan(5e-3 * dot(first, byFirst));
  const poles = [1, -1].flatMap((sign) =>
    Array.from(cluster.radii, (_, atom) => [
      ...[0, 1, 2].map((k) => cluster.positions[3 * atom + k] + 0.5 * sign * first[3 * atom + k]),
      0,
      sign,
    ]),
  );
  const bodies = Array.from(cluster.radii, (radius, atom) => [
    ...cluster.positions.subarray(3 * atom, 3 * atom + 3),
    radius,
  ]);
  const { energy } = await solvate(soluteOf([...bodies, ...poles]));
  expect(relativeError((-COULOMB_CONSTANT * dot(first, byFirst)) / 2, energy.polar)).toBeLessThan(0.01);
});

test("perfect radii are the sphere's at its centre, and Kirkwood's off it", () =>
  withField(
    soluteOf([
      [0, 0, 0, 4],
      [2, 0, 0, 1],
    ]),
    { solventDielectric: 1e4 },
    (field, settings) => {
      const born = runToEnd(perfectRadii(field, 2, settings));
      const kirkwood = runToEnd(
        perfectRadii(field, 2, settings, Float64Array.from([...ORDERS[2][1], 0, 0, 1, 0, 0, 0, 0, 0, 0, 0])),
      );
      // By images in a conducting sphere: a = (R² − d²)/R for a charge, and a = (R² − d²)/R for a tangential dipole too.
      expect([...born, ...kirkwood]).toEqual([4, 3, 4, 3].map((radius) => expect.closeTo(radius, 1.7)));
    },
  ));
