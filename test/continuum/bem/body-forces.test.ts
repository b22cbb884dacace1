import { expect, it } from 'vitest';
import { bodyForces, solvate } from '../../../src/index.js';
import { paperSolvent, relativeGap, twoSpheres } from '../../support/forces.js';
import { relativeError, soluteOf } from '../../support/spheres.js';

it.each([
  ['maxwell', 1.9425, 0.003],
  ['functional', 1.9425, 0.003],
  ['displacement', 1.9425, 0.005],
  // The limit of the paper's method 3.
  ['normal', 1.859, 0.003],
])('%s gives two charged spheres the force %f', async (forceMethod, expected, tolerance) => {
  const { bodies } = await bodyForces(twoSpheres(2), { ...paperSolvent(), forceMethod, density: 24 });
  expect(relativeError(-bodies[0].force[0], expected)).toBeLessThan(tolerance);
  expect(relativeError(bodies[1].force[0], expected)).toBeLessThan(tolerance);
});

it.each([
  ['ionic', paperSolvent(4), -0.0454],
  ['dielectric', paperSolvent(80, 0), -0.0805],
])('an uncharged sphere feels the %s part alone', async (part, solvent, expected) => {
  const [{ force, parts }] = (await bodyForces(twoSpheres(0), { ...solvent, forceMethod: 'functional', density: 32 }))
    .bodies;
  expect(relativeError(force[0], expected)).toBeLessThan(0.02);
  expect(parts[part].force).toEqual(force);
});

const ROWS = [
  [
    [0, 0, 0, 1.6, 1],
    [1.5, 0.4, 0, 1.4, -0.5],
  ],
  [
    [4.2, 4, 1, 1.5, 0.8],
    [4.5, 5.2, 2, 1.5, 0.4],
  ],
];

it('the methods agree on forces and torques within one Stern surface', async () => {
  const loadsBy = async (forceMethod) => {
    const options = { salt: 0.5, solventDielectric: 10, soluteDielectric: 4, density: 6, forceMethod };
    return (await bodyForces(ROWS.map(soluteOf), options)).bodies.flatMap(({ force, torque }) => [...force, ...torque]);
  };
  const reference = await loadsBy('displacement');
  expect(relativeGap(await loadsBy('maxwell'), reference)).toBeLessThan(0.05);
  expect(relativeGap(await loadsBy('functional'), reference)).toBeLessThan(0.05);
});

it('has the energy of solvation plus that between the bodies', async () => {
  const options = { density: 8, probeRadius: 0 };
  const { energy } = await solvate(
    soluteOf([
      [0, 0, 0, 1, 2],
      [3, 0, 0, 1, 2],
    ]),
    { ...options, method: 'bem' },
  );
  expect(
    relativeError((await bodyForces(twoSpheres(2), options)).energy, energy.polar + (332.0637 * 4) / 3),
  ).toBeLessThan(0.003);
});

it('refuses bodies that overlap, and an empty list', async () => {
  const [first] = twoSpheres(1);
  await expect(bodyForces([first, { ...first, positions: [1.5, 0, 0] }], { density: 8 })).rejects.toThrow(
    /bodies 1 and 2 overlap/,
  );
  await expect(bodyForces([first, first], { density: 8 })).rejects.toThrow(/bodies 1 and 2 overlap/);
  await expect(bodyForces([])).rejects.toThrow(/a list of 1 to 100 solutes/);
});
