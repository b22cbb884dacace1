import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boundingBox, widen } from '../../grids/box.js';
import { gridAround } from '../../grids/grid.js';
import { addScaled, length, pointAt, subtract, vectorOf } from '../../grids/vector.js';
import { Workspace } from '../../kernels/workspace.js';
import { measureSurface } from '../../src/index-node.js';
import { buildExcludedSurface, containsPoints, cutGrid } from '../../surfaces/excluded-surface.js';
import { randomCluster, relativeError, shellRows, soluteOf } from '../support/spheres.js';
import { probeDistance } from './twin.js';

function cutOf(workspace, spheres, spacing, { probeRadius = 1.4, fillCavities = false, layer = 0 } = {}) {
  const surface = buildExcludedSurface(workspace, spheres, { probeRadius, fillCavities });
  const grid = gridAround(widen(boundingBox(spheres.positions, spheres.radii), 1 + layer), spacing);
  const [nx, ny] = grid.shape;
  const place = (node) =>
    addScaled(grid.origin, [node % nx, Math.floor(node / nx) % ny, Math.floor(node / (nx * ny))], spacing);
  return { ...cutGrid(workspace, surface, grid, layer), surface, place, strides: [1, nx, nx * ny] };
}

/** Each solute node is a cell, and each cut edge moves one face of it. */
function volumeOnGrid({ marks, fractions }, spacing) {
  const cells = marks.filter((mark) => mark === 0).length;
  return (cells + fractions.reduce((sum, fraction) => sum + fraction - 0.5, 0) / 3) * spacing ** 3;
}

test('nodes, edges and crossings agree with the definition', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(), fc.constantFrom(0.4, 1.4, 2.2), (seed, probeRadius) =>
      Workspace.use(2, (workspace) => {
        const spheres = randomCluster(seed, 9, 6);
        const distance = probeDistance(spheres, probeRadius);
        const { marks, edges, fractions, place, strides } = cutOf(workspace, spheres, 0.7, { probeRadius });
        const depths = Array.from(marks, (_, node) => distance(place(node)) - probeRadius);
        expect(depths.filter((depth, node) => Math.abs(depth) > 1e-4 && depth > 0 !== (marks[node] === 0))).toEqual([]);

        const expected = depths.flatMap((_, node) =>
          [0, 1, 2, 3, 4, 5].flatMap((way) => {
            const neighbor = node + (way & 1 ? -1 : 1) * strides[way >> 1];
            return marks[node] === 0 && marks[neighbor] > 0 ? 8 * node + way : [];
          }),
        );
        expect([...edges.toSorted()]).toEqual(expected);

        const misses = Array.from(edges, (edge, index) => {
          const step = vectorOf((axis) => (axis === ((edge >> 1) & 3) ? 0.7 * (edge & 1 ? -1 : 1) : 0));
          return Math.abs(distance(addScaled(place(edge >> 3), step, fractions[index])) - probeRadius);
        });
        expect(Math.max(...misses)).toBeLessThan(1e-3);
      }),
    ),
    { seed: 1, numRuns: 8 },
  ));

test('solvent marks give the share of each cell that lies beyond the layer', () =>
  Workspace.use(1, (workspace) => {
    const spheres = randomCluster(3, 6, 5);
    const { marks, place } = cutOf(workspace, spheres, 0.5, { layer: 2 });
    const errors = Array.from(marks, (mark, node) => {
      const gaps = spheres.radii.map(
        (radius, i) => length(subtract(place(node), pointAt(spheres.positions, i))) - radius,
      );
      return mark && Math.abs((mark - 1) / 254 - Math.min(Math.max(0.5 + (Math.min(...gaps) - 2) / 0.5, 0), 1));
    });
    expect(errors.reduce((a, b) => Math.max(a, b))).toBeLessThan(1 / 254);
  }));

const ring = (radius, atomRadius, z = 0) =>
  Array.from({ length: 6 }, (_, i) => [
    radius * Math.cos((i * Math.PI) / 3),
    radius * Math.sin((i * Math.PI) / 3),
    z,
    atomRadius,
  ]);
const lattice = Array.from({ length: 27 }, (_, i) => [
  3 * (i % 3),
  3 * (Math.floor(i / 3) % 3),
  3 * Math.floor(i / 9),
  1.6,
]);

