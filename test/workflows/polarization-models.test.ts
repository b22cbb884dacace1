import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import {
  createEvaluator,
  energy,
  minimize,
  pspcWater,
  readStructure,
  readTinker,
  readTinkerFiles,
  solvate,
} from '../../src/index-node.js';
import { COULOMB } from '../../src/molecule/units.js';
import { DEBYE } from '../../src/polarization/multipoles.js';
import { kirkwood, projectPath, scratchFolder } from '../support/command.js';
import { brine, inputOf, largestGap, MODELS, slopesOf, waterLattice } from '../support/crystals.js';
import { electrostaticsOf } from '../support/electrostatics.js';
import { expectNear } from '../support/figures.js';
import { relativeGap } from '../support/forces.js';

const DIMER = projectPath('examples/models/water-dimer.xyz');
const cluster = () => waterLattice(2, 3.1).slice(0, 3);

test("the PSPC dimer is that of Lamoureux and Roux's Table I", async () => {
  const input = pspcWater(await readTinkerFiles(DIMER));
  const { energy, molecule } = await minimize(input, { forceTolerance: 1e-5, dipoleTolerance: 1e-10 });
  const { positions } = molecule;
  const dipole = await electrostaticsOf(
    input,
    {},
    (solute, evaluate) => evaluate(positions) && solute.dipoles().vacuum,
  );
  expectNear(energy.total, -4.29, 0.005, 'energy');
  expectNear(Math.hypot(...[0, 1, 2].map((axis) => positions[axis] - positions[9 + axis])), 2.86, 0.005, 'distance');
  expectNear(DEBYE * Math.hypot(...dipole), 3.571, 0.0005, 'dipole');
});

describe.each(['gaussian', 'drude', 'capacity'])('%s', (model) => {
  test.each(['vacuum', 'gk'])('has forces that are the slopes of its energy in %s', async (method) => {
    const evaluator = await createEvaluator(inputOf(model, [...cluster(), ...brine().slice(3)]), {
      method,
      dipoleTolerance: 1e-11,
    });
    const forces = new Float64Array(evaluator.molecule.positions.length);
    evaluator.evaluate(evaluator.molecule.positions, forces);
    const { virial } = evaluator.virials();
    expectNear(largestGap(forces, slopesOf(evaluator)), 0, 1e-6, `${model} in ${method}`);
    expectNear(virial[1], virial[3], 1e-6, 'torque');
    evaluator.release();
  });

  test('solvates alike on a grid and on a mesh, and is polarized by them and by GK', async () => {
    const input = inputOf(model, cluster().slice(0, 1));
    const [gk, fd, bem] = await Promise.all(
      ['gk', 'fd', 'bem'].map((method) => solvate(input, { method, forces: true })),
    );
    expectNear(bem.energy.polar / fd.energy.polar, 1, 0.02, `${model} bem`);
    expectNear(relativeGap(bem.forces, fd.forces), 0, 0.1, 'forces');
    for (const { dipole } of [gk, fd])
      expect(Math.hypot(...dipole.solvent)).toBeGreaterThan(1.01 * Math.hypot(...dipole.vacuum));
    expectNear((await energy(input, { method: 'gk' })).energy.gk, gk.energy.polar, 1e-6);
    expect(fd.settings.forcefield).toBe(model);
  });

  test('minimizes, and can do without polarization', async () => {
    const input = inputOf(model, cluster().slice(0, 2));
    const { energy: end, startEnergy } = await minimize(input);
    expect(end.total).toBeLessThan(startEnergy);
    expect((await energy(input, { polarization: 'none' })).energy.total).not.toBeCloseTo(startEnergy, 2);
  });
});

/** A polarizable site in a sphere of 2 Å, with a dipole that two small charges within it make. They do not polarize it. */
function onsagerSite(model, alpha) {
  const xyz = '3\n1 O 0 0 0 1 2 3\n2 H 0 0 0.05 2 1\n3 H 0 0 -0.05 3 1';
  const parameters = [
    `electrostatics ${model}\nbondterm none\nangleterm none\nchg-12-scale 0\nchg-13-scale 0`,
    ...[1, 2, 3].map(
      (type) =>
        `atom ${type} ${type} X "X" ${type > 1 ? 1 : 8} 1 1\nvdw ${type} 1 0\nsolute ${type} 0 0 ${type > 1 ? 3.6 : 4}`,
    ),
    'charge 1 0\ncharge 2 4\ncharge 3 -4',
    model === 'drude' ? `drude 1 ${alpha} -4` : `gaussian 1 0.8 ${alpha}\ngaussian 2 0.8\ngaussian 3 0.8`,
  ];
  return readTinker({ xyz, parameters: parameters.join('\n') });
}

/** The reaction field of a unit dipole in that sphere. */
const ONSAGER = (2 * 79) / (161 * 2 ** 3);

