// Poisson-Boltzmann as the solvent of a force field.

import { resolveOptions, type Settings } from '../../core/options.js';
import type { Workspace } from '../../kernels/workspace.js';
import { chooseDensity } from '../continuum/bem/boundaries.js';
import { MeshContinuum } from '../continuum/bem/mesh-continuum.js';
import { meshTerm } from '../continuum/bem/mesh-term.js';
import { bemOptions } from '../continuum/bem/options.js';
import { boundaryOptions, buildBoundary } from '../continuum/boundary.js';
import { accessibleTerm } from '../continuum/nonpolar/accessible-term.js';
import { chooseGrid, chooseLatticeGrid } from '../continuum/pb/choose-grid.js';
import { GridContinuum } from '../continuum/pb/grid-continuum.js';
import { gridTerm } from '../continuum/pb/grid-term.js';
import { poissonOptions } from '../continuum/pb/options.js';
import type { NonpolarModel } from '../forcefield/presets.js';
import type { Continuum } from '../molecule/continuum.js';
import type { EnergyTerm } from '../molecule/energy-term.js';
import type { Solute } from '../molecule/solute.js';
import { solventOptions } from '../molecule/solvent.js';
import { checkDensityProbe, type PoissonMethod, type poissonSystemOptions } from './system-options.js';

const allOptions = { ...solventOptions, ...boundaryOptions, ...poissonOptions, ...bemOptions };

/** A solver whose resolution is fixed by the first geometry, so that it does not change as the atoms move. */
export interface PoissonSolvent {
  readonly chosen: Partial<Settings<typeof poissonSystemOptions>>;
  /** For multipoles. */
  continuum(): Continuum;
  /** For the solute's own charges: the polar and the nonpolar energy. */
  terms(nonpolar: NonpolarModel, warmStart: boolean): EnergyTerm[];
}

export function poissonSolvent(
  workspace: Workspace,
  solute: Solute,
  method: PoissonMethod,
  given: Partial<Settings<typeof allOptions>>,
): PoissonSolvent {
  const settings = { ...resolveOptions(allOptions, given), method };
  checkDensityProbe(settings);
  const { probeRadius, tolerance } = settings;
  const areaTerm = (model: NonpolarModel) => accessibleTerm(workspace, solute.radii, probeRadius, model);
  if (method !== 'bem') {
    const onGrid = { ...settings, spacing: chooseGrid(solute, settings).grid.spacing };
    return {
      chosen: { spacing: onGrid.spacing, probeRadius, tolerance },
      continuum: () => new GridContinuum(workspace, solute.radii, onGrid, chooseLatticeGrid),
      terms: (nonpolar, warmStart) => [gridTerm(workspace, solute, onGrid, warmStart), areaTerm(nonpolar)],
    };
  }
  const density = workspace.temporary((scratch) =>
    chooseDensity(scratch, buildBoundary(scratch, solute, settings), solute, settings),
  );
  return {
    chosen: { density, probeRadius, tolerance },
    continuum: () => new MeshContinuum(workspace, solute.radii, { ...settings, density }),
    terms: (nonpolar, warmStart) => [
      meshTerm(workspace, solute, { ...settings, density }, warmStart),
      areaTerm(nonpolar),
    ],
  };
}
