import { addOuterProducts } from '../../../grids/matrix.js';
import type { PeriodicCell } from '../../../grids/periodic-cell.js';
import { findMolecules } from '../imaging/molecules.js';

/** The molecules of a system as bodies with a centre of mass. */
export class Bodies {
  readonly masses: Float64Array;
  readonly bodyOf: Int32Array;

  constructor(
    private readonly atomMasses: Float64Array,
    bonds: Int32Array,
  ) {
    const { members, moleculeOf } = findMolecules(atomMasses.length, bonds);
    this.bodyOf = moleculeOf;
    this.masses = Float64Array.from(members, (atoms) => atoms.reduce((sum, atom) => sum + atomMasses[atom], 0));
  }

  /** For each atom, the mean of its molecule's positions or velocities by mass. */
  centersOf(vectors: Float64Array): Float64Array {
    const { atomMasses, masses, bodyOf } = this;
    const means = new Float64Array(3 * masses.length);
    const out = new Float64Array(vectors.length);
    for (let atom = 0; atom < bodyOf.length; atom++) {
      const share = masses[bodyOf[atom]] > 0 ? atomMasses[atom] / masses[bodyOf[atom]] : 1;
      for (let axis = 0; axis < 3; axis++) means[3 * bodyOf[atom] + axis] += share * vectors[3 * atom + axis];
    }
    for (let atom = 0; atom < bodyOf.length; atom++)
      for (let axis = 0; axis < 3; axis++) out[3 * atom + axis] = means[3 * bodyOf[atom] + axis];
    return out;
  }
}

/** dE/dε, where the strain moves each atom by `carried` · ε: by its own position, or by its molecule's centre. */
export function virialOf(carried: Float64Array, gradients: readonly Float64Array[], cell?: PeriodicCell): Float64Array {
  const virial = Float64Array.from(cell?.strainGradient ?? new Float64Array(9));
  for (const gradient of gradients) addOuterProducts(1, carried, gradient, virial);
  return cell?.symmetrize(virial) ?? virial;
}
