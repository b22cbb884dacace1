// Corrections that turn the bare sum over all pairs into the scaled and damped one.
import { addF64, getF64, getI32, setF64 } from '../runtime/memory';
import { firstOfTask, ownScratch } from '../runtime/thread';
import { both, lanes, times } from './lanes';
import { addDipoleField, addVector } from './near-dipoles';
import { NearList, NearPair, nearPairAt, offsetOf, scalesOf } from './near-list';
import { addPairFields, addPairGradient, addPairVirial, contract, describePair, PAIR_BYTES } from './pair';
import { nextPower, setRadial } from './radial';
import {
  addCopies,
  addToAtom,
  clearLanes,
  SITES_BYTES,
  Sites,
  SUMS_BYTES,
  setMoments,
  setPlace,
  sitesAt,
  spreadLane,
  sumsAt,
} from './sites';

/** Memory for the corrections: one `Sites` a site, and for each part of the list one `Sums` a site and nine `virials`. */
@unmanaged
export class NearWork {
  count!: i32;
  sites!: usize;
  sums!: usize;
  virials!: usize;
  scratch!: usize;
}

export function nearScratchBytes(): i32 {
  return <i32>(PAIR_BYTES + 3 * SITES_BYTES);
}

/** Puts the `total` multipoles and the idle dipoles in the first lane, and the permanent multipoles in the second. */
export function chargeNearSites(work: NearWork, positions: usize, total: usize, idle: usize, permanent: usize): void {
  for (let atom = 0; atom < work.count; atom++) {
    const sites = sitesAt(work.sites, atom);
    for (let lane = 0; lane < 2; lane++) setPlace(sites, lane, atom, positions, 1);
    setMoments(sites, 0, atom, total, idle);
    setMoments(sites, 1, atom, permanent, 0);
  }
}

/** Sets the radial functions to `damped` times Thole's plus `bare` times Coulomb's. Dipoles need only b₁ to b₄ damped. */
function setBlend(radial: usize, pair: NearPair, damped: v128, bare: v128): void {
  const inverseSquare = both(pair.inverse * pair.inverse);
  const b0 = times(bare, both(pair.weight * pair.inverse));
  const b1 = times(b0, inverseSquare);
  const b2 = nextPower(b1, 3, inverseSquare);
  const b3 = nextPower(b2, 5, inverseSquare);
  const b4 = nextPower(b3, 7, inverseSquare);
  setRadial(
    radial,
    f64x2.add(b0, times(damped, both(pair.damped0))),
    f64x2.add(b1, times(damped, both(pair.damped1))),
    f64x2.add(b2, times(damped, both(pair.damped2))),
    f64x2.add(b3, times(damped, both(pair.damped3))),
    f64x2.add(b4, times(damped, both(pair.damped4))),
    nextPower(b4, 9, inverseSquare),
  );
}

function clearedSums(work: NearWork, part: i32): usize {
  const sums = changetype<usize>(sumsAt(work.sums, part * work.count));
  clearLanes(sums, <usize>work.count * SUMS_BYTES);
  return sums;
}

/** The second site of a pair, where the lattice puts it. */
// @inline
function secondOf(work: NearWork, pair: NearPair, own: usize): Sites {
  const site = sitesAt(work.sites, pair.second);
  if (pair.shiftX === 0 && pair.shiftY === 0 && pair.shiftZ === 0) return site;
  const image = sitesAt(own + PAIR_BYTES, 2);
  for (let at: usize = 0; at < SITES_BYTES; at += 16)
    v128.store(changetype<usize>(image) + at, v128.load(changetype<usize>(site) + at));
  image.x = f64x2.add(site.x, both(pair.shiftX));
  image.y = f64x2.add(site.y, both(pair.shiftY));
  image.z = f64x2.add(site.z, both(pair.shiftZ));
  return image;
}

/** One part's corrections to the permanent energy, and to the direct and polar fields in the two lanes. */
export function sumNearFields(task: i32, list: NearList, work: NearWork, energies: usize): void {
  const own = ownScratch(work.scratch);
  const sums = clearedSums(work, task);
  let energy: f64 = 0;
  for (let n = 0; n < getI32(list.sizes, task); n++) {
    const pair = nearPairAt(list, task, n);
    const scales = scalesOf(pair);
    const a = sitesAt(work.sites, pair.first);
    const b = secondOf(work, pair, own);
    describePair(own, a, b);
    setBlend(own, pair, lanes(scales.direct, scales.polar), both(-1));
    addPairFields(own, a, b, sumsAt(sums, pair.first), sumsAt(sums, pair.second));
    if (list.dampsAll) setBlend(own, pair, both(scales.multipole), both(-1));
    else if (scales.multipole === 1) continue;
    else setBlend(own, pair, both(0), both(scales.multipole - 1));
    energy += f64x2.extract_lane(contract(own, own), 0);
  }
  setF64(energies, task, energy);
}

