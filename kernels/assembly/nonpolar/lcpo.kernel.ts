// Weiser, Shenkin and Still 1999, eq. 1: A_i = P₁ S_i + P₂ Σ A_ij + Σ (P₃ + P₄ A_ij) Σ A_jk, where j and k both overlap
// sphere i, and A_jk = π r_j (2 r_j − d − (r_j² − r_k²)/d) is the area of j inside k.
import { Cells, nextRun, runEnd, runFirst, searchCells } from '../grid/cells';
import { add, all, mul, mulAdd, spread, squaredLength, sub, total } from '../nonbonded/lanes';
import { getF64, getI32, setF32, setF64, setI32 } from '../runtime/memory';
import { firstOfTask, ownScratch } from '../runtime/thread';

/** Spheres in the order of their cells. */
@unmanaged
export class OverlapSpheres {
  count!: i32;
  largestRadius!: f64;
  cells!: Cells;
  /** x, y, z and the radius of each. */
  spheres!: usize;
  /** The partner that each belongs to. */
  sides!: usize;
  /** For each thread, six columns of count + 4 values. */
  scratch!: usize;
}

// The columns of a sphere's neighbours.
const SLOTS = 0;
const OFFSETS = 1;
const RADII = 4;
const WEIGHTS = 5;

// @inline
function columnOf(set: OverlapSpheres, column: i32): usize {
  return ownScratch(set.scratch) + <usize>(4 * column * (set.count + 4));
}

/** The area jumps where a neighbour comes into reach, so this test is in double precision. */
function findNeighbors(set: OverlapSpheres, i: i32): i32 {
  const spheres = set.spheres;
  const slots = columnOf(set, SLOTS);
  const own = spheres + 32 * <usize>i;
  const xy = v128.load(own);
  const z = getF64(own, 2);
  const radius = getF64(own, 3);
  let found = 0;
  searchCells(set.cells, getF64(own, 0), getF64(own, 1), z, radius + set.largestRadius);
  while (nextRun(set.cells)) {
    for (let j = runFirst(), end = runEnd(); j < end; j++) {
      const other = spheres + 32 * <usize>j;
      const across = f64x2.sub(v128.load(other), xy);
      const dz = load<f64>(other, 16) - z;
      const square = total<f64>(f64x2.mul(across, across)) + dz * dz;
      const reach = radius + load<f64>(other, 24);
      setI32(slots, found, j);
      found += <i32>(square < reach * reach) & <i32>(square > 0);
    }
  }
  return found;
}

/** Σ weight_j A_jk/(π r_j) over all ordered pairs of the neighbours. */
function sumNeighborOverlaps(set: OverlapSpheres, count: i32): f64 {
  const xs = columnOf(set, OFFSETS);
  const ys = columnOf(set, OFFSETS + 1);
  const zs = columnOf(set, OFFSETS + 2);
  const radii = columnOf(set, RADII);
  const weights = columnOf(set, WEIGHTS);
  const end = (<usize>count) << 2;
  const zero = all<f32>(0);
  v128.store(xs + end, all<f32>(1e6));
  let sum = zero;
  for (let j: usize = 0; j < end; j += 4) {
    const x = spread<f32>(xs + j);
    const y = spread<f32>(ys + j);
    const z = spread<f32>(zs + j);
    const radius = spread<f32>(radii + j);
    const weight = spread<f32>(weights + j);
    let part = zero;
    for (let k = j + 4; k < end; k += 16) {
      const dx = sub<f32>(x, v128.load(xs + k));
      const d = f32x4.sqrt(squaredLength<f32>(dx, sub<f32>(y, v128.load(ys + k)), sub<f32>(z, v128.load(zs + k))));
      // A_jk/(π r_j) = depth (1 − lean), and A_kj/(π r_k) = depth (1 + lean).
      const depth = sub<f32>(add<f32>(radius, v128.load(radii + k)), d);
      const lean = f32x4.div(sub<f32>(radius, v128.load(radii + k)), d);
      const other = v128.load(weights + k);
      const both = mul<f32>(depth, mulAdd<f32>(lean, sub<f32>(other, weight), add<f32>(other, weight)));
      part = add<f32>(part, v128.and(both, v128.and(f32x4.gt(depth, zero), f32x4.gt(d, zero))));
    }
    sum = add<f32>(sum, part);
  }
  return total<f32>(sum);
}

/** The area of sphere i among the first `count` of its listed neighbours. `factors` holds its P₁ to P₄. */
function areaAmong(set: OverlapSpheres, i: i32, count: i32, factors: usize): f64 {
  const own = set.spheres + 32 * <usize>i;
  const radius = getF64(own, 3);
  const slots = columnOf(set, SLOTS);
  const xs = columnOf(set, OFFSETS);
  const ys = columnOf(set, OFFSETS + 1);
  const zs = columnOf(set, OFFSETS + 2);
  const radii = columnOf(set, RADII);
  const weights = columnOf(set, WEIGHTS);
  let covered: f64 = 0;
  for (let j = 0; j < count; j++) {
    const other = set.spheres + 32 * <usize>getI32(slots, j);
    const dx = getF64(other, 0) - getF64(own, 0);
    const dy = getF64(other, 1) - getF64(own, 1);
    const dz = getF64(other, 2) - getF64(own, 2);
    const r = getF64(other, 3);
    const d = Math.sqrt(dx * dx + dy * dy + dz * dz);
    const overlap = Math.PI * radius * (2 * radius - d - (radius * radius - r * r) / d);
    covered += overlap;
    setF32(xs, j, <f32>dx);
    setF32(ys, j, <f32>dy);
    setF32(zs, j, <f32>dz);
    setF32(radii, j, <f32>r);
    setF32(weights, j, <f32>(Math.PI * r * (getF64(factors, 2) + getF64(factors, 3) * overlap)));
  }
  const whole = 4 * Math.PI * radius * radius;
  return getF64(factors, 0) * whole + getF64(factors, 1) * covered + sumNeighborOverlaps(set, count);
}

/** Keeps the listed neighbours on the side of sphere i, and returns their count. */
function keepOwnSide(set: OverlapSpheres, i: i32, count: i32): i32 {
  const slots = columnOf(set, SLOTS);
  const side = getI32(set.sides, i);
  let kept = 0;
  for (let j = 0; j < count; j++) {
    const slot = getI32(slots, j);
    setI32(slots, kept, slot);
    kept += <i32>(getI32(set.sides, slot) === side);
  }
  return kept;
}

/**
 * Sets two areas for each atom: among all spheres, and among those of its side. `atoms` gives each sphere's atom, and
 * `factors` each atom's P₁ to P₄ for the first area and then for the second.
 */
export function estimateAreas(
  task: i32,
  tasks: i32,
  set: OverlapSpheres,
  atoms: usize,
  factors: usize,
  areas: usize,
): void {
  for (let i = firstOfTask(task, tasks, set.count); i < firstOfTask(task + 1, tasks, set.count); i++) {
    const atom = getI32(atoms, i);
    const own = factors + 64 * <usize>atom;
    const found = findNeighbors(set, i);
    const bound = areaAmong(set, i, found, own);
    const kept = keepOwnSide(set, i, found);
    setF64(areas, 2 * atom, bound);
    setF64(areas, 2 * atom + 1, kept === found ? bound : areaAmong(set, i, kept, own + 32));
  }
}
