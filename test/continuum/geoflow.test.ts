import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resolveOptions } from '../../core/options.js';
import { neighborSteps, nodePositions } from '../../grids/grid.js';
import { Workspace } from '../../kernels/workspace.js';
import { solveSmooth } from '../../src/continuum/geoflow/smooth-poisson.js';
import { outermostNodes } from '../../src/continuum/pb/held-nodes.js';
import { isosurface, solvate } from '../../src/index-node.js';
import { solvateOptions } from '../../src/workflows/solvation/options.js';
import { bornEnergy } from '../support/analytic.js';
import { kirkwood, scratchFolder } from '../support/command.js';
import { solvatedDipeptide } from '../support/dynamics.js';
import { expectNear } from '../support/figures.js';
import { orderOf } from '../support/manufactured.js';
import { faultsOf, SOUND } from '../support/meshes.js';
import { pqrOf, randomCluster, soluteOf } from '../support/spheres.js';

const ION = [[0, 0, 0, 2, 1]];
const flow = (solute, options = {}) => solvate(solute, { method: 'geoflow', ...options });

/** Chen's test: φ = cos x cos y cos z, with S a cubic from 1 at r = 1 to 0 at r = 3, in a box from −4 to 4. */
function smoothError(spacing: number, outer: number) {
  const { cos, sin } = Math;
  const cells = 8 / spacing;
  const grid = { shape: Array(3).fill(cells + 1), origin: [-4, -4, -4], spacing };
  const points = nodePositions(grid, Int32Array.from(Array((cells + 1) ** 3).keys()));
  return Workspace.use(2, (workspace) => {
    const [shares, values, exact] = [0, 1, 2].map(() => workspace.array(Float32Array, points.length / 3));
    for (let node = 0; node < exact.length; node++) {
      const [x, y, z] = points.subarray(3 * node, 3 * node + 3);
      const r = Math.hypot(x, y, z) || 1e-9;
      const t = Math.min(Math.max((3 - r) / 2, 0), 1);
      const outward = -(x * sin(x) * cos(y) * cos(z) + y * cos(x) * sin(y) * cos(z) + z * cos(x) * cos(y) * sin(z)) / r;
      [shares[node], exact[node]] = [t * t * (3 - 2 * t), cos(x) * cos(y) * cos(z)];
      values[node] =
        grid.spacing ** 2 *
        (3 * (outer + (1 - outer) * shares[node]) * exact[node] - 3 * (outer - 1) * t * (1 - t) * outward);
    }
    // The solver holds the outermost nodes at 0, so their values become sources of their neighbours.
    const outermost = outermostNodes(grid.shape);
    for (const node of outermost) for (const step of neighborSteps(grid)) values[node + step] += outer * exact[node];
    for (const node of outermost) values[node] = exact[node] = 0;
    solveSmooth(
      workspace,
      { ...grid, values: shares },
      resolveOptions(solvateOptions, { solventDielectric: outer, tolerance: 1e-6 }),
      values,
    );
    return exact.reduce((largest, value, node) => Math.max(largest, Math.abs(value - values[node])), 0);
  });
}

test.each([
  [80, [0.22, 0.0813, 0.0206, 0.00544]],
  [10, [0.13, 0.0318, 0.00797, 0.00198]],
])("a smooth dielectric from 1 to %i has the order of Chen's Table 2", async (outer, published) => {
  const [spacings, errors] = [[1, 0.5, 0.25, 0.125], []];
  for (const spacing of spacings) errors.push(await smoothError(spacing, outer));
  expect(orderOf(spacings, errors)).toBeGreaterThan(orderOf(spacings, published) - 0.05);
  expect(Math.log2(errors[2] / errors[3])).toBeGreaterThan(1.94);
});

test('an ion shrinks to its scaled sphere, less half a spacing for the dielectric', async () => {
  const { energy, flow: surface } = await flow(soluteOf(ION));
  expectNear(surface.volume / ((4 / 3) * Math.PI * 2.2 ** 3), 1, 0.17, 'volume, within half a spacing');
  expectNear(surface.area / (4 * Math.PI * 2.2 ** 2), 1, 0.17, 'area');
  expect(energy.polar).toBeLessThan(bornEnergy(2.2));
  expect(energy.polar).toBeGreaterThan(bornEnergy(2.2 - 0.125));
});

