import type { Estimate } from './result.js';

/** A longer series is averaged in blocks of 2, 4, 8… frames before its correlation is measured. */
const MOST_BLOCKS = 1024;
/** Wide tables keep fewer blocks, down to this many, to stay within `BLOCK_VALUES` numbers. */
const FEWEST_BLOCKS = 32;
const BLOCK_VALUES = 2 ** 23;

/**
 * The variance of the mean of a stationary series, from its autocovariances up to the lag where the sum of a pair of
 * them stops being positive, and with those sums made to fall (Geyer 1992). Overwrites `series`.
 */
function varianceOfMean(series: Float64Array): number {
  const count = series.length;
  if (count < 4) return 0;
  const mean = series.reduce((sum, value) => sum + value, 0) / count;
  for (let n = 0; n < count; n++) series[n] -= mean;
  const products = (lag: number) => {
    let sum = 0;
    for (let n = lag; n < count; n++) sum += series[n] * series[n - lag];
    return sum;
  };
  let [sum, window, smallest] = [-products(0), 0, Number.POSITIVE_INFINITY];
  for (let lag = 1; 2 * lag < count; lag += 2) {
    smallest = Math.min(smallest, products(lag - 1) + products(lag));
    if (smallest <= 0) break;
    sum += 2 * smallest;
    window = lag;
  }
  // In place of n², this divisor undoes the bias from measuring deviations from the series' own mean.
  return Math.max(sum, 0) / ((count - window) * (count - window - 1));
}

/** Means and errors of many series at once, one row of values a frame, in memory that is bounded for each series. */
export class RunningEstimates {
  private count = 0;
  /** The first row. The others are kept as their differences from it, in which nothing large cancels. */
  private readonly origins: Float64Array;
  private readonly sums: Float64Array;
  private readonly squares: Float64Array;
  /** The sums of whole blocks of `blockLength` frames, and of the frames after them. */
  private blocks: Float32Array[] = [];
  private readonly openBlock: Float64Array;
  private blockLength = 1;
  private readonly mostBlocks: number;

  constructor(readonly width: number) {
    [this.origins, this.sums, this.squares, this.openBlock] = [0, 1, 2, 3].map(() => new Float64Array(width));
    this.mostBlocks = Math.min(Math.max(2 * Math.floor(BLOCK_VALUES / width / 2), FEWEST_BLOCKS), MOST_BLOCKS);
  }

  add(row: Float64Array): void {
    const { origins, sums, squares, openBlock, width } = this;
    if (row.length !== width) throw new RangeError(`a row of ${row.length} values was added to ${width} series`);
    if (this.count === 0) origins.set(row);
    if (this.blocks.length === this.mostBlocks) this.joinBlocks();
    for (let n = 0; n < width; n++) {
      const value = row[n] - origins[n];
      sums[n] += value;
      squares[n] += value * value;
      openBlock[n] += value;
    }
    this.count++;
    if (this.count % this.blockLength !== 0) return;
    this.blocks.push(new Float32Array(openBlock));
    openBlock.fill(0);
  }

  at(index: number): Estimate {
    const { count, blocks, blockLength } = this;
    const shift = this.sums[index] / count;
    const mean = this.origins[index] + shift;
    const variance = Math.max(this.squares[index] / count - shift * shift, 0);
    if (variance === 0) return { mean, deviation: 0, error: 0, correlatedError: 0 };
    const series = new Float64Array(blocks.length);
    for (let block = 0; block < blocks.length; block++) series[block] = blocks[block][index] / blockLength;
    const correlated = (varianceOfMean(series) * blocks.length * blockLength) / count;
    // The frames are worth no more than as many independent ones, and no less than one.
    const independent = variance / (count - 1);
    return {
      mean,
      deviation: Math.sqrt(variance),
      error: Math.sqrt(variance / count),
      correlatedError: Math.sqrt(Math.min(Math.max(correlated, independent), independent * count)),
    };
  }

  private joinBlocks(): void {
    const { blocks } = this;
    for (let block = 0; block < blocks.length; block += 2) {
      const [first, second] = [blocks[block], blocks[block + 1]];
      for (let n = 0; n < first.length; n++) first[n] += second[n];
    }
    this.blocks = blocks.filter((_, block) => block % 2 === 0);
    this.blockLength *= 2;
  }
}

/** The mean of a series of at least one value, in the order of time. */
export function estimate(values: ArrayLike<number>): Estimate {
  const running = new RunningEstimates(1);
  const row = new Float64Array(1);
  for (let n = 0; n < values.length; n++) running.add(row.fill(values[n]));
  return running.at(0);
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
