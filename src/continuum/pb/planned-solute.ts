// One solute on the grids of a plan. Solutes that share a plan share most of its error, which cancels between them.
import type { Steps } from '../../../core/progress.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Convergence } from '../../../solvers/conjugate-gradient.js';
import type { ExcludedSurface } from '../../../surfaces/excluded-surface.js';
import type { Solute } from '../../molecule/solute.js';
import { enclose } from '../enclose.js';
import { blendPotentials, buildFineGrid, type FineGrid, solveFine } from './focusing.js';
import { cropPlan, type GridPlan } from './grid-plan.js';
import { isUniform } from './medium.js';
import type { PoissonSettings } from './options.js';
import {
  buildPoissonSystem,
  loadSources,
  type PoissonSolution,
  type PoissonSystem,
  solveLoaded,
  withIons,
} from './poisson-system.js';
import { energyOfPotentials, type ReactionEnergy, reactionEnergy } from './reaction-energy.js';

/** All that does not depend on the amount of ions, with the charges loaded. */
export interface PlannedSolute {
  readonly charges: Float64Array;
  readonly system: PoissonSystem;
  readonly fine?: FineGrid;
}

/** No array lies in the arena. */
export interface GridEnergy extends ReactionEnergy {
  readonly convergence: Convergence;
  readonly ionCharge: number | undefined;
}

export interface PlannedSolution {
  readonly energy: GridEnergy;
  /** In the arena. */
  readonly coarse: PoissonSolution;
  readonly fine?: PoissonSolution;
}

export function* placeOnPlan(
  workspace: Workspace,
  { solute, surface }: { readonly solute: Solute; readonly surface: ExcludedSurface },
  { domain, focus }: GridPlan,
  settings: PoissonSettings,
): Steps<PlannedSolute> {
  const { charges } = solute;
  const system = yield* buildPoissonSystem(workspace, { spheres: solute, surface, domain }, settings);
  loadSources(system, charges);
  const fine = focus && !isUniform(domain, settings) ? yield* buildFineGrid(workspace, system, focus) : undefined;
  if (fine) loadSources(fine.system, charges);
  return { charges, system, fine };
}

/** The solute among another amount of ions. Both it and the amount that it was placed in must be above 0. */
export function amongIons(
  workspace: Workspace,
  { charges, system, fine }: PlannedSolute,
  settings: PoissonSettings,
): PlannedSolute {
  return {
    charges,
    system: withIons(workspace, system, settings),
    fine: fine && { ...fine, system: withIons(workspace, fine.system, settings) },
  };
}

export function* solvePlanned(workspace: Workspace, { charges, system, fine }: PlannedSolute): Steps<PlannedSolution> {
  const coarse = yield* solveLoaded(workspace, system, charges);
  const focused = fine && (yield* solveFine(workspace, fine.system, system, coarse));
  yield { phase: 'energy', fraction: 0.85 };
  const energy =
    fine && focused
      ? energyOfPotentials(
          blendPotentials(workspace, { system, solution: coarse }, fine, focused.field),
          focused,
          charges,
        )
      : reactionEnergy(workspace, system, coarse, charges);
  const { convergence, ionCharge } = focused ?? coarse;
  return { energy: { ...energy, convergence, ionCharge }, coarse, fine: focused };
}

/** The polar solvation energy of a solute within the whole that `plan` was made for. It leaves nothing in the arena. */
export function* solvateOnPlan(
  parent: Workspace,
  solute: Solute,
  plan: GridPlan,
  settings: PoissonSettings,
): Steps<GridEnergy> {
  const workspace = parent.child();
  yield { phase: 'surface', fraction: 0.05 };
  const surface = enclose(workspace, solute, settings);
  const planned = yield* placeOnPlan(workspace, { solute, surface }, cropPlan(plan, solute, settings), settings);
  const { energy } = yield* solvePlanned(workspace, planned);
  workspace.release();
  return energy;
}