describe.each(['drude', 'gaussian'])('a %s site in a sphere', (model) => {
  test.each(['fd', 'bem'])("has Onsager's energy and dipole by %s", async (method) => {
    const { energy, dipole } = await solvate(onsagerSite(model, 1.5), { method, solventDielectric: 80 });
    const whole = 0.4 / (1 - 1.5 * ONSAGER);
    expectNear(dipole.solvent[2] / whole, 1, 0.001, `${model} dipole by ${method}`);
    expectNear(energy.polar / ((-COULOMB * ONSAGER * 0.4 * whole) / 2), 1, 0.002, `${model} energy by ${method}`);
  });

  // GK is not exact for the field of the two charges, so two polarizabilities take it out: E/μ = 1/α − f.
  test("has Onsager's reaction field in GK", async () => {
    const inducedAt = async (alpha) =>
      await solvate(onsagerSite(model, alpha), { method: 'gk', solventDielectric: 80, gkModel: '2021' });
    const [weak, strong] = [await inducedAt(1), await inducedAt(2)];
    const [first, second] = [weak, strong].map(({ dipole }) => dipole.solvent[2] - 0.4);
    const factor = (second / 2 - first) / (second - first);
    expectNear((factor * weak.perAtom.bornRadius[0] ** 3) / (8 * ONSAGER), 1, 1e-3, `${model} factor in gk`);
  });
});

test('Gaussian charges meet as erf(βr)/r', async () => {
  const ions = [[{ type: 3, place: [0, 0, 0] }], [{ type: 4, place: [Math.hypot(0.7, 1.1), 0, 0] }]];
  const { multipole } = (await energy(inputOf('gaussian', ions))).energy;
  expectNear((-multipole * Math.hypot(0.7, 1.1)) / COULOMB, 0.8427007929497149, 1e-13, 'erf(1)');
});

test('a stiffer oscillator nears the induced point dipole', async () => {
  const ions = [[{ type: 3, place: [0, 0, 0] }], [{ type: 4, place: [4, 0, 0] }]];
  const gapAt = async (charge) => {
    const { total } = (
      await energy(inputOf('drude', ions, undefined, `vdwterm none\ndrude 4 2 ${charge}`), { dipoleTolerance: 1e-9 })
    ).energy;
    return total + COULOMB / 4 + COULOMB / 4 ** 4;
  };
  expectNear((await gapAt(-4)) / (await gapAt(-8)), 2, 0.05, 'error falls with the charge');
});

test("bond capacities keep each molecule's charge, and give a pair the closed form", async () => {
  const input = inputOf('capacity', waterLattice(3), [9.45, 9.45, 9.45, 90, 90, 90]);
  const chargesOf = (given) =>
    electrostaticsOf(
      given,
      {},
      (solute, evaluate) => evaluate() && solute.totalMultipoles().filter((_, n) => n % 10 === 0),
    );
  const charges = await chargesOf(input);
  const sums = Array.from({ length: 27 }, (_, n) => Math.abs(charges[3 * n] + charges[3 * n + 1] + charges[3 * n + 2]));
  expectNear(Math.max(...sums), 0, 1e-12, 'net charge');
  expect(charges[0]).not.toBeCloseTo(charges[3], 4);
  const pair = readTinker({
    xyz: '2\n1 O 0 0 0 1 2\n2 H 1 0 0 2 1',
    parameters: MODELS.capacity,
    key: 'chg-12-scale 1',
  });
  const capacity = 0.5 * Math.exp(0.9572 - 1);
  expectNear(
    (await chargesOf(pair))[0],
    (-capacity * 1.9) / (1 + capacity * (1.2 + 1.4 - 2 * 0.8427007929497149)),
    1e-12,
  );
});

test.each(['pspc', 'examples/models/gaussian-water.prm', 'examples/models/capacity-water.prm'])(
  'the commands take %s',
  (name) => {
    const [parameters, output] = [name === 'pspc' ? name : projectPath(name), join(scratchFolder(), 'dimer.xyz')];
    const { stdout } = kirkwood(['minimize', DIMER, '--parameters', parameters, '-o', output, '--json']);
    const again = kirkwood(['energy', output, '--parameters', parameters, '--json']);
    expectNear(JSON.parse(again.stdout).energy.total, JSON.parse(stdout).energy.total, 1e-4);
    if (name !== 'pspc') expect(readFileSync(parameters, 'utf8')).toMatch(/illustrative/);
  },
);

test.each([
  ['amoeba', 'drude 1 1 1', {}, /AMOEBA has no use for drude records/],
  ['drude', 'drude 1 1 0', {}, /line 1: number 3 of the drude record cannot be 0/],
  ['drude', '', { dipoleSolver: 'sor' }, /a solver of its own/],
  ['drude', '', { polarization: 'direct' }, /direct polarization/],
  ['drude', '', { dipoleIterations: 1 }, /Drude oscillators did not converge.*atom/],
  ['drude', 'drude 1 60 -1', {}, /has left its atom/],
  ['capacity', '', { dipoleIterations: 1 }, /did not converge in 1/],
  ['amoeba', 'electrostatics gaussian', {}, /lacks these parameters\n +charge for type 1/],
])('%s refuses "%s" with %o', async (model, key, options, message) => {
  await expect((async () => energy(inputOf(model, cluster(), undefined, key), options))()).rejects.toThrow(message);
});

test('PSPC takes the waters of a PDB file, and nothing else', () => {
  const line = (name, n, x) =>
    `HETATM    ${n}  ${name.padEnd(3)} HOH A   1       ${x.toFixed(3)}   0.${n}00   0.000  1.00  0.00           ${name[0]}`;
  const lines = [line('H1', 1, 1), line('O', 2, 0), line('H2', 3, 0.3)];
  expect([...pspcWater(readStructure(lines.join('\n'))).types]).toEqual([2, 1, 2]);
  expect(() => pspcWater(readStructure(lines[1]))).toThrow(/HOH A 1 is not one oxygen with two hydrogens/);
});
