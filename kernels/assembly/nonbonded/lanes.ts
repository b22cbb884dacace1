// Arithmetic on a vector of T: four f32 or two f64. One source thus serves both precisions.
import { expOfNegative, sumLanes } from '../runtime/f32x4';

// @inline
export function all<T>(value: f64): v128 {
  return sizeof<T>() === 4 ? f32x4.splat(<f32>value) : f64x2.splat(value);
}

// @inline
export function add<T>(a: v128, b: v128): v128 {
  return v128.add<T>(a, b);
}

// @inline
export function sub<T>(a: v128, b: v128): v128 {
  return v128.sub<T>(a, b);
}

// @inline
export function mul<T>(a: v128, b: v128): v128 {
  return v128.mul<T>(a, b);
}

/** a·b + c */
// @inline
export function mulAdd<T>(a: v128, b: v128, c: v128): v128 {
  return v128.add<T>(v128.mul<T>(a, b), c);
}

// @inline
export function inverse<T>(a: v128): v128 {
  return v128.div<T>(all<T>(1), a);
}

// @inline
export function squaredLength<T>(x: v128, y: v128, z: v128): v128 {
  return mulAdd<T>(x, x, mulAdd<T>(y, y, mul<T>(z, z)));
}

// @inline
export function total<T>(value: v128): f64 {
  return sizeof<T>() === 4 ? sumLanes(value) : f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}

/** The value at `address`, in every lane. */
// @inline
export function spread<T>(address: usize): v128 {
  return v128.load_splat<T>(address);
}

// @inline
export function addAt<T>(address: usize, value: v128): void {
  v128.store(address, add<T>(v128.load(address), value));
}

// @inline
export function subtractAt<T>(address: usize, value: v128): void {
  v128.store(address, sub<T>(v128.load(address), value));
}

/** Adds the sum of the lanes to the one value at `address`. */
// @inline
export function addTotalAt<T>(address: usize, value: v128): void {
  store<T>(address, <T>(<f64>load<T>(address) + total<T>(value)));
}

/** a + b x + c x² + d x³, from x and x². */
// @inline
export function cubic<T>(x: v128, square: v128, a: f64, b: f64, c: f64, d: f64): v128 {
  return mulAdd<T>(square, mulAdd<T>(x, all<T>(d), all<T>(c)), mulAdd<T>(x, all<T>(b), all<T>(a)));
}

/** e^(−x) for x ≥ 0, to 1e-14 relative, and never below 2⁻²⁰⁰. */
// @inline
function decayInDouble(x: v128): v128 {
  const power = f64x2.pmax(f64x2.mul(x, f64x2.splat(-Math.LOG2E)), f64x2.splat(-200));
  const whole = f64x2.nearest(power);
  const t = f64x2.mul(f64x2.sub(power, whole), f64x2.splat(Math.LN2));
  const t2 = f64x2.mul(t, t);
  const t4 = f64x2.mul(t2, t2);
  let series = cubic<f64>(t, t2, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800, 1.0 / 39916800);
  series = mulAdd<f64>(t4, series, cubic<f64>(t, t2, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040));
  series = mulAdd<f64>(t4, series, cubic<f64>(t, t2, 1, 1, 0.5, 1.0 / 6));
  // Adding 1.5·2⁵² leaves the integer in the low bits, from where it shifts into the exponent.
  return i64x2.add(series, i64x2.shl(f64x2.add(whole, f64x2.splat(6755399441055744)), 52));
}

/** e^(−x) for x ≥ 0. */
// @inline
export function decay<T>(x: v128): v128 {
  return sizeof<T>() === 4 ? expOfNegative(x) : decayInDouble(x);
}

/** ln x for normal x > 0: with x = 2ᵏ m and m within √2 of 1, it is k ln 2 + 2 artanh((m − 1)/(m + 1)). */
// @inline
export function logarithm<T>(x: v128): v128 {
  let mantissa: v128;
  let power: v128;
  if (sizeof<T>() === 4) {
    const whole = i32x4.shr_s(i32x4.sub(x, all<T>(Math.SQRT1_2)), 23);
    mantissa = i32x4.sub(x, i32x4.shl(whole, 23));
    power = f32x4.convert_i32x4_s(whole);
  } else {
    const shifted = i64x2.sub(x, all<T>(Math.SQRT1_2));
    const whole = i32x4.shr_s(v128.shuffle<i32>(shifted, shifted, 1, 3, 1, 3), 20);
    mantissa = i64x2.sub(x, i64x2.shl(i64x2.shr_u(shifted, 52), 52));
    power = f64x2.convert_low_i32x4_s(whole);
  }
  const z = v128.div<T>(sub<T>(mantissa, all<T>(1)), add<T>(mantissa, all<T>(1)));
  const w = mul<T>(z, z);
  const w2 = mul<T>(w, w);
  const tail = sizeof<T>() === 4 ? all<T>(2.0 / 9) : cubic<T>(w, w2, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15);
  const series = mulAdd<T>(mul<T>(w2, w2), tail, cubic<T>(w, w2, 2, 2.0 / 3, 2.0 / 5, 2.0 / 7));
  return mulAdd<T>(power, all<T>(Math.LN2), mul<T>(z, series));
}
