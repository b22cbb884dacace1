// From files to results, against Tinker 26.2, Force Field X's GaussVol and OpenMM 7.7.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createEvaluator, energy, readStructureFile, readTinkerFiles } from '../../src/index-node.js';
import { kirkwood } from '../support/command.js';
import { expectGradient } from '../support/energy-terms.js';
import { referencePath } from '../support/reference-data.js';

const casePath = (name: string, file: string) => referencePath(`amoeba/cases/${name}/${file}`);
const readJson = (path: string) => JSON.parse(readFileSync(path, 'utf8'));
const readCase = (name: string, model: string) =>
  readTinkerFiles(casePath(name, `${name}.xyz`), { key: casePath(name, `${model}.key`) });
const CASES = readdirSync(referencePath('amoeba/cases')).filter((name) => name !== 'water_box');

const camelCase = (name: string) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());

/** Each energy within 1e-4 kcal/mol or 1e-7 relative. */
function expectEnergies(actual: Record<string, number>, expected: Record<string, number>) {
  for (const [name, value] of Object.entries(expected)) {
    const error = Math.abs(actual[camelCase(name)] - value);
    expect(error, name).toBeLessThan(Math.max(1e-4, 1e-7 * Math.abs(value)));
  }
}

/** Each component within 1e-4 kcal/mol/Å. */
function expectForces(forces: ArrayLike<number> = [], gradient: number[]) {
  expect(forces.length).toBe(gradient.length);
  expect(Math.max(...gradient.map((value, index) => Math.abs(forces[index] + value)))).toBeLessThan(1e-4);
}

describe.each(CASES)('%s as Tinker input', (name) => {
  const { models, nonpolar } = readJson(casePath(name, 'reference.json'));

  it.each(Object.keys(models))('gives the terms and forces of %s through the command', (model) => {
    const files = [casePath(name, `${name}.xyz`), '--key', casePath(name, `${model}.key`)];
    const run = kirkwood(['energy', ...files, '--forces', '--json']);
    expect(run.stderr).toBe('');
    const result = JSON.parse(run.stdout);
    const { total_with_gaussvol: _, ...terms } = models[model].energy;
    expectEnergies(result.energy, terms);
    expectForces(result.forces.flat(), models[model].gradient.total.flat());
  });

  it('gives the cavitation of GaussVol', async () => {
    const result = await energy(await readCase(name, 'gk2023'), { cavitation: 'gaussvol', forces: true });
    const { cavitation_gaussvol: gaussians, cavitation_tinker: spheres } = nonpolar;
    expectEnergies(result.energy, { cavitation: gaussians.energy, total: models.gk2023.energy.total_with_gaussvol });
    const [total, added, removed] = [models.gk2023.gradient.total, gaussians.gradient, spheres.gradient].map((g) =>
      g.flat(),
    );
    expectForces(
      result.forces,
      total.map((value: number, index: number) => value + added[index] - removed[index]),
    );
  });
});

it.each([
  ['gk2021', { gkModel: '2021' }],
  ['gk_bondi', { gkModel: 'bondi' }],
  ['gk2023_noneck', { neck: 'off' }],
  ['gk2023_notanh', { tanh: 'off' }],
] as const)('selects %s by options, over a key for vacuum', async (model, options) => {
  const result = await energy(await readCase('bpti', 'vacuum'), { method: 'gk', ...options });
  expectEnergies(result.energy, { gk: readJson(casePath('bpti', 'reference.json')).models[model].energy.gk });
});

describe.each(CASES.filter((name) => existsSync(casePath(name, 'reference_openmm.json'))))('%s as PDB', (name) => {
  const { models, xyz_index_of_pdb_atom: xyzIndices } = readJson(casePath(name, 'reference_openmm.json'));
  const evaluate = async (options: object) => {
    const structure = await readStructureFile(casePath(name, `${name}.pdb`));
    const settings = { forcefield: 'amoeba', keepWater: true, forces: true, dipoleTolerance: 1e-8 } as const;
    const result = await energy(structure, { ...settings, ...options });
    expect(Array.from(result.prepared?.inputAtoms ?? [])).toEqual(structure.atoms.names.map((_, atom) => atom));
    return result;
  };

  it("gives OpenMM's terms and forces in vacuum", async () => {
    const result = await evaluate({ method: 'vacuum' });
    expectEnergies(result.energy, models.vacuum.energy);
    // At nearly planar centres OpenMM's bonded forces leave Tinker's by up to 0.0025, so those are taken from Tinker.
    const tinker = readJson(casePath(name, 'reference.json')).models.vacuum.gradient;
    const at = (term: string, atom: number, axis: number) => tinker[term]?.[xyzIndices[atom]][axis] ?? 0;
    const { vdw, multipole_plus_polarization: electrostatic } = models.vacuum.gradient;
    const gradient = xyzIndices.flatMap((_: number, atom: number) =>
      [0, 1, 2].map((axis) => {
        const nonbonded = at('vdw', atom, axis) + at('multipole', atom, axis) + at('polarization', atom, axis);
        return at('total', atom, axis) - nonbonded + (vdw?.[atom][axis] ?? 0) + (electrostatic?.[atom][axis] ?? 0);
      }),
    );
    expectForces(result.forces, gradient);
  });

  // OpenMM 7.7 has no radius for sodium, and other nonpolar terms.
  if (models.gk_openmm77) {
    it("gives OpenMM's GK energy with Bondi's radii", async () => {
      expectEnergies((await evaluate({ gkModel: 'bondi' })).energy, { gk: models.gk_openmm77.energy.gk });
    });
  }

  // Elsewhere the multipoles of Tinker's file are newer than those of OpenMM's.
  const sharesParameters = /water|alanine|dna|rna|sodium|chloride|nacl/.test(name);
  it.each(sharesParameters ? ['2023', '2021'] : [])(
    "gives Tinker's solvation with the radii of %s",
    async (gkModel) => {
      const { gk, solvation } = readJson(casePath(name, 'reference.json')).models[`gk${gkModel}`].energy;
      expectEnergies((await evaluate({ gkModel })).energy, { gk, solvation });
    },
  );
});

it.each<Record<string, number> & { name: string }>(readJson(referencePath('amoeba/hydration/hydration.json')))(
  "gives Tinker's hydration energies of $name",
  async (entry) => {
    const input = await readTinkerFiles(referencePath(`amoeba/hydration/${entry.name}.xyz`));
    const { gk2021: gk, cavitation_tinker: cavitation, dispersion, vacuum_total, hydration_gk2021 } = entry;
    const total = vacuum_total + hydration_gk2021;
    expectEnergies((await energy(input)).energy, { gk, cavitation, dispersion, total });
    expectEnergies((await energy(input, { gkModel: '2023' })).energy, { solvation: entry.hydration_gk2023 });
  },
);

it.each([
  ['enkephalin', { salt: 0.15 }],
  ['enkephalin', { cavitation: 'gaussvol' }],
  ['dna_catg', { salt: 1 }],
] as const)('gives %s with %o forces that match differences, and no net force or torque', async (name, options) => {
  const evaluator = await createEvaluator(await readCase(name, 'gk2023'), { ...options, dipoleTolerance: 1e-12 });
  const positions = Array.from(evaluator.molecule.positions);
  const forces = new Float64Array(positions.length);
  evaluator.evaluate(positions, forces);
  const gradient = Array.from(forces, (force) => -force);
  expectGradient(gradient, positions, (moved) => evaluator.evaluate(moved), { stride: 17 });
  evaluator.release();
});
