import { describe, expect, it } from 'vitest';
import { solvate, surfaceMesh } from '../../../src/index.js';
import { bornEnergy, kirkwoodEnergy } from '../../support/analytic.js';
import { peptide } from '../../support/dynamics.js';
import { randomCluster, relativeError, shellRows, soluteOf } from '../../support/spheres.js';

const ion = soluteOf([[0.1, 0.2, 0.3, 2, 1]]);
const bem = (solute, options = {}) => solvate(solute, { method: 'bem', ...options });
const polar = async (solute, options) => (await bem(solute, options)).energy.polar;

describe.each([
  ['juffer', 3e-4],
  ['direct', 3e-3],
])('the %s formulation', (formulation, tolerance) => {
  const options = { formulation, density: 12 };

  it("gives Kirkwood's energy for a charge off the centre", async () => {
    const solute = soluteOf([
      [0, 0, 0, 2, 0],
      [0.6, 0.8, 0, 0, 1],
    ]);
    const found = await polar(solute, { ...options, soluteDielectric: 2 });
    expect(relativeError(found, kirkwoodEnergy(2, 1, 2, 78.3))).toBeLessThan(tolerance);
  });

  it.each([0, 0.5, 2])("gives the ions' energy beyond a layer of %f Å", async (ionRadius) => {
    const solvent = { salt: 0.5, ionRadius, solventDielectric: 20 };
    const change =
      (await polar(ion, { ...options, ...solvent })) - (await polar(ion, { ...options, ...solvent, salt: 0 }));
    expect(relativeError(change, bornEnergy(2, solvent) - bornEnergy(2, { ...solvent, salt: 0 }))).toBeLessThan(0.015);
  });

  it('agrees with a fine grid on a cavity with ions, and on two solutes', async () => {
    const rows = [...shellRows(5, 60).map((row, n) => [...row, n % 4 ? 0 : 0.3]), [12, 0, 0, 2, -1]];
    const solvent = { salt: 0.15, ionRadius: 0 };
    const { energy } = await solvate(soluteOf(rows), { ...solvent, spacing: 0.25 });
    const found = await bem(soluteOf(rows), { ...solvent, formulation, density: 4 });
    expect(relativeError(found.energy.polar, energy.polar)).toBeLessThan(0.004);
    expect(found.warnings.join()).toMatch(/cavit.*may exceed its estimate/);
  });
});

it('needs no more iterations on a finer mesh, and its estimate covers the change', async () => {
  const [coarse, fine] = [await bem(peptide(), { density: 2 }), await bem(peptide(), { density: 16 })];
  expect(fine.convergence.iterations).toBeLessThanOrEqual(coarse.convergence.iterations + 1);
  expect(Math.abs(coarse.energy.polar - fine.energy.polar)).toBeLessThan(coarse.energy.polarError);
  expect(coarse.energy.polarError).toBeLessThan(0.005 * -coarse.energy.polar);
  expect(fine.mesh.panels / coarse.mesh.panels).toBeCloseTo(8, 0);
});

it('extrapolates from the density and twice that', async () => {
  const [coarse, fine] = [await polar(ion, { density: 1 }), await polar(ion, { density: 2 })];
  expect(await polar(ion, { density: 1, extrapolate: true })).toBeCloseTo(2 * fine - coarse, 9);
});

it('polarizes AMOEBA as the grid does', async () => {
  const options = { forcefield: 'amoeba', salt: 0.1 };
  const [mesh, grid] = [await bem(peptide(), { ...options, density: 3 }), await solvate(peptide(), options)];
  expect(relativeError(mesh.energy.polar, grid.energy.polar)).toBeLessThan(0.004);
  for (const axis of [0, 1, 2]) expect(mesh.dipole.solvent[axis]).toBeCloseTo(grid.dipole.solvent[axis], 1.5);
});

