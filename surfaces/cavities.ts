// The accessible surface falls into closed shells. One that encloses a negative volume lines a cavity.
import { addScaled, dot, subtract, type Vector } from '../grids/vector.js';
import type { Workspace } from '../kernels/workspace.js';
import {
  type Arc,
  arcIndicesOf,
  centerOfSphere,
  directionOnArc,
  momentOfArc,
  type Patches,
  readPatches,
} from './arcs.js';
import { DisjointSets } from './disjoint-sets.js';
import type { SphereUnion } from './sphere-union.js';

interface Shell {
  /** Å³, by the divergence theorem. */
  volume: number;
  /** The point of the shell's spheres with the greatest x. */
  tip: Vector;
}

/** Å³. Well above rounding, which can give the tiniest cavity either sign, and well below any atom. */
const SMALLEST_BODY = 1e-6;

/** Names a vertex by its three spheres and its side of their plane, and a whole circle by its two spheres. */
function endKey({ sphere, neighbor, startOwner, endOwner }: Arc, end: 0 | 1): string {
  const third = end ? endOwner : startOwner;
  const sorted = [sphere, neighbor, third].sort((a, b) => a - b).join();
  const inversions = Number(sphere > neighbor) + Number(sphere > third) + Number(neighbor > third);
  return third < 0 ? sorted : `${sorted}:${(inversions + end) % 2}`;
}

function joinSharedEnds(sets: DisjointSets, arcs: readonly Arc[], scope: (arc: Arc) => number): void {
  const seen = new Map<string, number>();
  arcs.forEach((arc, index) => {
    for (const end of [0, 1] as const) {
      const key = `${scope(arc)} ${endKey(arc, end)}`;
      sets.join(index, seen.get(key) ?? index);
      seen.set(key, index);
    }
  });
}

/** Joins the loops of one sphere that bound the same patch: those that face each other with no loop between them. */
function joinLoops(
  workspace: Workspace,
  union: SphereUnion,
  arcs: readonly Arc[],
  loops: number[][],
  sets: DisjointSets,
) {
  const facing = loops.map((loop) =>
    loops.map((other) => {
      const point = directionOnArc(arcs[other[0]], 0);
      const term = (arc: number) => workspace.call('arcIntegral', union.arcs.view, arc, ...point);
      return loop === other || loop.reduce((sum, arc) => sum + term(arc), 0) < 0;
    }),
  );
  for (let a = 0; a < loops.length; a++) {
    for (let b = 0; b < a; b++) if (facing.every((row) => row[a] === row[b])) sets.join(loops[a][0], loops[b][0]);
  }
}

/** Items are the arcs, then the spheres; a sphere counts only when it has no arcs. */
function connectShells(workspace: Workspace, union: SphereUnion, { spheres, arcs }: Patches): DisjointSets {
  const sets = new DisjointSets(arcs.length + spheres.length);
  joinSharedEnds(sets, arcs, (arc) => arc.sphere);
  for (const sphere of spheres) {
    const loops = new Map<number, number[]>();
    for (const arc of arcIndicesOf(sphere)) loops.set(sets.find(arc), [...(loops.get(sets.find(arc)) ?? []), arc]);
    if (loops.size > 1) joinLoops(workspace, union, arcs, [...loops.values()], sets);
  }
  joinSharedEnds(sets, arcs, () => 0);
  return sets;
}

function measureShells({ spheres, arcs }: Patches, sets: DisjointSets): Map<number, Shell> {
  const shells = new Map<number, Shell>();
  spheres.forEach((sphere, index) => {
    const center = centerOfSphere(sphere);
    const tip = addScaled(center, [1, 0, 0], sphere.radius);
    const add = (item: number, solidAngle: number, moment: Vector) => {
      const shell = shells.get(sets.find(item)) ?? { volume: 0, tip };
      shell.volume += (sphere.radius ** 2 * (dot(center, moment) + sphere.radius * solidAngle)) / 3;
      if (tip[0] > shell.tip[0]) shell.tip = tip;
      shells.set(sets.find(item), shell);
    };
    if (sphere.exposed && sphere.arcCount === 0) add(arcs.length + index, sphere.solidAngle, [0, 0, 0]);
    for (const arc of arcIndicesOf(sphere)) add(arc, arcs[arc].solidAngle, momentOfArc(arcs[arc]));
  });
  return shells;
}

/** The item that a ray from `start` along +x meets first, if any. */
function itemAhead(workspace: Workspace, union: SphereUnion, { spheres, arcs }: Patches, start: Vector) {
  let first: { index: number; x: number } | undefined;
  for (const [index, sphere] of spheres.entries()) {
    const x = sphere.x - Math.sqrt(sphere.radius ** 2 - (sphere.y - start[1]) ** 2 - (sphere.z - start[2]) ** 2);
    if (sphere.exposed && x > start[0] && !(first && first.x < x)) first = { index, x };
  }
  if (!first) return undefined;
  const direction = subtract([first.x, start[1], start[2]], centerOfSphere(spheres[first.index]));
  const arc = workspace.call('nearestArc', union.record, first.index, ...direction);
  return arc < 0 ? arcs.length + first.index : arc;
}

/**
 * Counts the cavities that hold a probe. With `fill`, marks their linings as filled, and with them all that floats
 * inside.
 */
export function findCavities(workspace: Workspace, union: SphereUnion, fill: boolean): number {
  const patches = readPatches(union);
  const sets = connectShells(workspace, union, patches);
  const shells = [...measureShells(patches, sets)];
  const filled = new Set(shells.filter(([, shell]) => shell.volume < SMALLEST_BODY).map(([root]) => root));
  const cavities = filled.size;
  if (!fill || cavities === 0) return cavities;

  // From the greatest x down, so that whatever a ray meets is already settled.
  for (const [root, { tip }] of shells.sort(([, a], [, b]) => b.tip[0] - a.tip[0])) {
    const ahead = filled.has(root) ? undefined : itemAhead(workspace, union, patches, tip);
    if (ahead !== undefined && filled.has(sets.find(ahead))) filled.add(root);
  }
  const isFilled = (item: number) => Number(filled.has(sets.find(item)));
  for (let arc = 0; arc < union.arcCount; arc++) union.arcs.write(arc, 'filled', isFilled(arc));
  for (let i = 0; i < union.order.length; i++) union.spheres.write(i, 'filled', isFilled(union.arcCount + i));
  return cavities;
}
