import type { Box } from '../../../grids/box.js';
import { enclose } from '../../continuum/enclose.js';
import { mapSpecies, type Species, solvateInEach } from '../../continuum/pb/binding.js';
import { type GridPlan, planGrids, requirePlanMemory } from '../../continuum/pb/grid-plan.js';
import type { GridEnergy } from '../../continuum/pb/planned-solute.js';
import { ionicStrength } from '../../molecule/ions.js';
import { NO_MEMBRANE } from '../../molecule/membrane.js';
import type { Solute } from '../../molecule/solute.js';
import { accessibleAreas } from '../solvation/areas.js';
import type { Job } from '../solvation/outcome.js';
import { type BindSettings, saltsIn } from './options.js';

export interface BindJob extends Job {
  readonly settings: Job['settings'] & BindSettings;
}

export interface SolvedSpecies {
  /** The grids of the solvent that the settings name. */
  readonly plan: GridPlan;
  /** In that solvent, and then at each salt of the scan. */
  readonly energies: readonly Species<GridEnergy>[];
  readonly areas: Species<Float64Array>;
}

/**
 * Solvents with ions share a plan, which reaches as far as the thinnest needs. One without has its own. The first plan
 * is that of the solvent that the settings name.
 */
function planSalts({ workspace, settings }: BindJob, complex: Solute, site: Box | undefined) {
  const all = [...new Set([settings.salt, ...saltsIn(settings.saltScan)])];
  const hasIons = (salt: number) => ionicStrength({ ...settings, salt }) > 0;
  return [true, false]
    .map((alike) => all.filter((salt) => (hasIons(salt) === hasIons(settings.salt)) === alike))
    .filter((salts) => salts.length > 0)
    .map((unsorted) => {
      const salts = unsorted.toSorted((a, b) => a - b);
      const thinnest = { ...settings, salt: salts[0] };
      const plan = planGrids(complex, thinnest, site);
      requirePlanMemory(workspace, complex, plan, thinnest);
      return { salts, plan };
    });
}

/** Solves the complex and each partner in every solvent. */
export async function solveSpecies(
  job: BindJob,
  solutes: Species<Solute>,
  site: Box | undefined,
): Promise<SolvedSpecies> {
  const { workspace, settings, monitor } = job;
  const groups = planSalts(job, solutes.complex, site);
  const solve = async (solute: Solute, from: number, to: number) => {
    const surroundings = solute === solutes.ligand && settings.freeLigand === 'water' ? NO_MEMBRANE : {};
    monitor.scale(from, to);
    await monitor.step('surface', 0.05);
    const scope = workspace.child();
    const surface = enclose(scope, solute, settings);
    const bySalt = new Map<number, GridEnergy>();
    for (const { salts, plan } of groups) {
      const solvents = salts.map((salt) => ({ ...settings, ...surroundings, salt }));
      const energies = await solvateInEach(scope, { solute, surface }, { plan, solvents }, monitor);
      for (const [index, salt] of salts.entries()) bySalt.set(salt, energies[index]);
    }
    const area = accessibleAreas({ ...job, workspace: scope }, solute, surface);
    scope.release();
    return { area, energies: [settings.salt, ...saltsIn(settings.saltScan)].flatMap((salt) => bySalt.get(salt) ?? []) };
  };
  const solved = {
    complex: await solve(solutes.complex, 0, 0.4),
    receptor: await solve(solutes.receptor, 0.4, 0.8),
    ligand: await solve(solutes.ligand, 0.8, 1),
  };
  return {
    plan: groups[0].plan,
    energies: solved.complex.energies.map((_, index) => mapSpecies(solved, ({ energies }) => energies[index])),
    areas: mapSpecies(solved, ({ area }) => area),
  };
}
