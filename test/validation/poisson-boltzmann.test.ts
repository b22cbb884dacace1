import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { readStructureFile, solvate } from '../../src/index-node.js';
import { saltOf } from '../support/analytic.js';
import { referencePath } from '../support/reference-data.js';
import { movedRigidly, relativeError, seededRandom } from '../support/spheres.js';

const readJson = (path) => JSON.parse(readFileSync(referencePath(`pb/${path}`), 'utf8'));
const structureOf = (file) => readStructureFile(referencePath(`pb/${file}`));
const references = readJson('references.json').cases;
const exact = Object.entries(readJson('exact-surface.json').cases);
const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
const percent = (value) => `${(100 * value).toFixed(3)}%`;

async function energyOf({ file, parameters: given }, changes = {}) {
  const { energy } = await solvate(await structureOf(file), {
    soluteDielectric: given.epsSolute,
    solventDielectric: given.epsSolvent,
    salt: given.saltMolar ?? saltOf(given.kappaPerAngstrom, given.epsSolvent),
    ionRadius: given.ionRadius,
    ...changes,
  });
  return energy;
}

describe('proteins on the exact surface', () => {
  const results = [];
  beforeAll(async () => {
    for (const [id, { value }] of exact) {
      const published = references.find((reference) => reference.id === id);
      const { polar, polarError } = await energyOf(published);
      results.push({ polar, published, error: relativeError(polar, value), estimate: polarError / -value });
    }
  });

  test('the mean error is at most 0.1%, and the worst 0.3%', () => {
    const errors = results.map(({ error }) => error);
    console.log(`${errors.length} proteins: mean ${percent(mean(errors))}, worst ${percent(Math.max(...errors))}`);
    expect(mean(errors)).toBeLessThanOrEqual(1e-3);
    expect(Math.max(...errors)).toBeLessThanOrEqual(3e-3);
  });

  test('all lie within 1% of the published values', () => {
    const worst = Math.max(...results.map(({ polar, published }) => relativeError(polar, published.value)));
    console.log(`published values: worst ${percent(worst)}`);
    expect(worst).toBeLessThan(0.01);
  });

  test('the estimate covers 9 errors in 10, and averages under 0.6%', () => {
    const covered = results.filter(({ error, estimate }) => estimate >= error).length;
    const estimate = mean(results.map((result) => result.estimate));
    console.log(`error estimate: covers ${covered} of ${results.length}, mean ${percent(estimate)}`);
    expect(covered / results.length).toBeGreaterThanOrEqual(0.9);
    expect(estimate).toBeLessThan(6e-3);
  });
});

test.each(references.filter(({ id }) => id.endsWith('-salt')))('$id lies within its uncertainty', async (reference) => {
  const gap = Math.abs((await energyOf(reference)).polar - reference.value);
  console.log(`${reference.id}: off by ${gap.toFixed(2)}, uncertainty ${reference.uncertainty}`);
  expect(gap).toBeLessThanOrEqual(reference.uncertainty);
});

test('the salt effect on DNA lies within its uncertainty', async () => {
  const reference = references.find(({ id }) => id === '1d30-dna-salt-linear');
  const effect = (await energyOf(reference)).polar - (await energyOf(reference, { salt: 0 })).polar;
  console.log(`${reference.id}: ${effect.toFixed(2)}`);
  expect(Math.abs(effect - reference.value)).toBeLessThanOrEqual(reference.uncertainty);
});

test.each([
  ['analytic/', 1, 3e-3],
  ['nicholls17/', 17, 0.02],
])('the cases of %s', async (folder, count, tolerance) => {
  const errors = [];
  for (const reference of references.filter(({ file }) => file?.startsWith(folder))) {
    errors.push(relativeError((await energyOf(reference)).polar, reference.value));
  }
  console.log(`${folder}: worst ${percent(Math.max(...errors))}`);
  expect(errors.length).toBe(count);
  expect(Math.max(...errors)).toBeLessThan(tolerance);
});

test.each(['1ajj', '1cbn', '1ptq', '1a63'])('ten rotations of %s scatter by under 0.1%', async (name) => {
  const protein = await structureOf(`proteins/${name}.pqr`);
  const random = seededRandom(1);
  const energies = [];
  while (energies.length < 10) {
    energies.push((await solvate({ ...protein, positions: movedRigidly(protein.positions, random) })).energy.polar);
  }
  const scatter = Math.hypot(...energies.map((energy) => energy / mean(energies) - 1)) / 3;
  console.log(`${name}: rotations scatter by ${percent(scatter)}`);
  expect(scatter).toBeLessThan(1e-3);
});

test('iterations do not grow with the grid or the protein, and threads change no bit', async () => {
  const [small, large] = await Promise.all(['proteins/1ajj.pqr', 'large/2zx6.pqr'].map(structureOf));
  const results = [];
  for (const spacing of [1, 0.5, 0.25, 0.125]) results.push(await solvate(small, { spacing, threads: 2 }));
  results.push(await solvate(large));
  const counts = results.map(({ convergence }) => convergence.iterations);
  console.log(results.map(({ grid }, index) => `${grid.shape.join('×')}: ${counts[index]} iterations`).join('; '));
  expect(Math.max(...counts)).toBeLessThanOrEqual(counts[1] + 2);
  expect((await solvate(small, { spacing: 0.5, threads: 1 })).energy).toEqual(results[1].energy);
});
