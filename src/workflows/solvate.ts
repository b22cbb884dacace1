import {
  choiceOption,
  type Options,
  refuseUnknownOptions,
  resolveOptions,
  type Settings,
  switchOption,
} from '../../core/options.js';
import { type Control, Monitor } from '../../core/progress.js';
import type { Field, Grid } from '../../grids/grid.js';
import { sumOf } from '../../kernels/tasks.js';
import { threadOptions, Workspace } from '../../kernels/workspace.js';
import type { Convergence } from '../../solvers/conjugate-gradient.js';
import { buildExcludedSurface } from '../../surfaces/excluded-surface.js';
import { exposedAreas } from '../../surfaces/sphere-union.js';
import { boundaryOptions } from '../continuum/boundary.js';
import { nonpolarEnergies, nonpolarOptions } from '../continuum/nonpolar/area-term.js';
import { gridOptions } from '../continuum/pb/options.js';
import { solvateOnGrid } from '../continuum/pb/solvation.js';
import { solventOptions } from '../molecule/solvent.js';
import type { Prepared, PrepareOptions, PrepareSettings } from './prepare.js';
import { PREPARATION_KEYS, resolveSolute, type SoluteInput } from './solute-input.js';

export const methodOptions = {
  method: choiceOption({ help: 'fd is Poisson-Boltzmann by finite differences', choices: ['fd'], default: 'fd' }),
};

export const solvateOptions = {
  ...methodOptions,
  ...solventOptions,
  ...boundaryOptions,
  ...gridOptions,
  ...nonpolarOptions,
  ...threadOptions,
  potential: switchOption('also compute a map of the potential'),
};

export type SolvateOptions = Options<typeof solvateOptions> & PrepareOptions & Control;

export const UNITS = {
  energy: 'kcal/mol',
  length: 'Å',
  charge: 'e',
  salt: 'mol/L',
  temperature: 'K',
  potential: 'kT/e',
} as const;

export interface Solvation {
  readonly atoms: number;
  readonly netCharge: number;
  readonly energy: {
    /** In solvent, minus in a uniform medium of the solute's dielectric. */
    readonly polar: number;
    /** An estimate of the discretization error of `polar`. */
    readonly polarError: number;
    readonly nonpolar: number;
    readonly total: number;
  };
  /** The solvent-accessible area, in Å². */
  readonly area: number;
  /** Each column sums to its total. */
  readonly perAtom: { readonly polar: Float64Array; readonly nonpolar: Float64Array; readonly area: Float64Array };
  /** Present where the method has a grid. */
  readonly grid?: Grid;
  /** Present where the method iterates. */
  readonly convergence?: Convergence;
  /** Present on request, in kT/e. */
  readonly potential?: Field;
  /** Present unless the input was bare arrays. The columns of `perAtom` follow its molecule. */
  readonly prepared?: Prepared;
  /** What was used, with defaults and choices filled in. */
  readonly settings: Settings<typeof solvateOptions> & Partial<PrepareSettings>;
  readonly units: typeof UNITS;
  /** Wall time of each phase. */
  readonly seconds: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

/** The solvation energy of a molecule. */
export async function solvate(input: SoluteInput, options: SolvateOptions = {}): Promise<Solvation> {
  refuseUnknownOptions(solvateOptions, options, [...PREPARATION_KEYS, 'signal', 'onProgress']);
  const settings = resolveOptions(solvateOptions, options);
  const monitor = new Monitor(options);
  // The workspace opens first, so that its threads start while the structure is prepared.
  return Workspace.use(settings.threads, async (workspace) => {
    await monitor.step('prepare', 0);
    const { solute, prepared, nonpolar: preset } = await resolveSolute(input, options);
    const { surface, grid, margin, convergence, potential, ...polar } = await solvateOnGrid(
      workspace,
      solute,
      settings,
      monitor,
    );

    const { union } = settings.surface === 'excluded' ? surface : buildExcludedSurface(workspace, solute, settings);
    const areas = exposedAreas(workspace, union, solute.radii.length);
    const { surfaceTension = preset.surfaceTension, nonpolarOffset = preset.offset } = settings;
    const nonpolarParts = nonpolarEnergies(areas, { surfaceTension, offset: nonpolarOffset });
    const nonpolar = sumOf(nonpolarParts);
    const chosen = { spacing: grid.spacing, margin, surfaceTension, nonpolarOffset, threads: workspace.threads };
    monitor.finish();
    return {
      atoms: solute.charges.length,
      netCharge: Math.round(1e6 * sumOf(solute.charges)) / 1e6 + 0,
      energy: { polar: polar.energy, polarError: polar.error, nonpolar, total: polar.energy + nonpolar },
      area: sumOf(areas),
      perAtom: { polar: polar.atomEnergies, nonpolar: nonpolarParts, area: areas },
      ...{ grid, convergence, potential, prepared },
      settings: { ...settings, ...chosen, ...prepared?.settings },
      units: UNITS,
      seconds: monitor.seconds,
      warnings: [...(prepared?.warnings ?? []), ...polar.warnings],
    };
  });
}
