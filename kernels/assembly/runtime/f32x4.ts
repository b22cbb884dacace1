// Arithmetic on four single-precision lanes.

/** a·b + c */
// @inline
export function mulAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

// @inline
export function squaredLength(x: v128, y: v128, z: v128): v128 {
  return mulAdd(x, x, mulAdd(y, y, f32x4.mul(z, z)));
}

/** The squared distance from four points to the cube with this centre and half-side. */
// @inline
export function squaredGapToCube(xs: v128, ys: v128, zs: v128, x: f32, y: f32, z: f32, half: f32): v128 {
  const halves = f32x4.splat(half);
  const gapX = f32x4.pmax(f32x4.sub(f32x4.abs(f32x4.sub(xs, f32x4.splat(x))), halves), f32x4.splat(0));
  const gapY = f32x4.pmax(f32x4.sub(f32x4.abs(f32x4.sub(ys, f32x4.splat(y))), halves), f32x4.splat(0));
  const gapZ = f32x4.pmax(f32x4.sub(f32x4.abs(f32x4.sub(zs, f32x4.splat(z))), halves), f32x4.splat(0));
  return squaredLength(gapX, gapY, gapZ);
}

/** The dot product of (x, y, z) with the three vectors stored from `address` on. */
// @inline
export function dotAt(address: usize, x: v128, y: v128, z: v128): v128 {
  return mulAdd(v128.load(address), x, mulAdd(v128.load(address, 16), y, f32x4.mul(v128.load(address, 32), z)));
}

// @inline
export function sumLanes(value: v128): f64 {
  const low = <f64>f32x4.extract_lane(value, 0) + <f64>f32x4.extract_lane(value, 1);
  return low + (<f64>f32x4.extract_lane(value, 2) + <f64>f32x4.extract_lane(value, 3));
}

/** The least lane, in every lane. */
// @inline
export function leastLane(value: v128): v128 {
  const pairs = f32x4.pmin(value, v128.shuffle<f32>(value, value, 2, 3, 0, 1));
  return f32x4.pmin(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

/** The least of the integers `labels` among the lanes where `value` equals `least`. */
// @inline
export function labelOfLeast(value: v128, least: v128, labels: v128): i32 {
  const held = v128.bitselect(labels, i32x4.splat(i32.MAX_VALUE), f32x4.eq(value, least));
  const pairs = i32x4.min_s(held, v128.shuffle<i32>(held, held, 2, 3, 0, 1));
  return min(i32x4.extract_lane(pairs, 0), i32x4.extract_lane(pairs, 1));
}

/** Each lane takes the value of the next. */
// @inline
export function turn(lanes: v128): v128 {
  return v128.shuffle<f32>(lanes, lanes, 1, 2, 3, 0);
}

// @inline
export function evenLanes(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 0, 2, 4, 6);
}

// @inline
export function oddLanes(low: v128, high: v128): v128 {
  return v128.shuffle<f32>(low, high, 1, 3, 5, 7);
}

/** e^(−x) for x > −80, to 3e-7 relative, and never below 2⁻⁶⁰ so that products stay normal. */
// @inline
export function expOfNegative(x: v128): v128 {
  const power = f32x4.pmax(f32x4.mul(x, f32x4.splat(-Mathf.LOG2E)), f32x4.splat(-60));
  const whole = f32x4.nearest(power);
  const t = f32x4.mul(f32x4.sub(power, whole), f32x4.splat(Mathf.LN2));
  let series = mulAdd(t, f32x4.splat(1.0 / 720), f32x4.splat(1.0 / 120));
  series = mulAdd(t, mulAdd(t, series, f32x4.splat(1.0 / 24)), f32x4.splat(1.0 / 6));
  series = mulAdd(t, mulAdd(t, mulAdd(t, series, f32x4.splat(0.5)), f32x4.splat(1)), f32x4.splat(1));
  // Adding 1.5·2²³ leaves the integer in the low bits, from where it shifts into the exponent.
  return i32x4.add(series, i32x4.shl(f32x4.add(whole, f32x4.splat(12582912)), 23));
}
