import type { KernelRecord } from '../../../kernels/pointers.js';
import { countsToOffsets } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Column } from '../bonded/parameters.js';
import type { Graph } from '../graph.js';

/** For 1 to `depth` bonds, the pairs of atoms whose shortest path has that many, two atoms after another. */
export function pairsBySeparation(graph: Graph, depth: number): number[][] {
  const pairs = Array.from({ length: depth }, (): number[] => []);
  const reachedFrom = new Int32Array(graph.length).fill(-1);
  for (let atom = 0; atom < graph.length; atom++) {
    reachedFrom[atom] = atom;
    let shell = [atom];
    for (const list of pairs) {
      const next: number[] = [];
      for (const member of shell) {
        for (const other of graph[member]) {
          if (reachedFrom[other] === atom) continue;
          reachedFrom[other] = atom;
          next.push(other);
          if (other < atom) list.push(other, atom);
        }
      }
      shell = next;
    }
  }
  return pairs;
}

/** Lists of pairs, each with its scale, sorted into rows for the kernels. */
export function scaledPairs(
  workspace: Workspace,
  count: number,
  lists: readonly Column[],
  scales: readonly number[],
): KernelRecord<'ScaledPairs'> {
  const forEachPair = (visit: (row: number, partner: number, scale: number) => void) => {
    lists.forEach((pairs, list) => {
      for (let at = 0; at < pairs.length && scales[list] !== 1; at += 2) {
        visit(Math.max(pairs[at], pairs[at + 1]), Math.min(pairs[at], pairs[at + 1]), scales[list]);
      }
    });
  };
  const starts = workspace.array(Int32Array, count + 1);
  forEachPair((row) => starts[row]++);
  const total = countsToOffsets(starts);
  const partners = workspace.array(Int32Array, total);
  const losses = workspace.array(Float64Array, total);
  const next = starts.slice();
  forEachPair((row, partner, scale) => {
    partners[next[row]] = partner;
    losses[next[row]++] = 1 - scale;
  });
  return workspace.record('ScaledPairs', { starts, partners, losses });
}

/**
 * The same for points that belong to atoms: `scales` holds for those of atoms 1, 2 and more bonds apart, and points of one atom
 * do not meet.
 */
export function scaledPoints(
  workspace: Workspace,
  graph: Graph,
  owners: readonly number[],
  scales: readonly number[],
): KernelRecord<'ScaledPairs'> {
  const pointsOf = graph.map((): number[] => []);
  for (const [point, atom] of owners.entries()) pointsOf[atom].push(point);
  const within = pointsOf.flatMap((points) =>
    points.flatMap((point, n) => points.slice(0, n).flatMap((other) => [other, point])),
  );
  const between = pairsBySeparation(graph, scales.length).map((pairs) =>
    pairs.flatMap((atom, n) =>
      n % 2 ? pointsOf[atom].flatMap((point) => pointsOf[pairs[n - 1]].flatMap((other) => [other, point])) : [],
    ),
  );
  return scaledPairs(workspace, owners.length, [within, ...between], [0, ...scales]);
}
