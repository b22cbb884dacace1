import { describe, expect, test } from 'vitest';
import {
  createEvaluator,
  energy,
  minimize,
  readStructure,
  readTinker,
  solvate,
  writeStructure,
} from '../../src/index-node.js';
import { Bodies } from '../../src/molecule/crystal/virial.js';
import { boxOfCell } from '../../src/molecule/periodic-box.js';
import { kirkwood } from '../support/command.js';
import { brine, inputOf, largestGap, MODELS, slopesOf, TRICLINIC, waterLattice, xyzOf } from '../support/crystals.js';
import { expectNear } from '../support/figures.js';

const TIGHT = { dipoleTolerance: 1e-11, ewaldCoefficient: 0.55, ewaldCutoff: 10 };
const CONVERGED = { dipoleTolerance: 1e-11, pmeOrder: 12, pmeSpacing: 0.3 };

/** dE/dε by differences, where the strain carries the atoms with `carriers`. */
function strainSlopes(evaluator, carriers, step = 1e-5) {
  const box = boxOfCell(TRICLINIC);
  const { positions } = evaluator.molecule;
  const energyAt = (a, b, by) => {
    const strained = (vectors, source) => vectors.map((value, n) => value + (n % 3 === b ? by * source[n - b + a] : 0));
    evaluator.setBox(strained(box, box));
    return evaluator.evaluate(strained(positions, carriers));
  };
  return Array.from(
    { length: 9 },
    (_, n) => (energyAt(Math.floor(n / 3), n % 3, step) - energyAt(Math.floor(n / 3), n % 3, -step)) / (2 * step),
  );
}

describe.each([
  ['amoeba', '', {}],
  ['amoeba', 'vdw-correction', { polarization: 'direct' }],
  ['amoeba', '', { dipoleSolver: 'tcg' }],
  ['gaussian', '', {}],
  ['gaussian', 'chg-12-scale 0\nchg-13-scale 0', {}],
  ['drude', '', {}],
  ['capacity', '', {}],
  ['capacity', 'chg-12-scale 1\nchg-13-scale 1', {}],
])('%s in a triclinic cell, with "%s" and %o', (model, key, options) => {
  test('has the forces and all eighteen virials of differences', async () => {
    const evaluator = await createEvaluator(inputOf(model, brine(), TRICLINIC, key), { ...TIGHT, ...options });
    const { positions, bonds } = evaluator.molecule;
    const forces = new Float64Array(positions.length);
    evaluator.evaluate(positions, forces);
    const { virial, molecularVirial } = evaluator.virials();
    expectNear(largestGap(forces, slopesOf(evaluator)), 0, 1e-6, `${model} forces`);
    expectNear(largestGap(virial, strainSlopes(evaluator, positions)), 0, 1e-6, `${model} virial`);
    const centers = new Bodies(evaluator.masses, bonds).centersOf(positions);
    expectNear(largestGap(molecularVirial, strainSlopes(evaluator, centers)), 0, 1e-6, `${model} rigid virial`);
    evaluator.release();
  });

  test('has one energy for any Ewald coefficient, and twice that in a cell twice as long', async () => {
    const totalOf = async (molecules, cell, more) =>
      (await energy(inputOf(model, molecules, cell, key), { ...CONVERGED, ...options, ...more })).energy.total;
    const [soft, hard] = [
      { ewaldCoefficient: 0.35, ewaldCutoff: 15 },
      { ewaldCoefficient: 0.6, ewaldCutoff: 9 },
    ];
    const total = await totalOf(brine(), TRICLINIC, soft);
    expectNear((await totalOf(brine(), TRICLINIC, hard)) / total, 1, 1e-9, `${model} coefficient`);
    const shifted = brine().map((atoms) =>
      atoms.map(({ type, place }) => ({ type, place: place.with(0, place[0] + TRICLINIC[0]) })),
    );
    expectNear(
      (await totalOf([...brine(), ...shifted], TRICLINIC.with(0, 2 * TRICLINIC[0]), hard)) / total,
      2,
      1e-8,
      `${model} supercell`,
    );
  });
});

test.each(Object.keys(MODELS))('%s in a wide cell nears its energy alone', async (model) => {
  const waters = brine().slice(0, 2);
  const [alone, wide] = await Promise.all(
    [undefined, [60, 60, 60, 90, 90, 90]].map((cell) =>
      energy(inputOf(model, waters, cell), cell && { ewaldCutoff: 20, pmeOrder: 8 }),
    ),
  );
  expectNear(wide.energy.total, alone.energy.total, 0.005, model);
});

test.each(['sor', 'diis', 'block-diis', 'fuzzy-diis', 'multigrid'])(
  '%s finds the dipoles of a lattice',
  async (dipoleSolver) => {
    const box = inputOf('amoeba', waterLattice(3), [9.45, 9.45, 9.45, 90, 90, 90]);
    expectNear(
      (await energy(box, { dipoleSolver })).energy.polarization,
      (await energy(box)).energy.polarization,
      1e-6,
    );
  },
);

test('any number of threads gives the same bits', async () => {
  const box = inputOf('amoeba', waterLattice(4), [12.6, 12.6, 12.6, 90, 90, 90]);
  const [one, two] = await Promise.all([1, 2].map((threads) => energy(box, { threads, forces: true, virial: true })));
  expect([one.forces, one.virial]).toEqual([two.forces, two.virial]);
});

