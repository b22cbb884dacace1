// The potential of a Gaussian charge, b₀ = erf(βr)/r, with b_(n+1) = −(1/r) d b_n/dr. These are b_n = (2β/√π)(2β²)ⁿ F_n(β²r²) in
// Boys's functions, which have no pole at r = 0.
import { both, plus, times, timesPlus } from '../multipole/lanes';
import { nextPower } from '../multipole/radial';

/** From this β²r² on the charge acts as a point. */
export const POINT_LIKE: f64 = 40;
export const ROWS_PER_UNIT: f64 = 16;
/** A row of the table has F_(5+k)/k! for k from 0 to 6, and then e^(−T). */
export const TABLE_ROW: usize = 64;

/** b₀ to b₅, for two pairs. */
@unmanaged
class Powers {
  b0!: v128;
  b1!: v128;
  b2!: v128;
  b3!: v128;
  b4!: v128;
  b5!: v128;
}

export { Powers };

/** Those of Coulomb's law. */
// @inline
export function setPoint(out: Powers, square: v128): void {
  const inverse = f64x2.div(both(1), square);
  out.b0 = f64x2.sqrt(inverse);
  out.b1 = times(out.b0, inverse);
  out.b2 = nextPower(out.b1, 3, inverse);
  out.b3 = nextPower(out.b2, 5, inverse);
  out.b4 = nextPower(out.b3, 7, inverse);
  out.b5 = nextPower(out.b4, 9, inverse);
}

// @inline
function entryOf(first: usize, second: usize, index: usize): v128 {
  return v128.load64_lane(second + 8 * index, v128.load64_splat(first + 8 * index), 1);
}

// @inline
function lowerBoys(higher: v128, doubled: v128, decay: v128, odd: f64): v128 {
  return times(timesPlus(doubled, higher, decay), both(1 / odd));
}

/** Those of a Gaussian with the exponent `exponent` = β², given those of the point. */
export function setGaussian(out: Powers, table: usize, exponent: v128, square: v128, point: Powers): void {
  const whole = times(exponent, square);
  const isFar = f64x2.ge(whole, both(POINT_LIKE));
  const t = f64x2.pmin(whole, both(POINT_LIKE));
  const rows = f64x2.nearest(times(t, both(ROWS_PER_UNIT)));
  const indices = i32x4.trunc_sat_f64x2_s_zero(rows);
  const first = table + TABLE_ROW * <usize>i32x4.extract_lane(indices, 0);
  const second = table + TABLE_ROW * <usize>i32x4.extract_lane(indices, 1);
  const back = f64x2.sub(times(rows, both(1 / ROWS_PER_UNIT)), t);
  let f5 = timesPlus(entryOf(first, second, 6), back, entryOf(first, second, 5));
  f5 = timesPlus(timesPlus(f5, back, entryOf(first, second, 4)), back, entryOf(first, second, 3));
  f5 = timesPlus(timesPlus(f5, back, entryOf(first, second, 2)), back, entryOf(first, second, 1));
  f5 = timesPlus(f5, back, entryOf(first, second, 0));
  let decay = timesPlus(timesPlus(both(1.0 / 720), back, both(1.0 / 120)), back, both(1.0 / 24));
  decay = timesPlus(timesPlus(decay, back, both(1.0 / 6)), back, both(0.5));
  decay = times(timesPlus(timesPlus(decay, back, both(1)), back, both(1)), entryOf(first, second, 7));
  const doubled = plus(t, t);
  const f4 = lowerBoys(f5, doubled, decay, 9);
  const f3 = lowerBoys(f4, doubled, decay, 7);
  const f2 = lowerBoys(f3, doubled, decay, 5);
  const f1 = lowerBoys(f2, doubled, decay, 3);
  const ratio = plus(exponent, exponent);
  let factor = f64x2.sqrt(times(exponent, both(4 / Math.PI)));
  out.b0 = v128.bitselect(point.b0, times(factor, timesPlus(doubled, f1, decay)), isFar);
  factor = times(factor, ratio);
  out.b1 = v128.bitselect(point.b1, times(factor, f1), isFar);
  factor = times(factor, ratio);
  out.b2 = v128.bitselect(point.b2, times(factor, f2), isFar);
  factor = times(factor, ratio);
  out.b3 = v128.bitselect(point.b3, times(factor, f3), isFar);
  factor = times(factor, ratio);
  out.b4 = v128.bitselect(point.b4, times(factor, f4), isFar);
  out.b5 = v128.bitselect(point.b5, times(times(factor, ratio), f5), isFar);
}
