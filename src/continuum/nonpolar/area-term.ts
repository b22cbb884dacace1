import { numberOption } from '../../../core/options.js';
import { sumOf } from '../../../kernels/tasks.js';
import type { NonpolarModel } from '../../forcefield/presets.js';

export const nonpolarOptions = {
  surfaceTension: numberOption({
    help: "nonpolar energy of each Å² of accessible area (default: the force field's)",
    unit: 'kcal/mol/Å²',
    min: -1,
    max: 1,
  }),
  nonpolarOffset: numberOption({
    help: "constant in the nonpolar energy (default: the force field's)",
    unit: 'kcal/mol',
    min: -1000,
    max: 1000,
  }),
};

/** Each atom's part of γ·area + offset, in kcal/mol. The offset is shared by area. */
export function nonpolarEnergies(areas: Float64Array, { surfaceTension, offset }: NonpolarModel): Float64Array {
  const perArea = surfaceTension + offset / sumOf(areas);
  return areas.map((area) => perArea * area);
}
