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

/** Puts neighbours that the rule cannot tell apart in the order of Amber's residues. */
function settleOrder(match: Match, outer: readonly number[], atoms: Atoms, types: readonly AtomType[]): Match {
  const order = [...match.order];
  const kindOf = (atom: number) => (match.hasWildcard ? atoms.elements[atom] : types[atom].name);
  const sort = (u: number, v: number, always = false) => {
    const [a, b] = [outer[order[u]], outer[order[v]]];
    const isLater = (atoms.residues[a] - atoms.residues[b] || types[a].rank - types[b].rank) > 0;
    if (isLater && (always || kindOf(a) === kindOf(b))) [order[u], order[v]] = [order[v], order[u]];
  };
  sort(0, 2);
  sort(1, 2);
  sort(0, 1, match.hasWildcard);
  return { ...match, order };
}

/**
 * Finds the improper torsion at an atom with three neighbours. Amber's rules leave the order of its atoms open. As in
 * OpenMM, the first centre with a given sequence of types settles it for all others.
 */
export function improperFinder(atoms: Atoms, types: readonly AtomType[]) {
  const matches = new Map<string, Match | undefined>();
  return (center: number, neighbors: readonly number[]): Improper | undefined => {
    const outer = neighbors.toSorted((a, b) => a - b);
    const outerTypes = outer.map((atom) => types[atom]);
    const key = [types[center], ...outerTypes].map((type) => type.key).join(' ');
    if (!matches.has(key)) {
      const found = matchRule(types[center], outerTypes);
      matches.set(key, found && settleOrder(found, outer, atoms, types));
    }
    const match = matches.get(key);
    return match && { atoms: match.order.map((place) => outer[place]).toSpliced(2, 0, center), cosines: match.cosines };
  };
}
