import { expect, test } from 'vitest';
import { readStructure } from '../../src/index.js';

test.each([
  ['1 2 3 1.5 # a sphere', undefined],
  ['1.0 2.0 3.0 1.5 1 CA_ALA_1', undefined],
  ['1 2 3 -1 1.5', -1],
  ['x,y,z,charge,radius\n1,2,3,-1,1.5', -1],
])('reads %j', (text, charge) => {
  const { positions, charges, radii } = readStructure(text);
  expect([...positions, charges?.[0], ...radii]).toEqual([1, 2, 3, charge, 1.5]);
});

test.each([
  ['1 2 3 1.5\n1 2 3 -1 1.5\n', /line 2: the line has 5 fields; expected 4/],
  ['1 2 3 -1.5\n', /line 1: the radius is negative/],
  ['1 2 3 1.5\n1 nan 3 1.5\n', /line 2: the y coordinate/],
  ['nan nan nan 1.5\n1 2 3 1.5\n', /line 1: the x coordinate/],
  ['1,0 2,0 3,0 1,5\n', /line 1: .*decimal point/],
])('refuses %j', (text, message) => {
  expect(() => readStructure(text)).toThrow(message);
});
