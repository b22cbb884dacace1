// Halgren's buffered 14-7 potential over all pairs, in double precision.
import { getI32, setF64 } from '../runtime/memory';
import { add, all, entry, inverse, mul, mulAdd, one, sub, total } from './lanes';
import {
  applyRow,
  energiesOf,
  LOSSES,
  markLosses,
  measureRow,
  PairLoop,
  rowColumn,
  ScaledPairs,
  SLOPES,
  SQUARES,
} from './pair-loop';

@unmanaged
export class BufferedPairs {
  /** δ, γ, 1 + γ and −7. */
  numbers!: usize;
  classOf!: usize;
  /** For each class, a column of 1/r₀ and one of ε (1 + δ)⁷ with each atom. */
  classColumns!: usize;
}

// @inline
function sixthPower(x: v128): v128 {
  const cube = mul<f64>(mul<f64>(x, x), x);
  return mul<f64>(cube, cube);
}

function bufferedRow(loop: PairLoop, pairs: BufferedPairs, i: i32): f64 {
  const size = <usize>loop.columnBytes;
  const row = <usize>i * 8;
  const squares = rowColumn(loop, SQUARES);
  const slopes = rowColumn(loop, SLOPES);
  const losses = rowColumn(loop, LOSSES);
  const table = pairs.classColumns + 2 * size * <usize>getI32(pairs.classOf, i);
  const numbers = pairs.numbers;
  for (let j: usize = 0; j < row; j += 16) {
    const r = f64x2.sqrt(v128.load(squares + j));
    v128.store(squares + j, mul<f64>(r, v128.load(table + j)));
    v128.store(slopes + j, f64x2.div(mul<f64>(entry<f64>(numbers, 3), v128.load(table + j)), r));
  }
  let energy = all<f64>(0);
  for (let j: usize = 0; j < row; j += 16) {
    const rho = v128.load(squares + j);
    const rho6 = sixthPower(rho);
    const outer = inverse<f64>(add<f64>(rho, entry<f64>(numbers, 0)));
    const inner = inverse<f64>(mulAdd<f64>(rho6, rho, entry<f64>(numbers, 1)));
    const depth = mul<f64>(v128.load(table + size + j), sub<f64>(one<f64>(), v128.load(losses + j)));
    const envelope = mul<f64>(mul<f64>(depth, outer), sixthPower(outer));
    const repulsion = mul<f64>(envelope, mul<f64>(entry<f64>(numbers, 2), inner));
    const pairEnergy = sub<f64>(repulsion, add<f64>(envelope, envelope));
    energy = add<f64>(energy, pairEnergy);
    // dE/dρ over −7.
    const fall = mulAdd<f64>(pairEnergy, outer, mul<f64>(repulsion, mul<f64>(rho6, inner)));
    v128.store(slopes + j, mul<f64>(fall, v128.load(slopes + j)));
  }
  return total<f64>(energy);
}

export function sumBufferedPairs(task: i32, loop: PairLoop, pairs: BufferedPairs, scaled: ScaledPairs): void {
  let energy: f64 = 0;
  for (let i = getI32(loop.firstRows, task); i < getI32(loop.firstRows, task + 1); i++) {
    measureRow<f64>(loop, <usize>i * 8);
    markLosses<f64>(loop, scaled, i, 1);
    energy += bufferedRow(loop, pairs, i);
    markLosses<f64>(loop, scaled, i, 0);
    applyRow<f64>(loop, task, <usize>i * 8);
  }
  setF64(energiesOf(loop, task), 0, energy);
}
