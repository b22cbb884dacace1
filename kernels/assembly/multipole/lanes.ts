// Arithmetic on two double-precision lanes.

// @inline
export function both(value: f64): v128 {
  return f64x2.splat(value);
}

// @inline
export function lanes(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

// @inline
export function sumOfLanes(value: v128): f64 {
  return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}

// @inline
export function plus(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

// @inline
export function minus(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

// @inline
export function times(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** a·b + c */
// @inline
export function timesPlus(a: v128, b: v128, c: v128): v128 {
  return plus(times(a, b), c);
}

/** a·x + b·y */
// @inline
export function dot2(a: v128, x: v128, b: v128, y: v128): v128 {
  return plus(times(a, x), times(b, y));
}

/** a·x + b·y + c·z */
// @inline
export function dot3(a: v128, x: v128, b: v128, y: v128, c: v128, z: v128): v128 {
  return plus(dot2(a, x, b, y), times(c, z));
}

// @inline
export function halfOf(value: v128): v128 {
  return times(value, both(0.5));
}

/** Adds to the two values at `address`. */
// @inline
export function addAt(address: usize, value: v128): void {
  v128.store(address, plus(v128.load(address), value));
}

/** e^(−x) for x ≥ 0, to 1e-14 relative, and never below 2⁻¹²⁰ so that products stay normal. */
// @inline
export function decayOf(x: v128): v128 {
  const power = f64x2.pmax(times(x, both(-Math.LOG2E)), both(-120));
  // Adding 1.5·2⁵² leaves the nearest integer in the low bits, from where it shifts into the exponent.
  const shifted = plus(power, both(6755399441055744));
  const t = times(minus(power, minus(shifted, both(6755399441055744))), both(Math.LN2));
  // The [5/5] Padé approximant.
  const square = times(t, t);
  const even = timesPlus(timesPlus(square, both(30), both(3360)), square, both(30240));
  const odd = times(timesPlus(plus(square, both(420)), square, both(15120)), t);
  return i64x2.add(f64x2.div(plus(even, odd), minus(even, odd)), i64x2.shl(shifted, 52));
}
