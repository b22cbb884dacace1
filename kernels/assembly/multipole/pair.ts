// The interaction of two multipoles for any radial functions, averaged over which of the two is the source.
// Its energy is Σ A_lm Dᵐ g_l for l and m from 0 to 2, where the invariants A hold the moments and the offset.
import { addOuter } from '../periodic/pair-list';
import { dot2, dot3, halfOf, minus, plus, sumOfLanes, times, timesPlus } from './lanes';
import { RADIAL_BYTES, seriesOf } from './radial';
import { Sites, Sums } from './sites';

/** A site's moments along the offset d from it to its partner. */
@unmanaged
class End {
  x!: v128;
  y!: v128;
  z!: v128;
  /** μ·d */
  dipole!: v128;
  /** Q·d */
  turnedX!: v128;
  turnedY!: v128;
  turnedZ!: v128;
  /** d·Q·d */
  quadrupole!: v128;
  /** The energy's derivative by d through the partner's μ·d and Q·d. */
  pullX!: v128;
  pullY!: v128;
  pullZ!: v128;
}

// The scratch memory of a pair holds the radial functions, their derivatives by the product of the Born radii,
// the invariants in the same layout, and the two ends.
export const GROWTH: usize = RADIAL_BYTES;
const INVARIANTS: usize = 2 * RADIAL_BYTES;
const ENDS: usize = 3 * RADIAL_BYTES;
export const PAIR_BYTES: usize = ENDS + 2 * offsetof<End>();

// @inline
function endOf(pair: usize, which: usize): End {
  return changetype<End>(pair + ENDS + which * offsetof<End>());
}

// @inline
function project(site: Sites, x: v128, y: v128, z: v128, end: End): void {
  const turnedX = dot3(site.xx, x, site.xy, y, site.xz, z);
  const turnedY = dot3(site.xy, x, site.yy, y, site.yz, z);
  const turnedZ = dot3(site.xz, x, site.yz, y, site.zz, z);
  end.x = x;
  end.y = y;
  end.z = z;
  end.dipole = dot3(site.dipoleX, x, site.dipoleY, y, site.dipoleZ, z);
  end.turnedX = turnedX;
  end.turnedY = turnedY;
  end.turnedZ = turnedZ;
  end.quadrupole = dot3(turnedX, x, turnedY, y, turnedZ, z);
}

/** All that `addPairPotentials` needs of `describePair`. */
// @inline
export function projectBoth(pair: usize, a: Sites, b: Sites): void {
  const x = minus(b.x, a.x);
  const y = minus(b.y, a.y);
  const z = minus(b.z, a.z);
  project(a, x, y, z, endOf(pair, 0));
  project(b, f64x2.neg(x), f64x2.neg(y), f64x2.neg(z), endOf(pair, 1));
}

/** Adds the symmetric part of d ⊗ v + factor·Q to ∇∇φ. */
// @inline
function addCurvature(sums: Sums, end: End, x: v128, y: v128, z: v128, factor: v128, source: Sites): void {
  const doubled = plus(factor, factor);
  sums.xx = plus(sums.xx, dot2(end.x, x, factor, source.xx));
  sums.yy = plus(sums.yy, dot2(end.y, y, factor, source.yy));
  sums.zz = plus(sums.zz, dot2(end.z, z, factor, source.zz));
  sums.xy = plus(sums.xy, dot3(end.x, y, end.y, x, doubled, source.xy));
  sums.xz = plus(sums.xz, dot3(end.x, z, end.z, x, doubled, source.xz));
  sums.yz = plus(sums.yz, dot3(end.y, z, end.z, y, doubled, source.yz));
}

/** The energy's derivative by the receiver's μ·d. */
// @inline
function dipoleSlope(pair: usize, source: Sites, end: End): v128 {
  const g1 = seriesOf(pair, 1);
  const byCharge = minus(seriesOf(pair, 0).first, g1.value);
  const byQuadrupole = minus(seriesOf(pair, 2).first, g1.second);
  return timesPlus(g1.first, end.dipole, halfOf(dot2(byCharge, source.charge, byQuadrupole, end.quadrupole)));
}

/** Adds the source's ∇φ, given the `dipoleSlope`. */
// @inline
function addSlope(pair: usize, source: Sites, end: End, alpha: v128, sums: Sums): void {
  const value = seriesOf(pair, 1).value;
  const crossed = minus(seriesOf(pair, 2).value, seriesOf(pair, 1).first);
  sums.slopeX = plus(sums.slopeX, dot3(alpha, end.x, value, source.dipoleX, crossed, end.turnedX));
  sums.slopeY = plus(sums.slopeY, dot3(alpha, end.y, value, source.dipoleY, crossed, end.turnedY));
  sums.slopeZ = plus(sums.slopeZ, dot3(alpha, end.z, value, source.dipoleZ, crossed, end.turnedZ));
}

