import { expect } from 'vitest';

/** KIRKWOOD_FIGURES=1 prints each gap. */
export function expectNear(value, expected, tolerance, what = '') {
  if (process.env.KIRKWOOD_FIGURES) console.log(what, (value - expected).toPrecision(2));
  expect(Math.abs(value - expected), `${what}: ${value} against ${expected}`).toBeLessThanOrEqual(tolerance);
}
