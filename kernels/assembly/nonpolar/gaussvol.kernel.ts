// GaussVol: the volume of overlapping Gaussians by inclusion and exclusion over a tree of overlaps. The two lanes of a
// vector hold the given radii, which decide the tree, and slightly larger ones, from which the area follows.
import { addAt, all, decay, inverse, logarithm, mulAdd, squaredLength } from '../nonbonded/lanes';
import { addF64, getF64, getI32 } from '../runtime/memory';
import { firstOfTask, ownScratch } from '../runtime/thread';

/** A Gaussian of radius R has the exponent KAPPA/R² and the height that gives it the sphere's volume. */
const KAPPA: f64 = 2.2269859253;
const HEIGHT: f64 = ((4 * Math.PI) / 3) * (KAPPA / Math.PI) * sqrt<f64>(KAPPA / Math.PI);
/** Å³. An overlap is dropped below the first, and counts in full above the second. */
const LEAST_VOLUME: f64 = 0.01;
const FULL_VOLUME: f64 = 0.1;
const HIGHEST_ORDER = 16;
/** Limits that only atoms piled on each other reach. */
const MOST_PARTNERS = 128;
const MOST_OVERLAPS = 200000;

@unmanaged
export class GaussianAtoms {
  count!: i32;
  tasks!: i32;
  /** Set if a limit was passed. */
  crowded!: i32;
  /** The molecule's atom for each Gaussian. */
  atoms!: usize;
  /** Two radii for each Gaussian. */
  radii!: usize;
  /** `OVERLAP_BYTES` for each Gaussian. */
  roots!: usize;
  /** For each task, in two lanes: the volume, then x, y, z of its gradient for each Gaussian. */
  sums!: usize;
}

// An overlap is a Gaussian: these vectors, then the address of the last atom's root.
const X: usize = 0;
const Y: usize = 16;
const Z: usize = 32;
const EXPONENT: usize = 48;
const VOLUME: usize = 64;
const ROOT: usize = 80;
const OVERLAP_BYTES: usize = 96;

// The task in progress.
let roots: usize = 0;
let sums: usize = 0;
let overlapsLeft = 0;

export function gaussianBytes(): i32 {
  return <i32>OVERLAP_BYTES;
}

/** The overlaps of every order below one root, and the list that sorts each order. */
export function gaussianScratchBytes(): i32 {
  return HIGHEST_ORDER * (MOST_PARTNERS + 1) * (<i32>OVERLAP_BYTES + 16);
}

export function placeGaussians(gaussians: GaussianAtoms, positions: usize): void {
  gaussians.crowded = 0;
  for (let i = 0; i < gaussians.count; i++) {
    const root = gaussians.roots + <usize>i * OVERLAP_BYTES;
    const radius = v128.load(gaussians.radii + 16 * <usize>i);
    const square = f64x2.mul(radius, radius);
    for (let axis = 0; axis < 3; axis++) {
      v128.store(root + 16 * <usize>axis, all<f64>(getF64(positions, 3 * getI32(gaussians.atoms, i) + axis)));
    }
    v128.store(root, f64x2.div(all<f64>(KAPPA), square), EXPONENT);
    v128.store(root, f64x2.mul(all<f64>((4 * Math.PI) / 3), f64x2.mul(square, radius)), VOLUME);
    store<usize>(root, root, ROOT);
  }
}

/** An overlap is too small if g d² exceeds this, where g = ab/(a + b): its volume is below v·HEIGHT·exp(−g d²). */
// @inline
function slackOf(parent: usize): f64 {
  return f64x2.extract_lane(logarithm<f64>(f64x2.mul(v128.load(parent, VOLUME), all<f64>(HEIGHT / LEAST_VOLUME))), 0);
}

// @inline
function mayOverlap(parent: usize, root: usize, slack: f64): bool {
  const x = load<f64>(root, X) - load<f64>(parent, X);
  const y = load<f64>(root, Y) - load<f64>(parent, Y);
  const z = load<f64>(root, Z) - load<f64>(parent, Z);
  const a = load<f64>(parent, EXPONENT);
  const b = load<f64>(root, EXPONENT);
  return a * b * (x * x + y * y + z * z) < slack * (a + b);
}

