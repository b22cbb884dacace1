import { buildExcludedSurface, type ExcludedSurface } from '../../../surfaces/excluded-surface.js';
import { addAreaGradient, exposedAreas, type Spheres } from '../../../surfaces/sphere-union.js';
import { nonpolarEnergies } from '../../continuum/nonpolar/area-term.js';
import type { NonpolarModel } from '../../forcefield/presets.js';
import type { ResolvedSolute } from '../solute-input.js';
import type { Job } from './outcome.js';

/** `boundary` is the dielectric boundary, if one was built. */
const accessibleUnion = ({ workspace, settings }: Job, spheres: Spheres, boundary?: ExcludedSurface) =>
  (boundary && settings.surface === 'excluded' ? boundary : buildExcludedSurface(workspace, spheres, settings)).union;

/** Each atom's accessible area. */
export const accessibleAreas = (job: Job, spheres: Spheres, boundary?: ExcludedSurface): Float64Array =>
  exposedAreas(job.workspace, accessibleUnion(job, spheres, boundary), spheres.radii.length);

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
export function completeWithArea(
  job: Job,
  { solute, nonpolar: preset }: ResolvedSolute,
  gradient: Float64Array | null,
  boundary?: ExcludedSurface,
) {
  const union = accessibleUnion(job, solute, boundary);
  const area = exposedAreas(job.workspace, union, solute.radii.length);
  const { nonpolar, constants } = areaTerm(job, area, preset);
  if (gradient) addAreaGradient(job.workspace, union, constants.surfaceTension, gradient);
  return { columns: { nonpolar, area }, constants, forces: gradient?.map((slope) => -slope) };
}
