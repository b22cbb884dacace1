import { components, graphOf } from '../graph.js';

export type WeightedEdge = readonly [first: number, second: number, weight: number];

interface Partial {
  readonly weight: number;
  readonly edge?: WeightedEdge;
  readonly earlier?: Partial;
}

/** Partial matchings kept at a time. Molecules are narrow graphs, so only a cage or a sheet comes near this. */
const MOST_STATES = 2000;

function bestIn(order: readonly number[], edgesAt: ReadonlyMap<number, WeightedEdge[]>): WeightedEdge[] {
  const ranks = new Map(order.map((node, rank) => [node, rank]));
  // Bit k of a key: the node k places ahead is taken.
  let states = new Map<bigint, Partial>([[0n, { weight: 0 }]]);
  for (const [rank, node] of order.entries()) {
    const next = new Map<bigint, Partial>();
    const offer = (taken: bigint, partial: Partial) => {
      if (partial.weight > (next.get(taken >> 1n)?.weight ?? -1) + 1e-9) next.set(taken >> 1n, partial);
    };
    for (const [taken, partial] of states) {
      offer(taken, partial);
      if (taken & 1n) continue;
      for (const edge of edgesAt.get(node) ?? []) {
        const ahead = (ranks.get(edge[0] === node ? edge[1] : edge[0]) ?? 0) - rank;
        const bit = ahead > 0 ? 1n << BigInt(ahead) : 0n;
        if (bit && !(taken & bit)) offer(taken | bit, { weight: partial.weight + edge[2], edge, earlier: partial });
      }
    }
    states =
      next.size > MOST_STATES
        ? new Map([...next].sort((a, b) => b[1].weight - a[1].weight).slice(0, MOST_STATES))
        : next;
  }
  const edges: WeightedEdge[] = [];
  for (let partial = states.get(0n); partial?.edge; partial = partial.earlier) edges.push(partial.edge);
  return edges;
}

/** The edges, no two at one node, with the largest total weight: dynamic programming in breadth-first order. */
export function heaviestMatching(edges: readonly WeightedEdge[]): WeightedEdge[] {
  const edgesAt = new Map<number, WeightedEdge[]>();
  for (const edge of edges)
    for (const node of [edge[0], edge[1]]) edgesAt.set(node, [...(edgesAt.get(node) ?? []), edge]);
  const nodes = [...edgesAt.keys()];
  const local = new Map(nodes.map((node, index) => [node, index]));
  const graph = graphOf(
    nodes.length,
    edges.flatMap(([first, second]) => [local.get(first) ?? 0, local.get(second) ?? 0]),
  );
  return components(graph, nodes.keys()).flatMap((part) =>
    bestIn(
      part.map((index) => nodes[index]),
      edgesAt,
    ),
  );
}
