import type { Steps } from '../../../core/progress.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { combine } from '../../../solvers/vectors.js';
import type { ExcludedSurface } from '../../../surfaces/excluded-surface.js';
import { addSurfaceGradient, supportsOf } from '../../../surfaces/projection.js';
import type { Spheres } from '../../../surfaces/sphere-union.js';
import { boundarySpheres } from '../boundary.js';
import type { Response } from '../poisson-field.js';
import { type BemSolution, BemSystem } from './bem-system.js';
import { chooseDensity, curvedPanels, type Meshed, sternPanels } from './boundaries.js';
import type { BemSettings } from './options.js';
import { dielectricSlopes, ionicSlopes } from './pressures.js';

/** The equations of atoms within their own surface. */
export interface MeshedSolute {
  readonly system: BemSystem;
  readonly density: number;
  readonly dielectric: Meshed;
  readonly stern?: Meshed;
}

export function* meshSolute(
  workspace: Workspace,
  atoms: Spheres,
  surface: ExcludedSurface,
  settings: BemSettings,
): Steps<MeshedSolute> {
  yield { phase: 'mesh', fraction: 0.1 };
  const density = chooseDensity(workspace, surface, atoms, settings);
  const dielectric = curvedPanels(workspace, surface, boundarySpheres(atoms, settings), density);
  const stern = sternPanels(workspace, atoms, settings, density);
  yield { phase: 'operator', fraction: 0.25 };
  const system = new BemSystem(
    workspace,
    atoms.positions,
    { dielectric: dielectric.panels, stern: stern?.panels },
    settings,
  );
  return { system, density, dielectric, stern };
}

/** Its forces need a solution with the potential. */
export const meshResponse = (
  workspace: Workspace,
  { system, dielectric, stern }: MeshedSolute,
  solution: BemSolution,
): Response => ({
  reaction: system.reaction(solution),
  addBoundaryGradient(factor, gradient) {
    const carry = ({ surface, panels, edgeLength }: Meshed, slopes: Float64Array) => {
      const supports = supportsOf(workspace, surface, panels.points, { depth: edgeLength / 2 });
      addSurfaceGradient(surface, supports, slopes, system.positions, gradient);
    };
    const [inner, outer] = [dielectricSlopes(system, solution), ionicSlopes(system, solution)];
    carry(dielectric, stern ? combine([factor, inner]) : combine([factor, inner], [factor, outer]));
    if (stern) carry(stern, combine([factor, outer]));
  },
});
