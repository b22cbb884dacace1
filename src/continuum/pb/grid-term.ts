import { runToEnd } from '../../../core/progress.js';
import { nodeCount } from '../../../grids/grid.js';
import { sumOf } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { EnergyTerm } from '../../molecule/energy-term.js';
import type { Solute } from '../../molecule/solute.js';
import { COULOMB } from '../../molecule/units.js';
import { enclose } from '../enclose.js';
import { addChargeGradient } from '../poisson-field.js';
import { chooseLatticeGrid } from './choose-grid.js';
import { GridMemory } from './grid-memory.js';
import { requirePlanMemory } from './grid-plan.js';
import { gridResponse } from './grid-response.js';
import { isOneSolve, type PoissonSettings } from './options.js';
import { buildPoissonSystem, loadSources, solveLoaded } from './poisson-system.js';
import { reactionEnergy } from './reaction-energy.js';

/** The energy `pb` of fixed charges by finite differences. With `warmStart` each solve begins from the last solution. */
export function gridTerm(
  workspace: Workspace,
  solute: Solute,
  settings: PoissonSettings,
  warmStart: boolean,
): EnergyTerm {
  const layGrid = (spheres: Solute) => {
    const domain = chooseLatticeGrid(spheres, settings);
    requirePlanMemory(workspace, spheres, { domain }, settings);
    return domain;
  };
  const memory = warmStart && isOneSolve(settings) ? new GridMemory(layGrid(solute).grid.shape) : undefined;
  const { charges } = solute;
  const energies = new Float64Array(1);
  return {
    names: ['pb'],
    history: memory && { solution: memory.values },
    evaluate: (positions, gradient) =>
      workspace.temporary((scratch) => {
        const spheres = { ...solute, positions };
        const geometry = { spheres, domain: layGrid(spheres), surface: enclose(scratch, spheres, settings) };
        const system = runToEnd(buildPoissonSystem(scratch, geometry, settings));
        const guess = memory && scratch.array(Float32Array, nodeCount(system.medium.grid.shape));
        if (guess) memory.recall(system.medium, guess);
        loadSources(system, charges);
        const solution = runToEnd(solveLoaded(scratch, system, charges, guess));
        const { values } = solution.field;
        memory?.store(system.medium, values);
        energies[0] = sumOf(reactionEnergy(scratch, system, solution, charges).atomEnergies);
        if (gradient) addChargeGradient(gridResponse(scratch, system, values), charges, COULOMB, gradient);
        return energies;
      }),
  };
}
