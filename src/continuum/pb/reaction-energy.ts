import { interpolateUnmarked } from '../../../grids/interpolation.js';
import { sumOf } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { COULOMB } from '../../molecule/units.js';
import { isUniform } from './medium.js';
import type { PoissonSolution, PoissonSystem } from './poisson-system.js';

export interface ReactionEnergy {
  /** An estimate of the discretization error, in kcal/mol. */
  readonly error: number;
  /** ½ q φ of each atom, in kcal/mol; they sum to the energy. */
  readonly atomEnergies: Float64Array;
  /** Each atom's energy by interpolation, less that from the induced charges. */
  readonly atomGaps: Float64Array;
  /** Charged atoms that the grid puts mostly in the solvent. */
  readonly unresolved: readonly number[];
}

/** With less of its interpolation weight on solute nodes, an atom counts as unresolved. */
const RESOLVED_COVERAGE = 0.5;

/** Shares out `amount` in proportion to the size of each part. */
function spread(amount: number, parts: Float64Array): void {
  let size = 0;
  for (const part of parts) size += Math.abs(part);
  for (let i = 0; size > 0 && i < parts.length; i++) parts[i] += (amount * Math.abs(parts[i])) / size;
}

/** The reaction potential at each atom, twice, in e/Å. */
export interface AtomPotentials {
  /** From the nodes around the atom, where `coverage` is above 0. */
  readonly interpolated: Float64Array;
  readonly coverage: Float64Array;
  /** Summed from the induced charges. */
  readonly induced: Float64Array;
}

/** `edgeWeights` leave a part of the induced charges to another grid. */
export function atomPotentials(
  workspace: Workspace,
  { spheres, medium, coupling }: PoissonSystem,
  { field, background }: PoissonSolution,
  edgeWeights?: Float32Array,
): AtomPotentials {
  const sums = coupling.inducedPotentials(field.values, edgeWeights);
  const { values, coverage } = interpolateUnmarked(workspace, field, medium.cut.marks, spheres.positions);
  return { interpolated: values, coverage, induced: sums.map((sum, atom) => sum + (background?.[atom] ?? 0)) };
}

/** The gaps of single atoms, all or the `counted`, in quadrature keep the estimate from vanishing when their sum happens to. */
export function errorOfGaps(atomGaps: Float64Array, counted = atomGaps): number {
  return Math.max(Math.abs(sumOf(atomGaps)) / 2, Math.sqrt(sumOf(counted.map((gap) => gap * gap))));
}

/**
 * With the harmonic mean the two estimates err with opposite signs and like sizes, so the energy is their mean. Rows of second
 * order make the nodes' the better one. Half the gap is the error.
 */
export function energyOfPotentials(
  { interpolated, coverage, induced }: AtomPotentials,
  { extraEnergy, inducedShortfall, convergence }: PoissonSolution,
  charges: Float64Array,
  nodeShare = 0.5,
): ReactionEnergy {
  const [atomEnergies, atomGaps] = [new Float64Array(charges.length), new Float64Array(charges.length)];
  const unresolved: number[] = [];
  for (let atom = 0; atom < charges.length; atom++) {
    const weight = (COULOMB * charges[atom]) / 2;
    const fromNodes = coverage[atom] > 0 ? interpolated[atom] : induced[atom];
    atomEnergies[atom] = weight * (nodeShare * fromNodes + (1 - nodeShare) * induced[atom]);
    atomGaps[atom] = weight * (fromNodes - induced[atom]);
    if (weight !== 0 && coverage[atom] < RESOLVED_COVERAGE) unresolved.push(atom);
  }
  spread(-COULOMB * inducedShortfall, atomGaps);
  const error = errorOfGaps(atomGaps) + convergence.residual * Math.abs(sumOf(atomEnergies));
  spread(COULOMB * (extraEnergy + inducedShortfall / 2), atomEnergies);
  return { error, atomEnergies, atomGaps, unresolved };
}

export function reactionEnergy(
  workspace: Workspace,
  system: PoissonSystem,
  solution: PoissonSolution,
  charges: Float64Array,
): ReactionEnergy {
  if (!isUniform(system.domain, system.settings))
    return energyOfPotentials(
      atomPotentials(workspace, system, solution),
      solution,
      charges,
      system.rows ? 1 : undefined,
    );
  const zeros = () => new Float64Array(charges.length);
  return { error: 0, atomEnergies: zeros(), atomGaps: zeros(), unresolved: [] };
}