/** Writes the product of two Gaussians to `child`. Its volume is v₁ v₂ (g/π)^1.5 exp(−g d²). */
// @inline
function multiply(parent: usize, root: usize, child: usize): void {
  const x = f64x2.sub(v128.load(root, X), v128.load(parent, X));
  const y = f64x2.sub(v128.load(root, Y), v128.load(parent, Y));
  const z = f64x2.sub(v128.load(root, Z), v128.load(parent, Z));
  const exponent = f64x2.add(v128.load(parent, EXPONENT), v128.load(root, EXPONENT));
  const share = f64x2.mul(v128.load(root, EXPONENT), inverse<f64>(exponent));
  const g = f64x2.mul(v128.load(parent, EXPONENT), share);
  const density = f64x2.mul(g, all<f64>(1 / Math.PI));
  const volumes = f64x2.mul(v128.load(parent, VOLUME), v128.load(root, VOLUME));
  const peak = f64x2.mul(f64x2.mul(volumes, density), f64x2.sqrt(density));
  v128.store(child, mulAdd<f64>(share, x, v128.load(parent, X)), X);
  v128.store(child, mulAdd<f64>(share, y, v128.load(parent, Y)), Y);
  v128.store(child, mulAdd<f64>(share, z, v128.load(parent, Z)), Z);
  v128.store(child, exponent, EXPONENT);
  v128.store(child, f64x2.mul(peak, decay<f64>(f64x2.mul(g, squaredLength<f64>(x, y, z)))), VOLUME);
  store<usize>(child, root, ROOT);
}

/** Puts `child` into a list of `count` overlaps in ascending volume, unless it is too small. Returns the new count. */
// @inline
function insert(list: usize, count: i32, child: usize): i32 {
  const volume = load<f64>(child, VOLUME);
  if (volume <= LEAST_VOLUME) return count;
  let at = list + 4 * <usize>count;
  for (; at > list && load<f64>(load<usize>(at - 4), VOLUME) > volume; at -= 4) store<usize>(at, load<usize>(at - 4));
  store<usize>(at, child);
  return count + 1;
}

// What `visit` returns: over a subtree, Σ w and Σ w c, where w = v dV/dv and c is an overlap's centre.
let weight = f64x2.splat(0);
let weightX = f64x2.splat(0);
let weightY = f64x2.splat(0);
let weightZ = f64x2.splat(0);

/** Adds an overlap's switched volume to the total, and returns w. */
// @inline
function countVolume(overlap: usize, order: i32): v128 {
  const volume = v128.load(overlap, VOLUME);
  const scaled = f64x2.mul(volume, all<f64>(1 / (FULL_VOLUME - LEAST_VOLUME)));
  const shifted = f64x2.sub(scaled, all<f64>(LEAST_VOLUME / (FULL_VOLUME - LEAST_VOLUME)));
  const u = f64x2.pmax(f64x2.pmin(shifted, all<f64>(1)), all<f64>(0));
  const cube = f64x2.mul(f64x2.mul(u, u), u);
  const step = f64x2.mul(cube, mulAdd<f64>(u, mulAdd<f64>(u, all<f64>(6), all<f64>(-15)), all<f64>(10)));
  const bump = f64x2.mul(u, f64x2.sub(all<f64>(1), u));
  const signed = order & 1 ? volume : f64x2.neg(volume);
  addAt<f64>(sums, f64x2.mul(signed, step));
  return f64x2.mul(signed, mulAdd<f64>(f64x2.mul(bump, bump), f64x2.mul(scaled, all<f64>(30)), step));
}

/**
 * Counts `overlap` and all below it. Its children are in `list`; memory from `free` on is unused. The last atom
 * (a, x) of an overlap is in all of its subtree, and dv/dx = 2a (c − x) v.
 */
