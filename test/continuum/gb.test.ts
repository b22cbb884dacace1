import '../../src/index-node.js';
import { describe, expect, it } from 'vitest';
import { resolveOptions } from '../../core/options.js';
import { sumOf } from '../../kernels/tasks.js';
import { Workspace } from '../../kernels/workspace.js';
import { type GbSettings, GbTerm } from '../../src/continuum/gb/gb-term.js';
import { GB_RADII, type GbModel } from '../../src/continuum/gb/options.js';
import { type GbParameters, gbParameters } from '../../src/continuum/gb/parameters.js';
import { solvateByGb } from '../../src/continuum/gb/solvation.js';
import { solventOptions } from '../../src/molecule/solvent.js';
import { COULOMB } from '../../src/molecule/units.js';
import { evaluateTerms, expectGradient, jitteredPoints, relativeError } from '../support/energy-terms.js';

const MODELS = Object.keys(GB_RADII) as GbModel[];
const water: GbSettings = { ...resolveOptions(solventOptions, {}), precision: 'double' };
const brine: GbSettings = { ...water, soluteDielectric: 2, solventDielectric: 78.5, salt: 0.2 };
/** Amber's κ = 0.73 √(0.10806 · salt) for a dielectric of 78.5 at 298.15 K. */
const KAPPA = 0.73 * Math.sqrt(0.10806 * 0.2);
const workspace = await Workspace.open(1);

function cluster(count: number, spacing = 2.6) {
  const cycle = <Value>(values: Value[]) => Array.from({ length: count }, (_, atom) => values[atom % values.length]);
  return {
    positions: Float64Array.from(jitteredPoints(count, spacing)),
    charges: Float64Array.from(cycle([0.4, -0.7, 0.1, 0.5, -0.2, -0.3, 0.25])),
    radii: Float64Array.from(cycle([1.2, 1.7, 1.55, 1.5, 1.17, 1.8])),
    elements: cycle(['H', 'C', 'N', 'O', 'H', 'S']),
  };
}

const spheres = (radii: number[], positions: number[]) => ({
  positions: Float64Array.from(positions),
  charges: Float64Array.from(radii, () => 1),
  radii: Float64Array.from(radii),
  elements: radii.map(() => 'C'),
});

/** Hawkins, Cramer and Truhlar's closed form. */
function sphereIntegral(r: number, start: number, s: number): number {
  const [lower, upper] = [Math.max(start, Math.abs(r - s)), r + s];
  if (upper <= start) return 0;
  const shells = 1 / lower - 1 / upper + ((r - (s * s) / r) * (upper ** -2 - lower ** -2)) / 4;
  return shells / 2 + Math.log(lower / upper) / (4 * r) + (s - r > start ? 1 / start - 1 / lower : 0);
}

/** Each atom's polar and nonpolar energy in `brine`. */
function plainShares({ charges, radii, offset, screens, rescalings, necks }: GbParameters, at: ArrayLike<number>) {
  const atoms = Array.from(charges, (_, atom) => atom);
  const distance = (i: number, j: number) =>
    Math.hypot(at[3 * i] - at[3 * j], at[3 * i + 1] - at[3 * j + 1], at[3 * i + 2] - at[3 * j + 2]);
  const neck = (i: number, j: number) => {
    if (!necks || distance(i, j) > radii[i] + radii[j] + 6.8) return 0;
    const pair = necks.classOf[i] * Math.sqrt(necks.peaks.length) + necks.classOf[j];
    const d = distance(i, j) - necks.peaks[pair];
    return necks.heights[pair] / (1 + d ** 2 + 0.3 * d ** 6);
  };
  const born = atoms.map((i) => {
    const start = radii[i] - offset;
    const part = (j: number) => sphereIntegral(distance(i, j), start, screens[j] * (radii[j] - offset)) + neck(i, j);
    const psi = start * sumOf(atoms.filter((j) => j !== i).map(part));
    if (!rescalings) return start / (1 - psi);
    const [alpha, beta, gamma] = rescalings[i];
    return 1 / (1 / start - Math.tanh(alpha * psi - beta * psi ** 2 + gamma * psi ** 3) / radii[i]);
  });
  const pair = (i: number, j: number) => {
    const f = Math.sqrt(
      distance(i, j) ** 2 + born[i] * born[j] * Math.exp(-(distance(i, j) ** 2) / (4 * born[i] * born[j])),
    );
    return (COULOMB * charges[i] * charges[j] * (Math.exp(-KAPPA * f) / 78.5 - 1 / 2)) / (2 * f);
  };
  return {
    polar: atoms.map((i) => sumOf(atoms.map((j) => pair(i, j)))),
    nonpolar: atoms.map((i) => 4 * Math.PI * 0.0054 * (radii[i] + 1.4) ** 2 * (radii[i] / born[i]) ** 6),
  };
}

