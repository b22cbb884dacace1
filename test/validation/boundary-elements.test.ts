import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  bodyForces,
  measureSurface,
  readMsmsFiles,
  readStructureFile,
  solvate,
  surfaceMesh,
} from '../../src/index-node.js';
import { expectNear } from '../support/figures.js';
import { differencedForces, paperSolvent, relativeGap, twoSpheres } from '../support/forces.js';
import { faultsOf, SOUND } from '../support/meshes.js';
import { referencePath } from '../support/reference-data.js';

const structureOf = (file) => readStructureFile(referencePath(`pb/${file}`));
const filesIn = (folder) => readdirSync(referencePath(`pb/${folder}`)).filter((name) => name.endsWith('.pqr'));
const exact = Object.values(JSON.parse(readFileSync(referencePath('pb/exact-surface.json'), 'utf8')).cases);
const polarOf = async (solute, options) =>
  (await solvate(solute, { method: 'bem', solventDielectric: 80, ...options })).energy;
const expectShare = (value, expected, tolerance, what) => expectNear(value / expected, 1, tolerance, what);

test.each(filesIn('proteins'))('the mesh of %s is a closed manifold with the exact area', async (name) => {
  const protein = await structureOf(`proteins/${name}`);
  const mesh = await surfaceMesh(protein);
  expect(faultsOf(mesh)).toEqual(SOUND);
  expectShare(mesh.area, (await measureSurface(protein)).excluded.area, 0.01, `area ${name}`);
});

describe('energies', () => {
  test.each(exact)('of $file are those of the exact surface', async ({ file, value }) => {
    const protein = await structureOf(file);
    const { polar, polarError } = await polarOf(protein);
    expectShare(polar, value, 0.005, `default ${file}`);
    // The reference is itself good to 0.05%.
    expect(Math.abs(polar - value)).toBeLessThan(polarError + 5e-4 * -value);
    expectShare((await polarOf(protein, { extrapolate: true })).polar, value, 0.0015, `extrapolated ${file}`);
  });

  test.each(filesIn('nicholls17'))('of %s are those of a fine grid', async (name) => {
    const molecule = await structureOf(`nicholls17/${name}`);
    const { polar } = await polarOf(molecule, { method: 'fd', spacing: 0.12 });
    expectShare((await polarOf(molecule)).polar, polar, 0.003, `nicholls ${name}`);
  });

  test.each(['juffer', 'direct'])("of Kirkwood's sphere are exact in the %s formulation", async (formulation) => {
    const { polar } = await polarOf(await structureOf('analytic/kirkwood.pqr'), { ...paperSolvent(), formulation });
    expectShare(polar, -12.25836, 0.001, `sphere ${formulation}`);
  });

  test("of lysozyme are PyGBe's limit, and on its coarse meshes between that and its own value", async () => {
    const charges = await structureOf('lysozyme-mesh/lys1_charges.pqr');
    const solvent = { ...paperSolvent(), ionRadius: 2 };
    expectNear((await polarOf(charges, solvent)).polar, -499.5, 3, 'lysozyme');
    const [stern, ...mesh] = await Promise.all(
      ['_stern', '', '_1', '_2', '_3'].map((part) => readMsmsFiles(referencePath(`pb/lysozyme-mesh/Lys1${part}.vert`))),
    );
    const { polar } = await polarOf(charges, { ...solvent, mesh, sternMesh: [stern] });
    expect(polar).toBeGreaterThan(-581.29);
    expect(polar).toBeLessThan(-499.5);
  });
});

describe('the forces of Addison-Smith 2023', () => {
  const TABLES = [
    { table: 5, charge: 2, solvent: paperSolvent(), expected: -1.9425, tolerance: 0.005 },
    { table: 6, charge: 0, solvent: paperSolvent(4), expected: -0.0454, tolerance: 0.02 },
    { table: 7, charge: 0, solvent: paperSolvent(80, 0), expected: -0.0805, tolerance: 0.02 },
  ];
  const cases = TABLES.flatMap((table) =>
    ['maxwell', 'functional', 'displacement'].map((forceMethod) => ({ ...table, forceMethod })),
  );
  test.each(cases)(
    'in table $table, by $forceMethod',
    async ({ table, charge, solvent, expected, tolerance, forceMethod }) => {
      const density = forceMethod === 'displacement' ? 128 : 512;
      const { bodies } = await bodyForces(twoSpheres(charge), { ...solvent, forceMethod, density });
      expectShare(bodies[0].force[0], expected, tolerance, `table ${table} ${forceMethod}`);
    },
  );

  test('on isolated lysozyme vanish with refinement', async () => {
    const lysozyme = await structureOf('lysozyme-mesh/lys1_charges.pqr');
    const netAt = async (density) =>
      Math.hypot(...(await bodyForces([lysozyme], { ...paperSolvent(), density })).bodies[0].force);
    const [coarse, fine] = [await netAt(2), await netAt(4)];
    expectNear(fine, 0, Math.min(0.25, coarse), `net force, from ${coarse}`);
  });
});

test.each([
  ['nicholls17/imidazole.pqr', 1, 0.12],
  ['nicholls17/glycerol-triacetate.pqr', 4, 0.15],
  ['proteins/1ajj.pqr', 31, 0.25],
])('the forces on the atoms of %s are the slopes of the energy', async (file, stride, spacing) => {
  const { positions, charges, radii } = await structureOf(file);
  const solute = { positions, charges, radii };
  const slots = [...positions.keys()].filter((slot) => slot % stride === 0);
  const slopes = await differencedForces(solute, { salt: 0.15, spacing }, slots, 0.05);
  const [grid, mesh] = [
    await solvate(solute, { salt: 0.15, forces: true }),
    await solvate(solute, { salt: 0.15, forces: true, method: 'bem' }),
  ];
  for (const { forces, settings } of [grid, mesh])
    expectNear(
      relativeGap(
        slots.map((slot) => forces[slot]),
        slopes,
      ),
      0,
      0.05,
      `${file} ${settings.method}`,
    );
  expectNear(relativeGap(grid.forces, mesh.forces), 0, 0.05, `${file} between the solvers`);
});
