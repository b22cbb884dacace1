import { NeighborSearch } from '../../../grids/neighbor-search.js';
import type { Vector } from '../../../grids/vector.js';
import { distance, middleOf } from '../geometry.js';
import { withinEdges } from '../graph.js';
import { CONTACT_RANGE, type Feature, featureOf, interaction, RANGES } from './contacts.js';
import type { Draft, KnownResidue } from './draft.js';
import { completeHydrogens } from './hydrogens.js';
import { findMovableGroups, type Group } from './movable-groups.js';

/** A smaller gain is a tie, which the earlier pose wins, so that rounding in a rotated input changes nothing. */
const LEAST_GAIN = 1e-6;
const MOST_SWEEPS = 20;

interface Node {
  readonly group: Group;
  /** A sphere that holds every pose. */
  readonly center: Vector;
  readonly radius: number;
  /** The energy of each pose among the fixed atoms and the other groups as they now stand. */
  readonly energies: number[];
  readonly edges: Edge[];
  pose: number;
}

interface Edge {
  readonly other: Node;
  /** By this node's pose, then the other's. */
  readonly energies: readonly (readonly number[])[];
}

function nodesOf(draft: Draft, groups: readonly Group[]): Node[] {
  const { elements, positions } = draft;
  // The pivot of the group that last claimed each atom as its own.
  const owners = new Int32Array(elements.length).fill(-1);
  const isReplaced = new Uint8Array(elements.length);
  for (const { replaced } of groups) for (const atom of replaced) isReplaced[atom] = 1;
  const features = new Array<Feature | undefined>(elements.length);
  return groups.map((group) => {
    const points: Vector[] = [];
    for (const pose of group.poses) for (const { position } of pose.features) points.push(position);
    const center = middleOf(points);
    const radius = points.reduce((largest, point) => Math.max(largest, distance(center, point)), 0);
    for (const atom of withinEdges(draft.neighbors, group.pivot, 2)) owners[atom] = group.pivot;
    const around = draft.near(center, radius + CONTACT_RANGE);
    const fixed: Feature[] = [];
    for (let index = 0; index < around.length; index++) {
      const atom = around[index];
      if (isReplaced[atom] || owners[atom] === group.pivot || elements[atom] === '') continue;
      const feature = features[atom] ?? featureOf(draft, atom);
      features[atom] = feature;
      if (distance(center, positions[atom]) < radius + RANGES[feature.role]) fixed.push(feature);
    }
    const energies = group.poses.map((pose) => pose.strain + interaction(pose.features, fixed));
    return { group, center, radius, energies, edges: [], pose: lowest(energies) };
  });
}

function lowest(energies: readonly number[]): number {
  let best = 0;
  for (let pose = 1; pose < energies.length; pose++) if (energies[pose] < energies[best] - LEAST_GAIN) best = pose;
  return best;
}

function connect(nodes: readonly Node[]): void {
  const range = CONTACT_RANGE + nodes.reduce((largest, { radius }) => Math.max(largest, radius), 0);
  const search = new NeighborSearch(2 * range, nodes.length);
  nodes.forEach((node, index) => {
    for (const earlier of search.within(node.center, node.radius + range)) {
      const other = nodes[earlier];
      if (distance(node.center, other.center) > node.radius + other.radius + CONTACT_RANGE) continue;
      const energies = node.group.poses.map((a) => other.group.poses.map((b) => interaction(a.features, b.features)));
      if (energies.every((row) => row.every((energy) => energy === 0))) continue;
      node.edges.push({ other, energies });
      other.edges.push({ other: node, energies: energies[0].map((_, pose) => energies.map((row) => row[pose])) });
    }
    search.add(index, node.center);
  });
}

/** Adds what a node's pose means for the poses of its neighbours, or with `sign` −1 takes it away. */
function exert(node: Node, sign: number): void {
  for (const { other, energies } of node.edges) {
    const row = energies[node.pose];
    for (let pose = 0; pose < row.length; pose++) other.energies[pose] += sign * row[pose];
  }
}

function move(node: Node, pose: number): void {
  exert(node, -1);
  node.pose = pose;
  exert(node, 1);
}

/** Moves two groups together to their best pair of poses, which one at a time may not reach. */
function improvePair(node: Node, { other, energies }: Edge): boolean {
  const energyAt = (first: number, second: number) =>
    node.energies[first] -
    energies[first][other.pose] +
    other.energies[second] -
    energies[node.pose][second] +
    energies[first][second];
  let best: readonly [number, number] | undefined;
  let least = energyAt(node.pose, other.pose);
  for (let first = 0; first < node.energies.length; first++) {
    for (let second = 0; second < other.energies.length; second++) {
      const energy = energyAt(first, second);
      if (energy < least - LEAST_GAIN) [best, least] = [[first, second], energy];
    }
  }
  if (!best) return false;
  move(node, best[0]);
  move(other, best[1]);
  return true;
}

function descend(nodes: readonly Node[]): void {
  for (const node of nodes) exert(node, 1);
  let unsettled = new Set(nodes);
  for (let sweep = 0; sweep < MOST_SWEEPS && unsettled.size > 0; sweep++) {
    const disturbed = new Set<Node>();
    for (const node of unsettled) {
      for (const edge of node.edges) {
        if (!improvePair(node, edge)) continue;
        for (const { other } of [...node.edges, ...edge.other.edges]) disturbed.add(other);
      }
    }
    unsettled = disturbed;
  }
}

/** Adds every planned hydrogen. Rotors, tautomers and flips are chosen for hydrogen bonds and against clashes. */
export function addHydrogens(draft: Draft, known: readonly KnownResidue[], mayFlip: boolean): void {
  const groups = findMovableGroups(draft, known, mayFlip);
  const waiting = new Set(groups.flatMap(({ parents }) => parents));
  const count = draft.names.length;
  for (let atom = 0; atom < count; atom++) if (!waiting.has(atom)) completeHydrogens(draft, atom);

  const nodes = nodesOf(draft, groups);
  connect(nodes);
  descend(nodes);
  for (const { group, pose } of nodes) group.poses[pose].apply();
  for (const atom of waiting) completeHydrogens(draft, atom);
}
