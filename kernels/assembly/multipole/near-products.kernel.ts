// Dipole fields of the near pairs that fade out smoothly, and gradients of products a·T b over the near pairs.
// For a pair at the offset d, T = −value I + slope d ⊗ d, and D = (1/r) d/dr.
import { addOuter, addTriple } from '../periodic/pair-list';
import { getF64, getI32 } from '../runtime/memory';
import { both, dot2, dot3, minus, sumOfLanes, times, timesPlus } from './lanes';
import { addDipoleField } from './near-dipoles';
import { NearList, NearPair, nearPairAt, offsetOf, scalesOf } from './near-list';

/** Fading starts where (r/reach)² is this. */
const FADE_START: f64 = 0.5;

/** How far a pair has faded, from 0 to 1 and beyond. Its squared reach is the product of its atoms' `reaches`. */
// @inline
function fadeOf(pair: NearPair, reaches: usize): f64 {
  const squaredReach = getF64(reaches, pair.first) * getF64(reaches, pair.second);
  const squaredRatio = 1 / (pair.inverse * pair.inverse * squaredReach);
  return squaredRatio > FADE_START ? (squaredRatio - FADE_START) / (1 - FADE_START) : 0;
}

/** Falls from 1 to 0, with two derivatives that vanish at both ends. */
// @inline
function weightOf(fade: f64): f64 {
  return 1 - fade * fade * fade * (10 + fade * (6 * fade - 15));
}

/** Adds the damped and faded fields of two sets of dipoles. Copies under symmetry are left out. */
export function addFadedFields(list: NearList, positions: usize, reaches: usize, dipoles: usize, fields: usize): void {
  for (let part = 0; part < list.parts; part++) {
    for (let n = 0, size = getI32(list.sizes, part); n < size; n++) {
      const pair = nearPairAt(list, part, n);
      const fade = pair.second < list.count ? fadeOf(pair, reaches) : 1;
      if (fade >= 1) continue;
      const weight = scalesOf(pair).mutual * weightOf(fade);
      const x = both(offsetOf(pair, positions, 0));
      const y = both(offsetOf(pair, positions, 1));
      const z = both(offsetOf(pair, positions, 2));
      const value = both(-weight * pair.damped1);
      const slope = both(weight * pair.damped2);
      addDipoleField(dipoles + 48 * pair.first, x, y, z, value, slope, fields + 48 * pair.second);
      addDipoleField(dipoles + 48 * pair.second, x, y, z, value, slope, fields + 48 * pair.first);
    }
  }
}

/** Products a·T b. For each of them in turn, `vectors` holds a and b of all atoms as two sets that alternate. */
@unmanaged
export class DipoleProducts {
  atoms!: i32;
  vectors!: usize;
}

// @inline
function swapped(address: usize): v128 {
  const value = v128.load(address);
  return v128.shuffle<f64>(value, value, 1, 0);
}

/** Adds one pair's gradient of the first `count` products, given D value, slope and D slope. */
function addPairProducts(
  list: NearList,
  pair: NearPair,
  positions: usize,
  products: DipoleProducts,
  count: i32,
  valueChange: f64,
  slope: f64,
  slopeChange: f64,
  gradient: usize,
): void {
  const x = both(offsetOf(pair, positions, 0));
  const y = both(offsetOf(pair, positions, 1));
  const z = both(offsetOf(pair, positions, 2));
  let along = both(0);
  let pullX = both(0);
  let pullY = both(0);
  let pullZ = both(0);
  for (let product = 0; product < count; product++) {
    const first = products.vectors + 48 * <usize>(product * products.atoms + pair.first);
    const second = products.vectors + 48 * <usize>(product * products.atoms + pair.second);
    const ax = v128.load(first);
    const ay = v128.load(first, 16);
    const az = v128.load(first, 32);
    const bx = swapped(second);
    const by = swapped(second + 16);
    const bz = swapped(second + 32);
    const a = dot3(ax, x, ay, y, az, z);
    const b = dot3(bx, x, by, y, bz, z);
    along = minus(
      timesPlus(both(slopeChange), times(a, b), along),
      times(both(valueChange), dot3(ax, bx, ay, by, az, bz)),
    );
    pullX = f64x2.add(pullX, dot2(b, ax, a, bx));
    pullY = f64x2.add(pullY, dot2(b, ay, a, by));
    pullZ = f64x2.add(pullZ, dot2(b, az, a, bz));
  }
  const gx = sumOfLanes(dot2(along, x, both(slope), pullX));
  const gy = sumOfLanes(dot2(along, y, both(slope), pullY));
  const gz = sumOfLanes(dot2(along, z, both(slope), pullZ));
  addTriple(gradient, pair.first, gx, gy, gz);
  addTriple(gradient, pair.second, -gx, -gy, -gz);
  if (list.strainGradient) addOuter(list.strainGradient, pair.shiftX, pair.shiftY, pair.shiftZ, -gx, -gy, -gz);
}

/** Adds `factor` times the products' gradient for the T that turns bare near pairs into damped and scaled ones. */
export function correctProductGradient(
  list: NearList,
  positions: usize,
  products: DipoleProducts,
  count: i32,
  factor: f64,
  gradient: usize,
): void {
  for (let part = 0; part < list.parts; part++) {
    for (let n = 0, size = getI32(list.sizes, part); n < size; n++) {
      const pair = nearPairAt(list, part, n);
      const inverseSquare = pair.inverse * pair.inverse;
      const bare = 3 * pair.weight * pair.inverse * inverseSquare * inverseSquare;
      const slope = factor * (scalesOf(pair).mutual * pair.damped2 - bare);
      const slopeChange = factor * (5 * bare * inverseSquare - scalesOf(pair).mutual * pair.damped3);
      addPairProducts(list, pair, positions, products, count, -slope, slope, slopeChange, gradient);
    }
  }
}

/** Adds `factor` times the products' gradient for the T of `addFadedFields`. */
export function addFadedProductGradient(
  list: NearList,
  positions: usize,
  reaches: usize,
  products: DipoleProducts,
  count: i32,
  factor: f64,
  gradient: usize,
): void {
  for (let part = 0; part < list.parts; part++) {
    for (let n = 0, size = getI32(list.sizes, part); n < size; n++) {
      const pair = nearPairAt(list, part, n);
      const fade = fadeOf(pair, reaches);
      if (fade >= 1) continue;
      const scale = factor * scalesOf(pair).mutual;
      const squaredReach = getF64(reaches, pair.first) * getF64(reaches, pair.second);
      const weight = scale * weightOf(fade);
      const change = (-60 * scale * fade * fade * (1 - fade) * (1 - fade)) / ((1 - FADE_START) * squaredReach);
      const slope = weight * pair.damped2;
      const slopeChange = change * pair.damped2 - weight * pair.damped3;
      addPairProducts(
        list,
        pair,
        positions,
        products,
        count,
        change * pair.damped1 - slope,
        slope,
        slopeChange,
        gradient,
      );
    }
  }
}
