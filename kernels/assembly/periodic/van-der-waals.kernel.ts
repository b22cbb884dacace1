// Van der Waals energies of listed pairs, which a fifth-degree taper ends at the cutoff.
import { both, minus, plus, sumOfLanes, times, timesPlus } from '../multipole/lanes';
import { addF64, getI32 } from '../runtime/memory';
import {
  applySlopes,
  clearedPart,
  columnOf,
  loadRow,
  PairList,
  PartSums,
  SCALE,
  SITE,
  SLOPE,
  squaresOf,
  twoOf,
  WEIGHT,
} from './pair-list';

@unmanaged
export class ListedVanDerWaals {
  /** Halgren's form with δ and γ, or else that of Lennard-Jones. */
  isBuffered: i32;
  delta: f64;
  gamma: f64;
  /** i32: the class of each site. For each pair of classes, 1/r₀ and ε. */
  classes: i32;
  classOf: usize;
  table: usize;
  /** Å, and 1 over the taper's width. */
  taperStart: f64;
  taperRate: f64;
}

// @inline
function sixthPower(x: v128): v128 {
  const cube = times(times(x, x), x);
  return times(cube, cube);
}

// @inline
function sumRow(list: PairList, pairs: ListedVanDerWaals, point: i32, count: i32, isBuffered: bool): f64 {
  const sites = columnOf(list, SITE);
  const table = pairs.table + 16 * <usize>(pairs.classes * getI32(pairs.classOf, point));
  let energy = both(0);
  for (let n = 0; n < count; n += 2) {
    const first = v128.load(table + 16 * <usize>getI32(pairs.classOf, getI32(sites, n)));
    const second = v128.load(table + 16 * <usize>getI32(pairs.classOf, getI32(sites, n + 1)));
    const inverseSize = v128.shuffle<f64>(first, second, 0, 2);
    const scale = times(twoOf(columnOf(list, WEIGHT), n), twoOf(columnOf(list, SCALE), n));
    const depth = times(v128.shuffle<f64>(first, second, 1, 3), scale);
    const r = f64x2.sqrt(squaresOf(list, n));
    const rho = times(r, inverseSize);
    let value: v128;
    let byRho: v128;
    if (isBuffered) {
      const outer = f64x2.div(both(1), plus(rho, both(pairs.delta)));
      const inner = f64x2.div(both(1), timesPlus(sixthPower(rho), rho, both(pairs.gamma)));
      const ratio = times(outer, both(1 + pairs.delta));
      const envelope = times(times(depth, ratio), sixthPower(ratio));
      const repulsion = times(envelope, times(both(1 + pairs.gamma), inner));
      value = minus(repulsion, plus(envelope, envelope));
      byRho = times(both(-7), timesPlus(value, outer, times(repulsion, times(sixthPower(rho), inner))));
    } else {
      const inverse = f64x2.div(both(1), rho);
      const attraction = times(depth, sixthPower(inverse));
      value = times(attraction, minus(sixthPower(inverse), both(2)));
      byRho = times(times(both(-12), inverse), plus(value, attraction));
    }
    const past = times(minus(r, both(pairs.taperStart)), both(pairs.taperRate));
    const t = f64x2.pmin(f64x2.pmax(past, both(0)), both(1));
    const taper = timesPlus(times(times(t, t), t), timesPlus(timesPlus(both(-6), t, both(15)), t, both(-10)), both(1));
    const hump = times(t, minus(both(1), t));
    const byTaper = times(times(hump, hump), times(value, both(-30 * pairs.taperRate)));
    energy = timesPlus(value, taper, energy);
    v128.store(
      columnOf(list, SLOPE) + 8 * <usize>n,
      f64x2.div(timesPlus(times(byRho, inverseSize), taper, byTaper), r),
    );
  }
  return sumOfLanes(energy);
}

/** A part's sums are the energy, and what `applySlopes` adds. */
export function sumListedVanDerWaals(task: i32, list: PairList, pairs: ListedVanDerWaals, sums: PartSums): void {
  const energy = clearedPart(sums, task);
  for (let point = task; point < list.points; point += list.parts) {
    const count = loadRow(list, point);
    addF64(
      energy,
      0,
      pairs.isBuffered ? sumRow(list, pairs, point, count, true) : sumRow(list, pairs, point, count, false),
    );
    applySlopes(list, point, count, energy + 8);
  }
}
