import { buildExcludedSurface, type ExcludedSurface } from '../../../surfaces/excluded-surface.js';
import { exposedAreas, type Spheres } from '../../../surfaces/sphere-union.js';
import { nonpolarEnergies } from '../../continuum/nonpolar/area-term.js';
import type { NonpolarModel } from '../../forcefield/presets.js';
import type { ResolvedSolute } from '../solute-input.js';
import type { Job } from './outcome.js';

/** Each atom's accessible area. `boundary` is the dielectric boundary, if one was built. */
export function accessibleAreas(
  { workspace, settings }: Job,
  spheres: Spheres,
  boundary?: ExcludedSurface,
): Float64Array {
  const { union } =
    boundary && settings.surface === 'excluded' ? boundary : buildExcludedSurface(workspace, spheres, settings);
  return exposedAreas(workspace, union, spheres.radii.length);
}

/** The area term with the constants that the user gave, or else the preset's. */
export function areaTerm({ settings }: Job, area: Float64Array, preset: NonpolarModel) {
  const { surfaceTension = preset.surfaceTension, nonpolarOffset = preset.offset } = settings;
  return {
    nonpolar: nonpolarEnergies(area, { surfaceTension, offset: nonpolarOffset }),
    constants: { surfaceTension, nonpolarOffset },
  };
}

/** Where the forces are wanted, an array in the arena to add the energy's gradient to. */
export const gradientFor = (
  { workspace, settings }: Job,
  { positions }: Pick<Spheres, 'positions'>,
): Float64Array | null => (settings.forces ? workspace.array(Float64Array, positions.length) : null);

/** The nonpolar part of a solute of fixed charges. It completes `gradient`, which holds that of the polar part. */
export async function completeWithArea(
  job: Job,
  { solute, nonpolar: preset }: ResolvedSolute,
  gradient: Float64Array | null,
  boundary?: ExcludedSurface,
) {
  const area = accessibleAreas(job, solute, boundary);
  const { nonpolar, constants } = areaTerm(job, area, preset);
  if (gradient) {
    const { accessibleTerm } = await import('../../continuum/nonpolar/accessible-term.js');
    const model = { surfaceTension: constants.surfaceTension, offset: 0 };
    accessibleTerm(job.workspace, solute.radii, job.settings.probeRadius, model).evaluate(solute.positions, gradient);
  }
  return { columns: { nonpolar, area }, constants, forces: gradient?.map((slope) => -slope) };
}
