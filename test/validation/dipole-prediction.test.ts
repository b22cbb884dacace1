// The papers' findings on predicted and truncated dipoles, for clusters of AMOEBA water and for trp-cage.
import { describe, expect, it } from 'vitest';
import { shadowedRun } from '../../bench/shadowed-run.js';
import { Workspace } from '../../kernels/workspace.js';
import { createGeneralizedKirkwood } from '../../src/continuum/gk/generalized-kirkwood.js';
import { createEvaluator, md, readTinkerFiles } from '../../src/index-node.js';
import { createPolarizableSolute } from '../../src/polarization/polarizable-solute.js';
import { aspcWeights } from '../../src/polarization/predictors/aspc.js';
import { ShortRangePreconditioner } from '../../src/polarization/smooth-preconditioner.js';
import { resolveAmoeba } from '../../src/workflows/amoeba-input.js';
import { recordRun } from '../support/dynamics.js';
import { evaluateTerms, expectGradient } from '../support/energy-terms.js';
import { solventWith } from '../support/polarizable.js';
import { referencePath } from '../support/reference-data.js';
import { waterCluster } from '../support/water-cluster.js';

const cluster = waterCluster(27);
const warm = await md(cluster, { steps: 1000, timeStep: 0.001, friction: 10, seed: 1, threads: 1 });

const VERLET = { integrator: 'verlet', timeStep: 0.001, threads: 1 } as const;
const runCluster = (steps: number, options) =>
  shadowedRun(cluster, { ...warm.molecule, velocities: warm.velocities }, { ...VERLET, ...options }, steps);

describe('ASPC', () => {
  it('drifts at least five times less with each step of length, as a corrector (Kolafa 2004)', async () => {
    const drifts = [];
    for (const predictorLength of [2, 3, 4]) {
      const { workDrift } = await runCluster(1200, { predictor: 'aspc-corrector', predictorLength, timeStep: 0.0005 });
      drifts.push(Math.abs(workDrift.value));
    }
    expect(drifts[0] / drifts[1]).toBeGreaterThan(5);
    expect(drifts[1] / drifts[2]).toBeGreaterThan(5);
  });

  it('guesses 10 to 30% better from 16 steps than from 6 (Nocito 2019, Fig. 4.5)', async () => {
    const { frameList } = await recordRun(cluster, {
      ...VERLET,
      start: warm.checkpoint,
      steps: 200,
      frameInterval: 0.001,
    });
    const { polarizable } = await resolveAmoeba(cluster, {});
    const dipoles = await Workspace.use(1, (workspace) => {
      const term = createPolarizableSolute(workspace, polarizable, { tolerance: 1e-9 });
      return frameList.map(({ positions }) => {
        evaluateTerms(workspace, [term], positions);
        return [...term.inducedDipoles];
      });
    });
    const [short, long] = [6, 16].map(aspcWeights).map((weights) => {
      const missOf = (step: number, n: number) =>
        weights.reduce((miss, weight, age) => miss - weight * dipoles[step - 1 - age][n], dipoles[step][n]);
      return Math.hypot(...dipoles.slice(16).map((row, at) => Math.hypot(...row.map((_, n) => missOf(16 + at, n)))));
    });
    expect(long / short).toBeGreaterThan(0.7);
    expect(long / short).toBeLessThan(0.9);
  });
});

it.each(['trpcage', 'crambin', 'dna_catg', 'rna_1mis', 'phenol', 'nacl_pair'])(
  "the corrector's relaxation is safe for %s: no eigenvalue of P A reaches 2",
  async (name) => {
    const pathOf = (file: string) => referencePath(`amoeba/cases/${name}/${file}`);
    const input = await readTinkerFiles(pathOf(`${name}.xyz`), { key: pathOf('gk2023.key') });
    const { polarizable, kirkwood, molecule } = await resolveAmoeba(input, {});
    const largest = [];
    await Workspace.use(1, (workspace) => {
      // The power method takes the solver's place, in vacuum and then in GK.
      const solver = (operator, { dipoles, residual }) => {
        const preconditioner = new ShortRangePreconditioner(workspace, polarizable, operator.near);
        dipoles.set(dipoles.map((_, n) => Math.sin(n * n)));
        for (let round = 0; round < 60; round++) {
          const size = Math.hypot(...dipoles);
          operator.addFields(dipoles, residual.fill(0));
          residual.set(residual.map((field, n) => (dipoles[n] / operator.polarizabilities[n] - field) / size));
          preconditioner.apply(residual, dipoles);
        }
        return largest.push(Math.hypot(...dipoles));
      };
      const continuum = createGeneralizedKirkwood(workspace, kirkwood, solventWith());
      const term = createPolarizableSolute(workspace, polarizable, { solver, continuum });
      evaluateTerms(workspace, [term], molecule.positions);
    });
    expect(largest.map((value) => value < 2)).toEqual([true, true]);
  },
);

