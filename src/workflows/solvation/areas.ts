import { buildExcludedSurface, type ExcludedSurface } from '../../../surfaces/excluded-surface.js';
import { exposedAreas, type Spheres } from '../../../surfaces/sphere-union.js';
import { nonpolarEnergies } from '../../continuum/nonpolar/area-term.js';
import type { NonpolarModel } from '../../forcefield/presets.js';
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
