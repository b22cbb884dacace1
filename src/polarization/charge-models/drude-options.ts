import { choiceOption, numberOption, type Options } from '../../../core/options.js';

/** Without fixed defaults, so that they can be refused for other models. */
export const drudeOptions = {
  drude: choiceOption({
    help: 'move Drude oscillators in a cold bath, or relax them at each step (default: cold)',
    choices: ['cold', 'relaxed'],
  }),
  drudeMass: numberOption({
    help: 'of a cold oscillator (default: 0.4, or 0.8 for a step above 1 fs)',
    unit: 'Da',
    min: 0.01,
    max: 10,
  }),
  drudeTemperature: numberOption({ help: 'of the cold bath (default: 1)', unit: 'K', min: 0.01, max: 1000 }),
};

export type DrudeMotion = Options<typeof drudeOptions>;

export function drudeMotionOf(
  { drude = 'cold', drudeMass, drudeTemperature = 1 }: DrudeMotion,
  timeStep: number,
): DrudeMotion {
  return drude === 'cold'
    ? { drude, drudeMass: drudeMass ?? (timeStep > 0.001 ? 0.8 : 0.4), drudeTemperature }
    : { drude };
}