test('the correction makes the van der Waals energy nearly free of the cutoff', async () => {
  const box = inputOf('pspc', waterLattice(4), [12.6, 12.6, 12.6, 90, 90, 90]);
  const gapOf = async (vdwCorrection) => {
    const [short, long] = await Promise.all([10, 25].map((vdwCutoff) => energy(box, { vdwCutoff, vdwCorrection })));
    return Math.abs(short.energy.vdw - long.energy.vdw);
  };
  expect(await gapOf('on')).toBeLessThan((await gapOf('off')) / 8);
});

test('a molecule that the cell cuts is joined, and a key gives the cell as the file does', async () => {
  const whole = await energy(inputOf('amoeba', brine(), TRICLINIC));
  const cut = brine().with(
    0,
    brine()[0].with(1, { type: 2, place: brine()[0][1].place.with(0, brine()[0][1].place[0] - TRICLINIC[0]) }),
  );
  const key = ['a-axis', 'b-axis', 'c-axis', 'alpha', 'beta', 'gamma']
    .map((keyword, n) => `${keyword} ${TRICLINIC[n]}`)
    .join('\n');
  expectNear((await energy(inputOf('amoeba', cut, undefined, key))).energy.total, whole.energy.total, 1e-9);
  expectNear((await energy(inputOf('amoeba', brine()), { cell: TRICLINIC })).energy.total, whole.energy.total, 1e-12);
});

test('a structure is periodic only on request, and then keeps its water', async () => {
  const { molecule } = await energy(inputOf('pspc', waterLattice(1), [6, 7, 8, 90, 90, 90], 'spacegroup P212121'), {
    spaceGroup: 'P1',
  });
  const pdb = writeStructure({ ...molecule, charges: undefined, radii: undefined }, 'pdb').replaceAll('MOL', 'HOH');
  const periodic = await energy(readStructure(pdb), { method: 'pme' });
  expect(periodic.settings).toMatchObject({ forcefield: 'amoeba', cell: [6, 7, 8, 90, 90, 90], keepWater: true });
  expect((await energy(readStructure(pdb), { keepWater: true, forcefield: 'amoeba' })).settings.method).toBe('gk');
});

test('minimize relaxes a lattice', async () => {
  const result = await minimize(inputOf('amoeba', brine(), TRICLINIC), { forceTolerance: 0.05 });
  expect(result.energy.total).toBeLessThan(result.startEnergy - 10);
  expect(result.molecule.cell).toEqual(TRICLINIC);
});

test('the command prints the cell and both virials', () => {
  const args = ['energy', '-', '--parameters', 'pspc', '--cell', '6.3', '--virial'];
  const xyz = xyzOf(waterLattice(2));
  expect(kirkwood(args, xyz).stdout).toMatch(/Cell +6.3, 6.3, 6.3, 90, 90, 90; P 1\nEwald.*Virial of rigid/s);
  const { virial } = JSON.parse(kirkwood([...args, '--json'], xyz).stdout);
  expectNear(virial[0][1], virial[1][0], 1e-4);
});

test.each([
  ['', { method: 'pme' }, undefined, /needs a cell/],
  ['', { cell: '8,8,8,10,10,170' }, undefined, /flat or impossible/],
  ['', { cell: '8,8' }, undefined, /one or three sides/],
  ['', { ewaldCutoff: 9 }, undefined, /--ewald-cutoff cannot be used without --method pme/],
  ['vdw-cutoff 9', {}, undefined, /line 1: vdw-cutoff would change the energy/],
  ['', { salt: 0.1 }, TRICLINIC, /--salt cannot be used with --method pme/],
  ['', { summation: 'fast' }, TRICLINIC, /--summation cannot be used/],
  ['solvate GK', {}, TRICLINIC, /both a cell and a continuum/],
  ['ewald-boundary vacuum', {}, TRICLINIC, /ewald-boundary is not supported/],
  ['pme-grid 10 x', {}, TRICLINIC, /line 1: pme-grid is/],
  ['ewald-alpha 0.5\npewald-alpha 0.4', {}, TRICLINIC, /line 2: pewald-alpha must equal/],
  ['spacegroup Q2', {}, TRICLINIC, /unknown space group "Q2"/],
  ['spacegroup P43212', {}, TRICLINIC, /lacks the symmetry of the space group P 43 21 2/],
  ['', { cell: 5000 }, undefined, /the limit is 320³/],
  ['', { cell: [3.1, 0.6, 0.7].map((side) => side + 1e-3) }, undefined, /flat or impossible/],
])('refuses "%s" with %o', (key, options, cell, message) =>
  expect(energy(inputOf('amoeba', brine(), cell, key), options)).rejects.toThrow(message),
);

test('refuses solvation of a lattice, and a bond to an image', async () => {
  await expect(solvate(inputOf('amoeba', brine(), TRICLINIC))).rejects.toThrow(/has a cell/);
  const chain = [
    '4',
    '8 8 8 90 90 90',
    ...[0, 1, 2, 3].map((n) => `${n + 1} O ${2 * n} 0 0 1 ${((n + 1) % 4) + 1} ${((n + 3) % 4) + 1}`),
  ];
  await expect(energy(readTinker({ xyz: chain.join('\n'), parameters: MODELS.drude }))).rejects.toThrow(
    /bonded to its own image/,
  );
});
