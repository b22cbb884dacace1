import { describe, expect, it } from 'vitest';
import { length, pointAt, subtract } from '../../grids/vector.js';
import { Workspace } from '../../kernels/workspace.js';
import { curvedPanels } from '../../src/continuum/bem/boundaries.js';
import { measureSurface, surfaceMesh } from '../../src/index.js';
import { buildExcludedSurface, containsPoints } from '../../surfaces/excluded-surface.js';
import { marchCubes } from '../../surfaces/mesh/marching-cubes.js';
import { componentsOf } from '../../surfaces/mesh/mesh.js';
import { addSurfaceGradient, supportsOf } from '../../surfaces/projection.js';
import { faultsOf, SOUND, shapesOf } from '../support/meshes.js';
import { randomCluster, relativeError, seededRandom, shellRows, soluteOf } from '../support/spheres.js';

const cluster = randomCluster(3, 25, 8);
const withSurface = (spheres, job) =>
  Workspace.use(1, (workspace) =>
    job(workspace, buildExcludedSurface(workspace, spheres, { probeRadius: 1.4, fillCavities: false })),
  );

it('marching cubes closes any pattern of nodes into a manifold', () => {
  const [side, random] = [18, seededRandom(1)];
  const isInner = (node) =>
    [1, side, side * side].every((stride) => (Math.floor(node / stride) % side) % (side - 1) > 0);
  const marks = Uint8Array.from({ length: side ** 3 }, (_, node) => Number(!isInner(node) || random() < 0.5));
  const edges = [...marks.keys()].flatMap((node) =>
    [1, -1, side, -side, side * side, -side * side].flatMap((step, way) =>
      !marks[node] && marks[node + step] ? 8 * node + way : [],
    ),
  );
  const triangles = marchCubes({ shape: [side, side, side] }, { marks, edges: Int32Array.from(edges) });
  expect(faultsOf({ vertices: new Float64Array(3 * edges.length), triangles })).toEqual(SOUND);
});

describe('a mesh', () => {
  it.each([1, 2, 3, 4])('of cluster %i is a manifold of good triangles with the exact area', async (seed) => {
    const spheres = randomCluster(seed, 25, 8);
    const [mesh, { excluded }] = [await surfaceMesh(spheres), await measureSurface(spheres)];
    expect(faultsOf(mesh)).toEqual(SOUND);
    expect(relativeError(mesh.area, excluded.area)).toBeLessThan(0.015);
    expect(relativeError(mesh.volume, excluded.volume)).toBeLessThan(0.01);
    expect(relativeError(mesh.vertices.length / 3 / excluded.area, 8)).toBeLessThan(0.03);
    const shapes = shapesOf(mesh);
    expect(shapes.filter(({ angle, upright }) => angle < 25 || upright < 0.5).length).toBeLessThan(
      0.005 * shapes.length,
    );
  });

  it.each(['vdw', 'accessible'])('of the %s surface is a manifold', async (surface) => {
    expect(faultsOf(await surfaceMesh(cluster, { surface, density: 2 }))).toEqual(SOUND);
  });

  it('has its vertices on the surface, and their normals across it', async () => {
    const { vertices, normals } = await surfaceMesh(cluster, { density: 3 });
    const shareInside = (step) =>
      withSurface(cluster, (workspace, surface) => {
        const inside = containsPoints(
          workspace,
          surface,
          vertices.map((value, n) => value + step * normals[n]),
        );
        return inside.filter(Boolean).length / inside.length;
      });
    expect(await shareInside(0.003)).toBe(0);
    // At a cusp the solute is thinner than the step.
    expect(await shareInside(-0.003)).toBeGreaterThan(0.98);
  });

  it('names the atom under each contact vertex', async () => {
    const { vertices, nearestAtoms, contacts } = await surfaceMesh(cluster, { density: 2 });
    expect(new Set(contacts)).toEqual(new Set([1, 2, 3]));
    for (const [vertex, atom] of nearestAtoms.entries()) {
      const distance = length(subtract(pointAt(vertices, vertex), pointAt(cluster.positions, atom)));
      if (contacts[vertex] === 1) expect(distance).toBeCloseTo(cluster.radii[atom], 2);
    }
  });

  it('has a piece for a cavity, unless that is filled', async () => {
    const shell = soluteOf(shellRows(5, 80));
    const signs = async (fillCavities) =>
      (await surfaceMesh(shell, { density: 2, fillCavities })).pieces.map(({ volume }) => Math.sign(volume));
    expect((await signs(false)).sort()).toEqual([-1, 1]);
    expect(await signs(true)).toEqual([1]);
  });

  it('warns of an atom that is smaller than its triangles', async () => {
    const { warnings } = await surfaceMesh(
      soluteOf([
        [0, 0, 0, 3],
        [8, 0, 0, 0.2],
      ]),
    );
    expect(warnings).toEqual([expect.stringMatching(/^the atom at index 1: smaller than the triangles/)]);
  });

  it('is the same on any number of threads', async () => {
    const [one, two] = await Promise.all([1, 2].map((threads) => surfaceMesh(cluster, { density: 2, threads })));
    expect(two.vertices).toEqual(one.vertices);
    expect(componentsOf(two).areas).toEqual(componentsOf(one).areas);
  });

  it.each([
    [{ density: 10_000 }, cluster, /over 1000000 vertices; lower --density/],
    [{ density: 0.1 }, soluteOf([[0, 0, 0, 0.3, 0]]), /too small .* raise --density/],
    [
      {},
      soluteOf([
        [0, 0, 0, 2, 0],
        [900, 900, 900, 2, 0],
      ]),
      /spans too many cubes/,
    ],
  ])('is refused at %j', async (options, spheres, message) => {
    await expect(surfaceMesh(spheres, options)).rejects.toThrow(message);
  });
});

it('a uniform pressure, carried to the atoms, is the gradient of the volume', async () => {
  const gradient = new Float64Array(cluster.positions.length);
  await withSurface(cluster, (workspace, surface) => {
    const { points, weights } = curvedPanels(workspace, surface, cluster, 16).panels;
    addSurfaceGradient(
      surface,
      supportsOf(workspace, surface, points, { depth: 0.2 }),
      weights,
      cluster.positions,
      gradient,
    );
  });
  for (let slot = 0; slot < gradient.length; slot += 7) {
    const [less, more] = await Promise.all(
      [-1e-3, 1e-3].map((step) =>
        measureSurface({ ...cluster, positions: cluster.positions.map((x, n) => (n === slot ? x + step : x)) }),
      ),
    );
    expect(Math.abs(gradient[slot] - (more.excluded.volume - less.excluded.volume) / 2e-3)).toBeLessThan(0.25);
  }
});
