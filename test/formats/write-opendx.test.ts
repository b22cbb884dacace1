import fc from 'fast-check';
import { expect, test } from 'vitest';
import { writeOpenDx } from '../../src/index.js';

const textOf = (field) => Buffer.concat([...writeOpenDx(field, 'two\nlines')]).toString();
const valuesOf = (text) => text.split('data follows\n')[1].split('\nattribute')[0].split(/\s/).map(Number);

test('the header gives the grid, and z runs fastest, three values to a line', () => {
  const text = textOf({
    shape: [2, 1, 2],
    origin: [1, -2, 3],
    spacing: 0.5,
    values: Float32Array.of(0, 1, -2.5, 3e-5),
  });
  expect(text).toMatch(
    /^# two lines\nobject 1 class gridpositions counts 2 1 2\norigin 1\.0+ -2\.0+ 3\.0+\ndelta 0\.50+ 0\.0+ 0\.0+\n/,
  );
  expect(text).toContain('items 4 data follows\n0.000000e+00 -2.500000e+00 1.000000e+00\n3.000000e-05\nattribute');
});

test('any single-precision value keeps seven digits', () => {
  const numbers = fc.oneof(fc.float({ noNaN: true, noDefaultInfinity: true }), fc.constantFrom(9.9999999, 1000, 0.001));
  fc.assert(
    fc.property(numbers, (number) => {
      const values = Float32Array.of(number);
      const [read] = valuesOf(textOf({ shape: [1, 1, 1], origin: [0, 0, 0], spacing: 1, values }));
      expect(Math.abs(read - values[0])).toBeLessThanOrEqual(5.1e-7 * Math.abs(values[0]));
    }),
    { seed: 1, numRuns: 2000 },
  );
});
