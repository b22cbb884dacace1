import { COULOMB } from '../../molecule/units.js';
import type { SharedTerm } from './charge-pairs.js';
import type { FixedChargeParameters } from './parameters.js';

export interface Pairs14Term extends SharedTerm {
  /** For each name, the energy of each pair. */
  ofEachPair(positions: Float64Array): Float64Array[];
}

/** Lennard-Jones and Coulomb energies of the pairs three bonds apart. */
export function pairs14Term({ charges, pairs14 }: FixedChargeParameters, soluteDielectric: number): Pairs14Term {
  const atoms = Int32Array.from(pairs14.atoms);
  const repulsions = Float64Array.from(pairs14.repulsion);
  const dispersions = Float64Array.from(pairs14.dispersion);
  const products = Float64Array.from(
    pairs14.chargeScale,
    (scale, pair) => (COULOMB * scale * charges[atoms[2 * pair]] * charges[atoms[2 * pair + 1]]) / soluteDielectric,
  );
  const energies = new Float64Array(2);

  function run(positions: Float64Array, gradient: Float64Array | null, each: Float64Array[] | null): Float64Array {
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
      if (each) {
        each[0][pair] = vdw;
        each[1][pair] = coulomb;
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

  function ofEachPair(positions: Float64Array): Float64Array[] {
    const each = [new Float64Array(products.length), new Float64Array(products.length)];
    run(positions, null, each);
    return each;
  }

  return {
    ofEachPair,
    names: ['vdw14', 'electrostatic14'],
    evaluate: (positions, gradient) => run(positions, gradient, null),
    shares: (positions) =>
      ofEachPair(positions).map((each) => {
        const shares = new Float64Array(charges.length);
        for (let end = 0; end < atoms.length; end++) shares[atoms[end]] += each[end >> 1] / 2;
        return shares;
      }),
  };
}
