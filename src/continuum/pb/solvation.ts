import type { Monitor } from '../../../core/progress.js';
import type { Box } from '../../../grids/box.js';
import type { Grid } from '../../../grids/grid.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Convergence } from '../../../solvers/conjugate-gradient.js';
import type { ExcludedSurface } from '../../../surfaces/excluded-surface.js';
import type { Solute } from '../../molecule/solute.js';
import { COULOMB } from '../../molecule/units.js';
import { enclose } from '../enclose.js';
import { addChargeGradient } from '../poisson-field.js';
import { accuracyWarnings } from './accuracy-warnings.js';
import { type PlanSettings, planGrids, requirePlanMemory } from './grid-plan.js';
import { gridResponse } from './grid-response.js';
import type { InterfaceCounts } from './interface-scheme.js';
import type { MapSettings } from './map-options.js';
import { checkMaps, type Maps, solveMaps, wantsMaps } from './map-solve.js';
import { isUniform } from './medium.js';
import { modelWarnings } from './model-warnings.js';
import { placeOnPlan, solvePlanned } from './planned-solute.js';

export interface GridSolvation extends Maps {
  readonly error: number;
  readonly atomEnergies: Float64Array;
  readonly surface: ExcludedSurface;
  readonly grid: Grid;
  readonly fineGrid?: Grid;
  readonly interfaceRows?: InterfaceCounts;
  readonly margin: number;
  readonly convergence: Convergence;
  readonly ionCharge: number | undefined;
  readonly warnings: string[];
}

/** The polar solvation energy of fixed charges, by finite differences. A `site` gets a finer grid, and `gradient` the energy's. */
export async function solvateOnGrid(
  workspace: Workspace,
  solute: Solute,
  settings: PlanSettings & MapSettings,
  monitor: Monitor,
  { site, gradient }: { readonly site?: Box; readonly gradient?: Float64Array | null } = {},
): Promise<GridSolvation> {
  const plan = planGrids(solute, settings, site);
  const { grid, margin } = plan.domain;
  if (wantsMaps(settings)) {
    checkMaps(workspace, solute, settings);
    monitor.scale(0, 0.3);
  }
  requirePlanMemory(workspace, solute, plan, settings);

  await monitor.step('surface', 0.05);
  const surface = enclose(workspace, solute, settings);
  const scope = workspace.child();
  const placed = await monitor.follow(placeOnPlan(scope, { solute, surface }, plan, settings));
  const solution = await monitor.follow(solvePlanned(scope, placed));
  const { unresolved, atomGaps: _, ...energy } = solution.energy;
  if (gradient && !isUniform(plan.domain, settings)) {
    await monitor.step('forces', 0.9);
    const response = gridResponse(scope, placed.system, solution.coarse.field.values);
    addChargeGradient(response, solute.charges, COULOMB, gradient);
  }
  const fineGrid = placed.fine?.system.domain.grid;
  const { counts } = placed.system;
  scope.release();

  monitor.scale(0.3, 1);
  const maps = wantsMaps(settings) ? await solveMaps(workspace, solute, surface, settings, monitor) : {};
  const warnings = accuracyWarnings(solute, grid, settings, unresolved);
  warnings.push(...modelWarnings(solute, plan.domain, settings));
  if (site && !fineGrid)
    warnings.push('--focus had no effect: a finer grid refines a surface, and none is near the site');
  if (site && wantsMaps(settings)) warnings.push('--focus refines the energies, and not maps or points');
  return {
    ...energy,
    ...maps,
    surface,
    grid,
    ...(fineGrid && { fineGrid }),
    ...(counts && { interfaceRows: counts }),
    margin,
    warnings,
  };
}
