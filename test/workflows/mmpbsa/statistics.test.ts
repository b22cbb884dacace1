import { describe, expect, test } from 'vitest';
import { Random } from '../../../src/dynamics/random.js';
import { BOLTZMANN } from '../../../src/molecule/units.js';
import { entropyWarnings, fluctuationEntropy } from '../../../src/workflows/mmpbsa/entropy.js';
import {
  checkQuasiHarmonicSize,
  QuasiHarmonic,
  quasiHarmonicWarnings,
} from '../../../src/workflows/mmpbsa/quasi-harmonic.js';
import { differenceOfIndependent, estimate, RunningEstimates } from '../../../src/workflows/mmpbsa/statistics.js';

/** Unit variance, and the correlation `memory` between neighbours. */
function autoregressive(count: number, memory: number, seed: number): Float64Array {
  const values = new Float64Array(count);
  new Random(seed).fillNormal(values);
  for (let n = 1; n < count; n++) values[n] = memory * values[n - 1] + Math.sqrt(1 - memory ** 2) * values[n];
  return values;
}

const trueError = (count: number, memory: number) =>
  Math.sqrt(((1 + memory) / (1 - memory) - (2 * memory * (1 - memory ** count)) / count / (1 - memory) ** 2) / count);

describe('estimates', () => {
  test('of one, two and five frames', () => {
    expect(estimate([3])).toEqual({ mean: 3, deviation: 0, error: 0, correlatedError: 0 });
    expect(estimate([1, 3])).toEqual({ mean: 2, deviation: 1, error: Math.sqrt(0.5), correlatedError: 1 });
    const [alternating, drifting] = [estimate([1, 5, 2, 4, 3]), estimate([1, 2, 3, 4, 5])];
    expect(alternating.correlatedError).toBeCloseTo(Math.sqrt(2.5 / 5), 12);
    expect(drifting.error).toBe(alternating.error);
    // Products at lags 0 and 1 are 10 and 4.
    expect(drifting.correlatedError).toBeCloseTo(Math.sqrt((10 + 2 * 4) / (4 * 3)), 12);
  });

  test('lose nothing beside a large mean', () => {
    const values = autoregressive(200, 0.5, 1);
    const shifted = estimate(values.map((value) => value + 1e8));
    expect(shifted.deviation).toBeCloseTo(estimate(values).deviation, 7);
    expect(shifted.correlatedError).toBeCloseTo(estimate(values).correlatedError, 6);
  });

  test.each([
    [1000, 0],
    [1000, 0.5],
    [1000, 0.9],
    [5000, 0.95],
  ])('of %i frames with memory %f have the error of the closed form', (count, memory) => {
    const errors = Array.from(
      { length: 40 },
      (_, seed) => estimate(autoregressive(count, memory, seed)).correlatedError,
    );
    expect(Math.abs(estimate(errors).mean / trueError(count, memory) - 1)).toBeLessThan(0.08);
  });

  test('of a table are those of its columns', () => {
    const columns = [autoregressive(2500, 0.8, 1), new Float64Array(2500).fill(0.1), autoregressive(2500, 0, 2)];
    const running = new RunningEstimates(3);
    for (let n = 0; n < 2500; n++) running.add(Float64Array.from(columns, (column) => column[n]));
    expect([0, 1, 2].map((index) => running.at(index))).toEqual(columns.map(estimate));
    expect(running.at(0).mean).toBeCloseTo(columns[0].reduce((sum, value) => sum + value) / 2500, 12);
    expect(running.at(1)).toEqual({ mean: 0.1, deviation: 0, error: 0, correlatedError: 0 });
  });

  test('of a wide table, which keeps few blocks, still allow for correlation', () => {
    const columns = Array.from({ length: 60 }, (_, seed) => autoregressive(100, 0.7, seed));
    const row = new Float64Array(2 ** 18);
    const running = new RunningEstimates(row.length);
    for (let n = 0; n < 100; n++) {
      row.set(columns.map((column) => column[n]));
      running.add(row);
    }
    const errors = columns.map((_, index) => running.at(index).correlatedError);
    expect(Math.abs(estimate(errors).mean / trueError(100, 0.7) - 1)).toBeLessThan(0.15);
  });

  test('of separate trajectories add their variances', () => {
    const spread = (mean: number, size: number) => ({
      mean,
      deviation: size,
      error: size / 4,
      correlatedError: size / 2,
    });
    expect(differenceOfIndependent(spread(10, 2), spread(3, 3), spread(2, 6))).toEqual(spread(5, 7));
  });
});

