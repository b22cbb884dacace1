import type { Monitor } from '../../../core/progress.js';
import { sumOf } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Convergence } from '../../../solvers/conjugate-gradient.js';
import { combine } from '../../../solvers/vectors.js';
import type { ExcludedSurface } from '../../../surfaces/excluded-surface.js';
import type { Solute } from '../../molecule/solute.js';
import { COULOMB } from '../../molecule/units.js';
import { enclose } from '../enclose.js';
import { addChargeGradient } from '../poisson-field.js';
import type { BemSystem } from './bem-system.js';
import type { GivenMeshes } from './given-mesh-options.js';
import { systemOnMeshes } from './given-meshes.js';
import { cavityWarnings, checkEnclosure, creviceWarnings, type MeshSize, sizeOf } from './mesh-checks.js';
import { meshResponse, meshSolute } from './meshed-solute.js';
import type { BemSettings } from './options.js';

export interface MeshSolvation {
  /** ½ q φ of each atom, and an estimate of the error of their sum, in kcal/mol. */
  readonly atomEnergies: Float64Array;
  readonly error: number;
  readonly mesh: MeshSize;
  readonly convergence: Convergence;
  readonly warnings: readonly string[];
  /** Absent for given meshes. */
  readonly density?: number;
  readonly surface?: ExcludedSurface;
}

async function solveCharges(system: BemSystem, solute: Solute, monitor: Monitor, needsPotential: boolean) {
  const { charges } = solute;
  const warnings = [...checkEnclosure(system, solute), ...cavityWarnings(system)];
  const solution = await monitor.follow(system.solve(charges, { needsPotential }));
  await monitor.step('energy', 0.9);
  const potentials = system.reaction(solution).toAtoms();
  const atomEnergies = potentials.map((potential, atom) => (COULOMB * charges[atom] * potential) / 2);
  const error = system.errorOf(solution, sumOf(atomEnergies));
  return {
    solution,
    result: { atomEnergies, error, mesh: sizeOf(system), convergence: solution.convergence, warnings },
  };
}

/** The polar solvation energy of fixed charges within meshes that are given. */
export async function solvateInMeshes(
  workspace: Workspace,
  solute: Solute,
  settings: BemSettings & GivenMeshes,
  monitor: Monitor,
): Promise<MeshSolvation> {
  await monitor.step('operator', 0.1);
  return (await solveCharges(systemOnMeshes(workspace, solute, settings, settings), solute, monitor, false)).result;
}

/** The polar solvation energy of fixed charges by boundary elements. `gradient` gets the energy's. */
export async function solvateOnMesh(
  workspace: Workspace,
  solute: Solute,
  settings: BemSettings & { readonly extrapolate: boolean },
  monitor: Monitor,
  gradient: Float64Array | null,
): Promise<MeshSolvation> {
  await monitor.step('surface', 0.05);
  const surface = enclose(workspace, solute, settings);
  async function solveAt(density: number | undefined, wanted: Float64Array | null) {
    const scope = workspace.child();
    const meshed = await monitor.follow(meshSolute(scope, solute, surface, { ...settings, density }));
    const { solution, result } = await solveCharges(meshed.system, solute, monitor, wanted !== null);
    if (wanted) {
      await monitor.step('forces', 0.95);
      addChargeGradient(meshResponse(scope, meshed, solution), solute.charges, COULOMB, wanted);
    }
    scope.release();
    const warnings = [...result.warnings, ...creviceWarnings(solute, settings, meshed.dielectric.edgeLength)];
    return { ...result, warnings, density: meshed.density, surface };
  }
  if (!settings.extrapolate) return solveAt(settings.density, gradient);

  monitor.scale(0, 0.3);
  const coarse = await solveAt(settings.density, null);
  monitor.scale(0.3, 1);
  const fine = await solveAt(2 * coarse.density, gradient);
  // Richardson's rule for an error that falls as 1/density.
  const atomEnergies = combine([2, fine.atomEnergies], [-1, coarse.atomEnergies]);
  const step = Math.abs(sumOf(atomEnergies) - sumOf(fine.atomEnergies));
  return { ...fine, density: coarse.density, atomEnergies, error: Math.max(step, fine.error) };
}
