import { choiceOption, numberOption, type Settings, switchOption } from '../../../core/options.js';
import type { PoissonSettings } from '../pb/options.js';

/** The defaults are those of Chen, Baker and Wei 2010. */
export const flowOptions = {
  flowSteps: choiceOption({ help: 'how the surface is moved', choices: ['explicit', 'adi'], default: 'explicit' }),
  radiusScale: numberOption({ help: "factor on the atoms' radii", min: 0.5, max: 2, default: 1.1 }),
  flowTension: numberOption({
    help: 'surface tension against which the field pulls while the surface moves',
    ...{ unit: 'kcal/mol/Å²', min: 0.001, max: 10, default: 1 / 15 },
  }),
  pressureRatio: numberOption({ help: 'pressure over surface tension', unit: '1/Å', min: 0, max: 10, default: 0.2 }),
  densityRatio: numberOption({
    help: "the solvent's density over surface tension, for dispersion",
    min: 0,
    max: 100,
    // The paper prints 2, but derives it from 0.033 Å⁻³ and γ = 1/15, which give its inverse.
    default: 0.5,
  }),
  characteristic: switchOption('also return the map of S, which is 1 in the solute and 0 in the solvent'),
};

/** kcal/mol/Å², for the nonpolar energy. */
export const FINAL_TENSION = 0.0065;

/** The energy is a small difference of two solves that hold the charges' own energies. */
export const flowTolerance = ({ tolerance = 1e-6 }: FlowSettings): number => tolerance;

export type FlowSettings = PoissonSettings & Settings<typeof flowOptions>;
