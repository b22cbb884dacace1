import type { Mmpbsa } from '../result.js';

/** The report for a terminal. */
export function describeMmpbsa(result: Mmpbsa): string {
  const lines = Object.entries(result.summary.delta ?? {}).map(([name, { mean }]) => `${name} ${mean.toFixed(2)}\n`);
  return lines.join('');
}
