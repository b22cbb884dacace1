// The solvent dispersion that each atom loses to the sphere of every other: the integral over that sphere of
// U(x) = −e below the minimum x₀, and e ((x₀/x)¹⁴ − 2 (x₀/x)⁷) above it, from a start radius on.
import { addAt, addTotalAt, all, cubic, inverse, mulAdd, spread, squaredLength, total } from '../nonbonded/lanes';
import { columnOf, energiesOf, PairLoop } from '../nonbonded/pair-loop';
import { addF64, getF64, getI32, setI32 } from '../runtime/memory';
import { ownScratch } from '../runtime/thread';

@unmanaged
export class DispersionAtoms {
  /** Columns: the radius of the atom's sphere, its square and its volume; Σ e x₀¹⁴ and Σ 2 e x₀⁷ over water's sites. */
  radii!: usize;
  squares!: usize;
  volumes!: usize;
  repulsions!: usize;
  attractions!: usize;
  /** For a pair of this atom beyond this distance, both integrands are sums of two powers. */
  reaches!: usize;
  /** For each atom x₀, e and the start, each for water's oxygen and hydrogens. e includes the density. */
  sites!: usize;
}

/** ∫ U x^(n−1) dx from infinity to x, over e. `outer` is max(x, x₀)ⁿ, `inner` min(x, x₀)ⁿ and `minimum` x₀ⁿ. */
// @inline
function primitive(n: f64, seventh: v128, outer: v128, inner: v128, minimum: v128): v128 {
  const tail = f64x2.mul(seventh, mulAdd<f64>(seventh, all<f64>(1 / (n - 14)), all<f64>(-2 / (n - 7))));
  return mulAdd<f64>(outer, tail, f64x2.mul(f64x2.sub(minimum, inner), all<f64>(1 / n)));
}

// The primitives of U x, U x² and U x³ at the latest point.
let firstMoment = f64x2.splat(0);
let secondMoment = f64x2.splat(0);
let thirdMoment = f64x2.splat(0);

// @inline
function setMoments(x: v128, minimum: v128): void {
  const outer = f64x2.pmax(x, minimum);
  const inner = f64x2.pmin(x, minimum);
  const ratio = f64x2.div(minimum, outer);
  const cube = f64x2.mul(f64x2.mul(ratio, ratio), ratio);
  const seventh = f64x2.mul(f64x2.mul(cube, cube), ratio);
  const outer2 = f64x2.mul(outer, outer);
  const inner2 = f64x2.mul(inner, inner);
  const minimum2 = f64x2.mul(minimum, minimum);
  firstMoment = primitive(2, seventh, outer2, inner2, minimum2);
  secondMoment = primitive(
    3,
    seventh,
    f64x2.mul(outer2, outer),
    f64x2.mul(inner2, inner),
    f64x2.mul(minimum2, minimum),
  );
  thirdMoment = primitive(
    4,
    seventh,
    f64x2.mul(outer2, outer2),
    f64x2.mul(inner2, inner2),
    f64x2.mul(minimum2, minimum2),
  );
}

/**
 * The integral for one atom over a sphere at any distance r, with the two sites in the two lanes. The shell at x has
 * the area π x (S² − (x − r)²)/r in the sphere, or all of its area. Lane 0 of the result is the integral, lane 1 d/dr.
 */
function nearIntegral(sites: usize, r: f64, radius: f64): v128 {
  const minimum = v128.load(sites);
  const depth = v128.load(sites, 16);
  const start = v128.load(sites, 32);
  setMoments(f64x2.pmax(start, all<f64>(r + radius)), minimum);
  const upperFirst = firstMoment;
  const upperSecond = secondMoment;
  const upperThird = thirdMoment;
  setMoments(f64x2.pmax(start, all<f64>(abs(r - radius))), minimum);
  const lowerSecond = secondMoment;
  const first = total<f64>(f64x2.mul(depth, f64x2.sub(upperFirst, firstMoment)));
  const second = total<f64>(f64x2.mul(depth, f64x2.sub(upperSecond, lowerSecond)));
  const third = total<f64>(f64x2.mul(depth, f64x2.sub(upperThird, thirdMoment)));
  let value = Math.PI * (((radius * radius - r * r) * first - third) / r + 2 * second);
  if (radius > r) {
    setMoments(start, minimum);
    value += 4 * Math.PI * total<f64>(f64x2.mul(depth, f64x2.sub(lowerSecond, secondMoment)));
  }
  return f64x2(value, (Math.PI * (third - (radius * radius + r * r) * first)) / (r * r));
}

