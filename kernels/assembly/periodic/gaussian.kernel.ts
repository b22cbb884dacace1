import { setF64 } from '../runtime/memory';
import { POINT_LIKE, ROWS_PER_UNIT, TABLE_ROW } from './gaussian';

export function boysTableBytes(): i32 {
  return (<i32>(POINT_LIKE * ROWS_PER_UNIT) + 1) * <i32>TABLE_ROW;
}

/** F_n(T) = e^(−T) Σ (2T)ᵏ/((2n + 1)(2n + 3)…(2n + 2k + 1)) for n = 11, and the lower ones by recursion. */
export function fillBoysTable(table: usize): void {
  for (let row = 0; row <= <i32>(POINT_LIKE * ROWS_PER_UNIT); row++) {
    const t = <f64>row / ROWS_PER_UNIT;
    const decay = Math.exp(-t);
    let value = 0.0;
    for (let odd = 23.0, term = decay / odd; term > 1e-17 * value; odd += 2, term *= (2 * t) / odd) value += term;
    for (let k = 6, factorial = 720.0; k >= 0; factorial /= k, k--) {
      setF64(table + TABLE_ROW * <usize>row, k, value / factorial);
      value = (2 * t * value + decay) / (2 * k + 9);
    }
    setF64(table + TABLE_ROW * <usize>row, 7, decay);
  }
}
