// Stockham's fast Fourier transform, for lengths made of 2, 3 and 5. A vector is one complex number, and many transforms run side by side.
import { both, dot2, minus, plus, times, timesPlus } from '../multipole/lanes';
import { getF64 } from '../runtime/memory';

/** (−s, s), where the transform has e^(s 2πi jk/n). */
let turn = f64x2.splat(0);
/** cos and sin of 2πk/n for each k, and the bytes from the first of a butterfly's factors to the next. */
let roots: usize = 0;
let rootStep: usize = 0;

// @inline
function timesI(value: v128): v128 {
  return times(v128.shuffle<f64>(value, value, 1, 0), turn);
}

// @inline
function put(out: usize, run: usize, k: usize, value: v128, isTurned: bool): void {
  const root = roots + k * rootStep;
  const turned = isTurned ? dot2(value, both(getF64(root, 0)), timesI(value), both(getF64(root, 1))) : value;
  v128.store(out + k * run, turned);
}

// @inline
function butterfly(radix: i32, at: usize, gap: usize, out: usize, run: usize, isTurned: bool): void {
  const a = v128.load(at);
  const b = v128.load(at + gap);
  if (radix === 2) {
    v128.store(out, plus(a, b));
    put(out, run, 1, minus(a, b), isTurned);
    return;
  }
  const last = v128.load(at + <usize>(radix - 1) * gap);
  const sum = plus(b, last);
  const rise = timesI(minus(b, last));
  if (radix === 3) {
    const middle = timesPlus(sum, both(-0.5), a);
    const side = times(rise, both(0.8660254037844386));
    v128.store(out, plus(a, sum));
    put(out, run, 1, plus(middle, side), isTurned);
    put(out, run, 2, minus(middle, side), isTurned);
    return;
  }
  const c = v128.load(at + 2 * gap);
  if (radix === 4) {
    v128.store(out, plus(plus(a, c), sum));
    put(out, run, 1, plus(minus(a, c), rise), isTurned);
    put(out, run, 2, minus(plus(a, c), sum), isTurned);
    put(out, run, 3, minus(minus(a, c), rise), isTurned);
    return;
  }
  const d = v128.load(at + 3 * gap);
  const innerSum = plus(c, d);
  const innerRise = timesI(minus(c, d));
  // The cosines and sines of 72° and 144°.
  const near = plus(a, dot2(sum, both(0.30901699437494745), innerSum, both(-0.8090169943749475)));
  const far = plus(a, dot2(sum, both(-0.8090169943749475), innerSum, both(0.30901699437494745)));
  const nearSide = dot2(rise, both(0.9510565162951535), innerRise, both(0.5877852522924731));
  const farSide = dot2(rise, both(0.5877852522924731), innerRise, both(-0.9510565162951535));
  v128.store(out, plus(a, plus(sum, innerSum)));
  put(out, run, 1, plus(near, nearSide), isTurned);
  put(out, run, 2, plus(far, farSide), isTurned);
  put(out, run, 3, minus(far, farSide), isTurned);
  put(out, run, 4, minus(near, nearSide), isTurned);
}

/** `groups` sets of butterflies, each over `run` bytes that share their factors. */
// @inline
function pass(radix: i32, groups: i32, run: usize, stride: usize, from: usize, to: usize): void {
  const gap = run * <usize>groups;
  for (let at: usize = 0; at < run; at += 16) butterfly(radix, from + at, gap, to + at, run, false);
  for (let group: usize = 1; group < <usize>groups; group++) {
    rootStep = group * stride;
    const out = to + group * <usize>radix * run;
    for (let at: usize = 0; at < run; at += 16) butterfly(radix, from + group * run + at, gap, out + at, run, true);
  }
}

/** Transforms the columns of `length` rows of `width` numbers. The result is in `values` or in `spare`, whichever this returns. */
export function transformColumns(
  length: i32,
  width: i32,
  rootTable: usize,
  sign: f64,
  values: usize,
  spare: usize,
): usize {
  turn = f64x2(-sign, sign);
  roots = rootTable;
  let from = values;
  let to = spare;
  for (let left = length; left > 1; ) {
    const radix = left % 4 === 0 ? 4 : left % 2 === 0 ? 2 : left % 3 === 0 ? 3 : 5;
    const stride = 16 * <usize>(length / left);
    const run = stride * <usize>width;
    left /= radix;
    if (radix === 4) pass(4, left, run, stride, from, to);
    else if (radix === 2) pass(2, left, run, stride, from, to);
    else if (radix === 3) pass(3, left, run, stride, from, to);
    else pass(5, left, run, stride, from, to);
    const done = to;
    to = from;
    from = done;
  }
  return from;
}

export function transpose(rows: i32, columns: i32, from: usize, to: usize): void {
  for (let row = 0, at = from; row < rows; row++)
    for (let column = 0; column < columns; column++, at += 16)
      v128.store(to + 16 * <usize>(column * rows + row), v128.load(at));
}

// @inline
export function copyVectors(to: usize, from: usize, count: i32): void {
  for (let at: usize = 0; at < 16 * <usize>count; at += 16) v128.store(to + at, v128.load(from + at));
}
