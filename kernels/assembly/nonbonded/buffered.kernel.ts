// Halgren's buffered 14-7 potential over all pairs, in double precision.
import { getI32, setF64 } from '../runtime/memory';
import { add, addTotalAt, all, inverse, mul, mulAdd, spread, squaredLength, sub, subtractAt, total } from './lanes';
import { columnOf, energiesOf, LEAST_SQUARE, LOSS, markLosses, PairLoop, ScaledPairs } from './pair-loop';

@unmanaged
export class BufferedPairs {
  delta!: f64;
  gamma!: f64;
  classOf!: usize;
  /** For each class, a column of 1/r₀ and one of ε (1 + δ)⁷ with each atom. */
  classColumns!: usize;
}

// @inline
function sixthPower(x: v128): v128 {
  const cube = mul<f64>(mul<f64>(x, x), x);
  return mul<f64>(cube, cube);
}

function bufferedRow(loop: PairLoop, pairs: BufferedPairs, task: i32, i: i32): f64 {
  const size = <usize>loop.columnBytes;
  const row = <usize>i * 8;
  const xs = loop.coordinates;
  const sums = columnOf(loop, task, 0);
  const losses = columnOf(loop, task, LOSS);
  const table = pairs.classColumns + 2 * size * <usize>getI32(pairs.classOf, i);
  const x = spread<f64>(xs + row);
  const y = spread<f64>(xs + size + row);
  const z = spread<f64>(xs + 2 * size + row);
  const delta = all<f64>(pairs.delta);
  const gamma = all<f64>(pairs.gamma);
  const lift = all<f64>(1 + pairs.gamma);
  let energy = all<f64>(0);
  let gx = energy;
  let gy = energy;
  let gz = energy;
  for (let j: usize = 0; j < row; j += 16) {
    const dx = sub<f64>(x, v128.load(xs + j));
    const dy = sub<f64>(y, v128.load(xs + size + j));
    const dz = sub<f64>(z, v128.load(xs + 2 * size + j));
    const r = f64x2.sqrt(f64x2.pmax(squaredLength<f64>(dx, dy, dz), all<f64>(LEAST_SQUARE)));
    const inverseMinimum = v128.load(table + j);
    const rho = mul<f64>(r, inverseMinimum);
    const rho6 = sixthPower(rho);
    const outer = inverse<f64>(add<f64>(rho, delta));
    const inner = inverse<f64>(mulAdd<f64>(rho6, rho, gamma));
    const depth = mul<f64>(v128.load(table + size + j), sub<f64>(all<f64>(1), v128.load(losses + j)));
    const envelope = mul<f64>(mul<f64>(depth, outer), sixthPower(outer));
    const repulsion = mul<f64>(envelope, mul<f64>(lift, inner));
    const pairEnergy = sub<f64>(repulsion, add<f64>(envelope, envelope));
    energy = add<f64>(energy, pairEnergy);
    const fall = mulAdd<f64>(pairEnergy, outer, mul<f64>(repulsion, mul<f64>(rho6, inner)));
    const slope = mul<f64>(fall, f64x2.div(mul<f64>(all<f64>(-7), inverseMinimum), r));
    gx = mulAdd<f64>(slope, dx, gx);
    gy = mulAdd<f64>(slope, dy, gy);
    gz = mulAdd<f64>(slope, dz, gz);
    subtractAt<f64>(sums + j, mul<f64>(slope, dx));
    subtractAt<f64>(sums + size + j, mul<f64>(slope, dy));
    subtractAt<f64>(sums + 2 * size + j, mul<f64>(slope, dz));
  }
  addTotalAt<f64>(sums + row, gx);
  addTotalAt<f64>(sums + size + row, gy);
  addTotalAt<f64>(sums + 2 * size + row, gz);
  return total<f64>(energy);
}

export function sumBufferedPairs(task: i32, loop: PairLoop, pairs: BufferedPairs, scaled: ScaledPairs): void {
  const losses = columnOf(loop, task, LOSS);
  let energy: f64 = 0;
  for (let i = getI32(loop.firstRows, task); i < getI32(loop.firstRows, task + 1); i++) {
    markLosses<f64>(scaled, i, losses, 1);
    energy += bufferedRow(loop, pairs, task, i);
    markLosses<f64>(scaled, i, losses, 0);
  }
  setF64(energiesOf(loop, task), 0, energy);
}
