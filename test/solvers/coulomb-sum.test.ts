import { expect, test } from 'vitest';
import { Workspace } from '../../kernels/workspace.js';
import { CoulombSum } from '../../solvers/coulomb-sum.js';
import { allocatePoints, SortedCharges } from '../../solvers/points.js';
import '../../src/index-node.js';
import { randomCluster } from '../support/spheres.js';

const CORE = 0.2;
const SIDE = 36;
const atoms = randomCluster(1, 700, SIDE);
const points = randomCluster(2, 40_001, SIDE);

/** The plain twin, at every `step`th target. */
function sumPlainly(sources, targets, step) {
  return Array.from({ length: Math.ceil(targets.charges.length / step) }, (_, index) => {
    const [x, y, z] = targets.positions.subarray(3 * step * index);
    const at = sources.positions;
    const distance = (i) => Math.sqrt((x - at[3 * i]) ** 2 + (y - at[3 * i + 1]) ** 2 + (z - at[3 * i + 2]) ** 2);
    return sources.charges.reduce((sum, charge, i) => sum + charge / Math.max(distance(i), CORE), 0);
  });
}

function sumFast(threads, accuracy) {
  return Workspace.use(threads, (workspace) => {
    const sorted = new SortedCharges(workspace, atoms.positions, [0, 0, 0]);
    const columns = allocatePoints(workspace, points.charges.length);
    for (const [axis, column] of [columns.x, columns.y, columns.z].entries())
      column.set(points.positions.filter((_, i) => i % 3 === axis));
    const box = { low: [0, 0, 0], high: [SIDE, SIDE, SIDE] } as const;
    const sum = new CoulombSum(workspace, { atoms: sorted, points: columns, box, core: CORE }, accuracy);
    sorted.setSources(atoms.charges);
    sum.toPoints();
    const atPoints = columns.values.slice();
    columns.values.set(points.charges);
    return { atPoints, atAtoms: sum.toAtoms() };
  });
}

function relativeRms(exact, values, step) {
  return Math.hypot(...exact.map((value, i) => value - values[step * i])) / Math.hypot(...exact);
}

test.each([
  [undefined, 1e-3],
  [{ order: 5, separation: 1 }, 1e-4],
])('both directions match the direct sum at the accuracy %j', async (accuracy, tolerance) => {
  const { atPoints, atAtoms } = await sumFast(2, accuracy);
  expect(relativeRms(sumPlainly(atoms, points, 50), atPoints, 50)).toBeLessThan(tolerance);
  expect(relativeRms(sumPlainly(points, atoms, 10), atAtoms, 10)).toBeLessThan(tolerance);
});

test('the thread count changes no bit', async () => {
  expect(await sumFast(3, undefined)).toEqual(await sumFast(1, undefined));
});
