import { afterAll, describe, expect, it } from 'vitest';
import { runToEnd } from '../../core/progress.js';
import { dot, length, pointAt, subtract } from '../../grids/vector.js';
import { Workspace } from '../../kernels/workspace.js';
import { gmres } from '../../solvers/gmres.js';
import { LayerOperators } from '../../solvers/layers/layer-operators.js';
import { coreOf } from '../../solvers/layers/lump-sum.js';
import { curvedPanels } from '../../src/continuum/bem/boundaries.js';
import { buildExcludedSurface } from '../../surfaces/excluded-surface.js';
import { panelsOf } from '../../surfaces/mesh/panels.js';
import { relativeGap } from '../support/forces.js';
import { randomCluster, seededRandom, soluteOf } from '../support/spheres.js';

const workspace = await Workspace.open(2);
afterAll(() => workspace.release());

function operatorsOn(spheres, density, nearEdges = 4) {
  const surface = buildExcludedSurface(workspace, spheres, { probeRadius: 1.4, fillCavities: false });
  const { panels } = curvedPanels(workspace, surface, spheres, density);
  return new LayerOperators(workspace, panels, { center: [0, 0, 0], separation: 1.5, nearEdges });
}

describe('the fast sum', () => {
  const { tree, lumpSum } = operatorsOn(randomCluster(2, 60, 14), 3);
  const { centers, normals, areas } = tree.lumps;
  const random = seededRandom(5);
  const [single, double] = [0, 1].map(() => areas.map(() => random() - 0.3));
  const targets = [...areas.keys()].filter((lump) => lump % 97 === 0);

  /** The kernel's slopes are taken by differences. */
  function plainTraces(target, kappa) {
    const core = coreOf(tree);
    const green = (r) => (kappa ? Math.expm1(-kappa * r) : 1) / (4 * Math.PI * r);
    const slopeOver = (f) => (r) => (f(r - 1e-3) - f(r + 1e-3)) / (2e-3 * r);
    const first = slopeOver(green);
    const normal = pointAt(normals, target);
    let [value, slope] = [0, 0];
    for (const source of areas.keys()) {
      const offset = subtract(pointAt(centers, target), pointAt(centers, source));
      const r = Math.max(length(offset), core);
      const [charge, reach] = [single[source] * areas[source], double[source] * dot(pointAt(normals, source), offset)];
      value += areas[target] * (charge * green(r) + reach * first(r));
      slope += (double[source] * dot(pointAt(normals, source), normal) - charge * dot(normal, offset)) * first(r);
      slope -= reach * dot(normal, offset) * slopeOver(first)(r);
    }
    return { value, slope };
  }

  it.each([0, 0.125, 1])('gives the plain sums at κ = %f', (kappa) => {
    expect(tree.used.filter((isUsed, cell) => isUsed && tree.secondChildren[cell]).length).toBeGreaterThan(10);
    const { values, slopes } = lumpSum.traces({ single, double }, kappa);
    const plain = targets.map((target) => plainTraces(target, kappa));
    expect(
      relativeGap(
        targets.map((target) => values[target]),
        plain.map(({ value }) => value),
      ),
    ).toBeLessThan(3e-4);
    expect(
      relativeGap(
        targets.map((target) => slopes[target]),
        plain.map(({ slope }) => slope),
      ),
    ).toBeLessThan(3e-3);
  });
});

describe('on a sphere of radius 2', () => {
  const operators = operatorsOn(soluteOf([[0, 0, 0, 2, 0]]), 12);
  const { vertices } = operators.panels.mesh;
  const product = (a, b) => a.reduce((sum, value, n) => sum + value * b[n], 0);

  it.each([0, 1, 2, 3])('a harmonic of degree %i has the eigenvalues of V and K', (degree) => {
    const harmonic = operators.tree.lumps.areas.map((_, vertex) =>
      pointAt(vertices, vertex)
        .slice(0, degree)
        .reduce((a, b) => a * b, 1),
    );
    const eigenvalue = (image) =>
      (product(harmonic, image) / product(harmonic, operators.mass.apply(harmonic))) * (2 * degree + 1);
    expect(eigenvalue(operators.values({ single: harmonic }))).toBeCloseTo(2, 1.8);
    expect(eigenvalue(operators.values({ double: harmonic }))).toBeCloseTo(-0.5, 1.8);
    expect(eigenvalue(operators.slopes(harmonic))).toBeCloseTo(-0.5, 1.8);
  });

  it('the mass matrix is inverted', () => {
    const values = operators.tree.lumps.areas.map((_, vertex) => Math.sin(vertex));
    expect(relativeGap(operators.mass.solve(operators.mass.apply(values), 12), values)).toBeLessThan(1e-5);
  });
});

it('across a gap far thinner than the panels, each sphere sees no flux of the other', () => {
  const spheres = soluteOf([
    [0, 0, 0, 2, 0],
    [4.6, 0.2, 0.1, 2, 0],
  ]);
  const surface = buildExcludedSurface(workspace, spheres, { probeRadius: 0, fillCavities: false });
  const { panels } = curvedPanels(workspace, surface, spheres, 8);
  const isSecond = (vertex) => length(pointAt(panels.mesh.vertices, vertex)) > 2.01;
  const vertices = panels.mesh.vertices.map((value, n) => value - (n % 3 === 0 && isSecond(n / 3) ? 0.57 : 0));
  const operators = new LayerOperators(workspace, panelsOf({ ...panels.mesh, vertices }), {
    center: [0, 0, 0],
    separation: 1.5,
    nearEdges: 2.5,
  });
  const { areas } = operators.tree.lumps;
  const double = areas.map((_, vertex) => Number(isSecond(vertex)));
  const largest = (sums) =>
    Math.max(...sums.map((sum, vertex) => (isSecond(vertex) ? 0 : Math.abs(sum) / areas[vertex])));
  expect(largest(operators.values({ double }))).toBeLessThan(0.005);
  expect(largest(operators.lumpSum.values({ double }))).toBeGreaterThan(0.05);
});

describe('GMRES', () => {
  const size = 300;
  const apply = (x) => x.map((value, n) => (1 + n) ** 1.5 * value + 0.4 * x[(n + 1) % size] - 0.9 * x[(n + 7) % size]);
  const rhs = Float64Array.from({ length: size }, (_, n) => Math.cos(n));
  const rule = { tolerance: 1e-10, maxIterations: 2000 };
  const plain = { apply, precondition: (residual) => residual.slice() };

  it('solves through restarts, sooner with a preconditioner, and at once from the solution', () => {
    const solution = new Float64Array(size);
    expect(runToEnd(gmres(plain, rhs, solution, rule)).iterations).toBeGreaterThan(120);
    expect(relativeGap(apply(solution), rhs)).toBeLessThan(2e-10);
    const precondition = (residual) => residual.map((value, n) => value / (1 + n) ** 1.5);
    expect(runToEnd(gmres({ apply, precondition }, rhs, new Float64Array(size), rule)).iterations).toBeLessThan(20);
    expect(runToEnd(gmres(plain, rhs, solution, { ...rule, tolerance: 1e-9 })).iterations).toBe(0);
  });

  it('says when it has not converged', () => {
    expect(() => runToEnd(gmres(plain, rhs, new Float64Array(size), { ...rule, maxIterations: 3 }))).toThrow(
      /after 3 iterations/,
    );
  });
});
