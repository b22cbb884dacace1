import { BOLTZMANN } from '../../molecule/units.js';
import type { System, SystemInput } from '../system.js';
import { isPoisson } from '../system-options.js';
import type { MdSettings, RunSummary } from './summary.js';

/** The share of the temperature by which a run may be off without a warning. */
const LARGEST_HEATING = 0.1;

/** Tinker's keywords that shape a run but not the energy, each with the flag that takes its place. */
const RUN_KEYWORDS = new Map([
  ['rattle', '--constraints'],
  ['freeze', '--constraints'],
  ['rattle-distance', '--restrain-distance'],
  ['heavy-hydrogen', '--hydrogen-mass'],
  ['integrator', '--integrator'],
  ['thermostat', '--integrator'],
  ['friction', '--friction'],
  ['barostat', '--pressure'],
  ['respa-inner', '--inner-steps'],
  ['randomseed', '--seed'],
  ['polar-predict', '--predictor'],
]);

function ignoredKeywords(input: SystemInput): string[] {
  const keys = 'keywordFiles' in input ? input.keywordFiles.filter(({ kind }) => kind === 'key') : [];
  return keys
    .flatMap(({ lines }) => lines)
    .filter(({ keyword }) => RUN_KEYWORDS.has(keyword))
    .map(({ file, line, keyword }) => `${file}, line ${line}: ignored ${keyword}; see ${RUN_KEYWORDS.get(keyword)}`);
}

/** What is known before the first step. */
export function warningsBefore(
  input: SystemInput,
  { molecule }: System,
  { method, gbModel, integrator, summation }: MdSettings,
  given: { readonly start?: object; readonly seed?: number },
): string[] {
  const warnings = ignoredKeywords(input);
  if (integrator !== 'verlet') return warnings;
  if (method === 'gb' && gbModel === 'gbn2' && molecule.atoms.elements.includes('S')) {
    warnings.push("GBn2's energy jumps near sulfur, and the total energy with it; --gb-model obc2 is smooth");
  }
  if (isPoisson(method)) {
    warnings.push(
      `--method ${method} does not conserve energy: its forces are the exact model's, to within the ${method === 'bem' ? 'mesh' : 'grid'}'s error`,
    );
  }
  if (summation === 'fast') {
    warnings.push(
      "the fast sum's energy jumps where an atom changes its cell, and the total energy with it; " +
        'a higher --summation-order makes the jumps smaller, and --summation direct is smooth',
    );
  }
  if (given.start && given.seed !== undefined) {
    warnings.push('--seed has no effect: Verlet keeps the velocities of --start, so every seed gives the same run');
  }
  return warnings;
}

function isTooHot({ mean, degreesOfFreedom, time }: RunSummary, { temperature, friction }: MdSettings): boolean {
  // One sample spreads by T √(2/f), and the bath gives a new one about every 2/γ.
  const spread = Math.sqrt(2 / (degreesOfFreedom * Math.max(1, (friction * time) / 2)));
  return mean.temperature > temperature * (1 + LARGEST_HEATING + 4 * spread);
}

/** Signs of a step that is too long, in a run that did not blow up. */
export function warningsAfter(summary: RunSummary, settings: MdSettings): string[] {
  const { mean, energy, degreesOfFreedom } = summary;
  if (settings.integrator === 'langevin') {
    const heat = `the mean temperature is ${mean.temperature.toFixed(0)} K, not ${settings.temperature} K`;
    return isTooHot(summary, settings) ? [`${heat}: the start was hot or strained, or --time-step is too long`] : [];
  }
  const limit = LARGEST_HEATING * Math.max(degreesOfFreedom, 1) * BOLTZMANN * settings.temperature;
  const change = `the total energy changed by ${energy.change.toPrecision(3)} kcal/mol`;
  return Math.abs(energy.change) > limit ? [`${change}; a shorter --time-step conserves it better`] : [];
}
