import { sumOf } from '../../kernels/tasks.js';
import type { Column } from './bonded/parameters.js';

/** The groups of atoms among which energies are shared: one by one, or with `pairs` in a square table. */
export interface AtomGroups {
  readonly count: number;
  readonly ofAtom: Int32Array;
  readonly pairs: boolean;
}

/** An energy, and its shares where there are groups. */
export interface SharedEnergy {
  readonly total: number;
  readonly shares?: Float64Array;
}

export const emptyShares = ({ count, pairs }: AtomGroups) => new Float64Array(pairs ? count * count : count);

/** The place of what the group `own` has from the group `other`. */
const placeOfShare = ({ count, pairs }: AtomGroups, own: number, other: number) => (pairs ? own * count + other : own);

export function addEnergies(first: SharedEnergy, ...others: SharedEnergy[]): SharedEnergy {
  let total = first.total;
  const shares = first.shares?.slice();
  for (const { total: part, shares: parts } of others) {
    total += part;
    for (let place = 0; shares && parts && place < shares.length; place++) shares[place] += parts[place];
  }
  return { total, shares };
}

/** Terms of equally many atoms each, listed in turn. The atoms of a term share it equally, and so do their pairs. */
export function shareTerms(energies: Column, atoms: Column, groups?: AtomGroups): SharedEnergy {
  const total = sumOf(energies);
  if (!groups) return { total };
  const shares = emptyShares(groups);
  const width = atoms.length / energies.length;
  for (let term = 0; term < energies.length; term++) {
    const share = energies[term] / (width * Math.max(width - 1, 1));
    for (let own = term * width; own < (term + 1) * width; own++) {
      for (let other = term * width; other < (term + 1) * width; other++) {
        if (own === other && width > 1) continue;
        shares[placeOfShare(groups, groups.ofAtom[atoms[own]], groups.ofAtom[atoms[other]])] += share;
      }
    }
  }
  return { total, shares };
}
