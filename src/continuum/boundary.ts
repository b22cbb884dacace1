import { choiceOption, type Settings, switchOption } from '../../core/options.js';
import type { Workspace } from '../../kernels/workspace.js';
import { buildExcludedSurface, type ExcludedSurface } from '../../surfaces/excluded-surface.js';
import type { Spheres } from '../../surfaces/sphere-union.js';

export const boundaryOptions = {
  surface: choiceOption({
    help: 'the boundary between solute and solvent: solvent-excluded, solvent-accessible or van der Waals',
    choices: ['excluded', 'accessible', 'vdw'],
    default: 'excluded',
  }),
  fillCavities: switchOption('count closed cavities as solute, even those that hold a probe'),
};

export type BoundarySettings = Settings<typeof boundaryOptions> & { readonly probeRadius: number };

/** How far the boundary lies beyond the atoms' own spheres, in Å. */
export const boundaryOffset = ({ surface, probeRadius }: BoundarySettings): number =>
  surface === 'accessible' ? probeRadius : 0;

/** The spheres that the boundary touches. */
export function boundarySpheres({ positions, radii }: Spheres, settings: BoundarySettings): Spheres {
  const offset = boundaryOffset(settings);
  return { positions, radii: offset > 0 ? radii.map((radius) => radius && radius + offset) : radii };
}

/** The accessible and van der Waals surfaces are excluded surfaces for a probe of radius 0. */
export function buildBoundary(workspace: Workspace, atoms: Spheres, settings: BoundarySettings): ExcludedSurface {
  const probeRadius = settings.surface === 'excluded' ? settings.probeRadius : 0;
  return buildExcludedSurface(workspace, boundarySpheres(atoms, settings), { ...settings, probeRadius });
}
