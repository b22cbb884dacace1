import { Random } from '../../dynamics/random.js';
import { BOLTZMANN } from '../../molecule/units.js';
import type { FluctuationEntropy } from './result.js';
import type { EntropySettings } from './settings.js';
import { estimate } from './statistics.js';

const RESAMPLES = 2000;

/** σ beyond which each estimate fails to converge in a run of any usual length, kcal/mol (Ekberg and Ryde 2021). */
const INTERACTION_LIMIT = 3.6;
const C2_LIMIT = 6;

/** kT ln⟨exp(x/kT)⟩ over the first 1, 2, … of `deviations`, summed around the largest so that nothing overflows. */
function runningExponentialMean(deviations: readonly number[], kT: number): number[] {
  let [largest, sum] = [Number.NEGATIVE_INFINITY, 0];
  return deviations.map((deviation, index) => {
    const next = Math.max(largest, deviation);
    sum = sum * Math.exp((largest - next) / kT) + Math.exp((deviation - next) / kT);
    largest = next;
    return largest + kT * Math.log(sum / (index + 1));
  });
}

/** Duan, Liu and Zhang 2016. `deviations` are from the mean of all frames. */
function interactionEntropy(deviations: readonly number[], kT: number, percent: number) {
  let sum = 0;
  const fromRunningMean = deviations.map((deviation, index) => {
    sum += deviation;
    return deviation - sum / (index + 1);
  });
  const running = runningExponentialMean(fromRunningMean, kT);
  const frames = Math.max(Math.ceil((running.length * percent) / 100), 1);
  return {
    value: runningExponentialMean(deviations, kT)[deviations.length - 1],
    running,
    segment: { ...estimate(running.slice(-frames)), frames },
  };
}

/** The second cumulant, σ²/2kT, with the spread of its values over resampled frames. */
function cumulantEntropy(deviations: readonly number[], kT: number) {
  const count = deviations.length;
  const entropyOf = (pick: (index: number) => number) => {
    let [sum, squares] = [0, 0];
    for (let index = 0; index < count; index++) {
      const deviation = deviations[pick(index)];
      sum += deviation;
      squares += deviation * deviation;
    }
    return Math.max(squares / count - (sum / count) ** 2, 0) / (2 * kT);
  };
  const random = new Random(1);
  const draw = () => Math.floor(((random.next() >>> 0) / 2 ** 32) * count);
  const resampled = Float64Array.from({ length: RESAMPLES }, () => entropyOf(draw));
  const { deviation } = estimate(resampled);
  resampled.sort();
  const tail = 0.025 * RESAMPLES;
  const interval95 = [resampled[tail], resampled[RESAMPLES - 1 - tail]] as const;
  return { value: entropyOf((index) => index), deviation, interval95 };
}

/** −TΔS from the gas-phase binding energy of each frame, in kcal/mol. */
export function fluctuationEntropy(
  gasEnergies: ArrayLike<number>,
  temperature: number,
  settings: EntropySettings,
): FluctuationEntropy {
  const kT = BOLTZMANN * temperature;
  const { mean, deviation } = estimate(gasEnergies);
  const deviations = Array.from(gasEnergies, (energy) => energy - mean);
  return {
    energyDeviation: deviation,
    ...(settings.interaction && { interaction: interactionEntropy(deviations, kT, settings.segment) }),
    ...(settings.c2 && { c2: cumulantEntropy(deviations, kT) }),
  };
}

export function entropyWarnings({ energyDeviation, interaction, c2 }: FluctuationEntropy): string[] {
  const cause = `the gas-phase binding energy varies by σ = ${energyDeviation.toFixed(1)} kcal/mol`;
  const tooWide = (name: string, limit: number) =>
    energyDeviation > limit ? [`the ${name} entropy is not reliable: ${cause}, and the limit is ${limit}`] : [];
  return [
    ...(interaction ? tooWide('interaction', INTERACTION_LIMIT) : []),
    ...(c2 ? tooWide('C2', C2_LIMIT) : []),
    ...((interaction || c2) && energyDeviation === 0
      ? ['the entropy is 0 because the energy does not vary; give more frames']
      : []),
  ];
}
