// Vectors of three doubles, passed by address. An output may not be an input of `cross`.

/** Bytes of one vector. */
export const VECTOR: usize = 24;

// @inline
function put(out: usize, x: f64, y: f64, z: f64): void {
  store<f64>(out, x);
  store<f64>(out, y, 8);
  store<f64>(out, z, 16);
}

// @inline
function x(a: usize): f64 {
  return load<f64>(a);
}

// @inline
function y(a: usize): f64 {
  return load<f64>(a, 8);
}

// @inline
function z(a: usize): f64 {
  return load<f64>(a, 16);
}

// @inline
export function dot(a: usize, b: usize): f64 {
  return x(a) * x(b) + y(a) * y(b) + z(a) * z(b);
}

/** out = factor · a × b */
// @inline
export function cross(out: usize, factor: f64, a: usize, b: usize): void {
  const first = factor * (y(a) * z(b) - z(a) * y(b));
  put(out, first, factor * (z(a) * x(b) - x(a) * z(b)), factor * (x(a) * y(b) - y(a) * x(b)));
}

/** out = factor · a */
// @inline
export function scale(out: usize, factor: f64, a: usize): void {
  put(out, factor * x(a), factor * y(a), factor * z(a));
}

/** out = a + factor · b */
// @inline
export function addScaled(out: usize, a: usize, factor: f64, b: usize): void {
  put(out, x(a) + factor * x(b), y(a) + factor * y(b), z(a) + factor * z(b));
}
