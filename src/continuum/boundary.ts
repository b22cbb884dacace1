import { choiceOption, type Settings, switchOption } from '../../core/options.js';
import type { Workspace } from '../../kernels/workspace.js';
import { buildExcludedSurface, type ExcludedSurface } from '../../surfaces/excluded-surface.js';
import type { Spheres } from '../../surfaces/sphere-union.js';
import { ionicStrength } from '../molecule/ions.js';
import type { Solvent } from '../molecule/solvent.js';

export const boundaryOptions = {
  surface: choiceOption({
    help: 'the boundary between solute and solvent: solvent-excluded, solvent-accessible or van der Waals',
    choices: ['excluded', 'accessible', 'vdw'],
    default: 'excluded',
  }),
  fillCavities: switchOption('count closed cavities as solute, even those that hold a probe'),
};

/** A van der Waals surface across which the dielectric rises as a polynomial. The solute ends where that begins. */
export interface Spline {
  readonly degree: 3 | 7;
  /** Å, above 0. */
  readonly halfWidth: number;
}

export type BoundarySettings = Settings<typeof boundaryOptions> & {
  readonly probeRadius: number;
  /** Only with the surface `vdw`. */
  readonly spline?: Spline | undefined;
};

/** How far the boundary lies beyond the atoms' own spheres, in Å. */
export const boundaryOffset = ({ surface, probeRadius, spline }: BoundarySettings): number =>
  spline ? -spline.halfWidth : surface === 'accessible' ? probeRadius : 0;

/** How far beyond the dielectric boundary's spheres the ions begin, in Å. */
export const ionLayer = (settings: BoundarySettings & Solvent): number =>
  ionicStrength(settings) > 0 ? Math.max(settings.ionRadius - boundaryOffset(settings), 0) : 0;

/** The spheres that the boundary touches. */
export function boundarySpheres({ positions, radii }: Spheres, settings: BoundarySettings): Spheres {
  const offset = boundaryOffset(settings);
  return { positions, radii: offset === 0 ? radii : radii.map((radius) => radius && Math.max(radius + offset, 0)) };
}

/** The accessible and van der Waals surfaces are excluded surfaces for a probe of radius 0. */
export function buildBoundary(workspace: Workspace, atoms: Spheres, settings: BoundarySettings): ExcludedSurface {
  const probeRadius = settings.surface === 'excluded' ? settings.probeRadius : 0;
  return buildExcludedSurface(workspace, boundarySpheres(atoms, settings), { ...settings, probeRadius });
}

/** Whether the solvent has gaps narrower than `length`, in Å. */
export const hasCrevices = ({ surface, probeRadius }: BoundarySettings, length: number): boolean =>
  surface === 'vdw' || (surface === 'excluded' && probeRadius < length);
