// The part of an Ewald sum that is taken pair by pair, for multipoles: Coulomb's law less the Gaussians that the mesh holds.
import { addAt, both, dot2, dot3, minus, plus, sumOfLanes, times } from '../multipole/lanes';
import { addDipoleField, addVector } from '../multipole/near-dipoles';
import { addPairGradient, addPairPotentials, describePair, PAIR_BYTES, projectBoth } from '../multipole/pair';
import { setRadial } from '../multipole/radial';
import { clearLanes, MULTIPOLE_SIZE, SITES_BYTES, Sites, SUMS_BYTES, Sums } from '../multipole/sites';
import { addF64, getF64, getI32, setF64, setI32 } from '../runtime/memory';
import { ownScratch } from '../runtime/thread';
import { Powers, setGaussian, setPoint } from './gaussian';
import { termAt } from './mesh';
import {
  clearedPart,
  columnOf,
  loadRow,
  PairList,
  PartSums,
  SCALE,
  SITE,
  squaresOf,
  twoOf,
  WEIGHT,
  X,
  Y,
  Z,
} from './pair-list';

@unmanaged
export class MultipolePairs {
  /** Two sets for each site: its multipole, and one that holds the idle dipole. */
  sources: usize;
  /** β². */
  exponent: f64;
  boys: usize;
  scratch: usize;
}

// One thread's scratch.
const OWN: usize = PAIR_BYTES;
const PARTNERS: usize = OWN + SITES_BYTES;
const OWN_SUMS: usize = PARTNERS + SITES_BYTES;
const PARTNER_SUMS: usize = OWN_SUMS + SUMS_BYTES;
const VIRIAL: usize = PARTNER_SUMS + SUMS_BYTES;
const POWERS: usize = VIRIAL + 9 * 16;

/** What the fields of dipoles need of an entry: the offset, −b₁, b₂ and the site. */
const KEPT_BYTES: usize = 48;

export function multipolePairScratchBytes(): i32 {
  return <i32>(POWERS + 2 * offsetof<Powers>());
}

/** One set of one term, of two sites. */
// @inline
function ofBoth(first: usize, second: usize, term: usize, set: usize): v128 {
  return v128.load64_lane(second + 16 * term + 8 * set, v128.load64_splat(first + 16 * term + 8 * set), 1);
}

// @inline
function loadMoments(sources: usize, firstSite: i32, secondSite: i32, out: Sites): void {
  const first = sources + 16 * MULTIPOLE_SIZE * <usize>firstSite;
  const second = sources + 16 * MULTIPOLE_SIZE * <usize>secondSite;
  out.charge = ofBoth(first, second, 0, 0);
  out.dipoleX = ofBoth(first, second, 1, 0);
  out.dipoleY = ofBoth(first, second, 2, 0);
  out.dipoleZ = ofBoth(first, second, 3, 0);
  out.xx = ofBoth(first, second, 4, 0);
  out.xy = ofBoth(first, second, 5, 0);
  out.xz = ofBoth(first, second, 6, 0);
  out.yy = ofBoth(first, second, 7, 0);
  out.yz = ofBoth(first, second, 8, 0);
  out.zz = ofBoth(first, second, 9, 0);
  out.idleX = ofBoth(first, second, 1, 1);
  out.idleY = ofBoth(first, second, 2, 1);
  out.idleZ = ofBoth(first, second, 3, 1);
}

/** Adds two values of each lane to that lane's site, from the double `index` on. */
// @inline
function addTwo(first: usize, second: usize, index: usize, a: v128, b: v128): void {
  addAt(first + 8 * index, v128.shuffle<f64>(a, b, 0, 2));
  addAt(second + 8 * index, v128.shuffle<f64>(a, b, 1, 3));
}

/** Adds each lane to its site. `gradient` may be null. */
// @inline
function addToSites(sums: Sums, firstSite: i32, secondSite: i32, potentials: usize, gradient: usize): void {
  const first = potentials + 8 * MULTIPOLE_SIZE * <usize>firstSite;
  const second = potentials + 8 * MULTIPOLE_SIZE * <usize>secondSite;
  addTwo(first, second, 0, sums.potential, sums.slopeX);
  addTwo(first, second, 2, sums.slopeY, sums.slopeZ);
  addTwo(first, second, 4, sums.xx, times(sums.xy, both(0.5)));
  addTwo(first, second, 6, times(sums.xz, both(0.5)), sums.yy);
  addTwo(first, second, 8, times(sums.yz, both(0.5)), sums.zz);
  if (!gradient) return;
  addTwo(gradient + 24 * <usize>firstSite, gradient + 24 * <usize>secondSite, 0, sums.gradientX, sums.gradientY);
  addF64(gradient, 3 * firstSite + 2, f64x2.extract_lane(sums.gradientZ, 0));
  addF64(gradient, 3 * secondSite + 2, f64x2.extract_lane(sums.gradientZ, 1));
}

// @inline
function screened(scale: v128, weight: v128, bare: v128, smeared: v128): v128 {
  return times(weight, minus(times(scale, bare), smeared));
}

/** Sets the radial functions of the pairs n and n + 1. */
// @inline
function setScreened(list: PairList, pairs: MultipolePairs, n: i32, own: usize): void {
  const bare = changetype<Powers>(own + POWERS);
  const smeared = changetype<Powers>(own + POWERS + offsetof<Powers>());
  const square = squaresOf(list, n);
  const scale = twoOf(columnOf(list, SCALE), n);
  const weight = twoOf(columnOf(list, WEIGHT), n);
  setPoint(bare, square);
  setGaussian(smeared, pairs.boys, both(pairs.exponent), square, bare);
  setRadial(
    own,
    screened(scale, weight, bare.b0, smeared.b0),
    screened(scale, weight, bare.b1, smeared.b1),
    screened(scale, weight, bare.b2, smeared.b2),
    screened(scale, weight, bare.b3, smeared.b3),
    screened(scale, weight, bare.b4, smeared.b4),
    screened(scale, weight, bare.b5, smeared.b5),
  );
}

