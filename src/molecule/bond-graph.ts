/** The neighbours of each node. */
export type Graph = readonly (readonly number[])[];

export function graphOf(count: number, pairs: ArrayLike<number>): number[][] {
  const graph = Array.from({ length: count }, (): number[] => []);
  for (let index = 0; index < pairs.length; index += 2) {
    graph[pairs[index]].push(pairs[index + 1]);
    graph[pairs[index + 1]].push(pairs[index]);
  }
  return graph;
}