/**
 * Adds the source's potential at the receiver: the energy's derivatives by the receiver's moments.
 * With `forces`, leaves out φ and sets the end's pull.
 */
// @inline
function receive(pair: usize, source: Sites, end: End, receiver: Sites, sums: Sums, forces: bool): void {
  const g0 = seriesOf(pair, 0);
  const g1 = seriesOf(pair, 1);
  const g2 = seriesOf(pair, 2);
  const chargeQuadrupole = halfOf(plus(g0.second, g2.value));
  const dipoleQuadrupole = halfOf(minus(g1.second, g2.first));
  const alpha = dipoleSlope(pair, source, end);
  // The energy's derivative by the receiver's d·Q·d.
  const beta = dot3(chargeQuadrupole, source.charge, dipoleQuadrupole, end.dipole, g2.second, end.quadrupole);
  if (!forces) {
    const chargeDipole = halfOf(minus(g1.value, g0.first));
    const potential = dot3(g0.value, source.charge, chargeDipole, end.dipole, chargeQuadrupole, end.quadrupole);
    sums.potential = plus(sums.potential, potential);
  }
  addSlope(pair, source, end, alpha, sums);

  const crossed = minus(g2.value, g1.first);
  const turning = times(f64x2.splat(4), g2.first);
  let x = minus(dot2(beta, end.x, turning, end.turnedX), times(crossed, source.dipoleX));
  let y = minus(dot2(beta, end.y, turning, end.turnedY), times(crossed, source.dipoleY));
  let z = minus(dot2(beta, end.z, turning, end.turnedZ), times(crossed, source.dipoleZ));
  addCurvature(sums, end, x, y, z, plus(g2.value, g2.value), source);
  if (!forces) return;

  x = timesPlus(beta, end.x, x);
  y = timesPlus(beta, end.y, y);
  z = timesPlus(beta, end.z, z);
  end.pullX = timesPlus(alpha, receiver.dipoleX, dot3(receiver.xx, x, receiver.xy, y, receiver.xz, z));
  end.pullY = timesPlus(alpha, receiver.dipoleY, dot3(receiver.xy, x, receiver.yy, y, receiver.yz, z));
  end.pullZ = timesPlus(alpha, receiver.dipoleZ, dot3(receiver.xz, x, receiver.yz, y, receiver.zz, z));
}

// @inline
function dipoleAlongTurned(site: Sites, end: End): v128 {
  return dot3(site.dipoleX, end.turnedX, site.dipoleY, end.turnedY, site.dipoleZ, end.turnedZ);
}

// @inline
function setInvariants(pair: usize, a: Sites, b: Sites): void {
  const p = endOf(pair, 0);
  const q = endOf(pair, 1);
  const a0 = seriesOf(pair + INVARIANTS, 0);
  const a1 = seriesOf(pair + INVARIANTS, 1);
  const a2 = seriesOf(pair + INVARIANTS, 2);
  const chargeDipole = halfOf(dot2(a.charge, q.dipole, b.charge, p.dipole));
  a0.value = times(a.charge, b.charge);
  a0.first = f64x2.neg(chargeDipole);
  a1.value = plus(chargeDipole, dot3(a.dipoleX, b.dipoleX, a.dipoleY, b.dipoleY, a.dipoleZ, b.dipoleZ));

  const crossed = plus(dipoleAlongTurned(b, p), dipoleAlongTurned(a, q));
  const chargeQuadrupole = halfOf(dot2(a.charge, q.quadrupole, b.charge, p.quadrupole));
  const mixed = dot3(a.xy, b.xy, a.xz, b.xz, a.yz, b.yz);
  const contracted = plus(dot3(a.xx, b.xx, a.yy, b.yy, a.zz, b.zz), plus(mixed, mixed));
  a0.second = chargeQuadrupole;
  a1.first = f64x2.neg(timesPlus(p.dipole, q.dipole, crossed));
  a2.value = plus(plus(chargeQuadrupole, crossed), plus(contracted, contracted));

  const dipoleQuadrupole = halfOf(dot2(p.quadrupole, q.dipole, q.quadrupole, p.dipole));
  const turned = dot3(p.turnedX, q.turnedX, p.turnedY, q.turnedY, p.turnedZ, q.turnedZ);
  a1.second = dipoleQuadrupole;
  a2.first = minus(times(f64x2.splat(-4), turned), dipoleQuadrupole);
  a2.second = times(p.quadrupole, q.quadrupole);
}

