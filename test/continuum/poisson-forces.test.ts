import { describe, expect, it } from 'vitest';
import { createEvaluator, energy, md, minimize, prepare, solvate } from '../../src/index.js';
import { kirkwoodEnergy } from '../support/analytic.js';
import { peptide } from '../support/dynamics.js';
import { differencedForces, relativeGap } from '../support/forces.js';
import { relativeError, shellRows, soluteOf } from '../support/spheres.js';

const SOLVERS = [
  { method: 'fd', spacing: 0.25 },
  { method: 'bem', density: 6 },
];

describe.each(SOLVERS)('$method', (solver) => {
  it.each([0.25, 0.5, 1])(
    "gives Wang's charge %f Å off the centre its force, and the sphere the opposite",
    async (offset) => {
      const solute = soluteOf([
        [0.03, 0.07, 0.11, 2, 0],
        [0.03 + offset, 0.07, 0.11, 0, 1],
      ]);
      const { forces } = await solvate(solute, { ...solver, solventDielectric: 80, forces: true });
      const exact = (kirkwoodEnergy(2, offset - 1e-4, 1, 80) - kirkwoodEnergy(2, offset + 1e-4, 1, 80)) / 2e-4;
      expect(relativeError(forces[3], exact)).toBeLessThan(0.02);
      expect(relativeError(-forces[0], exact)).toBeLessThan(0.04);
    },
  );
});

const CLUSTER = soluteOf([
  [0, 0, 0, 1.7, 0.9],
  [2.4, 0.3, 0.2, 1.5, -0.5],
  [0.9, 2.6, -0.3, 1.9, 0.3],
  [1.1, 0.9, 2.5, 1.4, 0.4],
  [0.3, -0.7, 0.2, 0, 0.2],
]);

it.each([
  ['water', {}],
  ['a weak dielectric', { soluteDielectric: 4, solventDielectric: 8 }],
  ['ions alone', { soluteDielectric: 4, solventDielectric: 4, salt: 1, ionRadius: 1.5, surfaceTension: 0 }],
  ['ions without a layer', { soluteDielectric: 4, solventDielectric: 4, salt: 0.2, ionRadius: 0, surfaceTension: 0 }],
  ['the accessible surface', { surface: 'accessible' }],
  ['a strong surface tension', { surfaceTension: 1 }],
])('forces in %s are the slopes of the energy', async (_, solvent) => {
  const slots = [0, 4, 8, 9, 11, 13];
  const slopes = await differencedForces(CLUSTER, { ...solvent, spacing: 0.15 }, slots, 0.075);
  for (const solver of [{ spacing: 0.15 }, { method: 'bem', density: 24 }]) {
    const { forces } = await solvate(CLUSTER, { ...solvent, ...solver, forces: true });
    expect(
      relativeGap(
        slots.map((slot) => forces[slot]),
        slopes,
      ),
      JSON.stringify(solver),
    ).toBeLessThan(0.05);
  }
});

it('the nonlinear equation has the pressure of its own ions', async () => {
  const options = {
    soluteDielectric: 20,
    solventDielectric: 20,
    salt: 1,
    nonlinear: true,
    surfaceTension: 0,
    spacing: 0.2,
  };
  const slots = [0, 4, 11];
  const { forces } = await solvate(CLUSTER, { ...options, forces: true });
  expect(
    relativeGap(
      slots.map((slot) => forces[slot]),
      await differencedForces(CLUSTER, options, slots, 0.1),
    ),
  ).toBeLessThan(0.05);
});

it('filled cavities take no part in the forces of the area', async () => {
  const shell = soluteOf(shellRows(5, 60));
  const options = { fillCavities: true, surfaceTension: 1, spacing: 1 };
  const { forces } = await solvate(shell, { ...options, forces: true });
  expect(relativeGap(forces.slice(0, 3), await differencedForces(shell, options, [0, 1, 2], 1e-4))).toBeLessThan(1e-4);
});

it('asking for forces leaves the energy of the grid as it is', async () => {
  expect((await solvate(CLUSTER, { forces: true })).energy).toEqual((await solvate(CLUSTER)).energy);
});

