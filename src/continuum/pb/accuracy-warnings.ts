import type { Grid } from '../../../grids/grid.js';
import { nameAtoms } from '../../molecule/check-solute.js';
import type { Solute } from '../../molecule/solute.js';
import { hasCrevices } from '../boundary.js';
import type { PoissonSettings } from './options.js';

/** The cases in which both estimates of the energy err alike, so that their gap says too little. */
export function accuracyWarnings(
  solute: Solute,
  grid: Grid,
  settings: PoissonSettings,
  unresolved: readonly number[] = [],
): string[] {
  const { soluteDielectric, solventDielectric } = settings;
  const isSphere = solute.radii.filter((radius) => radius > 0).length === 1;
  const causes = [
    unresolved.length > 0 &&
      `the grid is too coarse for the charge of ${nameAtoms(solute, unresolved)}, at the surface`,
    !isSphere && hasCrevices(settings, grid.spacing) && 'this surface has crevices that are thinner than the grid',
    !isSphere && soluteDielectric > solventDielectric && "the solute's dielectric is above the solvent's",
  ];
  return causes.flatMap((cause) =>
    cause ? `${cause}; the error may exceed its estimate, so compare with a finer --spacing` : [],
  );
}
