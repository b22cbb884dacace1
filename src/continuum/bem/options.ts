import { choiceOption, numberOption, type Settings, switchOption } from '../../../core/options.js';
import type { StoppingRule } from '../../../solvers/conjugate-gradient.js';
import type { Solvent } from '../../molecule/solvent.js';
import type { BoundarySettings } from '../boundary.js';

export const bemOptions = {
  density: numberOption({
    help: 'vertices of the mesh in an Å² (default: 2, more for small solutes)',
    min: 0.1,
    max: 10_000,
  }),
  formulation: choiceOption({
    help: "of the boundary integral equations; Juffer's needs far fewer iterations",
    choices: ['juffer', 'direct'],
    default: 'juffer',
  }),
};

export const extrapolationOptions = {
  extrapolate: switchOption('solve at twice the density too, and extrapolate the energy'),
};

export type BemSettings = Solvent &
  BoundarySettings &
  Settings<typeof bemOptions> & {
    readonly tolerance?: number;
    readonly maxIterations?: number;
    /** Of the fast sum, in place of its default. */
    readonly separation?: number;
  };

export const bemStoppingRule = ({ tolerance = 1e-4, maxIterations = 500 }: Partial<StoppingRule>): StoppingRule => ({
  tolerance,
  maxIterations,
});