/** Copies an atom's permanent multipole to both lanes of `out`, and adds a mix of its two induced dipoles to the first. */
function mixDipoles(site: Sites, atom: i32, dipoles: usize, direct: f64, polar: f64, out: Sites): void {
  spreadLane(site, 1, out);
  for (let axis = 0; axis < 3; axis++) {
    const mixed = direct * getF64(dipoles, 6 * atom + 2 * axis) + polar * getF64(dipoles, 6 * atom + 2 * axis + 1);
    addF64(changetype<usize>(out) + offsetof<Sites>('dipoleX'), 2 * axis, mixed);
    setF64(changetype<usize>(out) + offsetof<Sites>('idleX'), 2 * axis, mixed);
  }
}

/**
 * One part's corrections to the gradient and the potentials. The first lane damps the total multipoles and gives them
 * the mutual scale; the second puts the permanent ones right. What the polar and direct scales differ by follows.
 */
export function sumNearGradient(task: i32, list: NearList, work: NearWork, dipoles: usize): void {
  const own = ownScratch(work.scratch);
  const sums = clearedSums(work, task);
  const virial = work.virials + 72 * <usize>task;
  const mixedA = sitesAt(own + PAIR_BYTES, 0);
  const mixedB = sitesAt(own + PAIR_BYTES, 1);
  for (let n = 0; n < getI32(list.sizes, task); n++) {
    const pair = nearPairAt(list, task, n);
    const scales = scalesOf(pair);
    const sumsA = sumsAt(sums, pair.first);
    const sumsB = sumsAt(sums, pair.second);
    const a = sitesAt(work.sites, pair.first);
    const b = secondOf(work, pair, own);
    describePair(own, a, b);
    const damped = list.dampsAll ? scales.multipole : 0;
    setBlend(own, pair, lanes(scales.mutual, damped - scales.mutual), lanes(-1, scales.multipole - damped));
    addPairGradient(own, a, b, sumsA, sumsB);
    if (list.strainGradient) addPairVirial(own, virial);

    // The dipoles that the direct field induces lie in the polar field, and the reverse.
    const direct = (scales.polar - scales.mutual) / 2;
    const polar = (scales.direct - scales.mutual) / 2;
    if (direct === 0 && polar === 0) continue;
    mixDipoles(a, pair.first, dipoles, direct, polar, mixedA);
    mixDipoles(b, pair.second, dipoles, direct, polar, mixedB);
    describePair(own, mixedA, mixedB);
    setBlend(own, pair, lanes(1, -1), both(0));
    addPairGradient(own, mixedA, mixedB, sumsA, sumsB);
    if (list.strainGradient) addPairVirial(own, virial);
  }
}

function addParts(task: i32, list: NearList, work: NearWork): void {
  const start = changetype<usize>(sumsAt(work.sums, firstOfTask(task, list.parts, work.count)));
  const end = changetype<usize>(sumsAt(work.sums, firstOfTask(task + 1, list.parts, work.count)));
  addCopies(start, end, <usize>work.count * SUMS_BYTES, list.parts);
}

export function collectNearFields(task: i32, list: NearList, work: NearWork, fields: usize): void {
  addParts(task, list, work);
  const end = firstOfTask(task + 1, list.parts, work.count);
  for (let atom = firstOfTask(task, list.parts, work.count); atom < end; atom++) {
    const sums = sumsAt(work.sums, atom);
    addVector(fields + 48 * atom, f64x2.neg(sums.slopeX), f64x2.neg(sums.slopeY), f64x2.neg(sums.slopeZ));
  }
}

export function collectNearGradient(
  task: i32,
  list: NearList,
  work: NearWork,
  potentials: usize,
  factor: f64,
  gradient: usize,
): void {
  addParts(task, list, work);
  const end = firstOfTask(task + 1, list.parts, work.count);
  for (let atom = firstOfTask(task, list.parts, work.count); atom < end; atom++) {
    for (let lane = 0; lane < 2; lane++) addToAtom(sumsAt(work.sums, atom), lane, atom, potentials, gradient, factor);
  }
}

/** Adds the near pairs' damped fields of two sets of dipoles, less their undamped fields. */
export function addNearDipoleFields(list: NearList, positions: usize, dipoles: usize, fields: usize): void {
  for (let part = 0; part < list.parts; part++) {
    for (let n = 0, size = getI32(list.sizes, part); n < size; n++) {
      const pair = nearPairAt(list, part, n);
      const x = both(offsetOf(pair, positions, 0));
      const y = both(offsetOf(pair, positions, 1));
      const z = both(offsetOf(pair, positions, 2));
      const inverseSquare = pair.inverse * pair.inverse;
      const cube = pair.weight * pair.inverse * inverseSquare;
      const value = both(cube - scalesOf(pair).mutual * pair.damped1);
      const slope = both(scalesOf(pair).mutual * pair.damped2 - 3 * cube * inverseSquare);
      addDipoleField(dipoles + 48 * pair.first, x, y, z, value, slope, fields + 48 * pair.second);
      addDipoleField(dipoles + 48 * pair.second, x, y, z, value, slope, fields + 48 * pair.first);
    }
  }
}
