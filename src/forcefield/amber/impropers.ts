import type { Atoms } from '../../molecule/structure.js';
import type { AtomType } from './atom-types.js';

export interface Improper {
  /** The centre is third. */
  readonly atoms: readonly number[];
  readonly cosines: readonly number[];
}

interface Match {
  /** Which neighbour stands at each outer place of the rule. */
  readonly order: readonly number[];
  readonly hasWildcard: boolean;
  readonly cosines: readonly number[];
}

const PERMUTATIONS = ['012', '021', '102', '120', '201', '210'].map((order) => [...order].map(Number));

/** The last rule without a wildcard that fits, or else the first with one. */
function matchRule(center: AtomType, outer: readonly AtomType[]): Match | undefined {
  let best: Match | undefined;
  for (const [key, cosines = []] of Object.entries(center.family.impropers)) {
    const [centerName, ...names] = key.split(' ');
    const hasWildcard = names.includes('X');
    if (centerName !== center.name || (best && hasWildcard)) continue;
    const order = PERMUTATIONS.find((places) =>
      names.every((name, at) => name === 'X' || name === outer[places[at]].name),
    );
    if (order) best = { order, hasWildcard, cosines };
  }
  return best;
}

/** Finds the improper torsion at an atom with three neighbours, in the atom order that OpenMM gives Amber's. */
export function improperFinder(atoms: Atoms, types: readonly AtomType[]) {
  const matches = new Map<string, Match | undefined>();
  const isLater = (a: number, b: number) =>
    (atoms.residues[a] - atoms.residues[b] || types[a].rank - types[b].rank) > 0;

  return (center: number, neighbors: readonly number[]): Improper | undefined => {
    const outer = neighbors.toSorted((a, b) => (isLater(a, b) ? 1 : -1));
    const key = [center, ...outer].map((atom) => types[atom].key).join(' ');
    if (!matches.has(key))
      matches.set(
        key,
        matchRule(
          types[center],
          outer.map((atom) => types[atom]),
        ),
      );
    const match = matches.get(key);
    if (!match) return undefined;
    const ordered = match.order.map((place) => outer[place]);
    // Atoms that the rule cannot tell apart stand in the order of the chain.
    const kindOf = (place: number) => (match.hasWildcard ? atoms.elements[ordered[place]] : types[ordered[place]].name);
    const sort = (u: number, v: number, always = false) => {
      if ((always || kindOf(u) === kindOf(v)) && isLater(ordered[u], ordered[v]))
        [ordered[u], ordered[v]] = [ordered[v], ordered[u]];
    };
    sort(0, 2);
    sort(1, 2);
    sort(0, 1, match.hasWildcard);
    return { atoms: [ordered[0], ordered[1], center, ordered[2]], cosines: match.cosines };
  };
}
