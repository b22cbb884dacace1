import type { Estimate } from './result.js';

export function estimate(values: ArrayLike<number>): Estimate {
  const all = Array.from(values);
  const mean = all.reduce((sum, value) => sum + value, 0) / all.length;
  const deviation = Math.sqrt(all.reduce((sum, value) => sum + (value - mean) ** 2, 0) / all.length);
  const error = deviation / Math.sqrt(all.length);
  return { mean, deviation, error, correlatedError: error };
}

/** Complex − receptor − ligand from separate trajectories, whose variances add. */
export function differenceOfIndependent(complex: Estimate, receptor: Estimate, ligand: Estimate): Estimate {
  const combined = (key: keyof Estimate) => Math.hypot(complex[key], receptor[key], ligand[key]);
  return {
    mean: complex.mean - receptor.mean - ligand.mean,
    deviation: combined('deviation'),
    error: combined('error'),
    correlatedError: combined('correlatedError'),
  };
}

export class RunningEstimates {
  private readonly rows: Float64Array[] = [];

  constructor(readonly width: number) {}

  add(row: Float64Array): void {
    this.rows.push(row.slice());
  }

  at(index: number): Estimate {
    return estimate(this.rows.map((row) => row[index]));
  }
}
