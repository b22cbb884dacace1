// Arithmetic on a vector of T: four f32 or two f64. One source thus serves both precisions.
import { sumLanes } from '../runtime/f32x4';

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
export function one<T>(): v128 {
  return spread<T>(memory.data<T>([1]));
}

// @inline
export function inverse<T>(a: v128): v128 {
  return v128.div<T>(one<T>(), a);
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

/** One value of an array, in every lane. V8 loads a constant faster than it builds one. */
// @inline
export function entry<T>(array: usize, index: usize): v128 {
  return spread<T>(array + index * sizeof<T>());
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

// @inline
function fourTerms<T>(x: v128, square: v128, terms: usize, first: usize): v128 {
  const high = mulAdd<T>(x, entry<T>(terms, first + 3), entry<T>(terms, first + 2));
  return mulAdd<T>(square, high, mulAdd<T>(x, entry<T>(terms, first + 1), entry<T>(terms, first)));
}

/** Σ terms[k] xᵏ over 4, 8 or 12 terms, in Estrin's order. */
// @inline
export function polynomial<T>(x: v128, terms: usize, count: i32): v128 {
  const square = mul<T>(x, x);
  const fourth = mul<T>(square, square);
  let sum = fourTerms<T>(x, square, terms, count - 4);
  if (count > 8) sum = mulAdd<T>(sum, fourth, fourTerms<T>(x, square, terms, 4));
  if (count > 4) sum = mulAdd<T>(sum, fourth, fourTerms<T>(x, square, terms, 0));
  return sum;
}

/** e^(−x) for x ≥ 0, to rounding in single precision and to 1e-14 in double. It stops at e⁻⁴⁰, so products stay normal. */
// @inline
export function decay<T>(x: v128): v128 {
  const single = sizeof<T>() === 4;
  // Adding 1.5·2²³ or 1.5·2⁵² rounds to an integer in the low bits, from where it shifts into the exponent.
  const numbers = memory.data<T>([
    40,
    -(<T>Math.LOG2E),
    -(<T>Math.LN2),
    <T>(sizeof<T>() === 4 ? 12582912.0 : 6755399441055744.0),
  ]);
  const terms = memory.data<T>([
    1,
    1,
    1 / 2,
    1 / 6,
    1 / 24,
    1 / 120,
    1 / 720,
    1 / 5040,
    1 / 40320,
    1 / 362880,
    1 / 3628800,
    1 / 39916800,
  ]);
  const bounded = v128.pmin<T>(x, entry<T>(numbers, 0));
  const rounded = mulAdd<T>(bounded, entry<T>(numbers, 1), entry<T>(numbers, 3));
  const rest = sub<T>(mul<T>(sub<T>(rounded, entry<T>(numbers, 3)), entry<T>(numbers, 2)), bounded);
  const series = polynomial<T>(rest, terms, single ? 8 : 12);
  return single ? i32x4.add(series, i32x4.shl(rounded, 23)) : i64x2.add(series, i64x2.shl(rounded, 52));
}

/** ln x for normal x > 0: with x = 2ᵏ m and m within √2 of 1, it is k ln 2 + 2 artanh((m − 1)/(m + 1)). */
// @inline
export function logarithm<T>(x: v128): v128 {
  const numbers = memory.data<T>([<T>Math.SQRT1_2, <T>Math.LN2]);
  const terms = memory.data<T>([2, 2 / 3, 2 / 5, 2 / 7, 2 / 9, 2 / 11, 2 / 13, 2 / 15]);
  let mantissa: v128;
  let power: v128;
  if (sizeof<T>() === 4) {
    const whole = i32x4.shr_s(i32x4.sub(x, entry<T>(numbers, 0)), 23);
    mantissa = i32x4.sub(x, i32x4.shl(whole, 23));
    power = f32x4.convert_i32x4_s(whole);
  } else {
    const shifted = i64x2.sub(x, entry<T>(numbers, 0));
    mantissa = i64x2.sub(x, i64x2.shl(i64x2.shr_u(shifted, 52), 52));
    power = f64x2.convert_low_i32x4_s(i32x4.shr_s(v128.shuffle<i32>(shifted, shifted, 1, 3, 1, 3), 20));
  }
  const z = v128.div<T>(sub<T>(mantissa, one<T>()), add<T>(mantissa, one<T>()));
  return mulAdd<T>(power, entry<T>(numbers, 1), mul<T>(z, polynomial<T>(mul<T>(z, z), terms, sizeof<T>())));
}
