import { expect, test } from 'vitest';
import { createEvaluator, energy, md, readStructure, writeStructure } from '../../src/index-node.js';
import { findSpaceGroup } from '../../src/molecule/crystal/space-groups.js';
import { cellOf, crystalOf, expand, inputOf, largestGap, MODELS, slopesOf } from '../support/crystals.js';
import { expectNear } from '../support/figures.js';

const OPTIONS = { dipoleTolerance: 1e-9, virial: true, forces: true, threads: 1 };

async function expectExpansion(model, molecules, cell, spaceGroup, options = {}) {
  const unit = await energy(inputOf(model, molecules, cell), { ...OPTIONS, ...options, spaceGroup });
  const whole = await energy(inputOf(model, expand(molecules, cell, spaceGroup), cell), { ...OPTIONS, ...options });
  const { operators } = unit.settings;
  const terms = (result, factor) => Object.values(result.energy).map((value) => factor * value);
  return {
    unit,
    whole,
    operators,
    gap: Math.max(
      Math.abs((operators * unit.energy.total) / whole.energy.total - 1),
      largestGap(terms(unit, operators), terms(whole, 1)),
    ),
  };
}

test('in each of the 230 groups, the asymmetric unit has its share of the energy and the forces of the whole cell', async () => {
  let [worst, worstForce] = [0, 0];
  for (let number = 1; number <= 230; number++) {
    const { cell, molecules } = crystalOf(number);
    const { unit, whole, gap } = await expectExpansion('amoeba', molecules, cell, `${number}`, { pmeOrder: 8 });
    expect(gap, `group ${number}`).toBeLessThan(1e-7);
    [worst, worstForce] = [
      Math.max(worst, gap),
      Math.max(worstForce, largestGap(unit.forces, whole.forces.subarray(0, 9))),
    ];
  }
  expectNear(worst, 0, 1e-7, 'energy');
  // The mesh lacks the symmetry, so each copy's force differs by its error from their mean.
  expectNear(worstForce, 0, 1e-3, 'forces');
});

test('the groups have the orders of their classes and lattices', () => {
  // The last number of each crystal class, with its order.
  const orders = {
    1: 1,
    9: 2,
    46: 4,
    74: 8,
    82: 4,
    122: 8,
    142: 16,
    146: 3,
    161: 6,
    167: 12,
    174: 6,
    190: 12,
    194: 24,
    199: 12,
    220: 24,
    230: 48,
  };
  for (let number = 1; number <= 230; number++) {
    const { name, operators } = findSpaceGroup(`${number}`, cellOf(number, 10));
    const order = Object.entries(orders).find(([last]) => number <= Number(last))[1];
    expect(operators.length, name).toBe(order * ({ P: 1, R: 3, F: 4 }[name[0]] ?? 2));
  }
});

test.each([
  ['P212121', 19, 'P 21 21 21'],
  ['p 2(1)/c', 14, 'P 1 21/c 1'],
  ['P 21/n', 14, 'P 1 21/n 1'],
  ['C2', 5, 'C 1 2 1'],
  ['H 3 2', 155, 'R 3 2:H'],
  ['P3121', 152, 'P 31 2 1'],
  ['Fm3m', 225, 'F m -3 m'],
  ['Fd-3m:2', 227, 'F d -3 m:2'],
  ['Cmce', 64, 'C m c a'],
])('%s is a symbol of group %i', (symbol, number, name) =>
  expect(findSpaceGroup(symbol, cellOf(number, 10)).name).toBe(name),
);

test('a rhombohedral cell chooses its own axes', () =>
  expect(findSpaceGroup('R 3', [9, 9, 9, 75, 75, 75]).operators).toHaveLength(3));

test.each(Object.keys(MODELS))(
  '%s has exact forces and the virial of the whole cell under a sixfold screw',
  async (model) => {
    const { cell, molecules } = crystalOf(178);
    const { unit, whole, operators, gap } = await expectExpansion(model, molecules, cell, 'P6122', { pmeOrder: 8 });
    expectNear(gap, 0, 1e-7, model);
    expectNear(
      largestGap(
        unit.virial.map((value) => operators * value),
        whole.virial,
      ),
      0,
      1e-4,
      'virial',
    );
    const evaluator = await createEvaluator(inputOf(model, molecules, cell), {
      spaceGroup: 'P6122',
      pmeOrder: 8,
      dipoleTolerance: 1e-11,
    });
    expectNear(largestGap(unit.forces, slopesOf(evaluator)), 0, 1e-6, 'forces');
    evaluator.release();
  },
);

const MONOCLINIC = [9, 7, 8, 90, 100, 90];
/** A water on the twofold axis, an ion on it, and one in a general place. */
const ON_AXIS = [
  [{ type: 1, place: [0, 0, 0] }, ...[1, -1].map((sign) => ({ type: 2, place: [0.7 * sign, 0.6, 0.3 * sign] }))],
  [{ type: 3, place: [0, 4.3, 0] }],
  [{ type: 4, place: [2.2, 2.9, 3.1] }],
];

test.each(Object.keys(MODELS))('%s counts molecules on special positions once', async (model) => {
  const { unit, whole, gap } = await expectExpansion(model, ON_AXIS, MONOCLINIC, 'P2', { pmeOrder: 8 });
  expect(whole.atoms).toBe(6);
  expectNear(gap, 0, 1e-7, model);
  expectNear(
    largestGap(
      unit.forces.subarray(0, 9),
      whole.forces.subarray(0, 9).map((force) => force / 2),
    ),
    0,
    1e-5,
    'forces',
  );
  expect(unit.warnings.join()).toMatch(/2 molecules lie on special positions/);
});

test("two ions in Fm-3m have Madelung's constant", async () => {
  const ions = [[{ type: 3, place: [0, 0, 0] }], [{ type: 4, place: [2.8, 2.8, 2.8] }]];
  const options = { spaceGroup: 'Fm-3m', pmeOrder: 10, pmeSpacing: 0.3, ewaldCoefficient: 0.6, ewaldCutoff: 9 };
  const { multipole, polarization } = (await energy(inputOf('amoeba', ions, [5.6, 5.6, 5.6, 90, 90, 90]), options))
    .energy;
  expectNear((-192 * multipole * 2.8) / (4 * 332.0637133), 1.7475645946, 1e-8, 'Madelung');
  expectNear(polarization, 0, 1e-12);
});

test.each(['pdb', 'mmcif'])('%s carries the space group', async (format) => {
  const { molecule } = await energy(inputOf('amoeba', ON_AXIS, MONOCLINIC, 'spacegroup P2'));
  expect(readStructure(writeStructure(molecule, format))).toMatchObject({ cell: MONOCLINIC, spaceGroup: 'P 1 2 1' });
});

test('refuses a whole cell as an asymmetric unit, and heat on a special position', async () => {
  const filled = inputOf('amoeba', expand(ON_AXIS, MONOCLINIC, 'P2'), MONOCLINIC);
  await expect(energy(filled, { spaceGroup: 'P2' })).rejects.toThrow(
    /atom 6 \(Cl\) lies within 0.8 Å of an image of atom 5.*P1/,
  );
  await expect(md(inputOf('amoeba', ON_AXIS, MONOCLINIC), { spaceGroup: 'P2' })).rejects.toThrow(/special position/);
});
