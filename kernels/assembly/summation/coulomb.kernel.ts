// Coulomb sums between few atoms and many points, in either direction. An atom meets a point in the largest cube
// around the point from which it is far, and there through the cube's proxies; if it is near the leaf, directly.
import { Cells, nextRun, runEnd, runFirst, searchCells } from '../grid/cells';
import { squaredGapToCube } from '../runtime/f32x4';
import { getF32, getF32x4, getI32, setF32, setF64, setI32 } from '../runtime/memory';
import { ownScratch, scratchOf } from '../runtime/thread';
import { anterpolate, Cube, Interpolation, interpolate, placeProxies } from './chebyshev';
import { Octree } from './octree.kernel';
import { addCoulomb } from './pairs';
import { copyPosition, layColumns, Points } from './points';

@unmanaged
export class CoulombPlan {
  tree: Octree;
  /** In the tree's order. */
  points: Points;
  /** In the cells' order. */
  atoms: Points;
  cells: Cells;
  rule: Interpolation;
  /** An atom is far from a cube at this many sides from it. */
  separation: f32;
  /** Distances below this count as this. */
  core: f32;
  /** The highest level that is summed. */
  topLevel: i32;
  /** For each thread: 128 bytes, 20 for each atom and 48 for each proxy, with both counts raised by 8. */
  scratch: usize;
}

// Views into this thread's scratch.
let cube = changetype<Cube>(0);
let run = changetype<Points>(0);
let picked = changetype<Points>(0);
let proxies = changetype<Points>(0);
let pickedAtoms: usize = 0;
let work: usize = 0;

function claimScratch(plan: CoulombPlan): void {
  const start = ownScratch(plan.scratch);
  const order = plan.rule.order;
  const atomBytes = (<usize>((plan.atoms.count + 7) & ~3)) << 2;
  cube = changetype<Cube>(start);
  run = changetype<Points>(start + 32);
  picked = changetype<Points>(start + 64);
  proxies = changetype<Points>(start + 96);
  pickedAtoms = layColumns(picked, start + 128, atomBytes);
  work = layColumns(proxies, pickedAtoms + atomBytes, (<usize>((order * order * order + 7) & ~3)) << 2);
}

/** Collects every third bit. */
function gatherBits(code: i32): i32 {
  let value = 0;
  for (let bit = 0; bit < 10; bit++) value |= ((code >> (3 * bit)) & 1) << bit;
  return value;
}

// @inline
function centerAlong(corner: f32, code: i32, side: f32): f32 {
  return corner + side * (<f32>gatherBits(code) + 0.5);
}

function enterCube(plan: CoulombPlan, level: i32, code: i32): void {
  const tree = plan.tree;
  const side = tree.leafSide * <f32>(1 << level);
  cube.x = centerAlong(tree.x, code, side);
  cube.y = centerAlong(tree.y, code >> 1, side);
  cube.z = centerAlong(tree.z, code >> 2, side);
  cube.half = side / 2;
  const first = getI32(tree.starts, code << (3 * level));
  run.count = getI32(tree.starts, (code + 1) << (3 * level)) - first;
  run.x = plan.points.x + 4 * first;
  run.y = plan.points.y + 4 * first;
  run.z = plan.points.z + 4 * first;
  run.values = plan.points.values + 4 * first;
}

