// The polar solvation energy between groups of atoms. The linear equation is solved for the charges of each group alone.
import type { Steps } from '../../../core/progress.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { isUniform } from './medium.js';
import { type PoissonSystem, solvePoisson } from './poisson-system.js';
import { reactionEnergy } from './reaction-energy.js';

export interface ChargeGroups {
  readonly count: number;
  readonly ofAtom: Int32Array;
}

/**
 * A symmetric square table of ½ Σ q φ, with the charges of one group in the reaction potential of another, in kcal/mol.
 * The diagonal is left 0. By reciprocity the largest group needs no solve, and the other pairs take the mean of two.
 * The system is left with other sources.
 */
export function* energiesBetween(
  workspace: Workspace,
  system: PoissonSystem,
  charges: Float64Array,
  { count, ofAtom }: ChargeGroups,
): Steps<Float64Array> {
  const table = new Float64Array(count * count);
  if (isUniform(system.domain, system.settings)) return table;
  const sizes = new Int32Array(count);
  for (let atom = 0; atom < charges.length; atom++) if (charges[atom] !== 0) sizes[ofAtom[atom]]++;
  const largest = sizes.indexOf(sizes.reduce((a, b) => Math.max(a, b)));
  for (let source = 0; source < count; source++) {
    if (source === largest || sizes[source] === 0) continue;
    const scope = workspace.child();
    const own = charges.map((charge, atom) => (ofAtom[atom] === source ? charge : 0));
    const solution = yield* solvePoisson(scope, system, own);
    // These two belong to the source's energy with itself.
    const { atomEnergies } = reactionEnergy(
      scope,
      system,
      { ...solution, extraEnergy: 0, inducedShortfall: 0 },
      charges,
    );
    scope.release();
    for (let atom = 0; atom < charges.length; atom++) {
      const group = ofAtom[atom];
      if (group === source) continue;
      const part = group === largest ? atomEnergies[atom] : atomEnergies[atom] / 2;
      table[count * group + source] += part;
      table[count * source + group] += part;
    }
  }
  return table;
}