test('explicit and ADI steps come to rest at the same surface', async () => {
  const [explicit, adi] = await Promise.all(
    ['explicit', 'adi'].map((flowSteps) => flow(randomCluster(5, 8, 4), { flowSteps })),
  );
  expect(adi.energy.polar).not.toBe(explicit.energy.polar);
  expectNear(adi.energy.polar / explicit.energy.polar, 1, 2e-3, 'adi energy');
  expectNear(adi.flow.volume / explicit.flow.volume, 1, 2e-3, 'adi volume');
});

test.each([
  ['pressure', { pressureRatio: 1 }],
  ['dispersion', { densityRatio: 10 }],
  ['the field', { flowTension: 0.05 }],
])('more of %s draws the surface into a neck', async (_, options) => {
  const pair = soluteOf([
    [0, 0, 0, 1.7, 1],
    [3.4, 0, 0, 1.7, -1],
  ]);
  const slack = { pressureRatio: 0, densityRatio: 0, flowTension: 10 };
  expect((await flow(pair, { ...slack, ...options })).flow.volume).toBeLessThan(
    (await flow(pair, slack)).flow.volume - 0.2,
  );
});

test('salt lowers the energy of an ion as it does without a Stern layer', async () => {
  const effectOf = async (options) =>
    (await solvate(soluteOf(ION), { ...options, salt: 0.5 })).energy.polar -
    (await solvate(soluteOf(ION), options)).energy.polar;
  expectNear(
    (await effectOf({ method: 'geoflow', radiusScale: 1 })) / (await effectOf({ ionRadius: 0 })),
    1,
    0.05,
    'salt',
  );
});

test('the nonpolar energy is that of area and volume where nothing attracts', async () => {
  const { energy, flow: surface } = await flow(soluteOf(ION), { densityRatio: 0, surfaceTension: 0.01 });
  expect(energy.nonpolar).toBeCloseTo(0.01 * (surface.area + 0.2 * surface.volume), 9);
});

test('the isosurfaces are closed, and their normals point outwards', async () => {
  const { characteristic } = await flow(soluteOf(ION), { characteristic: true });
  for (const level of [0.25, 0.75]) {
    const mesh = isosurface(characteristic, level);
    expect(faultsOf(mesh)).toEqual(SOUND);
    const height =
      mesh.vertices.reduce((sum, value, n) => sum + value * mesh.normals[n], 0) / (mesh.vertices.length / 3);
    expectNear(height, 2.2, 0.25, 'radius');
  }
  expect(() => isosurface(characteristic, 2)).toThrow(/no inner node/);
});

test('the command writes the map and an isosurface', () => {
  const folder = scratchFolder();
  const [map, mesh] = ['s.dx', 's.obj'].map((name) => join(folder, name));
  const { stdout } = kirkwood(
    ['solvate', '-', '--method', 'geoflow', '--characteristic', map, '--isosurface', mesh],
    pqrOf(ION),
  );
  expect(stdout).toMatch(/Surface +[\d.]+ Å², [\d.]+ Å³, after \d+ cycles/);
  expect(readFileSync(map, 'utf8')).toMatch(/gridpositions/);
  expect(readFileSync(mesh, 'utf8')).toMatch(/^f /m);
});

test.each([
  [{ forces: true }, /--forces cannot be used with --method geoflow/],
  [{ nonlinear: true }, /--nonlinear cannot be used/],
  [{ method: 'fd', flowSteps: 'adi' }, /without --method geoflow/],
  [{ spacing: 0.01, margin: 50 }, /not enough memory/],
])('refuses %o', (options, message) => expect(flow(soluteOf(ION), options)).rejects.toThrow(message));

test('refuses a polarizable solute, and warns of another spacing', async () => {
  await expect(flow(solvatedDipeptide())).rejects.toThrow(/geoflow is for fixed charges/);
  expect((await flow(soluteOf(ION), { spacing: 0.5 })).warnings.join()).toMatch(/belong to 0.25 Å/);
});

test('warns of a charge that no atom covers', async () => {
  expect((await flow(soluteOf(ION))).warnings).toEqual([]);
  expect((await flow(soluteOf([...ION, [5, 0, 0, 0, 1]]))).warnings.join()).toMatch(/atom 2 lies in the solvent/);
});
