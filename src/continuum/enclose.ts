import type { Workspace } from '../../kernels/workspace.js';
import { containsPoints, type ExcludedSurface } from '../../surfaces/excluded-surface.js';
import { nameAtoms, soluteError } from '../molecule/check-solute.js';
import type { Solute } from '../molecule/solute.js';
import { type BoundarySettings, boundarySpheres, buildBoundary } from './boundary.js';

/** A point charge in the solvent has no finite solvation energy. Only an atom without a radius can be there. */
function requireChargesInside(workspace: Workspace, solute: Solute, surface: ExcludedSurface): void {
  const points: number[] = [];
  for (let atom = 0; atom < solute.radii.length; atom++)
    if (solute.radii[atom] === 0 && solute.charges[atom] !== 0) points.push(atom);
  if (points.length === 0) return;
  const positions = new Float64Array(3 * points.length).map(
    (_, i) => solute.positions[3 * points[Math.floor(i / 3)] + (i % 3)],
  );
  const inside = containsPoints(workspace, surface, positions);
  const outside = points.filter((_, index) => !inside[index]);
  if (outside.length === 0) return;
  const cause = `charge outside the solute, where its solvation energy is infinite: ${nameAtoms(solute, outside)}`;
  throw soluteError(solute, `${cause}. An atom of radius 0 must lie inside the others; give it a radius`, outside[0]);
}

/** The dielectric boundary, which must hold all charges. */
export function enclose(workspace: Workspace, solute: Solute, settings: BoundarySettings): ExcludedSurface {
  const surface = buildBoundary(workspace, solute, settings);
  requireChargesInside(workspace, { ...solute, ...boundarySpheres(solute, settings) }, surface);
  return surface;
}