// @inline
function keepLane(kept: usize, own: usize, partners: Sites, lane: i32, site: i32): void {
  for (let axis = 0; axis < 3; axis++) setF64(kept, axis, getF64(changetype<usize>(partners), 2 * axis + lane));
  // The table of g₀ is b₀, −b₁, b₂.
  setF64(kept, 3, getF64(own, 2 + lane));
  setF64(kept, 4, getF64(own, 4 + lane));
  setI32(kept, 10, site);
}

/** Fills `kept` where there is no `gradient`. */
// @inline
function sumRow(
  list: PairList,
  pairs: MultipolePairs,
  point: i32,
  potentials: usize,
  gradient: usize,
  kept: usize,
): void {
  const own = ownScratch(pairs.scratch);
  const source = changetype<Sites>(own + OWN);
  const partners = changetype<Sites>(own + PARTNERS);
  const ownSums = changetype<Sums>(own + OWN_SUMS);
  const sums = changetype<Sums>(own + PARTNER_SUMS);
  const sites = columnOf(list, SITE);
  loadMoments(pairs.sources, point, point, source);
  clearLanes(own + OWN_SUMS, SUMS_BYTES);
  for (let n = 0, count = loadRow(list, point); n < count; n += 2) {
    partners.x = twoOf(columnOf(list, X), n);
    partners.y = twoOf(columnOf(list, Y), n);
    partners.z = twoOf(columnOf(list, Z), n);
    loadMoments(pairs.sources, getI32(sites, n), getI32(sites, n + 1), partners);
    setScreened(list, pairs, n, own);
    clearLanes(own + PARTNER_SUMS, SUMS_BYTES);
    if (gradient) {
      describePair(own, source, partners);
      addPairGradient(own, source, partners, ownSums, sums);
      for (let axis = 0; axis < 3; axis++) {
        const d = termAt(own + PARTNERS, axis);
        addVector(
          own + VIRIAL + 48 * <usize>axis,
          times(d, sums.gradientX),
          times(d, sums.gradientY),
          times(d, sums.gradientZ),
        );
      }
    } else {
      projectBoth(own, source, partners);
      addPairPotentials(own, source, partners, ownSums, sums);
      keepLane(kept + KEPT_BYTES * <usize>n, own, partners, 0, getI32(sites, n));
      keepLane(kept + KEPT_BYTES * <usize>(n + 1), own, partners, 1, getI32(sites, n + 1));
    }
    addToSites(sums, getI32(sites, n), getI32(sites, n + 1), potentials, gradient);
  }
  addToSites(ownSums, point, point, potentials, gradient);
}

// @inline
function keptRow(list: PairList, kept: usize, point: i32): usize {
  return kept + KEPT_BYTES * <usize>getI32(list.rows, 2 * point);
}

/** A part's sums are ten for each site. `kept` has 48 bytes for each entry that the list has room for. */
export function sumListedPotentials(
  task: i32,
  list: PairList,
  pairs: MultipolePairs,
  sums: PartSums,
  kept: usize,
): void {
  const potentials = clearedPart(sums, task);
  for (let point = task; point < list.points; point += list.parts)
    sumRow(list, pairs, point, potentials, 0, keptRow(list, kept, point));
}

/** A part's sums are ten for each site, then three for each site, then Σ d ⊗ g. */
export function sumListedGradient(task: i32, list: PairList, pairs: MultipolePairs, sums: PartSums): void {
  const potentials = clearedPart(sums, task);
  const gradient = potentials + 8 * MULTIPOLE_SIZE * <usize>list.sites;
  const virial = ownScratch(pairs.scratch) + VIRIAL;
  clearLanes(virial, 9 * 16);
  for (let point = task; point < list.points; point += list.parts) sumRow(list, pairs, point, potentials, gradient, 0);
  for (let n = 0; n < 9; n++) setF64(gradient, 3 * list.sites + n, sumOfLanes(termAt(virial, n)));
}

/** The fields of two sets of dipoles, from what `sumListedPotentials` kept. */
export function sumListedFields(task: i32, list: PairList, kept: usize, dipoles: usize, sums: PartSums): void {
  const fields = clearedPart(sums, task);
  for (let point = task; point < list.points; point += list.parts) {
    let sumX = both(0);
    let sumY = sumX;
    let sumZ = sumX;
    const end = keptRow(list, kept, point) + KEPT_BYTES * <usize>getI32(list.rows, 2 * point + 1);
    for (let at = keptRow(list, kept, point); at < end; at += KEPT_BYTES) {
      const x = v128.load64_splat(at);
      const y = v128.load64_splat(at, 8);
      const z = v128.load64_splat(at, 16);
      const value = v128.load64_splat(at, 24);
      const slope = v128.load64_splat(at, 32);
      const site = 48 * <usize>load<i32>(at, 40);
      const a = v128.load(dipoles + site);
      const b = v128.load(dipoles + site, 16);
      const c = v128.load(dipoles + site, 32);
      const along = times(slope, dot3(a, x, b, y, c, z));
      sumX = plus(sumX, dot2(value, a, along, x));
      sumY = plus(sumY, dot2(value, b, along, y));
      sumZ = plus(sumZ, dot2(value, c, along, z));
      addDipoleField(dipoles + 48 * <usize>point, x, y, z, value, slope, fields + site);
    }
    addVector(fields + 48 * <usize>point, sumX, sumY, sumZ);
  }
}
