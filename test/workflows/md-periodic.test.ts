import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCheckpoint } from '../../src/formats/checkpoint.js';
import { openTrajectory } from '../../src/formats/trajectory/open-trajectory.js';
import { bytesSource, md, readStructure, readTinker } from '../../src/index-node.js';
import { ATMOSPHERES, BOLTZMANN } from '../../src/molecule/units.js';
import { kirkwood, scratchFolder } from '../support/command.js';
import { inputOf, MODELS, waterLattice, xyzOf } from '../support/crystals.js';
import { electrostaticsOf } from '../support/electrostatics.js';
import { expectNear } from '../support/figures.js';

const CELL = [6.6, 6.6, 6.6, 90, 90, 90];
const box = (model) => inputOf(model, waterLattice(2, 3.3), CELL);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

async function rowsOf(input, options) {
  const rows = [];
  const result = await md(input, { seed: 1, threads: 1, ...options, onLog: (row) => rows.push(row) });
  return { rows, result };
}

test.each([
  ['amoeba', {}],
  ['gaussian', {}],
  ['capacity', {}],
  ['pspc', { drude: 'relaxed' }],
  ['pspc', { drude: 'relaxed', predictor: 'dxl' }],
])('%s conserves energy in a cell with %o', async (model, options) => {
  const run = { integrator: 'verlet', timeStep: 0.0002, steps: 400, logInterval: 0.002, minimizeSteps: 20, ...options };
  const { rows, result } = await rowsOf(box(model), run);
  const spreadOf = (name) => Math.max(...rows.map((row) => row[name])) - Math.min(...rows.map((row) => row[name]));
  expectNear(spreadOf('total') / spreadOf('kinetic'), 0, 0.01, model);
  expect(result.degreesOfFreedom).toBe((model === 'pspc' ? 48 : 72) - 3);
  expect(result.mean.iterations).toBeLessThan(rows[0].iterations);
});

test('the barostat gives an ideal gas the volumes of the isobaric ensemble', async () => {
  const atoms = waterLattice(2, 10).map(([{ place }]) => [{ type: 3, place }]);
  const gas = readTinker({
    xyz: xyzOf(atoms, [20, 20, 20, 90, 90, 90]),
    parameters: MODELS.drude,
    key: 'bondterm only',
  });
  const run = { pressure: 500, barostatTime: 0.02, friction: 20, timeStep: 0.005, steps: 40_000, logInterval: 0.05 };
  const volumes = (await rowsOf(gas, run)).rows.slice(200).map((row) => row.volume);
  // V^N exp(−PV/kT) has the mean (N + 1) kT/P, and N + 1 times less variance than its square.
  expectNear(mean(volumes) / ((9 * ATMOSPHERES * BOLTZMANN * 298.15) / 500), 1, 0.06, 'volume');
  expectNear(mean(volumes.map((volume) => (volume / mean(volumes) - 1) ** 2)) * 9, 1, 0.25, 'variance');
});

test('cold Drude oscillators stay at 1 K, and within 1% of the relaxed dipoles', async () => {
  const input = inputOf('pspc', waterLattice(3), [9.6, 9.6, 9.6, 90, 90, 90]);
  const { checkpoint } = await md(input, { seed: 1, timeStep: 0.001, steps: 500, friction: 20, minimizeSteps: 30 });
  const states = [];
  const onCheckpoint = (bytes) => states.push(readCheckpoint(bytes).arrays);
  const { rows } = await rowsOf(input, {
    start: checkpoint,
    timeStep: 0.001,
    steps: 1000,
    logInterval: 0.001,
    checkpointInterval: 0.02,
    onCheckpoint,
  });
  const sizes = (vectors, stride, first) =>
    Array.from({ length: 27 }, (_, n) => Math.hypot(...vectors.subarray(stride * n + first, stride * n + first + 3)));
  const cold = states.flatMap((arrays) =>
    sizes(arrays['history.charge.displacements'], 3, 0).map((size) => 2.08241 * size),
  );
  const relaxed = await electrostaticsOf(input, { options: { dipoleTolerance: 1e-6 } }, (solute, evaluate) =>
    states.flatMap(({ positions }) => evaluate(positions) && sizes(solute.totalMultipoles(), 30, 1)),
  );
  expectNear(mean(cold) / mean(relaxed), 1, 0.01, 'mean dipole');
  expectNear(mean(cold.map((size, n) => Math.abs(size - relaxed[n]))) / mean(relaxed), 0, 0.03, 'single dipoles');
  expectNear(mean(rows.slice(100).map((row) => row.drudeTemperature)), 1, 0.2, 'bath');
});

test.each(['amoeba', 'pspc', 'capacity'])(
  '%s at constant pressure resumes bit for bit, and starts from its last cell',
  async (model) => {
    const options = { seed: 2, pressure: 1, barostatTime: 0.1, timeStep: 0.0005, minimizeSteps: 10 };
    const whole = await md(box(model), { ...options, steps: 20 });
    const half = await md(box(model), { ...options, steps: 10 });
    const resumed = await md(box(model), { ...options, steps: 20, resume: half.checkpoint });
    expect(resumed.checkpoint).toEqual(whole.checkpoint);
    expect(whole.molecule.cell[0]).not.toBe(CELL[0]);
    const next = { seed: 2, timeStep: 0.0005 };
    const started = await md(box(model), { ...next, steps: 2, start: whole.checkpoint });
    expect((await md(box(model), { ...next, steps: 4, resume: started.checkpoint })).molecule.cell).toEqual(
      whole.molecule.cell,
    );
  },
);

test('the command writes the cell of each frame, and logs the pressure', async () => {
  const scratch = scratchFolder();
  const path = (name) => join(scratch, name);
  writeFileSync(path('box.xyz'), xyzOf(waterLattice(2, 3.3), [6.6, 6.7, 6.8, 88, 93, 95]));
  const flags =
    '--parameters pspc --pressure 1 --time-step 0.001 --steps 10 --frame-interval 0.005 --minimize-steps 9'.split(' ');
  expect(kirkwood(['md', path('box.xyz'), '-o', path('run.dcd'), ...flags]).stdout).toMatch(/1 atm, cold Drude/);
  expect(readFileSync(path('run.csv'), 'utf8')).toMatch(/drudeTemperature,volume,density,pressure/);
  const { cell } = readStructure(readFileSync(path('run.final.pdb')));
  const trajectory = await openTrajectory(bytesSource('run.dcd', readFileSync(path('run.dcd'))), { atomCount: 24 });
  const { box: edges } = await trajectory.read(2);
  expectNear(edges[0], cell[0], 1e-3);
  expectNear(edges[3], cell[1] * Math.cos((95 * Math.PI) / 180), 1e-3);
});

test.each([
  ['amoeba', undefined, { pressure: 1 }, /--pressure needs a periodic cell/],
  ['amoeba', CELL, { pressure: 1, integrator: 'verlet' }, /--pressure cannot be used with --integrator verlet/],
  ['amoeba', CELL, { barostatTime: 2 }, /without --pressure/],
  ['amoeba', CELL, { drude: 'cold' }, /without Drude oscillators/],
  ['pspc', CELL, { drudeMass: 0.4 }, /unstable with a step of 0.002 ps/],
  ['pspc', CELL, { predictor: 'xl' }, /cold Drude oscillators/],
  ['capacity', CELL, { predictor: 'aspc-corrector' }, /is for induced point dipoles/],
])('%s in %o refuses %o', (model, cell, options, message) =>
  expect(md(inputOf(model, waterLattice(2, 3.3), cell), options)).rejects.toThrow(message),
);
