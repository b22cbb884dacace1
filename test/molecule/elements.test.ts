import { expect, test } from 'vitest';
import { findElement } from '../../src/molecule/elements.js';
import { inferElement } from '../../src/molecule/infer-element.js';

test('symbols in any case give their place in the periodic table', () => {
  const numbers = ['H', 'D', 'c', 'ZN', 'se', 'Ir', 'U', 'Q'].map((symbol) => findElement(symbol)?.atomicNumber);
  expect(numbers).toEqual([1, 1, 6, 30, 34, 77, 92, undefined]);
  // IUPAC's standard atomic weight of sulfur.
  expect(findElement('S').mass).toBeCloseTo(32.06, 1);
});

test.each([
  ['CA', 'ALA', false, 'C'],
  ['CA', 'ALA', true, 'C'],
  ['CA', 'CA', true, 'Ca'],
  ['1HG1', 'VAL', false, 'H'],
  ['HG', 'SER', false, 'H'],
  ['HG', 'HG', true, 'Hg'],
  ['NA', 'HEM', false, 'N'],
  ['FE', 'HEM', false, 'Fe'],
  ['SE', 'MSE', false, 'Se'],
  ['CL1', 'LIG', false, 'Cl'],
  ['Na+', 'Na+', true, 'Na'],
  ['SOD', 'SOD', true, 'Na'],
  ['OW', 'SOL', true, 'O'],
  ['OH2', 'TIP3', true, 'O'],
  ['MW', 'SOL', false, ''],
  ['EPW', 'WAT', false, ''],
])('%s of %s (alone: %s) is "%s"', (name, residue, alone, element) => {
  expect(inferElement(name, residue, alone)).toBe(element);
});