// @inline
function contractOrder(pair: usize, radial: usize, order: i32): v128 {
  const a = seriesOf(pair + INVARIANTS, order);
  const g = seriesOf(radial, order);
  return dot3(a.value, g.value, a.first, g.first, a.second, g.second);
}

/** Σ A_lm Dᵐ g_l with the table at `radial`. One place further on, that table holds D g. */
// @inline
export function contract(pair: usize, radial: usize): v128 {
  return plus(plus(contractOrder(pair, radial, 0), contractOrder(pair, radial, 1)), contractOrder(pair, radial, 2));
}

/** Sets what depends on the moments and the offset alone. The functions below need that, and the radial functions. */
export function describePair(pair: usize, a: Sites, b: Sites): void {
  projectBoth(pair, a, b);
  setInvariants(pair, a, b);
}

/** Adds ∇φ at both sites, and the pair's energy in the place of φ. */
export function addPairFields(pair: usize, a: Sites, b: Sites, sumsA: Sums, sumsB: Sums): void {
  const energy = contract(pair, pair);
  sumsA.potential = plus(sumsA.potential, energy);
  sumsB.potential = plus(sumsB.potential, energy);
  addSlope(pair, a, endOf(pair, 0), dipoleSlope(pair, a, endOf(pair, 0)), sumsB);
  addSlope(pair, b, endOf(pair, 1), dipoleSlope(pair, b, endOf(pair, 1)), sumsA);
}

export function addPairPotentials(pair: usize, a: Sites, b: Sites, sumsA: Sums, sumsB: Sums): void {
  receive(pair, a, endOf(pair, 0), b, sumsB, false);
  receive(pair, b, endOf(pair, 1), a, sumsA, false);
}

/** Adds ∇φ, ∇∇φ and the gradient at fixed moments, less that of the idle dipoles, whose invariants it takes off. */
export function addPairGradient(pair: usize, a: Sites, b: Sites, sumsA: Sums, sumsB: Sums): void {
  const end = endOf(pair, 0);
  const back = endOf(pair, 1);
  const idleA = dot3(a.idleX, end.x, a.idleY, end.y, a.idleZ, end.z);
  const idleB = dot3(b.idleX, end.x, b.idleY, end.y, b.idleZ, end.z);
  const a1 = seriesOf(pair + INVARIANTS, 1);
  a1.value = minus(a1.value, dot3(a.idleX, b.idleX, a.idleY, b.idleY, a.idleZ, b.idleZ));
  a1.first = minus(a1.first, times(idleA, idleB));
  receive(pair, a, end, b, sumsB, true);
  receive(pair, b, back, a, sumsA, true);

  const slope = contract(pair, pair + 16);
  const alongA = times(seriesOf(pair, 1).first, idleB);
  const alongB = times(seriesOf(pair, 1).first, idleA);
  const x = timesPlus(slope, end.x, minus(minus(end.pullX, back.pullX), dot2(alongA, a.idleX, alongB, b.idleX)));
  const y = timesPlus(slope, end.y, minus(minus(end.pullY, back.pullY), dot2(alongA, a.idleY, alongB, b.idleY)));
  const z = timesPlus(slope, end.z, minus(minus(end.pullZ, back.pullZ), dot2(alongA, a.idleZ, alongB, b.idleZ)));
  end.pullX = x;
  end.pullY = y;
  end.pullZ = z;
  sumsB.gradientX = plus(sumsB.gradientX, x);
  sumsB.gradientY = plus(sumsB.gradientY, y);
  sumsB.gradientZ = plus(sumsB.gradientZ, z);
  sumsA.gradientX = minus(sumsA.gradientX, x);
  sumsA.gradientY = minus(sumsA.gradientY, y);
  sumsA.gradientZ = minus(sumsA.gradientZ, z);
}

/** After `addPairGradient`: adds the offset ⊗ the second site's gradient of both lanes to nine sums. */
export function addPairVirial(pair: usize, virial: usize): void {
  const end = endOf(pair, 0);
  const x = f64x2.extract_lane(end.x, 0);
  const y = f64x2.extract_lane(end.y, 0);
  addOuter(
    virial,
    x,
    y,
    f64x2.extract_lane(end.z, 0),
    sumOfLanes(end.pullX),
    sumOfLanes(end.pullY),
    sumOfLanes(end.pullZ),
  );
}