function visit(overlap: usize, order: i32, list: usize, children: i32, free: usize): void {
  let sum = countVolume(overlap, order);
  let sumX = f64x2.mul(sum, v128.load(overlap, X));
  let sumY = f64x2.mul(sum, v128.load(overlap, Y));
  let sumZ = f64x2.mul(sum, v128.load(overlap, Z));
  overlapsLeft -= children;
  const room = free + 16 * <usize>children;
  for (let k = 0; k < children && overlapsLeft >= 0; k++) {
    const child = load<usize>(list + 4 * <usize>k);
    let count = 0;
    if (order + 1 < HIGHEST_ORDER && k + 1 < children) {
      const slack = slackOf(child);
      for (let sibling = k + 1; sibling < children; sibling++) {
        const root = load<usize>(load<usize>(list + 4 * <usize>sibling), ROOT);
        if (!mayOverlap(child, root, slack)) continue;
        multiply(child, root, room + <usize>count * OVERLAP_BYTES);
        count = insert(free, count, room + <usize>count * OVERLAP_BYTES);
      }
    }
    visit(child, order + 1, free, count, room + <usize>count * OVERLAP_BYTES);
    sum = f64x2.add(sum, weight);
    sumX = f64x2.add(sumX, weightX);
    sumY = f64x2.add(sumY, weightY);
    sumZ = f64x2.add(sumZ, weightZ);
  }
  const root = load<usize>(overlap, ROOT);
  const gradient = sums + 16 + 48 * ((root - roots) / OVERLAP_BYTES);
  const factor = f64x2.mul(v128.load(root, EXPONENT), all<f64>(2));
  addAt<f64>(gradient + X, f64x2.mul(factor, f64x2.sub(sumX, f64x2.mul(sum, v128.load(root, X)))));
  addAt<f64>(gradient + Y, f64x2.mul(factor, f64x2.sub(sumY, f64x2.mul(sum, v128.load(root, Y)))));
  addAt<f64>(gradient + Z, f64x2.mul(factor, f64x2.sub(sumZ, f64x2.mul(sum, v128.load(root, Z)))));
  weight = sum;
  weightX = sumX;
  weightY = sumY;
  weightZ = sumZ;
}

// @inline
function sumsOf(gaussians: GaussianAtoms, task: i32): usize {
  return gaussians.sums + <usize>task * (16 + 48 * <usize>gaussians.count);
}

/** Adds to the task's sums, which must be zero. */
export function sumOverlaps(task: i32, gaussians: GaussianAtoms, scratch: usize): void {
  roots = gaussians.roots;
  sums = sumsOf(gaussians, task);
  const list = ownScratch(scratch);
  const room = list + 16 * <usize>(MOST_PARTNERS + 1);
  const end = roots + <usize>gaussians.count * OVERLAP_BYTES;
  const last = firstOfTask(task + 1, gaussians.tasks, gaussians.count);
  for (let i = firstOfTask(task, gaussians.tasks, gaussians.count); i < last && !gaussians.crowded; i++) {
    const parent = roots + <usize>i * OVERLAP_BYTES;
    const slack = slackOf(parent);
    let count = 0;
    for (let root = parent + OVERLAP_BYTES; root < end && count < MOST_PARTNERS; root += OVERLAP_BYTES) {
      if (!mayOverlap(parent, root, slack)) continue;
      multiply(parent, root, room + <usize>count * OVERLAP_BYTES);
      count = insert(list, count, room + <usize>count * OVERLAP_BYTES);
    }
    overlapsLeft = count < MOST_PARTNERS ? MOST_OVERLAPS : -1;
    visit(parent, 1, list, count, room + <usize>count * OVERLAP_BYTES);
    if (overlapsLeft < 0) gaussians.crowded = 1;
  }
}

/** Adds the gradient of `first` times the volume of lane 0 and `second` times that of lane 1. */
export function addGaussianGradient(gaussians: GaussianAtoms, first: f64, second: f64, gradient: usize): void {
  for (let task = 0; task < gaussians.tasks; task++) {
    const part = sumsOf(gaussians, task) + 16;
    for (let i = firstOfTask(task, gaussians.tasks, gaussians.count); i < gaussians.count; i++) {
      for (let axis = 0; axis < 3; axis++) {
        const value = first * getF64(part, 6 * i + 2 * axis) + second * getF64(part, 6 * i + 2 * axis + 1);
        addF64(gradient, 3 * getI32(gaussians.atoms, i) + axis, value);
      }
    }
  }
}
