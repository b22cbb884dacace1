import { addF64, getF64, getI32 } from '../runtime/memory';
import { addAt } from './lanes';
import { columnOf, PairLoop } from './pair-loop';

function place<T>(loop: PairLoop, positions: usize): void {
  for (let axis = 0; axis < 3; axis++) {
    let center: f64 = 0;
    for (let i = 0; i < loop.count; i++) center += getF64(positions, 3 * i + axis);
    center /= loop.count;
    const column = loop.coordinates + <usize>(axis * loop.columnBytes);
    for (let i = 0; i < loop.count; i++) {
      store<T>(column + <usize>i * sizeof<T>(), <T>(getF64(positions, 3 * i + axis) - center));
    }
  }
}

/** Fills the coordinate columns. They are centred, so that single precision does not depend on the origin. */
export function placePairAtoms(loop: PairLoop, positions: usize): void {
  if (loop.valueBytes === 4) place<f32>(loop, positions);
  else place<f64>(loop, positions);
}

function collect<T>(loop: PairLoop, column: i32, out: usize, stride: i32): void {
  const sum = columnOf(loop, loop.tasks - 1, column);
  for (let task = 0; task < loop.tasks - 1; task++) {
    const part = columnOf(loop, task, column);
    const end = <usize>getI32(loop.firstRows, task + 1) * sizeof<T>();
    for (let at: usize = 0; at < end; at += 16) {
      addAt<T>(sum + at, v128.load(part + at));
      v128.store(part + at, i32x4.splat(0));
    }
  }
  for (let i = 0; i < loop.count; i++) addF64(out, i * stride, <f64>load<T>(sum + <usize>i * sizeof<T>()));
  for (let at = 0; at < loop.columnBytes; at += 16) v128.store(sum + <usize>at, i32x4.splat(0));
}

/** Adds `width` columns from `first` on, summed over the tasks, to `out`, which has `width` doubles an atom. Clears them. */
export function collectPairColumns(loop: PairLoop, first: i32, width: i32, out: usize): void {
  for (let column = 0; column < width; column++) {
    if (loop.valueBytes === 4) collect<f32>(loop, first + column, out + <usize>(8 * column), width);
    else collect<f64>(loop, first + column, out + <usize>(8 * column), width);
  }
}
