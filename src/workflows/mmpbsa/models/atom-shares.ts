import type { Groups } from '../model.js';

/**
 * The shares of a term that is known for each atom. With pairs, `between` holds the energies between groups, and what is
 * left of each group's share stands on the diagonal.
 */
export function sharesOfAtoms({ count, ofAtom, pairs }: Groups, energies: Float64Array, between?: Float64Array) {
  const shares = new Float64Array(count);
  for (let atom = 0; atom < energies.length; atom++) shares[ofAtom[atom]] += energies[atom];
  if (!pairs) return shares;
  const table = between ?? new Float64Array(count * count);
  for (let group = 0; group < count; group++) {
    const row = table.subarray(count * group, count * (group + 1));
    row[group] = row.reduce((left, energy) => left - energy, shares[group]);
  }
  return table;
}
