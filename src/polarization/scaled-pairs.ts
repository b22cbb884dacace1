import { type Graph, graphOf } from '../forcefield/graph.js';
import type { PolarizableParameters } from './parameters.js';

/** The factors between an atom and a partner with a lower number; see `PairScales`. */
export interface ScaledPair {
  readonly partner: number;
  readonly multipole: number;
  readonly polar: number;
  readonly direct: number;
  readonly mutual: number;
}

/** The nodes at most `depth` edges from `start`, with their distances. */
function separations(graph: Graph, start: number, depth: number): Map<number, number> {
  const reached = new Map([[start, 0]]);
  for (const [node, distance] of reached) {
    if (distance === depth) break;
    for (const next of graph[node]) if (!reached.has(next)) reached.set(next, distance + 1);
  }
  return reached;
}

/** Numbers the groups from 0, and lists their members. */
function groupsOf(labels: Int32Array): { groupOf: Int32Array; members: number[][] } {
  const numbers = new Map([...new Set(labels)].map((label, group) => [label, group]));
  const groupOf = labels.map((label) => numbers.get(label) ?? 0);
  const members = Array.from(numbers, (): number[] => []);
  for (const [atom, group] of groupOf.entries()) members[group].push(atom);
  return { groupOf, members };
}

/** For each atom, the pairs with a factor other than 1, by rising partner. */
export function scaledPairsOf({ bonds, groups, scales, polarization }: PolarizableParameters): ScaledPair[][] {
  const { groupOf, members } = groupsOf(groups);
  const atomGraph = graphOf(groups.length, bonds);
  const groupBonds = bonds.map((atom) => groupOf[atom]);
  const groupGraph = graphOf(members.length, groupBonds);
  const mutualScales = polarization === 'mutual' ? scales.mutual : [];
  const isScaled = (links: number) => scales.direct[links] !== 1 || (mutualScales[links] ?? 1) !== 1;
  const groupDepth = Math.max(0, ...[1, 2, 3].filter(isScaled));
  const nearGroups = members.map((_, group) => separations(groupGraph, group, groupDepth));

  return Array.from(groupOf, (group, atom) => {
    const bonded = separations(atomGraph, atom, 4);
    const partners = new Set(bonded.keys());
    for (const near of nearGroups[group].keys()) for (const member of members[near]) partners.add(member);
    const pairWith = (partner: number): ScaledPair => {
      const step = (bonded.get(partner) ?? 5) - 1;
      const links = nearGroups[group].get(groupOf[partner]) ?? 4;
      return {
        partner,
        multipole: scales.multipole[step] ?? 1,
        polar: (links === 0 ? scales.polarIntra : scales.polar)[step] ?? 1,
        direct: scales.direct[links] ?? 1,
        mutual: mutualScales[links] ?? 1,
      };
    };
    return Array.from(
      Int32Array.from(partners)
        .filter((partner) => partner < atom)
        .sort(),
      pairWith,
    ).filter(({ multipole, polar, direct, mutual }) => multipole !== 1 || polar !== 1 || direct !== 1 || mutual !== 1);
  });
}