it('the forces on polarizable multipoles are the slope of their energy, in both solvers', async () => {
  const prepared = await prepare(peptide(), { forcefield: 'amoeba' });
  const { molecule } = prepared;
  const mesh = { method: 'bem', density: 6 };
  const { forces } = await solvate(prepared, { ...mesh, forces: true });
  expect(relativeGap((await solvate(prepared, { spacing: 0.3, forces: true })).forces, forces)).toBeLessThan(0.02);
  const size = Math.hypot(...forces);
  const energyAt = async (step) => {
    const positions = molecule.positions.map((value, n) => value + (step * forces[n]) / size);
    return (await solvate({ ...prepared, molecule: { ...molecule, positions } }, mesh)).energy.total;
  };
  expect(relativeError(((await energyAt(-0.03)) - (await energyAt(0.03))) / 0.06, size)).toBeLessThan(0.01);
  expect((await energy(prepared, mesh)).energy.solvation).toBeCloseTo(await energyAt(0), 3);
});

describe.each([
  { method: 'fd', spacing: 0.4 },
  { method: 'bem', density: 2 },
])('Amber in $method', (solver) => {
  it('adds the solvation energy and its forces to those in vacuum', async () => {
    const prepared = await prepare(peptide());
    const [solvated, vacuum] = [
      await energy(prepared, { ...solver, forces: true }),
      await energy(prepared, { method: 'vacuum', forces: true }),
    ];
    const alone = await solvate(prepared, { ...solver, forces: true });
    expect(relativeError(solvated.energy.pb, alone.energy.polar)).toBeLessThan(0.003);
    expect(solvated.energy.nonpolar).toBeCloseTo(alone.energy.nonpolar, 6);
    expect(solvated.energy.total - vacuum.energy.total).toBeCloseTo(solvated.energy.solvation, 8);
    expect(
      relativeGap(
        solvated.forces.map((force, n) => force - vacuum.forces[n]),
        alone.forces,
      ),
    ).toBeLessThan(0.03);
  });

  it('starts from its last solution, which changes the energy only within the tolerance', async () => {
    const [cold, warm] = [
      await createEvaluator(peptide(), solver),
      await createEvaluator(peptide(), { ...solver, warmStart: true }),
    ];
    const moved = cold.molecule.positions.map((value, n) => value + 0.02 * Math.sin(n));
    warm.evaluate(warm.molecule.positions);
    expect(warm.evaluate(moved)).not.toBe(cold.evaluate(moved));
    expect(warm.evaluate(moved)).toBeCloseTo(cold.evaluate(moved), 1.5);
    for (const evaluator of [cold, warm]) evaluator.release();
  });

  it('finds a minimum', async () => {
    const result = await minimize(peptide(1), solver);
    expect(result.rmsForce).toBeLessThan(0.5);
    expect(result.energy.total).toBeLessThan(result.startEnergy - 1);
  });

  it('runs dynamics that keep their energy, and resume bit for bit', async () => {
    const options = { ...solver, integrator: 'verlet', timeStep: 0.001, minimizeSteps: 5, seed: 1 };
    const whole = await md(peptide(1), { ...options, steps: 16 });
    expect(Math.abs(whole.energy.change)).toBeLessThan(0.5);
    expect(whole.warnings.join()).toContain('does not conserve energy');
    const { checkpoint } = await md(peptide(1), { ...options, steps: 9 });
    expect((await md(peptide(1), { ...options, steps: 16, resume: checkpoint })).molecule.positions).toEqual(
      whole.molecule.positions,
    );
  });
});

it.each([
  [solvate, { forces: true, membraneThickness: 20 }, /--forces cannot be used with a membrane/],
  [solvate, { forces: true, boundary: 'periodic' }, /in free solvent alone/],
  [energy, { spacing: 0.3 }, /--spacing cannot be used without --method fd, mib, iim or bem/],
  [energy, { method: 'fd', density: 3 }, /--density cannot be used with --method fd/],
  [energy, { method: 'bem', gbModel: 'hct' }, /--gb-model cannot be used with --method bem/],
  [
    energy,
    { method: 'fd', forcefield: 'amoeba', soluteDielectric: 2 },
    /--solute-dielectric cannot be used with AMOEBA/,
  ],
])('refuses case %#', async (call, options, message) => {
  await expect(call(peptide(), options)).rejects.toThrow(message);
});
