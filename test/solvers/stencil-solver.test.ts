import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runToEnd } from '../../core/progress.js';
import { nodeCount } from '../../grids/grid.js';
import { Workspace } from '../../kernels/workspace.js';
import { Multigrid } from '../../solvers/multigrid.js';
import { allocateConductances, BLACK, coarsen, RED, Stencil } from '../../solvers/stencil.js';
import { solveStencil } from '../../solvers/stencil-solver.js';
import { CalculationError } from '../../src/index-node.js';
import { seededRandom } from '../support/spheres.js';

const placeOf = ([nx, ny], node) => [node % nx, Math.floor(node / nx) % ny, Math.floor(node / (nx * ny))];
const isFree = (shape, node) => placeOf(shape, node).every((i, axis) => i > 0 && i < shape[axis] - 1);
const freeValues = (shape, random) =>
  Array.from({ length: nodeCount(shape) }, (_, n) => (isFree(shape, n) ? random() - 0.5 : 0));
const dotProduct = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const largestGap = (a, b) => a.reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

/** The plain twin of the operator. */
function applyPlainly({ shape, x, y, z, shunt }, u) {
  const edges = [
    [x, 1],
    [y, shape[0]],
    [z, shape[0] * shape[1]],
  ];
  return Array.from(u, (value: number, n) => {
    if (!isFree(shape, n)) return 0;
    const flows = edges.map(([c, step]) => c[n] * (value - u[n + step]) + c[n - step] * (value - u[n - step]));
    return flows[0] + flows[1] + flows[2] + (shunt?.[n] ?? 0) * value;
  });
}

function randomOperator(workspace, shape, random, shunted) {
  const operator = allocateConductances(workspace, shape, shunted);
  for (const array of [operator.x, operator.y, operator.z]) array.set(array.map(() => (random() < 0.9 ? 80 : 1)));
  operator.shunt?.set(operator.shunt.map(random));
  return operator;
}

const forRandomOperators = (check) =>
  fc.assert(
    fc.asyncProperty(
      fc.tuple(...[26, 13, 13].map((max) => fc.integer({ min: 3, max }))),
      fc.nat(),
      fc.boolean(),
      (shape, seed, shunted) =>
        Workspace.use(2, (workspace) => {
          const random = seededRandom(seed);
          check(workspace, randomOperator(workspace, shape, random, shunted), random);
        }),
    ),
    { seed: 3, numRuns: 25 },
  );

test('half-sweeps leave no residual on their colour, and the black rows match the twin', () =>
  forRandomOperators((workspace, operator, random) => {
    const stencil = new Stencil(workspace, operator);
    const checkered = (values) => {
      const parts = {
        red: workspace.array(Float32Array, stencil.length),
        black: workspace.array(Float32Array, stencil.length),
      };
      stencil.split(workspace.array(Float32Array, values), parts);
      return parts;
    };
    const u = freeValues(operator.shape, random);
    const [given, rhs, out] = [u, applyPlainly(operator, u), u.map(() => 0)].map(checkered);
    stencil.relax(RED, rhs.red, given.black, out.red);
    stencil.relax(BLACK, rhs.black, given.red, out.black);
    const merged = workspace.array(Float32Array, u.length);
    stencil.merge(out, merged);
    expect(largestGap(u, merged)).toBeLessThan(1e-6);
    const product = stencil.applyToBlack(given.red, given.black, out.black);
    expect(largestGap(rhs.black, out.black)).toBeLessThan(1e-4);
    expect(product).toBeCloseTo(dotProduct(given.black, rhs.black), 1);
  }));

test('the coarse operator is the Galerkin product', () =>
  forRandomOperators((workspace, fine, random) => {
    const coarse = coarsen(workspace, fine, 1);
    const v = freeValues(coarse.shape, random);
    const prolonged = Array.from(fine.x, (_, n) => {
      const [i, j, k] = placeOf(fine.shape, n).map((index) => Math.ceil(index / 2));
      return isFree(fine.shape, n) ? v[i + coarse.shape[0] * (j + coarse.shape[1] * k)] : 0;
    });
    expect(dotProduct(v, applyPlainly(coarse, v)) / dotProduct(prolonged, applyPlainly(fine, prolonged))).toBeCloseTo(
      1,
      5,
    );
  }));

test('the cycle is symmetric and positive, so restriction is the transpose of prolongation', () =>
  forRandomOperators((workspace, operator, random) => {
    const multigrid = new Multigrid(workspace, operator);
    const vector = () => workspace.array(Float32Array, multigrid.stencil.length);
    const [a, b] = [0, 1].map(() => {
      const [black, cycled] = [vector(), vector()];
      multigrid.stencil.split(workspace.array(Float32Array, freeValues(operator.shape, random)), {
        red: vector(),
        black,
      });
      return { black, cycled, product: multigrid.precondition(black, cycled, vector()) };
    });
    expect(Math.min(a.product, b.product)).toBeGreaterThanOrEqual(0);
    const asymmetry = Math.abs(dotProduct(a.black, b.cycled) - dotProduct(b.black, a.cycled));
    expect(asymmetry).toBeLessThanOrEqual(1e-5 * Math.sqrt(a.product * b.product));
  }));

test('the solver recovers a known solution on any shape', () =>
  forRandomOperators((workspace, operator, random) => {
    const u = freeValues(operator.shape, random);
    const nodes = workspace.array(Float32Array, applyPlainly(operator, u));
    runToEnd(
      solveStencil(workspace, new Multigrid(workspace, operator), nodes, { tolerance: 1e-7, maxIterations: 40 }),
    );
    expect(largestGap(u, nodes)).toBeLessThan(2e-5);
  }));

test('a solve that does not converge is an error', () =>
  Workspace.use(1, (workspace) => {
    const random = seededRandom(4);
    const operator = randomOperator(workspace, [20, 20, 20], random, false);
    const nodes = workspace.array(Float32Array, freeValues(operator.shape, random));
    const steps = solveStencil(workspace, new Multigrid(workspace, operator), nodes, {
      tolerance: 1e-7,
      maxIterations: 1,
    });
    expect(() => runToEnd(steps)).toThrow(CalculationError);
  }));
