// Coulomb sums between few atoms and many points, in either direction. An atom meets a point in the largest cube
// around the point from which it is far, and there through the cube's proxies; if it is near the leaf, directly.
import { Cells, nextRun, runEnd, runFirst, searchCells } from '../grid/cells';
import { squaredGapToCube } from '../runtime/f32x4';
import { getF32, getF32x4, getI32, setF32, setF64, setI32 } from '../runtime/memory';
import { ownScratch, scratchOf } from '../runtime/thread';
import { anterpolate, Cube, Interpolation, interpolate, placeProxies } from './chebyshev';
import { addMomentPotentials, MOMENTS, sumDerivatives, sumGradients } from './moments';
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
  /** A byte for each atom: 0 leaves it out of the sums. */
  active: usize;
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
  picked.count = 0;
  for (let i = 0; i < count; i++) {
    const atom = getI32(pickedAtoms, i);
    if (!load<u8>(plan.active + atom)) continue;
    copyPosition(atoms, atom, picked, picked.count);
    setF32(picked.values, picked.count, getF32(atoms.values, atom));
    setI32(pickedAtoms, picked.count++, atom);
  }
}

// @inline
function proxiesPay(plan: CoulombPlan): bool {
  return run.count > plan.rule.order * plan.rule.order * plan.rule.order && picked.count > 32;
}

function addFromAtoms(targets: Points, core: f32, multipoles: usize): void {
  addCoulomb(picked, targets, core);
  if (multipoles) addMomentPotentials(picked, pickedAtoms, multipoles, targets, core);
}

/** Adds the atoms' potential to the points of one cube: that of their charges, and of their higher moments if given. */
export function sumToPoints(task: i32, plan: CoulombPlan, level: i32, cubes: usize, multipoles: usize): void {
  const code = getI32(cubes, task);
  claimScratch(plan);
  enterCube(plan, level, code);
  pickAtoms(plan, level, code, false);
  if (proxiesPay(plan)) {
    placeProxies(plan.rule, cube, proxies);
    addFromAtoms(proxies, plan.core, multipoles);
    interpolate(plan.rule, cube, proxies, run, work);
  } else {
    addFromAtoms(run, plan.core, multipoles);
  }
  if (level > 0) return;
  pickAtoms(plan, level, code, true);
  addFromAtoms(run, plan.core, multipoles);
}

/** Sums in fixed point, which do not depend on their order, and so not on which thread took which cube. */
@unmanaged
export class AtomTotals {
  /** What a unit is stored as. */
  scale: f64;
  /** Values for each atom: 1 for the potential, 4 with its gradient, or 10 with its second derivatives. */
  width: i32;
  /** For each thread, 64 bits a value. */
  sums: usize;
}

// @inline
function addTotal(totals: AtomTotals, atom: i32, moment: i32, value: f32): void {
  const sum = ownScratch(totals.sums) + 8 * (totals.width * getI32(pickedAtoms, atom) + moment);
  store<i64>(sum, load<i64>(sum) + <i64>(totals.scale * value));
}

function addToAtoms(sources: Points, core: f32, totals: AtomTotals): void {
  if (totals.width === 1) {
    memory.fill(picked.values, 0, 4 * (picked.count + 3));
    addCoulomb(sources, picked, core);
    for (let i = 0; i < picked.count; i++) addTotal(totals, i, 0, getF32(picked.values, i));
    return;
  }
  for (let i = 0; i < picked.count; i++) {
    if ((i & 3) === 0 && totals.width === MOMENTS) sumDerivatives(sources, picked, i, core, work);
    else if ((i & 3) === 0) sumGradients(sources, picked, i, core, work);
    for (let moment = 0; moment < totals.width; moment++)
      addTotal(totals, i, moment, getF32(work, 4 * moment + (i & 3)));
  }
}

/** Adds the potential of one cube's points to this thread's totals. */
export function sumToAtoms(task: i32, plan: CoulombPlan, level: i32, cubes: usize, totals: AtomTotals): void {
  const code = getI32(cubes, task);
  claimScratch(plan);
  enterCube(plan, level, code);
  pickAtoms(plan, level, code, false);
  const viaProxies = proxiesPay(plan);
  if (viaProxies) {
    placeProxies(plan.rule, cube, proxies);
    anterpolate(plan.rule, cube, proxies, run, work);
  }
  addToAtoms(viaProxies ? proxies : run, plan.core, totals);
  if (level > 0) return;
  pickAtoms(plan, level, code, true);
  addToAtoms(run, plan.core, totals);
}

/** Adds up the threads' totals. `order` gives the index in `out` of each atom. */
export function collectTotals(totals: AtomTotals, threads: i32, count: i32, order: usize, out: usize): void {
  const width = totals.width;
  for (let value = 0; value < width * count; value++) {
    let total: i64 = 0;
    for (let thread = 0; thread < threads; thread++) total += load<i64>(scratchOf(totals.sums, thread) + 8 * value);
    setF64(out, width * getI32(order, value / width) + (value % width), <f64>total / totals.scale);
  }
}

export function sumOfMagnitudes(values: usize, count: i32): f64 {
  let sum = 0.0;
  for (let i = 0; i < count; i++) sum += abs(getF32(values, i));
  return sum;
}
