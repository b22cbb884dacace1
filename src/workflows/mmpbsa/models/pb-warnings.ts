import { hasCrevices } from '../../../continuum/boundary.js';
import type { Domain } from '../../../continuum/pb/choose-grid.js';
import { meanCellPotential, missesMembrane } from '../../../continuum/pb/model-warnings.js';
import type { PoissonSettings } from '../../../continuum/pb/options.js';
import type { GridEnergy } from '../../../continuum/pb/planned-solute.js';
import type { Solute } from '../../../molecule/solute.js';
import type { Role } from '../model.js';

export interface SolvedBody {
  readonly solute: Solute;
  readonly domain: Domain;
  readonly settings: PoissonSettings;
  readonly energy: GridEnergy;
}

const REFINE = 'the error may exceed its estimate, so compare with a larger scale';

/** They hold no number or atom, so that frames word them alike. */
export function polarWarnings(role: Role, { solute, domain, settings, energy }: SolvedBody): string[] {
  return [
    energy.unresolved.length > 0 && `the PB grid is too coarse for a charge at the surface of the ${role}; ${REFINE}`,
    hasCrevices(settings, domain.grid.spacing) && `the surface has crevices thinner than the PB grid; ${REFINE}`,
    settings.soluteDielectric > settings.solventDielectric && `indi is above exdi; ${REFINE}`,
    role === 'complex' &&
      missesMembrane(solute, settings) &&
      'the complex lies outside the membrane, which mctrdz moves',
    meanCellPotential(solute, domain, settings) > 1 &&
      `the periodic cell holds too few ions to cancel the charge of the ${role} in the linear equation`,
  ].filter((warning) => warning !== false);
}