/** Returns the energy of the pair i, j, and adds its gradient to the columns from `sums` on. */
function addNearPair(loop: PairLoop, atoms: DispersionAtoms, i: i32, j: i32, sums: usize): f64 {
  const stride = <usize>loop.columnBytes;
  const xs = loop.coordinates;
  const x = getF64(xs, i) - getF64(xs, j);
  const y = getF64(xs + stride, i) - getF64(xs + stride, j);
  const z = getF64(xs + 2 * stride, i) - getF64(xs + 2 * stride, j);
  const r = sqrt(x * x + y * y + z * z);
  const lost = f64x2.add(
    nearIntegral(atoms.sites + 48 * <usize>i, r, getF64(atoms.radii, j)),
    nearIntegral(atoms.sites + 48 * <usize>j, r, getF64(atoms.radii, i)),
  );
  const factor = -f64x2.extract_lane(lost, 1) / r;
  for (let axis = 0; axis < 3; axis++) {
    const part = factor * (axis === 0 ? x : axis === 1 ? y : z);
    addF64(sums + <usize>axis * stride, i, part);
    addF64(sums + <usize>axis * stride, j, -part);
  }
  return -f64x2.extract_lane(lost, 0);
}

// A row's far pairs take several short passes, which lets the processor overlap their long chains of dependent steps.

/** Writes 1/r for the far pairs of row i and 0 for the others, which it lists in `near`. Returns their number. */
function splitRow(loop: PairLoop, atoms: DispersionAtoms, i: i32, inverses: usize, near: usize): i32 {
  const row: usize = 8 * <usize>i;
  const xs = loop.coordinates;
  const ys = xs + <usize>loop.columnBytes;
  const zs = ys + <usize>loop.columnBytes;
  const ownX = spread<f64>(xs + row);
  const ownY = spread<f64>(ys + row);
  const ownZ = spread<f64>(zs + row);
  const reach = spread<f64>(atoms.reaches + row);
  let count = 0;
  for (let at: usize = 0; at < row; at += 16) {
    const x = f64x2.sub(v128.load(xs + at), ownX);
    const y = f64x2.sub(v128.load(ys + at), ownY);
    const z = f64x2.sub(v128.load(zs + at), ownZ);
    const r = f64x2.sqrt(squaredLength<f64>(x, y, z));
    const isNear = f64x2.le(r, reach);
    v128.store(inverses + at, v128.andnot(inverse<f64>(r), isNear));
    const lanes = i64x2.bitmask(isNear);
    if (!lanes) continue;
    if (lanes & 1) setI32(near, count++, <i32>(at >> 3));
    if (lanes & 2 && at + 8 < row) setI32(near, count++, <i32>(at >> 3) + 1);
  }
  return count;
}

/**
 * The mean of A x⁻¹⁴ − B x⁻⁷ over a sphere of radius S at distance r, times its volume, summed over a row. With
 * t = S²/r², the means are r⁻¹⁴ (1 + 7.2t + 10.8t² + 4t³ + 3t⁴/11)/(1 − t)¹¹ and r⁻⁷ (1 + t/5)/(1 − t)⁴. Adds −(d/dr)/r
 * to `factors`. The sphere is that of atom i if `isOwn`, and A and B are the other atom's; else the reverse.
 */
