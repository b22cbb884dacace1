import { COULOMB } from '../../molecule/units.js';
import type { SharedTerm } from './charge-pairs.js';
import type { FixedChargeParameters } from './parameters.js';

/** Lennard-Jones and Coulomb energies of the pairs three bonds apart. */
export function pairs14Term({ charges, pairs14 }: FixedChargeParameters, soluteDielectric: number): SharedTerm {
  const atoms = Int32Array.from(pairs14.atoms);
  const repulsions = Float64Array.from(pairs14.repulsion);
  const dispersions = Float64Array.from(pairs14.dispersion);
  const products = Float64Array.from(
    pairs14.chargeScale,
    (scale, pair) => (COULOMB * scale * charges[atoms[2 * pair]] * charges[atoms[2 * pair + 1]]) / soluteDielectric,
  );
  const energies = new Float64Array(2);

  function run(positions: Float64Array, gradient: Float64Array | null, shares: Float64Array[] | null): Float64Array {
    energies.fill(0);
    for (let pair = 0; pair < products.length; pair++) {
      const i = 3 * atoms[2 * pair];
      const j = 3 * atoms[2 * pair + 1];
      const dx = positions[i] - positions[j];
      const dy = positions[i + 1] - positions[j + 1];
      const dz = positions[i + 2] - positions[j + 2];
      const v = 1 / (dx * dx + dy * dy + dz * dz);
      const v3 = v * v * v;
      const repulsion = repulsions[pair] * v3 * v3;
      const vdw = repulsion - dispersions[pair] * v3;
      const coulomb = products[pair] * Math.sqrt(v);
      energies[0] += vdw;
      energies[1] += coulomb;
      for (let end = 2 * pair; shares && end < 2 * pair + 2; end++) {
        shares[0][atoms[end]] += vdw / 2;
        shares[1][atoms[end]] += coulomb / 2;
      }
      const push = (6 * (repulsion + vdw) + coulomb) * v;
      for (let axis = 0; gradient && axis < 3; axis++) {
        const force = push * (positions[i + axis] - positions[j + axis]);
        gradient[i + axis] -= force;
        gradient[j + axis] += force;
      }
    }
    return energies;
  }

  return {
    names: ['vdw14', 'electrostatic14'],
    evaluate: (positions, gradient) => run(positions, gradient, null),
    shares(positions) {
      const shares = [new Float64Array(charges.length), new Float64Array(charges.length)];
      run(positions, null, shares);
      return shares;
    },
  };
}
