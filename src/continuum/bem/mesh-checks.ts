import { sumOf } from '../../../kernels/tasks.js';
import { componentsOf } from '../../../surfaces/mesh/mesh.js';
import type { Panels } from '../../../surfaces/mesh/panels.js';
import { nameAtoms, soluteError } from '../../molecule/check-solute.js';
import type { Solute } from '../../molecule/solute.js';
import { hasCrevices } from '../boundary.js';
import type { BemSystem } from './bem-system.js';
import type { BemSettings } from './options.js';

/** Of the dielectric boundary. */
export interface MeshSize {
  readonly vertices: number;
  readonly panels: number;
  /** Of the curved panels, Å². */
  readonly area: number;
  /** On the surface at which the ions begin, if that is another. */
  readonly sternPanels?: number;
}

export const sizeOf = ({ boundaries: { dielectric, stern } }: BemSystem): MeshSize => ({
  vertices: dielectric.mesh.vertices.length / 3,
  panels: dielectric.mesh.triangles.length / 3,
  area: sumOf(dielectric.weights),
  ...(stern && { sternPanels: stern.mesh.triangles.length / 3 }),
});

/** The panels' integral of a charge's flux may miss Gauss's law by this much before its energy is in doubt. */
const RESOLVED = 0.02;

/** Refuses charges outside the mesh, and warns of those too near it for its panels. */
export function checkEnclosure(system: BemSystem, solute: Solute): string[] {
  const shares = system.enclosure();
  const doubtful = [...shares.keys()].filter(
    (atom) => solute.charges[atom] !== 0 && !(Math.abs(shares[atom] - 1) <= RESOLVED),
  );
  const outside = doubtful.filter((atom) => !(shares[atom] > 0.5));
  if (outside.length > 0) {
    const cause = `charge outside the mesh: ${nameAtoms(solute, outside)}. Raise --density, or check that a given mesh fits the atoms`;
    throw soluteError(solute, cause, outside[0]);
  }
  if (doubtful.length === 0) return [];
  return [`the mesh is too coarse for the charge of ${nameAtoms(solute, doubtful)}, at the surface; ${REFINE}`];
}

const REFINE = 'the error may exceed its estimate, so compare with a higher --density';

export function creviceWarnings({ radii }: Pick<Solute, 'radii'>, settings: BemSettings, edgeLength: number): string[] {
  const isSphere = radii.filter((radius) => radius > 0).length === 1;
  return !isSphere && hasCrevices(settings, edgeLength)
    ? [`this surface has crevices that are thinner than the panels; ${REFINE}`]
    : [];
}

/** The net flux into a cavity is amplified by ε₂/ε₁. Only Juffer's equations without ions in it keep that flux exact. */
export function cavityWarnings({ boundaries: { dielectric, stern }, media, settings }: BemSystem): string[] {
  const hasCavity = ({ mesh }: Panels) => componentsOf(mesh).volumes.some((volume) => volume < 0);
  if (settings.formulation === 'direct' && hasCavity(dielectric))
    return [`the direct formulation is poor at cavities; ${REFINE}`];
  return media.kappa > 0 && hasCavity(stern ?? dielectric) ? [`ions enter a cavity; ${REFINE}`] : [];
}
