// Points sorted along a Morton curve, so that every cube of every level holds one run of them.
import { getF32, getI32, setF32, setI32 } from '../runtime/memory';
import { firstOfTask } from '../runtime/thread';
import { copyPosition, Points } from './points';

@unmanaged
export class Octree {
  /** The root's lowest corner. */
  x: f32;
  y: f32;
  z: f32;
  leafSide: f32;
  /** The root has 8^depth leaves. */
  depth: i32;
  /** Leaf m holds slots starts[m] up to starts[m + 1]. A run repeats its last point up to a multiple of 4. */
  starts: usize;
  /** The slot of each given point. */
  slots: usize;
}

/** Moves bit n of a 10-bit number to bit 3n. */
// @inline
function spreadBits(value: i32): i32 {
  let bits = (value | (value << 16)) & 0x030000ff;
  bits = (bits | (bits << 8)) & 0x0300f00f;
  bits = (bits | (bits << 4)) & 0x030c30c3;
  return (bits | (bits << 2)) & 0x09249249;
}

/** Writes each point's leaf into `tree.slots`. */
export function findLeaves(task: i32, tasks: i32, tree: Octree, points: Points): void {
  const last = (1 << tree.depth) - 1;
  const scale: f32 = 1 / tree.leafSide;
  for (let p = firstOfTask(task, tasks, points.count), end = firstOfTask(task + 1, tasks, points.count); p < end; p++) {
    const i = min(<i32>((getF32(points.x, p) - tree.x) * scale), last);
    const j = min(<i32>((getF32(points.y, p) - tree.y) * scale), last);
    const k = min(<i32>((getF32(points.z, p) - tree.z) * scale), last);
    setI32(tree.slots, p, spreadBits(i) | (spreadBits(j) << 1) | (spreadBits(k) << 2));
  }
}

/** Turns leaves into slots and fills `tree.starts`. `counts` has a zero for each leaf. Returns the number of slots. */
export function assignSlots(tree: Octree, count: i32, counts: usize): i32 {
  for (let p = 0; p < count; p++) {
    const leaf = getI32(tree.slots, p);
    setI32(counts, leaf, getI32(counts, leaf) + 1);
  }
  let total = 0;
  for (let leaf = 0; leaf < 1 << (3 * tree.depth); leaf++) {
    const held = getI32(counts, leaf);
    setI32(counts, leaf, total);
    total += (held + 3) & ~3;
    setI32(tree.starts, leaf + 1, total);
  }
  for (let p = 0; p < count; p++) {
    const leaf = getI32(tree.slots, p);
    setI32(tree.slots, p, getI32(counts, leaf));
    setI32(counts, leaf, getI32(counts, leaf) + 1);
  }
  return total;
}

/** `ends` is what `assignSlots` left in `counts`. */
export function sortPositions(tree: Octree, points: Points, sorted: Points, ends: usize): void {
  for (let p = 0; p < points.count; p++) copyPosition(points, p, sorted, getI32(tree.slots, p));
  for (let leaf = 0; leaf < 1 << (3 * tree.depth); leaf++) {
    for (let slot = getI32(ends, leaf); slot & 3; slot++) copyPosition(sorted, slot - 1, sorted, slot);
  }
}

/** Copies `values` into their slots, or back if `toPoints` is set. */
export function reorderValues(
  task: i32,
  tasks: i32,
  tree: Octree,
  count: i32,
  values: usize,
  sorted: usize,
  toPoints: i32,
): void {
  for (let p = firstOfTask(task, tasks, count), end = firstOfTask(task + 1, tasks, count); p < end; p++) {
    if (toPoints) setF32(values, p, getF32(sorted, getI32(tree.slots, p)));
    else setF32(sorted, getI32(tree.slots, p), getF32(values, p));
  }
}

/** Lists the cubes `level` steps above the leaves that hold points, and returns their number. */
export function listCubes(tree: Octree, level: i32, cubes: usize): i32 {
  let count = 0;
  for (let cube = 0; cube < 1 << (3 * (tree.depth - level)); cube++) {
    const held = getI32(tree.starts, (cube + 1) << (3 * level)) > getI32(tree.starts, cube << (3 * level));
    if (held) setI32(cubes, count++, cube);
  }
  return count;
}
