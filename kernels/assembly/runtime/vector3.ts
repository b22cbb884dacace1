// Three-dimensional vectors in the first three single-precision lanes. The fourth is 0.
import { getF64, setF64 } from './memory';

// @inline
export function vector3(x: f32, y: f32, z: f32): v128 {
  return f32x4(x, y, z, 0);
}

// @inline
export function xOf(a: v128): f32 {
  return f32x4.extract_lane(a, 0);
}

// @inline
export function yOf(a: v128): f32 {
  return f32x4.extract_lane(a, 1);
}

// @inline
export function zOf(a: v128): f32 {
  return f32x4.extract_lane(a, 2);
}

// @inline
export function dot3(a: v128, b: v128): f32 {
  const product = f32x4.mul(a, b);
  return xOf(product) + yOf(product) + zOf(product);
}

// @inline
export function length3(a: v128): f32 {
  return sqrt(dot3(a, a));
}

// @inline
export function scale3(a: v128, factor: f32): v128 {
  return f32x4.mul(a, f32x4.splat(factor));
}

/** The zero vector stays as it is. */
// @inline
export function unit3(a: v128): v128 {
  return scale3(a, 1 / max<f32>(length3(a), 1e-20));
}

/** a + factor·b */
// @inline
export function addScaled3(a: v128, b: v128, factor: f32): v128 {
  return f32x4.add(a, scale3(b, factor));
}

// @inline
export function cross3(a: v128, b: v128): v128 {
  const turned = f32x4.sub(
    f32x4.mul(a, v128.shuffle<f32>(b, b, 1, 2, 0, 3)),
    f32x4.mul(v128.shuffle<f32>(a, a, 1, 2, 0, 3), b),
  );
  return v128.shuffle<f32>(turned, turned, 1, 2, 0, 3);
}

/** From an array of three doubles for each point. */
// @inline
export function loadPoint(points: usize, index: i32): v128 {
  return vector3(
    <f32>getF64(points, 3 * index),
    <f32>getF64(points, 3 * index + 1),
    <f32>getF64(points, 3 * index + 2),
  );
}

// @inline
export function storePoint(points: usize, index: i32, value: v128): void {
  setF64(points, 3 * index, xOf(value));
  setF64(points, 3 * index + 1, yOf(value));
  setF64(points, 3 * index + 2, zOf(value));
}
