import { components, type Graph } from './graph.js';

export interface LabelledGraph {
  readonly labels: readonly string[];
  readonly neighbors: Graph;
}

/** Equal for isomorphic graphs, and so a quick way to rule others out. */
export const formulaOf = ({ labels, neighbors }: LabelledGraph): string =>
  labels
    .map((label, node) => `${label}/${neighbors[node].length}`)
    .sort()
    .join(' ');

/** Colours the nodes of both graphs by their surroundings until no class splits (Weisfeiler and Leman). */
function refinedColours(graphs: readonly LabelledGraph[]): string[][] {
  let colours = graphs.map(({ labels }) => [...labels]);
  for (let classes = 0; ; ) {
    const names = new Map<string, string>();
    colours = colours.map((old, index) =>
      old.map((colour, node) => {
        const key = `${colour}:${graphs[index].neighbors[node].map((other) => old[other]).sort()}`;
        if (!names.has(key)) names.set(key, String(names.size));
        return names.get(key) ?? '';
      }),
    );
    if (names.size === classes) return colours;
    classes = names.size;
  }
}

/** For each node of `from`, its image in `to` under a map that keeps labels and edges, if there is one. */
export function isomorphism(from: LabelledGraph, to: LabelledGraph): number[] | undefined {
  if (formulaOf(from) !== formulaOf(to)) return undefined;
  const [fromColours, toColours] = refinedColours([from, to]);
  if (String(fromColours.toSorted()) !== String(toColours.toSorted())) return undefined;
  const order = components(from.neighbors, from.labels.keys()).flat();
  const images = from.labels.map(() => -1);
  const taken = new Set<number>();
  const extend = (depth: number): boolean => {
    if (depth === order.length) return true;
    const node = order[depth];
    const anchors = from.neighbors[node].map((other) => images[other]).filter((image) => image >= 0);
    return (anchors.length > 0 ? to.neighbors[anchors[0]] : [...to.labels.keys()]).some((image) => {
      if (taken.has(image) || toColours[image] !== fromColours[node]) return false;
      if (!anchors.every((anchor) => to.neighbors[image].includes(anchor))) return false;
      images[node] = image;
      taken.add(image);
      if (extend(depth + 1)) return true;
      images[node] = -1;
      taken.delete(image);
      return false;
    });
  };
  return extend(0) ? images : undefined;
}
