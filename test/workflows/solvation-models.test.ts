// The contract that every continuum model keeps, and what is particular to some.
import { beforeAll, describe, expect, test } from 'vitest';
import { energy, InputError, prepare, readStructureFile, solvate, subset } from '../../src/index-node.js';
import { bornEnergy } from '../support/analytic.js';
import { kirkwood, projectPath } from '../support/command.js';
import { movedRigidly, relativeError, seededRandom } from '../support/spheres.js';

const EXAMPLE = projectPath('examples/1tii.pdb');
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const at = (prepared, positions) => ({ ...prepared, molecule: { ...prepared.molecule, positions } });
const peptides = {};

beforeAll(async () => {
  const protein = await readStructureFile(EXAMPLE);
  const structure = subset(
    protein,
    Uint8Array.from(protein.atoms.residues, (residue) => Number(residue >= 4 && residue < 8)),
  );
  for (const forcefield of ['amber', 'amoeba']) peptides[forcefield] = await prepare(structure, { forcefield });
});

// GB takes 0.09 Å from every radius.
test.each([
  ['fd', 2, 1e-3],
  ['gk', 2, 1e-6],
  ['gb', 2.09, 1e-6],
])('%s gives the Born energy of an ion, and its salt effect', async (method, radius, tolerance) => {
  const ion = { positions: [0, 0, 0], charges: [1], radii: [radius], elements: ['Na'] };
  const [fresh, salty] = await Promise.all(
    [0, 0.1].map(async (salt) => (await solvate(ion, { method, salt })).energy.polar),
  );
  expect(relativeError(fresh, bornEnergy(2))).toBeLessThan(tolerance);
  expect(relativeError(salty - fresh, bornEnergy(2, { salt: 0.1 }) - bornEnergy(2))).toBeLessThan(0.15);
});

describe.each([
  ['amber', 'fd'],
  ['amber', 'gk'],
  ['amber', 'gb'],
  ['amoeba', 'fd'],
  ['amoeba', 'gk'],
])('%s in %s', (forcefield, method) => {
  const options = { method, salt: 0.1, ...(method === 'fd' && { spacing: 0.5 }) };

  test('rigid motion changes nothing beyond the error estimate, and parts sum to totals', async () => {
    const peptide = peptides[forcefield];
    const { energy, perAtom, area } = await solvate(peptide, options);
    const moved = await solvate(at(peptide, movedRigidly(peptide.molecule.positions, seededRandom(1))), options);
    expect(energy.polar).toBeLessThan(-50);
    expect(Math.abs(moved.energy.total - energy.total)).toBeLessThan(energy.polarError + 1e-4);
    expect([perAtom.polar, perAtom.nonpolar, perAtom.area].map(total)).toEqual(
      [energy.polar, energy.nonpolar, area].map((sum) => expect.closeTo(sum, 8)),
    );
  });

  test('equal dielectrics give no polar energy', async () => {
    expect((await solvate(peptides[forcefield], { method, solventDielectric: 1 })).energy.polar).toBeCloseTo(0, 4);
  });

  if (method === 'fd') return;

  test('forces match central differences, and sum to zero', async () => {
    const peptide = peptides[forcefield];
    const tight = { ...options, ...(forcefield === 'amoeba' && { dipoleTolerance: 1e-10 }) };
    const { forces } = await solvate(peptide, { ...tight, forces: true });
    const random = seededRandom(2);
    const direction = forces.map(() => random() - 0.5);
    const energyAt = async (step) =>
      (
        await solvate(
          at(
            peptide,
            peptide.molecule.positions.map((x, i) => x + step * direction[i]),
          ),
          tight,
        )
      ).energy.total;
    const slope = ((await energyAt(1e-4)) - (await energyAt(-1e-4))) / 2e-4;
    expect(total(forces.map((force, i) => -force * direction[i]))).toBeCloseTo(slope, 3);
    expect(total(forces.filter((_, i) => i % 3 === 0))).toBeCloseTo(0, 7);
  });
});

test.each([
  ['amoeba', 'gk'],
  ['amber', 'gb'],
])('solvate and energy agree on %s in %s', async (forcefield, method) => {
  const [solvation, whole] = await Promise.all([solvate, energy].map((job) => job(peptides[forcefield], { method })));
  expect(solvation.energy.total).toBeCloseTo(whole.energy.solvation, 5);
});

test.each(['born', 'kirkwood'])(
  'with perfect %s radii GK is close to the grid, and both enlarge the dipole',
  async (perfectRadii) => {
    const grid = await solvate(peptides.amoeba, { spacing: 0.5 });
    const perfect = await solvate(peptides.amoeba, { method: 'gk', perfectRadii, spacing: 0.5 });
    // Schnieders and Ponder 2007 found 0.9% in energy and 2.7% in dipole, on average over proteins.
    expect(relativeError(perfect.energy.polar, grid.energy.polar)).toBeLessThan(0.04);
    expect(relativeError(Math.hypot(...perfect.dipole.solvent), Math.hypot(...grid.dipole.solvent))).toBeLessThan(0.03);
    expect(Math.hypot(...grid.dipole.solvent)).toBeGreaterThan(Math.hypot(...grid.dipole.vacuum));
  },
);

test.each([
  ['amber', { method: 'gb', spacing: 0.3 }, /--spacing cannot be used with --method gb/],
  ['amber', { method: 'gk', potential: true }, /--potential/],
  ['amber', { neck: 'off' }, /--neck cannot be used without --forcefield amoeba/],
  ['amoeba', { method: 'gb' }, /AMOEBA takes gk, fd, mib, iim or bem/],
  ['amoeba', { method: 'gk', surfaceTension: 0.01 }, /--surface-tension/],
])('%s refuses %j by name', async (forcefield, options, message) => {
  await expect(solvate(peptides[forcefield], options)).rejects.toThrow(InputError);
  await expect(solvate(peptides[forcefield], options)).rejects.toThrow(message);
});

test.each([
  [['--method', 'gk'], { forcefield: 'amoeba' }],
  [['--method', 'gb', '--gb-model', 'gbn2'], { forcefield: 'amber', radii: 'mbondi3' }],
])('the command takes %j from a PDB file, and gives a force for each atom', (flags, settings) => {
  const result = JSON.parse(kirkwood(['solvate', EXAMPLE, '--select', ':1-6', '--forces', '--json', ...flags]).stdout);
  expect(result.settings).toMatchObject(settings);
  expect(result.forces).toEqual(Array(result.atoms).fill(Array(3).fill(expect.any(Number))));
});

test.each(['gk', 'gb'])('%s warns of radii that it was not made for', async (method) => {
  const hydroxyl = { positions: [0, 0, 0, 1, 0, 0], charges: [-0.4, 0.4], radii: [1.77, 0.2245], elements: ['O', 'H'] };
  expect((await solvate(hydroxyl, { method })).warnings).toEqual([expect.stringMatching(/index 1: radii under 0.8/)]);
  expect((await solvate({ ...hydroxyl, radii: [1.5, 1.2] }, { method })).warnings).toEqual([]);
});
