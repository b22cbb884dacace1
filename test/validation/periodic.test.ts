import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cartesianRotation } from '../../grids/periodic-cell.js';
import { energy, md, pspcWater, readStructureFile, readTinkerFiles } from '../../src/index-node.js';
import { findSpaceGroup } from '../../src/molecule/crystal/space-groups.js';
import { boxOfCell } from '../../src/molecule/periodic-box.js';
import { largestGap } from '../support/crystals.js';
import { expectNear } from '../support/figures.js';
import { referencePath } from '../support/reference-data.js';

const inBox = (name) => referencePath(`amoeba/cases/water_box/${name}`);
const { models } = JSON.parse(readFileSync(inBox('reference.json'), 'utf8'));
const boxWith = (key) => readTinkerFiles(inBox('water_box.xyz'), { key: inBox(`${key}.key`) });

test.each(['pme', 'pme_tight'])("the water box has Tinker's energies, gradient and virial with %s.key", async (key) => {
  const result = await energy(await boxWith(key), { forces: true, virial: true });
  for (const term of ['bond', 'angle', 'vdw', 'multipole', 'polarization', 'total'])
    expectNear(result.energy[term], models[key].energy[term], 1e-6, `${key} ${term}`);
  const gaps = models[key].gradient.total.flat().map((slope, n) => Math.abs(slope + result.forces[n]));
  expectNear(Math.max(...gaps), 0, 1e-5, `${key} gradient`);
  expectNear(largestGap(result.virial, models[key].virial.flat()), 0, 1e-8, `${key} virial`);
});

test('its PDB file gives the same with the built-in force field and the default settings', async () => {
  const result = await energy(await readStructureFile(inBox('water_box.pdb')), { method: 'pme' });
  expectNear(result.energy.total, models.pme.energy.total, 1e-4, 'defaults');
});

const hasOperators = (name) =>
  name.endsWith('.pdb') && /SMTRY1 +2/.test(readFileSync(referencePath(`structures/${name}`), 'utf8'));

test.each(readdirSync(referencePath('structures')).filter(hasOperators))(
  'the group of %s has the operators of its REMARK 290',
  async (name) => {
    const path = referencePath(`structures/${name}`);
    const { cell, spaceGroup } = await readStructureFile(path);
    const box = boxOfCell(cell);
    const rows = [...readFileSync(path, 'utf8').matchAll(/^REMARK 290 +SMTRY\d +\d+ (.*)/gm)].map(([, row]) =>
      row.trim().split(/ +/).map(Number),
    );
    const { operators } = findSpaceGroup(spaceGroup, cell);
    expect(3 * operators.length).toBe(rows.length);
    for (const { rotation, translation } of operators) {
      const turn = cartesianRotation(box, rotation);
      const shiftOf = (axis) => translation.reduce((sum, part, edge) => sum + part * box[3 * edge + axis], 0);
      // The remark of 1k6p is for a cell 1% larger than that of its CRYST1 record.
      const isRow = (row, axis) =>
        [...turn.subarray(3 * axis, 3 * axis + 3), shiftOf(axis)].every(
          (value, n) => Math.abs(value - row[n]) < (n < 3 ? 1e-3 : 0.3),
        );
      expect(rows.some((_, at) => at % 3 === 0 && [0, 1, 2].every((axis) => isRow(rows[at + axis], axis)))).toBe(true);
    }
  },
);

test('a crystal of lysozyme has one energy from PDB and from mmCIF', async () => {
  const [pdb, cif] = await Promise.all(
    ['pdb', 'cif'].map(async (format) =>
      energy(await readStructureFile(referencePath(`structures/1aki.${format}`)), { method: 'pme' }),
    ),
  );
  expect(pdb.settings.operators).toBe(4);
  expectNear(cif.energy.total, pdb.energy.total, 1e-6);
});

test.runIf(process.env.KIRKWOOD_SLOW)(
  "liquid PSPC has the energy and volume of Lamoureux and Roux's Table II",
  async () => {
    const rows = [];
    const run = {
      pressure: 1,
      timeStep: 0.001,
      time: 30,
      logInterval: 0.02,
      seed: 1,
      friction: 5,
    };
    await md(pspcWater(await readStructureFile(inBox('water_box.pdb'))), {
      ...run,
      onLog: (row) => row.time > 10 && rows.push(row),
    });
    const meanOf = (name) => rows.reduce((sum, row) => sum + row[name], 0) / rows.length;
    expectNear(meanOf('potential') / 216, -7.94, 0.1, 'energy');
    expectNear(meanOf('volume') / 216, 32.12, 0.7, 'volume');
    expectNear(meanOf('drudeTemperature'), 1, 0.02, 'bath');
  },
  900_000,
);
