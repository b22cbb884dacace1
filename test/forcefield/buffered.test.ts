import '../../src/index-node.js';
import { describe, expect, it } from 'vitest';
import { Workspace } from '../../kernels/workspace.js';
import { bufferedTerm } from '../../src/forcefield/nonbonded/buffered-term.js';
import { combineClasses } from '../../src/forcefield/nonbonded/combining-rules.js';
import type { BufferedParameters } from '../../src/forcefield/nonbonded/parameters.js';
import { evaluateTerms, expectGradient, jitteredPoints } from '../support/energy-terms.js';

const classes = {
  radii: [1, 2, 0],
  depths: [0.04, 0.16, 0],
  radiusRule: 'cubic-mean',
  depthRule: 'hhg',
  overrides: [{ classes: [1, 1], distance: 3.5, depth: 0.3 }],
} as const;

/** One chain, whose two ends are reduced. */
const chain = (count: number): BufferedParameters => ({
  classes,
  classOf: Array.from({ length: count }, (_, atom) => (atom % 7 === 3 ? 2 : atom % 2)),
  bonds: Array.from({ length: count - 1 }, (_, atom) => [atom, atom + 1]).flat(),
  reductions: new Array(count).fill(0.9),
  scales: [0, 0.2, 0.5, 0.8],
  delta: 0.07,
  gamma: 0.12,
});

function plainEnergy({ classOf, scales }: BufferedParameters, positions: number[]): number {
  const last = classOf.length - 1;
  const site = (atom: number, axis: number) =>
    0.9 * positions[3 * atom + axis] + 0.1 * positions[3 * (atom === 0 ? 1 : atom === last ? last - 1 : atom) + axis];
  const { distances, depths } = combineClasses(classes);
  let energy = 0;
  for (let i = 0; i <= last; i++) {
    for (let j = 0; j < i; j++) {
      const pair = 3 * classOf[i] + classOf[j];
      const rho = Math.hypot(...[0, 1, 2].map((axis) => site(i, axis) - site(j, axis))) / distances[pair];
      energy += (scales[i - j - 1] ?? 1) * depths[pair] * (1.07 / (rho + 0.07)) ** 7 * (1.12 / (rho ** 7 + 0.12) - 2);
    }
  }
  return energy;
}

const evaluate = (count: number, threads: number) =>
  Workspace.use(threads, (workspace) =>
    evaluateTerms(workspace, [bufferedTerm(workspace, chain(count))], jitteredPoints(count, 3)),
  );

describe('buffered 14-7', () => {
  it.each([6, 21])('follows its formula for %i atoms', async (count) => {
    const { energies, gradient } = await evaluate(count, 1);
    expect(energies.vdw).toBeCloseTo(plainEnergy(chain(count), jitteredPoints(count, 3)), 10);
    expectGradient(gradient, jitteredPoints(count, 3), (moved) => plainEnergy(chain(count), moved));
  });

  it('gives the same bits on any number of threads', async () => {
    const [one, two] = [await evaluate(501, 1), await evaluate(501, 2)];
    expect(two).toEqual(one);
    expect(one.total).toBeCloseTo(plainEnergy(chain(501), jitteredPoints(501, 3)), 8);
    expectGradient(one.gradient, jitteredPoints(501, 3), (moved) => plainEnergy(chain(501), moved), { stride: 700 });
  });

  // Each rule worked out for radii 1 and 2 and depths 0.04 and 0.16.
  it.each([
    ['arithmetic', 'arithmetic', 3, 0.1],
    ['geometric', 'geometric', 2 * Math.SQRT2, 0.08],
    ['cubic-mean', 'harmonic', 3.6, 0.064],
    ['cubic-mean', 'hhg', 3.6, 0.0256 / 0.36],
    ['cubic-mean', 'w-h', 3.6, (0.16 * 8) / 65],
  ] as const)('combines by the %s and %s rules', (radiusRule, depthRule, distance, depth) => {
    const { distances, depths } = combineClasses({ ...classes, radiusRule, depthRule });
    expect([distances[1], depths[1]]).toEqual([expect.closeTo(distance, 12), expect.closeTo(depth, 12)]);
    expect([distances[4], depths[4]]).toEqual([3.5, 0.3]);
  });
});