describe('extended Lagrangians (Vitale et al. 2017)', () => {
  const dipolePreconditioner = 'diagonal';

  it('save at least 1.5 iterations at 1e-4 D when dissipative', async () => {
    const options = { dipoleTolerance: 1e-4, dipolePreconditioner };
    const plain = await runCluster(120, { ...options, predictor: 'none' });
    const dissipative = await runCluster(120, { ...options, predictor: 'dxl' });
    expect(plain.iterations - dissipative.iterations).toBeGreaterThan(1.5);
  });

  // Without a predictor the energy walks at random, so its slope in one run may be anything, even 0. The error of that slope
  // measures the walk. From four starts it is 20 to 67 times that of the inertial scheme, and the RMS slope 9 times.
  it('let the energy wander at least 10 times less at 0.1 D when inertial', async () => {
    const options = { dipoleTolerance: 0.1, dipolePreconditioner };
    const plain = await runCluster(3000, { ...options, predictor: 'none' });
    const inertial = await runCluster(3000, { ...options, predictor: 'ixl' });
    expect(plain.totalDrift.error / inertial.totalDrift.error).toBeGreaterThan(10);
    expect(Math.abs(inertial.totalDrift.value)).toBeLessThan(1);
  });
});

describe('truncated conjugate gradients (Aviat et al. 2017)', () => {
  it.each([27, 216])("have the paper's errors in the energy of %i waters", async (count) => {
    const input = waterCluster(count);
    const polarization = async (options) => {
      const evaluator = await createEvaluator(input, options);
      evaluator.evaluate(count === 27 ? warm.molecule.positions : evaluator.molecule.positions);
      evaluator.release();
      return evaluator.energies[evaluator.names.indexOf('polarization')];
    };
    const converged = await polarization({ dipoleTolerance: 1e-9 });
    const percentOf = async (tcgOrder: number, dipolePreconditioner: string, tcgPeek: number) =>
      100 *
      Math.abs((await polarization({ dipoleSolver: 'tcg', tcgOrder, dipolePreconditioner, tcgPeek })) / converged - 1);
    // Tables 1 and 2 have 9.3%, 0.4%, 0.07% and 0.007%.
    expect(Math.abs((await percentOf(1, 'none', 0)) - 9)).toBeLessThan(3);
    expect(await percentOf(2, 'none', 0)).toBeLessThan(1);
    expect(await percentOf(2, 'diagonal', 1)).toBeLessThan(0.2);
    expect(await percentOf(3, 'diagonal', 1)).toBeLessThan(0.05);
  });

  it('drift as little as converged dipoles at 0.25 fs (Fig. 1)', async () => {
    const timeStep = 0.00025;
    const truncated = await runCluster(2400, {
      timeStep,
      dipoleSolver: 'tcg',
      dipolePreconditioner: 'diagonal',
      tcgPeek: 0,
    });
    const converged = await runCluster(2400, { timeStep, dipoleTolerance: 1e-7 });
    const noise = Math.hypot(truncated.totalDrift.error, converged.totalDrift.error);
    expect(Math.abs(truncated.totalDrift.value - converged.totalDrift.value)).toBeLessThan(3 * noise);
    expect(Math.abs(truncated.workDrift.value)).toBeLessThan(3 * truncated.workDrift.error);
  });
});

describe('trp-cage in GK', () => {
  const pathOf = (file: string) => referencePath(`amoeba/cases/trpcage/${file}`);
  const read = () => readTinkerFiles(pathOf('trpcage.xyz'), { key: pathOf('gk2023.key') });

  it.each([1e-4, 1e-5, 1e-6])(
    'needs 30% fewer iterations with the predictor at 0.5 fs and %d D',
    async (dipoleTolerance) => {
      const input = await read();
      const options = { integrator: 'verlet', timeStep: 0.0005, steps: 40, seed: 1, dipoleTolerance } as const;
      const [plain, predicted] = [await md(input, { ...options, predictor: 'none' }), await md(input, options)];
      expect(predicted.mean.iterations / plain.mean.iterations).toBeLessThan(0.7);
    },
  );

  it.each([
    ['direct', 1e-6],
    ['fast', 1e-4],
  ] as const)('has the gradient of its truncated energy with the %s sum', async (summation, tolerance) => {
    const evaluator = await createEvaluator(await read(), { dipoleSolver: 'tcg', vacuumReference: false, summation });
    const positions = [...evaluator.molecule.positions];
    const forces = new Float64Array(positions.length);
    evaluator.evaluate(positions, forces);
    const gradient = Array.from(forces, (force) => -force);
    expectGradient(gradient, positions, (moved) => evaluator.evaluate(moved), { stride: 31, tolerance });
    evaluator.release();
  });
});
