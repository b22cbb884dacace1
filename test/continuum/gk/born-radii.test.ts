import { afterAll, expect, it } from 'vitest';
import neckTable from '../../../data/gk-neck.json' with { type: 'json' };
import { length, pointAt, subtract } from '../../../grids/vector.js';
import { Workspace } from '../../../kernels/workspace.js';
import { BornRadii } from '../../../src/continuum/gk/born-radii.js';
import { KIRKWOOD_MODELS, kirkwoodParameters } from '../../../src/continuum/gk/parameters.js';
import { expectGradient } from '../../support/energy-terms.js';
import { randomChain } from '../../support/polarizable.js';

const workspace = await Workspace.open(1);
afterAll(() => workspace.release());

/** (3/4π) ∫ u⁻⁶ dV over a sphere beyond `start`, by the midpoint rule over shells that are even in u⁻³. */
function sphereIntegral(start: number, r: number, size: number): number {
  const first = Math.max(start, r - size) ** -3;
  const step = (first - (r + size) ** -3) / 5000;
  let sum = 0;
  for (let shell = 0; shell < 5000; shell++) {
    const u = 1 / Math.cbrt(first - (shell + 0.5) * step);
    sum += step * Math.min(1, (size * size - (r - u) * (r - u)) / (4 * r * u));
  }
  return step > 0 ? sum : 0;
}

function neckIntegral(start: number, r: number, radius: number): number {
  const hat = (value: number, node: number) => Math.max(0, 1 - Math.abs((value - 0.8) / 0.05 - node));
  const [height, origin] = [neckTable.heights, neckTable.origins].map((table) =>
    table.flatMap((row, i) => row.map((value, k) => value * hat(start, i) * hat(radius, k))).reduce((a, b) => a + b),
  );
  return height * (r - origin) ** 4 * Math.max(0, start + radius + 2.8 - r) ** 4;
}

/** Corrigan 2023, eqs. 11 to 18, in plain loops. */
function twinRadius(model, positions: number[], atom: number): number {
  const base = model.baseRadii[atom];
  const start = Math.max(base, model.descreeningRadii[atom]) + model.descreeningOffset;
  let integral = 0;
  for (const [other, radius] of model.descreeningRadii.entries()) {
    if (other === atom || model.overlapScales[other] === 0) continue;
    const r = length(subtract(pointAt(positions, atom), pointAt(positions, other)));
    integral += sphereIntegral(start, r, radius * model.overlapScales[other]);
    if (model.neck)
      integral += ((model.neckScales[atom] + model.neckScales[other]) / 2) * neckIntegral(start, r, radius);
  }
  const y = ((4 * Math.PI) / 3) * integral * base ** 3;
  const rescaled = (base ** -3 - 30 ** -3) * Math.tanh(0.9563 * y - 0.2578 * y ** 2 + 0.081 * y ** 3);
  return Math.max(30 ** -3, base ** -3 - (model.tanh ? rescaled : integral)) ** (-1 / 3);
}

function expectTwin(model, positions: number[]): Float64Array {
  const radii = workspace.array(Float64Array, model.baseRadii.length);
  const born = new BornRadii(workspace, model, radii);
  const weights = radii.map((_, atom) => Math.cos(atom));
  const energyAt = (moved: number[]) => {
    born.update(Float64Array.from(moved));
    return radii.reduce((sum, radius, atom) => sum + weights[atom] * radius, 0);
  };
  const gradient = workspace.array(Float64Array, positions.length);
  energyAt(positions);
  born.addGradient(weights, gradient);
  const result = radii.slice();
  for (const [atom, radius] of result.entries()) expect(radius / twinRadius(model, positions, atom)).toBeCloseTo(1, 5);
  expectGradient([...gradient], positions, energyAt, { stride: 2 });
  return result;
}

it.each([
  ['2023', KIRKWOOD_MODELS[2023]],
  ['2023 without necks', { ...KIRKWOOD_MODELS[2023], neck: false }],
  ['2023 without tanh', { ...KIRKWOOD_MODELS[2023], tanh: false }],
  ['Bondi', KIRKWOOD_MODELS.bondi],
])('gives the radii of the plain twin and their gradient: %s', (_, model) => {
  const { kirkwood, positions } = randomChain(21, {}, model);
  expectTwin(kirkwood, positions);
});

const pairOf = (small: number, large: number) => ({
  ...KIRKWOOD_MODELS[2021],
  baseRadii: Float64Array.of(small, small),
  descreeningRadii: Float64Array.of(small, large),
  overlapScales: Float64Array.of(1, 1),
  neckScales: Float64Array.of(0, 0),
});

it('gives an atom inside a sphere of radius R the exact radius (R² − r²)/R', () => {
  expect(expectTwin(pairOf(1, 4), [0, 0, 0, 0.6, 0.8, 0])[0]).toBeCloseTo(15 / 4, 12);
});

it('stops a radius at 30 Å', () => {
  expect(expectTwin(pairOf(10, 40), [0, 0, 0, 0.6, 0.8, 0])[0]).toBeCloseTo(30, 9);
});

it('derives the scales from elements and bonds', () => {
  // H–C–O with a second carbon on the first, and a zinc ion that has no fitted radius.
  const atoms = {
    elements: ['H', 'C', 'O', 'C', 'Zn'],
    bonds: Int32Array.of(0, 1, 1, 2, 1, 3),
    vanDerWaalsRadii: Float64Array.of(1.4, 1.9, 1.7, 1.9, 1.3),
    fittedRadii: Float64Array.of(1.5, 2, 0, 2, 0),
    neckFactors: Float64Array.of(0, 1, 0.5, 0, 0.1),
  };
  const current = kirkwoodParameters(atoms, KIRKWOOD_MODELS[2023]);
  expect([...current.baseRadii]).toEqual([1.5, 2, 1.52, 2, 1.3]);
  expect([...current.overlapScales]).toEqual([0, 0.695, 0.7965, 0.695, 0.72]);
  expect([...current.neckScales]).toEqual([0.75, 0.75, 0.5, 0, 1]);
  const bondi = kirkwoodParameters(atoms, KIRKWOOD_MODELS.bondi);
  expect([bondi.descreeningRadii[0], bondi.overlapScales[0]]).toEqual([1.03 * 1.2, 0.69]);
});