describe('entropies from fluctuations', () => {
  const BOTH = { interaction: true, c2: true, segment: 25, quasiHarmonic: false };
  const kT = BOLTZMANN * 300;

  test('of two levels have their closed forms', () => {
    const { interaction, c2 } = fluctuationEntropy([-51, -49], 300, BOTH);
    expect(interaction.value).toBeCloseTo(kT * Math.log(Math.cosh(1 / kT)), 12);
    expect(interaction.running).toEqual([0, expect.closeTo(kT * Math.log((1 + Math.exp(1 / kT)) / 2), 12)]);
    expect(interaction.segment).toMatchObject({ frames: 1, mean: interaction.running[1] });
    expect(c2.value).toBeCloseTo(1 / (2 * kT), 12);
  });

  test('agree for normal energies, where the bootstrap gives √(2/n) of the value', () => {
    const entropy = fluctuationEntropy(
      autoregressive(1000, 0, 3).map((value) => 0.3 * value),
      300,
      BOTH,
    );
    const { value, deviation, interval95 } = entropy.c2;
    expect(entropy.interaction.value / value).toBeCloseTo(1, 1);
    expect(deviation / value / Math.sqrt(2 / 1000)).toBeCloseTo(1, 0.7);
    expect((interval95[1] - interval95[0]) / deviation).toBeCloseTo(2 * 1.96, 0.5);
    expect(entropyWarnings(entropy)).toEqual([]);
  });

  test('do not overflow, and warn where they cannot converge', () => {
    const entropy = fluctuationEntropy([0, 2000], 300, BOTH);
    expect(entropy.interaction.value).toBeCloseTo(1000 - kT * Math.LN2, 9);
    expect(entropyWarnings(entropy)).toHaveLength(2);
    expect(entropyWarnings(fluctuationEntropy([0, 10], 300, BOTH))).toEqual([expect.stringMatching(/interaction/)]);
    expect(entropyWarnings(fluctuationEntropy([5], 300, BOTH))).toEqual([expect.stringMatching(/more frames/)]);
  });
});

describe('the quasi-harmonic entropy', () => {
  function entropyOf(masses: number[], frames: ArrayLike<number>[]) {
    const analysis = new QuasiHarmonic(Float64Array.from(masses));
    for (const frame of frames) analysis.add(Float64Array.from(frame));
    return analysis.entropy(298.15);
  }
  /** TS at 1 atm from a standard entropy in J/mol/K at 1 bar. */
  const fromTable = (entropy: number) => (298.15 * (entropy - 8.3145 * Math.log(1.01325))) / 4184;
  const halfTurn = BOLTZMANN * 298.15 * Math.LN2;

  test('of an atom, a rod and a bent molecule is that of argon, nitrogen and water (CODATA key values)', () => {
    expect(entropyOf([39.948], [[1, 2, 3]]).total).toBeCloseTo(fromTable(154.846), 2);
    expect(entropyOf([14.007, 14.007], [[0, 0, 0, 0.66, 0.88, 0]]).total - halfTurn).toBeCloseTo(
      fromTable(191.609),
      1.7,
    );
    const water = [0, 0, 0, 0.757, 0.586, 0, -0.757, 0.586, 0];
    expect(entropyOf([15.999, 1.008, 1.008], [water]).total - halfTurn).toBeCloseTo(fromTable(188.835), 1.3);
  });

  test("of a bond that swings is a quantum oscillator's", () => {
    const { vibrational } = entropyOf(
      [20, 20],
      [
        [0, 0, 0, 2.9, 0, 0],
        [5, 3.1, 0, 5, 0, 0],
      ],
    );
    // ω = √(kT/μσ²), in SI units.
    const thermal = 1.380649e-23 * 298.15;
    const quantum = (1.054571817e-34 * Math.sqrt(thermal / (10 * 1.66053907e-27 * 1e-22))) / thermal;
    const entropy = quantum / (Math.exp(quantum) - 1) - Math.log(1 - Math.exp(-quantum));
    expect(vibrational).toBeCloseTo(BOLTZMANN * 298.15 * entropy, 4);
  });

  test('ignores rigid motion, and is the same from the covariance of frames or of coordinates', () => {
    const masses = [12, 1, 16, 14, 0, 32];
    const shape = autoregressive(18, 0, 1);
    const frames = Array.from({ length: 10 }, (_, seed) =>
      autoregressive(18, 0, seed + 2).map((x, n) => 3 * shape[n] + 0.2 * x),
    );
    const { total, vibrational } = entropyOf(masses, frames);
    expect(vibrational).toBeGreaterThan(1);
    const turned = frames.map((frame, count) =>
      frame.map((_, n) => frame[n - (n % 3) + ((n + count) % 3)] * (count % 2 && n % 3 ? -1 : 1) + 100 * count),
    );
    expect(entropyOf(masses, turned).total).toBeCloseTo(total, 4);
    expect(entropyOf(masses, [...frames, ...turned]).total).toBeCloseTo(total, 4);
  });

  test('has limits, and warns of too few frames', () => {
    checkQuasiHarmonicSize(4000, 4000);
    checkQuasiHarmonicSize(100, 100_000);
    expect(() => checkQuasiHarmonicSize(4000, 4001)).toThrow(/at most 4000 frames/);
    expect(() => checkQuasiHarmonicSize(100_000, 400)).toThrow(/at most 333 frames/);
    expect([24, 25].map((frames) => quasiHarmonicWarnings(10, frames).length)).toEqual([1, 0]);
  });
});
