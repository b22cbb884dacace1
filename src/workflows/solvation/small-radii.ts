import { nameAtoms } from '../../molecule/check-solute.js';
import type { Solute } from '../../molecule/solute.js';

/** Å. The smallest radius in any set that descreening was fitted with: that of polar hydrogen in mbondi. */
const SMALLEST_FITTED = 0.8;

/** Radii such as CHARMM's 0.22 Å for hydrogen suit a surface, but put descreened energies off by half or more. */
export function smallRadiusWarnings(solute: Solute): string[] {
  const small = [...solute.radii.keys()].filter(
    (atom) => solute.radii[atom] < SMALLEST_FITTED && solute.charges[atom] !== 0,
  );
  if (small.length === 0 || solute.radii.length === 1) return [];
  const cause = `${nameAtoms(solute, small)}: radii under ${SMALLEST_FITTED} Å are outside what this model was made for`;
  return [`${cause}, and the energy may be far off; use --radii mbondi2, or --method fd`];
}
