import { numberOption, type Settings } from '../../../core/options.js';
import type { Solvent } from '../../molecule/solvent.js';
import type { BoundarySettings } from '../boundary.js';

export const gridOptions = {
  spacing: numberOption({ help: 'grid spacing (default: 0.5, finer for small solutes)', unit: 'Å', min: 0.01, max: 2 }),
  margin: numberOption({
    help: 'solvent between the solute and the edge of the grid (default: chosen)',
    unit: 'Å',
    min: 1,
    max: 1000,
  }),
  tolerance: numberOption({ help: 'relative residual at which the solver stops', default: 1e-4, min: 1e-8, max: 1e-2 }),
  maxIterations: numberOption({
    help: 'iterations after which the solver gives up',
    default: 200,
    min: 1,
    max: 100000,
    integer: true,
  }),
};

export type PoissonSettings = Solvent & BoundarySettings & Settings<typeof gridOptions>;