/** Picks the atoms that are near the current cube, or those that are far from it but near its parent. */
function pickAtoms(plan: CoulombPlan, level: i32, code: i32, near: bool): void {
  const tree = plan.tree;
  const atoms = plan.atoms;
  // The outer cube is the parent, placed as `enterCube` would place it, so that both levels judge an atom alike.
  const side: f32 = 2 * cube.half * (near ? 1 : 2);
  const outerCode = near ? code : code >> 3;
  const x = centerAlong(tree.x, outerCode, side);
  const y = centerAlong(tree.y, outerCode >> 1, side);
  const z = centerAlong(tree.z, outerCode >> 2, side);
  const outer: f32 = !near && level === plan.topLevel ? Infinity : plan.separation * side;
  const inner: f32 = near ? 0 : plan.separation * 2 * cube.half;
  let count = 0;
  searchCells(plan.cells, x, y, z, 1.001 * (outer + side / 2));
  while (nextRun(plan.cells)) {
    for (let first = runFirst(), end = runEnd(); first < end; first += 4) {
      const xs = getF32x4(atoms.x, first);
      const ys = getF32x4(atoms.y, first);
      const zs = getF32x4(atoms.z, first);
      const within = f32x4.lt(squaredGapToCube(xs, ys, zs, x, y, z, side / 2), f32x4.splat(outer * outer));
      const beyond = f32x4.ge(
        squaredGapToCube(xs, ys, zs, cube.x, cube.y, cube.z, cube.half),
        f32x4.splat(inner * inner),
      );
      for (
        let lanes = i32x4.bitmask(v128.and(within, beyond)) & ((1 << min(end - first, 4)) - 1);
        lanes;
        lanes &= lanes - 1
      ) {
        setI32(pickedAtoms, count++, first + ctz(lanes));
      }
    }
  }
  for (let i = 0; i < count; i++) {
    const atom = getI32(pickedAtoms, i);
    copyPosition(atoms, atom, picked, i);
    setF32(picked.values, i, getF32(atoms.values, atom));
  }
  picked.count = count;
}

// @inline
function proxiesPay(plan: CoulombPlan): bool {
  return run.count > plan.rule.order * plan.rule.order * plan.rule.order && picked.count > 32;
}

/** Adds the atoms' potential to the points of one cube. */
export function sumToPoints(task: i32, plan: CoulombPlan, level: i32, cubes: usize): void {
  const code = getI32(cubes, task);
  claimScratch(plan);
  enterCube(plan, level, code);
  pickAtoms(plan, level, code, false);
  if (proxiesPay(plan)) {
    placeProxies(plan.rule, cube, proxies);
    addCoulomb(picked, proxies, plan.core);
    interpolate(plan.rule, cube, proxies, run, work);
  } else {
    addCoulomb(picked, run, plan.core);
  }
  if (level > 0) return;
  pickAtoms(plan, level, code, true);
  addCoulomb(picked, run, plan.core);
}

/** Sums in fixed point do not depend on their order, and so not on which thread took which cube. */
function addToAtoms(sources: Points, core: f32, totals: usize, scale: f64): void {
  memory.fill(picked.values, 0, 4 * (picked.count + 3));
  addCoulomb(sources, picked, core);
  for (let i = 0; i < picked.count; i++) {
    const total = totals + 8 * getI32(pickedAtoms, i);
    store<i64>(total, load<i64>(total) + <i64>(scale * getF32(picked.values, i)));
  }
}

/** Adds the potential of one cube's points, times `scale`, to this thread's 64-bit total for each atom. */
export function sumToAtoms(task: i32, plan: CoulombPlan, level: i32, cubes: usize, totals: usize, scale: f64): void {
  const code = getI32(cubes, task);
  claimScratch(plan);
  enterCube(plan, level, code);
  pickAtoms(plan, level, code, false);
  const viaProxies = proxiesPay(plan);
  if (viaProxies) {
    placeProxies(plan.rule, cube, proxies);
    anterpolate(plan.rule, cube, proxies, run, work);
  }
  addToAtoms(viaProxies ? proxies : run, plan.core, ownScratch(totals), scale);
  if (level > 0) return;
  pickAtoms(plan, level, code, true);
  addToAtoms(run, plan.core, ownScratch(totals), scale);
}

/** Adds up the threads' totals. `order` gives the index in `out` of each atom. */
export function collectTotals(totals: usize, threads: i32, scale: f64, count: i32, order: usize, out: usize): void {
  for (let atom = 0; atom < count; atom++) {
    let total: i64 = 0;
    for (let thread = 0; thread < threads; thread++) total += load<i64>(scratchOf(totals, thread) + 8 * atom);
    setF64(out, getI32(order, atom), <f64>total / scale);
  }
}

export function sumOfMagnitudes(values: usize, count: i32): f64 {
  let sum = 0.0;
  for (let i = 0; i < count; i++) sum += abs(getF32(values, i));
  return sum;
}