// @inline
function sumMeans(atoms: DispersionAtoms, row: usize, inverses: usize, factors: usize, isOwn: bool): f64 {
  const squares = atoms.squares;
  const volumes = atoms.volumes;
  const repulsions = atoms.repulsions;
  const attractions = atoms.attractions;
  let sum = all<f64>(0);
  for (let at: usize = 0; at < row; at += 16) {
    const inverse1 = v128.load(inverses + at);
    const inverse2 = f64x2.mul(inverse1, inverse1);
    const t = f64x2.mul(inverse2, isOwn ? spread<f64>(squares + row) : v128.load(squares + at));
    const t2 = f64x2.mul(t, t);
    const u = inverse<f64>(f64x2.sub(all<f64>(1), t));
    const w = f64x2.mul(u, inverse2);
    const w3 = f64x2.mul(f64x2.mul(w, w), w);
    const seventh = f64x2.mul(w3, f64x2.mul(u, inverse1));
    const base = f64x2.mul(seventh, isOwn ? spread<f64>(volumes + row) : v128.load(volumes + at));
    const gentle = f64x2.mul(base, isOwn ? v128.load(attractions + at) : spread<f64>(attractions + row));
    const repulsion = f64x2.mul(base, isOwn ? v128.load(repulsions + at) : spread<f64>(repulsions + row));
    const steep = f64x2.mul(f64x2.mul(repulsion, seventh), f64x2.mul(f64x2.mul(u, u), u));
    const mean = f64x2.sub(
      f64x2.mul(steep, mulAdd<f64>(t, cubic<f64>(t, t2, 7.2, 10.8, 4, 3.0 / 11), all<f64>(1))),
      f64x2.mul(gentle, mulAdd<f64>(t, all<f64>(0.2), all<f64>(1))),
    );
    const steepSlope = mulAdd<f64>(t, cubic<f64>(t, t2, 123.2, 237.6, 123.2, 14), all<f64>(14));
    const gentleSlope = mulAdd<f64>(t2, all<f64>(-0.2), mulAdd<f64>(t, all<f64>(2.8), all<f64>(7)));
    const factor = f64x2.mul(w, f64x2.sub(f64x2.mul(steep, steepSlope), f64x2.mul(gentle, gentleSlope)));
    v128.store(factors + at, isOwn ? f64x2.add(factor, v128.load(factors + at)) : factor);
    sum = f64x2.add(sum, mean);
  }
  return total<f64>(sum);
}

function addRowGradient(coordinates: usize, row: usize, factors: usize, sums: usize): void {
  const own = spread<f64>(coordinates + row);
  let sum = all<f64>(0);
  for (let at: usize = 0; at < row; at += 16) {
    const part = f64x2.mul(v128.load(factors + at), f64x2.sub(v128.load(coordinates + at), own));
    addAt<f64>(sums + at, part);
    sum = f64x2.sub(sum, part);
  }
  addTotalAt<f64>(sums + row, sum);
}

/** `scratch` holds three columns for each thread. */
export function dispersionPairs(task: i32, loop: PairLoop, atoms: DispersionAtoms, scratch: usize): void {
  const stride = <usize>loop.columnBytes;
  const inverses = ownScratch(scratch);
  const factors = inverses + stride;
  const near = factors + stride;
  const sums = columnOf(loop, task, 0);
  let energy: f64 = 0;
  for (let i = getI32(loop.firstRows, task); i < getI32(loop.firstRows, task + 1); i++) {
    const row: usize = 8 * <usize>i;
    const nearCount = splitRow(loop, atoms, i, inverses, near);
    for (let k = 0; k < nearCount; k++) energy += addNearPair(loop, atoms, i, getI32(near, k), sums);
    energy -= sumMeans(atoms, row, inverses, factors, false);
    energy -= sumMeans(atoms, row, inverses, factors, true);
    for (let at: usize = 0; at < 3 * stride; at += stride)
      addRowGradient(loop.coordinates + at, row, factors, sums + at);
  }
  store<f64>(energiesOf(loop, task), energy);
}