test.each([
  ['a random cluster', randomCluster(5, 60, 12), {}],
  ['a loose cluster, with many cusps', randomCluster(6, 40, 16), {}],
  ['benzene, where six spheres meet in a point', soluteOf([...ring(1.39, 1.7), ...ring(2.48, 1.2)]), {}],
  ['a wide ring that probes pierce from both sides', soluteOf(ring(2.9, 1.7)), {}],
  ['a cubic lattice', soluteOf(lattice), {}],
  [
    'atoms in a line, one doubled and one swallowed',
    soluteOf([
      [0, 0, 0, 2],
      [0, 0, 0, 2],
      [1e-6, 0, 0, 2],
      [0.2, 0, 0, 1],
      [2, 0, 0, 1.5],
      [7.5, 0, 0, 1.5],
    ]),
    {},
  ],
  ['a hollow shell', soluteOf(shellRows(6, 120)), {}],
  ['a filled shell', soluteOf(shellRows(6, 120)), { fillCavities: true }],
])('the exact volume of %s is that on a fine grid', async (_, spheres, options) => {
  const { excluded, vdw } = await measureSurface(spheres, options);
  await Workspace.use(2, (workspace) => {
    expect(relativeError(volumeOnGrid(cutOf(workspace, spheres, 0.13, options), 0.13), excluded.volume)).toBeLessThan(
      1e-3,
    );
    const bare = cutOf(workspace, spheres, 0.13, { ...options, probeRadius: 0 });
    // The grid misses the crevices of this surface that are thinner than its spacing.
    expect(relativeError(volumeOnGrid(bare, 0.13), vdw.volume)).toBeLessThan(3e-3);
  });
});

test('a cavity is solvent until it is filled, and then takes in what floats inside', async () => {
  const spheres = soluteOf([...shellRows(10, 330), [0, 0, 0, 1.5], [30, 0, 0, 1.5]]);
  const points = Float64Array.of(4, 0, 0, 2, 0, 0, 7.9, 0, 0, 10, 0, 0, 20, 0, 0, 28, 0, 0);
  await Workspace.use(1, (workspace) => {
    const inside = (fillCavities) => [
      ...containsPoints(
        workspace,
        buildExcludedSurface(workspace, spheres, { probeRadius: 1.4, fillCavities }),
        points,
      ),
    ];
    expect(inside(false)).toEqual([0, 0, 0, 1, 0, 0]);
    expect(inside(true)).toEqual([1, 1, 1, 1, 0, 0]);
  });
  const filled = await measureSurface(spheres, { fillCavities: true });
  const solid = await measureSurface(soluteOf([...shellRows(10, 330), [0, 0, 0, 9], [30, 0, 0, 1.5]]));
  expect([filled.cavities, solid.cavities]).toEqual([1, 0]);
  expect(filled.excluded.area).toBeCloseTo(solid.excluded.area, 3);
  expect(filled.accessible.volume).toBeCloseTo(solid.accessible.volume, 2);
});

test('two spheres have the areas of the closed forms', async () => {
  const [radius, half, probe] = [1.5, 1.2, 1.4];
  const { vdw, accessible, excluded } = await measureSurface(
    soluteOf([
      [-half, 0, 0, radius],
      [half, 0, 0, radius],
    ]),
  );
  // Each sphere keeps a zone of height r + d/2. The saddle is a surface of revolution (Pappus).
  expect(vdw.area).toBeCloseTo(4 * Math.PI * radius * (radius + half), 5);
  expect(accessible.area).toBeCloseTo(4 * Math.PI * (radius + probe) * (radius + probe + half), 5);
  const sine = half / (radius + probe);
  const saddle = 4 * Math.PI * probe * (Math.sqrt((radius + probe) ** 2 - half ** 2) * Math.asin(sine) - probe * sine);
  expect(excluded.area).toBeCloseTo(4 * Math.PI * radius ** 2 * (1 + sine) + saddle, 5);
});

test('area is the rate at which the volume grows as the surface moves out', () =>
  fc.assert(
    fc.asyncProperty(fc.nat(), async (seed) => {
      const spheres = randomCluster(seed, 40, 11);
      // Larger atoms with a probe smaller by as much move the excluded surface along its normal.
      const grown = (step) =>
        measureSurface({ ...spheres, radii: spheres.radii.map((r) => r + step) }, { probeRadius: 1.4 - step });
      const [below, at, above] = await Promise.all([-1e-4, 0, 1e-4].map(grown));
      for (const kind of ['excluded', 'vdw']) {
        expect(relativeError((above[kind].volume - below[kind].volume) / 2e-4, at[kind].area)).toBeLessThan(1e-5);
      }
    }),
    { seed: 2, numRuns: 10 },
  ));

test('crowded atoms get more room', async () => {
  const { accessible } = await measureSurface(soluteOf(shellRows(0.5, 300)));
  expect(relativeError(accessible.area, 4 * Math.PI * 3.6 ** 2)).toBeLessThan(2e-3);
});