describe.each(MODELS)('generalized Born, %s', (gbModel) => {
  it('follows its formulas atom by atom, with salt', async () => {
    const solute = cluster(67);
    const expected = plainShares(await gbParameters(solute, gbModel), solute.positions);
    const { polar, nonpolar, perAtom } = await solvateByGb(workspace, solute, { ...brine, gbModel });
    // Amber's constant in κ has five digits.
    expect(relativeError(perAtom.polar, expected.polar)).toBeLessThan(1e-6);
    expect(relativeError(perAtom.nonpolar, expected.nonpolar)).toBeLessThan(1e-10);
    expect([sumOf(perAtom.polar), sumOf(perAtom.nonpolar)]).toEqual([
      expect.closeTo(polar, 9),
      expect.closeTo(nonpolar, 9),
    ]);
  });

  it.each([water, brine])('has forces that match central differences ($salt M salt)', async (settings) => {
    const solute = cluster(67);
    const term = new GbTerm(workspace, await gbParameters(solute, gbModel), settings);
    const at = (positions: ArrayLike<number>) => evaluateTerms(workspace, [term], positions);
    expectGradient(at(solute.positions).gradient, [...solute.positions], (moved) => at(moved).total, { stride: 2 });
  });

  it('keeps five digits in single precision, far from the origin, and the same bits on two threads', async () => {
    const solute = cluster(450);
    const parameters = await gbParameters(solute, gbModel);
    const positions = solute.positions.map((value) => value + 9000);
    const run = (threads: number, precision: GbSettings['precision']) =>
      Workspace.use(threads, (own) =>
        evaluateTerms(own, [new GbTerm(own, parameters, { ...brine, precision })], positions),
      );
    const [single, double] = [await run(1, 'single'), await run(1, 'double')];
    expect(Math.abs(single.total / double.total - 1)).toBeLessThan(1e-5);
    expect(relativeError(single.gradient, double.gradient)).toBeLessThan(1e-5);
    expect([await run(2, 'single'), await run(2, 'double')]).toEqual([single, double]);
  });
});

describe('generalized Born', () => {
  const solve = (solute, gbModel: GbModel, settings = water) =>
    solvateByGb(workspace, solute, { ...settings, gbModel });

  it("gives a lone ion Born's energy at its offset radius, and nothing at equal dielectrics", async () => {
    const ion = await solve(spheres([2], [1, 2, 3]), 'obc2');
    expect(ion.polar).toBeCloseTo((COULOMB * (1 / 78.3 - 1)) / (2 * 1.91), 10);
    expect((await solve(cluster(9), 'obc2', { ...water, soluteDielectric: 78.3 })).polar).toBeCloseTo(0, 12);
  });

  it.each([0, 0.3])('descreens an atom that lies inside another, %f Å from its centre', async (shift) => {
    const { bornRadii, gradient } = await solve(spheres([0.5, 3], [0, 0, 0, shift, 0, 0]), 'hct');
    // The integral of r⁻⁴ outside a sphere of radius s, from a point at d: 1/B = s/(2(s² − d²)) + artanh(d/s)/(2d).
    const [s, d] = [0.72 * 2.91, Math.max(shift, 1e-6)];
    expect(1 / bornRadii[0]).toBeCloseTo(s / (2 * (s * s - d * d)) + Math.atanh(d / s) / (2 * d), 6);
    expect(gradient.every(Number.isFinite)).toBe(true);
  });

  it('gives 30 Å to atoms that HCT descreens by more than all of space', async () => {
    const { bornRadii } = await solve(cluster(64, 0.8), 'hct');
    expect(bornRadii).toContain(30);
    expect(Math.min(...bornRadii)).toBeGreaterThan(0);
  });

  it('gives the same result after an energy without forces, shares, and a geometry that is not a number', async () => {
    const solute = cluster(450);
    const term = new GbTerm(workspace, await gbParameters(solute, 'gbn2'), brine);
    const first = evaluateTerms(workspace, [term], solute.positions);
    const positions = workspace.array(Float64Array, solute.positions);
    term.evaluate(positions, null);
    term.shares(positions);
    expect(evaluateTerms(workspace, [term], solute.positions.with(5, Number.NaN)).total).toBeNaN();
    expect(evaluateTerms(workspace, [term], solute.positions)).toEqual(first);
  });

  it('refuses what it cannot compute', async () => {
    const pair = (radius: number) => spheres([1.5, radius], [0, 0, 0, 2, 0, 0]);
    await expect(solve(pair(0), 'obc2')).rejects.toThrow(/index 1 has the radius 0 Å.*above 0.09.*--radii mbondi2/);
    await expect(solve(pair(2.3), 'gbn')).rejects.toThrow(/from 1 to 2 Å/);
    await expect(solve({ ...pair(1), elements: undefined }, 'hct')).rejects.toThrow(/element of each atom/);
    await expect(solve(pair(1), 'hct', { ...brine, ionRadius: 1 })).rejects.toThrow(/--ion-radius/);
    await expect(solve(spheres(new Array(100_001).fill(1), []), 'hct')).rejects.toThrow(/limit is 100000/);
  });
});