it('gives the same bits on any number of threads', async () => {
  const solute = randomCluster(1, 30, 9);
  const [one, two] = [
    await bem(solute, { density: 2, threads: 1, forces: true }),
    await bem(solute, { density: 2, threads: 2, forces: true }),
  ];
  expect(two.energy).toEqual(one.energy);
  expect(two.forces).toEqual(one.forces);
});

it('gives 0 without charges, and in a uniform medium', async () => {
  expect(await polar(soluteOf([[0, 0, 0, 2, 0]]), { density: 2 })).toBe(0);
  expect(await polar(ion, { density: 2, solventDielectric: 1 })).toBeCloseTo(0, 12);
});

it('warns of a charge that the panels cannot resolve', async () => {
  const { warnings } = await bem(
    soluteOf([
      [0, 0, 0, 3, 0],
      [2.85, 0, 0, 0, 1],
    ]),
    { density: 1 },
  );
  expect(warnings.join()).toMatch(/too coarse for the charge of the atom at index 1/);
});

describe('given meshes', async () => {
  const sphere = (radius, density = 10) => surfaceMesh(soluteOf([[0.1, 0.2, 0.3, radius, 0]]), { density });
  const [inner, outer, stern] = [await sphere(2), await sphere(3, 6), await sphere(4, 2)];
  const reversed = (mesh) => ({ ...mesh, triangles: mesh.triangles.slice().reverse() });

  it('take the place of the surface, whichever way they face', async () => {
    const found = await polar(ion, { mesh: [outer] });
    expect(relativeError(found, bornEnergy(3))).toBeLessThan(0.005);
    expect(await polar(ion, { mesh: [reversed(outer)] })).toBeCloseTo(found, 2);
  });

  it('line a cavity where one lies within another', async () => {
    const inWall = soluteOf([[3.1, 0.2, 0.3, 1, 1]]);
    const whole = await sphere(4, 4);
    const hollow = await polar(inWall, { mesh: [whole, inner] });
    expect(hollow).toBeLessThan((await polar(inWall, { mesh: [whole] })) - 10);
    expect(await polar(inWall, { mesh: [reversed(inner), reversed(whole)] })).toBeCloseTo(hollow, 1);
  });

  it('hold the ions back', async () => {
    const change =
      (await polar(ion, { mesh: [inner], sternMesh: [stern], salt: 1 })) - (await polar(ion, { mesh: [inner] }));
    expect(relativeError(change, bornEnergy(2, { salt: 1 }) - bornEnergy(2))).toBeLessThan(0.02);
  });

  it.each([
    [{ mesh: [{ ...inner, triangles: inner.triangles.slice(3) }] }, /--mesh has a hole/],
    [
      { mesh: [{ ...inner, vertices: inner.vertices.map((x) => x + 5) }] },
      /charge outside the mesh: the atom at index 0/,
    ],
    [{ mesh: [outer], sternMesh: [inner], salt: 0.1 }, /reaches the surface at which the ions begin/],
    [{ mesh: [inner], sternMesh: [stern] }, /--stern-mesh needs --salt/],
    [{ mesh: [inner], forces: true }, /--forces cannot be used with --mesh/],
    [{ mesh: [{ vertices: [0], triangles: [0] }] }, /must be a list of meshes/],
  ])('are refused, case %#', async (options, message) => {
    await expect(bem(ion, options)).rejects.toThrow(message);
  });
});

it.each([
  [{ spacing: 0.3 }, /--spacing cannot be used with --method bem/],
  [{ nonlinear: true }, /--nonlinear cannot be used without --method fd/],
  [{ membraneThickness: 30 }, /--membrane-thickness cannot be used/],
  [{ method: 'fd', density: 4 }, /--density cannot be used without --method bem/],
  [{ salt: 0.1, ionRadius: 0.1 }, /so thin a layer needs --density 115.5/],
  [{ maxIterations: 1, tolerance: 1e-8 }, /did not converge/],
])('refuses %j', async (options, message) => {
  await expect(bem(ion, options)).rejects.toThrow(message);
});
