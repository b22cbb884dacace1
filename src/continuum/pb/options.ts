import { choiceOption, numberOption, type Option, type Settings, switchOption } from '../../../core/options.js';
import type { StoppingRule } from '../../../solvers/conjugate-gradient.js';
import { ionicStrength, ionsOption } from '../../molecule/ions.js';
import { hasMembrane, type MembraneSettings, membraneOptions } from '../../molecule/membrane.js';
import type { Solvent } from '../../molecule/solvent.js';
import { type BoundarySettings, boundaryOffset } from '../boundary.js';

export const stoppingOptions = {
  tolerance: numberOption({
    help: 'relative residual at which the solver stops (default: 1e-4 for bem, and for multigrid on the linear equation in free water, else 1e-5)',
    min: 1e-8,
    max: 1e-2,
  }),
  maxIterations: numberOption({
    help: 'iterations after which the solver gives up (default: 200 for multigrid, 500 for bem, else 100000)',
    min: 1,
    max: 100000,
    integer: true,
  }),
};

export const gridOptions = {
  spacing: numberOption({ help: 'grid spacing (default: 0.5, finer for small solutes)', unit: 'Å', min: 0.01, max: 2 }),
  margin: numberOption({
    help: 'solvent between the solute and the edge of the grid (default: chosen)',
    unit: 'Å',
    min: 1,
    max: 1000,
  }),
  solver: choiceOption({
    help: 'for the linear equation, and within Newton’s method',
    choices: ['multigrid', 'miccg', 'cg', 'sor'],
    default: 'multigrid',
  }),
  ...stoppingOptions,
};

export const nonlinearOptions = {
  nonlinear: switchOption('solve the nonlinear Poisson-Boltzmann equation'),
  nonlinearSolver: choiceOption({
    help: 'for the nonlinear equation',
    choices: ['newton', 'cg', 'gauss-seidel', 'sor', 'adaptive-sor', 'damped-sor'],
    default: 'newton',
  }),
};

export type Ending = 'free' | 'conductor' | 'periodic';

const ENDING = '(?:free|conductor|periodic)';
const ENDINGS = new RegExp(`^${ENDING}(?:,${ENDING},${ENDING})?$`);

/** One value for all three axes, or one for each. */
const forAxes = <Value>(values: readonly Value[]) => [0, 1, 2].map((axis) => values[axis] ?? values[0]);

const sidesIn = (cell: string | number | readonly number[]) =>
  typeof cell === 'string' ? cell.split(',').map(Number) : [cell].flat();

const boundary: Option<string> = {
  kind: 'text',
  help: 'free, conductor or periodic: one for all axes, or three as in periodic,periodic,free',
  placeholder: 'KIND',
  default: 'free',
  expects: 'free, conductor or periodic, or three of them for x, y and z with commas between',
  accepts: (value) => typeof value === 'string' && ENDINGS.test(value),
};

const cell: Option<string | number | readonly number[] | undefined> = {
  kind: 'text',
  help: 'sides of the periodic or conducting box, one or three; a free axis ignores its side (default: solute and margin)',
  placeholder: 'Å[,Å,Å]',
  default: undefined,
  expects: 'one or three lengths from 1 to 10000 Å, with commas between',
  accepts(value) {
    const sides = typeof value === 'string' || typeof value === 'number' || Array.isArray(value) ? sidesIn(value) : [];
    return [1, 3].includes(sides.length) && sides.every((side) => typeof side === 'number' && side >= 1 && side <= 1e4);
  },
};

export const cellOptions = { boundary, cell };

export const ionOptions = { ions: ionsOption };

/** What only the Poisson-Boltzmann equation on a grid reads. */
export const poissonOptions = {
  ...gridOptions,
  ...nonlinearOptions,
  ...cellOptions,
  ...ionOptions,
  ...membraneOptions,
};

export type PoissonSettings = Solvent &
  BoundarySettings &
  MembraneSettings &
  Settings<typeof poissonOptions> & {
    /** Ends free space with graded layers even where a far field is known. */
    readonly graded?: boolean;
    /** With any but `mib` and `iim`, a cut edge takes the harmonic mean of its dielectrics. */
    readonly method?: string;
    readonly regulation?: boolean;
  };

export const immersedOptions = {
  regulation: switchOption(
    'for iim, leave the curvatures as they are where the surface is more concave than the probe',
    true,
  ),
};

export const isSecondOrder = ({ method }: { readonly method?: string }): boolean =>
  method === 'mib' || method === 'iim';

/** How far the surface may lie beyond the atoms' own spheres, in Å. A density ends at the probe's diameter. */
export const surfaceReach = (settings: PoissonSettings): number =>
  settings.method === 'iim' ? 2 * settings.probeRadius : boundaryOffset(settings);

export const endingsOf = ({ boundary }: PoissonSettings): Ending[] => forAxes(boundary.split(',') as Ending[]);

export const cellSidesOf = ({ cell }: PoissonSettings): number[] | undefined =>
  cell === undefined ? undefined : forAxes(sidesIn(cell));

export const isNonlinear = (settings: PoissonSettings): boolean => settings.nonlinear && ionicStrength(settings) > 0;

/** Whether Debye and Hückel's potential holds far from the solute. */
export const hasFarField = (settings: PoissonSettings): boolean =>
  endingsOf(settings).every((ending) => ending === 'free') &&
  !hasMembrane(settings) &&
  !isNonlinear(settings) &&
  !settings.graded;

/** Whether one run of multigrid will do, which needs only the packed operator and so a third of the memory. */
export const isOneSolve = (settings: PoissonSettings): boolean =>
  hasFarField(settings) && settings.solver === 'multigrid' && !isSecondOrder(settings);

/** Other solves are asked for small effects of ions, images or a membrane, so they go further. */
export function stoppingRuleOf(settings: PoissonSettings): StoppingRule {
  const isFast = settings.solver === 'multigrid' && settings.nonlinearSolver === 'newton';
  const { tolerance = isOneSolve(settings) ? 1e-4 : 1e-5, maxIterations = isFast ? 200 : 100_000 } = settings;
  return { tolerance, maxIterations };
}
