// Charges pair by pair, as points or as Gaussians. In a cell, what the mesh holds of each pair is taken off.

import { both, minus, plus, sumOfLanes, times, timesPlus } from '../multipole/lanes';
import { addF64, getF64, getI32 } from '../runtime/memory';
import { ownScratch } from '../runtime/thread';
import { copyVectors } from './fourier';
import { POINT_LIKE, Powers, setGaussian } from './gaussian';
import {
  applySlopes,
  clearedPart,
  columnOf,
  loadRow,
  ofPartners,
  PairList,
  PartSums,
  SCALE,
  SITE,
  SLOPE,
  siteOf,
  squaresOf,
  twoOf,
  WEIGHT,
} from './pair-list';

@unmanaged
export class ListedCharges {
  /** Two sets for each site. The gradient is that of the first set's energy less the second's. */
  charges: usize;
  /** Null, or 1/β² of each point. */
  spreads: usize;
  /** β² of the mesh, or 0. */
  exponent: f64;
  boys: usize;
  /** Two `Powers` for each thread. */
  scratch: usize;
}

/** Adds the potentials of the first set. It leaves in the column `SLOPE` the slopes, or else each pair's potential for unit charges. */
// @inline
function sumRow(
  list: PairList,
  pairs: ListedCharges,
  point: i32,
  count: i32,
  potentials: usize,
  hasGradient: bool,
): void {
  const bare = changetype<Powers>(ownScratch(pairs.scratch));
  const smeared = changetype<Powers>(ownScratch(pairs.scratch) + offsetof<Powers>());
  const sites = columnOf(list, SITE);
  const own = both(getF64(pairs.charges, 2 * point));
  const ownIdle = both(getF64(pairs.charges, 2 * point + 1));
  let potential = both(0);
  for (let n = 0; n < count; n += 2) {
    const square = squaresOf(list, n);
    const inverse = f64x2.div(both(1), square);
    bare.b0 = f64x2.sqrt(inverse);
    bare.b1 = times(bare.b0, inverse);
    let direct = bare;
    if (pairs.spreads) {
      const spread = plus(both(getF64(pairs.spreads, point)), ofPartners(list, pairs.spreads, n));
      if (v128.any_true(f64x2.lt(square, times(spread, both(POINT_LIKE))))) {
        setGaussian(smeared, pairs.boys, f64x2.div(both(1), spread), square, bare);
        direct = smeared;
      }
    }
    let value = times(twoOf(columnOf(list, SCALE), n), direct.b0);
    let fall = times(twoOf(columnOf(list, SCALE), n), direct.b1);
    if (pairs.exponent > 0) {
      setGaussian(smeared, pairs.boys, both(pairs.exponent), square, bare);
      value = minus(value, smeared.b0);
      fall = minus(fall, smeared.b1);
    }
    const weight = twoOf(columnOf(list, WEIGHT), n);
    const first = v128.load(pairs.charges + 16 * <usize>getI32(sites, n));
    const second = v128.load(pairs.charges + 16 * <usize>getI32(sites, n + 1));
    const charges = v128.shuffle<f64>(first, second, 0, 2);
    value = times(value, weight);
    potential = timesPlus(value, charges, potential);
    addF64(potentials, getI32(sites, n), f64x2.extract_lane(times(value, own), 0));
    addF64(potentials, getI32(sites, n + 1), f64x2.extract_lane(times(value, own), 1));
    if (!hasGradient) {
      v128.store(columnOf(list, SLOPE) + 8 * <usize>n, value);
      continue;
    }
    const product = minus(times(ownIdle, v128.shuffle<f64>(first, second, 1, 3)), times(own, charges));
    v128.store(columnOf(list, SLOPE) + 8 * <usize>n, times(times(fall, weight), product));
  }
  addF64(potentials, point, sumOfLanes(potential));
}

/** A part's sums are a potential for each site. Unless `kept` is null, it receives a number for each entry of the list. */
export function sumListedCharges(task: i32, list: PairList, pairs: ListedCharges, sums: PartSums, kept: usize): void {
  const potentials = clearedPart(sums, task);
  for (let point = task; point < list.points; point += list.parts) {
    const count = loadRow(list, point);
    sumRow(list, pairs, point, count, potentials, false);
    if (kept) copyVectors(kept + 8 * <usize>getI32(list.rows, 2 * point), columnOf(list, SLOPE), (count + 1) >> 1);
  }
}

/** The same from what was kept. */
export function sumKeptCharges(task: i32, list: PairList, charges: usize, sums: PartSums, kept: usize): void {
  const potentials = clearedPart(sums, task);
  for (let point = task; point < list.points; point += list.parts) {
    const own = getF64(charges, 2 * point);
    let potential = 0.0;
    for (let n = getI32(list.rows, 2 * point), end = n + getI32(list.rows, 2 * point + 1); n < end; n++) {
      const site = siteOf(load<i64>(list.entries + 8 * <usize>n));
      potential += getF64(kept, n) * getF64(charges, 2 * site);
      addF64(potentials, site, getF64(kept, n) * own);
    }
    addF64(potentials, point, potential);
  }
}

/** A part's sums are the potentials, and then what `applySlopes` adds. */
export function sumListedChargeGradient(task: i32, list: PairList, pairs: ListedCharges, sums: PartSums): void {
  const potentials = clearedPart(sums, task);
  for (let point = task; point < list.points; point += list.parts) {
    const count = loadRow(list, point);
    sumRow(list, pairs, point, count, potentials, true);
    applySlopes(list, point, count, potentials + 8 * <usize>list.sites);
  }
}
