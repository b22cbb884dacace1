import type { Graph } from '../molecule/bond-graph.js';

export { type Graph, graphOf } from '../molecule/bond-graph.js';

/** The nodes that `start` reaches through accepted nodes, nearest first. */
export function reachable(graph: Graph, start: number, accepts: (node: number) => boolean): Set<number> {
  const reached = new Set([start]);
  for (const node of reached) for (const next of graph[node]) if (accepts(next)) reached.add(next);
  return reached;
}

/** The connected parts of the graph over `nodes`, each in breadth-first order. */
export function components(graph: Graph, nodes: Iterable<number>): number[][] {
  const left = new Set(nodes);
  const parts: number[][] = [];
  for (const start of left) {
    const part = [...reachable(graph, start, (node) => left.has(node))];
    for (const node of part) left.delete(node);
    parts.push(part);
  }
  return parts;
}

/** `start` and the nodes at most `depth` edges from it. */
export function withinEdges(graph: Graph, start: number, depth: number): number[] {
  const reached = [start];
  for (let level = 0, first = 0; level < depth; level++) {
    for (const last = reached.length; first < last; first++) {
      for (const next of graph[reached[first]]) if (!reached.includes(next)) reached.push(next);
    }
  }
  return reached;
}

/** The smallest ring of at most `largest` nodes that holds the edge a–b, in ring order. */
export function ringThrough(graph: Graph, a: number, b: number, largest: number): number[] | undefined {
  const paths = [[a, b]];
  const seen = new Set([a, b]);
  for (const path of paths) {
    for (const next of graph[path[path.length - 1]]) {
      if (next === a && path.length > 2) return path;
      if (seen.has(next) || path.length === largest) continue;
      seen.add(next);
      paths.push([...path, next]);
    }
  }
  return undefined;
}
