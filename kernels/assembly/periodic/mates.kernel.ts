// Values of points, `width` doubles each, and of their copies under symmetry. `maps` has a square matrix for each operator.
import { addF64, getF64, setF64 } from '../runtime/memory';

// @inline
function rowProduct(row: usize, values: usize, width: i32): f64 {
  let sum = 0.0;
  for (let n = 0; n < width; n++) sum += getF64(row, n) * getF64(values, n);
  return sum;
}

export function copyToMates(points: i32, operators: i32, width: i32, maps: usize, values: usize, out: usize): void {
  const bytes = 8 * <usize>width;
  for (let n = 0; n < points * width; n++) setF64(out, n, getF64(values, n));
  for (let operator = 1; operator < operators; operator++)
    for (let point = 0; point < points; point++)
      for (let n = 0; n < width; n++) {
        const value = rowProduct(maps + bytes * <usize>(operator * width + n), values + bytes * <usize>point, width);
        setF64(out, (operator * points + point) * width + n, value);
      }
}

/** Adds `factor` times the mapped values of all copies of a point to its own. */
export function addFromMates(
  points: i32,
  operators: i32,
  width: i32,
  maps: usize,
  values: usize,
  factor: f64,
  out: usize,
): void {
  for (let n = 0; n < points * width; n++) addF64(out, n, factor * getF64(values, n));
  const bytes = 8 * <usize>width;
  for (let operator = 1; operator < operators; operator++)
    for (let point = 0; point < points; point++)
      for (let n = 0; n < width; n++) {
        const copy = values + bytes * <usize>(operator * points + point);
        addF64(out, point * width + n, factor * rowProduct(maps + bytes * <usize>(operator * width + n), copy, width));
      }
}
