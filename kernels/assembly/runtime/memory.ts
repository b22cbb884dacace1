// Element access on raw pointers.

// @inline
export function getI32(array: usize, index: i32): i32 {
  return load<i32>(array + ((<usize>index) << 2));
}

// @inline
export function setI32(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((<usize>index) << 2), value);
}

// @inline
export function getF32(array: usize, index: i32): f32 {
  return load<f32>(array + ((<usize>index) << 2));
}

// @inline
export function setF32(array: usize, index: i32, value: f32): void {
  store<f32>(array + ((<usize>index) << 2), value);
}

// @inline
export function addF32(array: usize, index: i32, value: f32): void {
  setF32(array, index, getF32(array, index) + value);
}

// @inline
export function getF64(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

// @inline
export function setF64(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}

// @inline
export function addF64(array: usize, index: i32, value: f64): void {
  setF64(array, index, getF64(array, index) + value);
}

/** Four single-precision values from `index` on. */
// @inline
export function getF32x4(array: usize, index: i32): v128 {
  return v128.load(array + ((<usize>index) << 2));
}

// @inline
export function setF32x4(array: usize, index: i32, value: v128): void {
  v128.store(array + ((<usize>index) << 2), value);
}

/** One single-precision value in all four lanes. */
// @inline
export function splatF32(array: usize, index: i32): v128 {
  return v128.load32_splat(array + ((<usize>index) << 2));
}
