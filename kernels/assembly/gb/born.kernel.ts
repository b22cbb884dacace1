// The two passes over pairs that generalized Born adds: the Born integrals, and the forces that act through them.
import {
  add,
  addAt,
  addTotalAt,
  all,
  inverse,
  mul,
  mulAdd,
  spread,
  squaredLength,
  sub,
  subtractAt,
} from '../nonbonded/lanes';
import { BORN, columnOf, earlierThan, LEAST_SQUARE, PairLoop } from '../nonbonded/pair-loop';
import { getI32 } from '../runtime/memory';
import { farSphere, farSphereSlope, nearSphere, neck } from './descreening';

@unmanaged
export class Descreening {
  /** A neck ends where the gap between the two offset radii is this wide, Å. */
  neckGap!: f64;
  /** No neck is longer than the root of this. 0 for a model without necks. */
  neckReach!: f64;
  /** Columns: the offset radius, the scaled radius, and the squared distance from which the series holds. */
  spheres!: usize;
  /** A column of dE/dI. */
  weights!: usize;
  classOf!: usize;
  /** For each class of radius, columns of d₀ and m₀ for its own integral, then for the other atom's. */
  neckColumns!: usize;
}

// @inline
function necksOf(loop: PairLoop, model: Descreening, i: i32): usize {
  return model.neckColumns + 4 * <usize>loop.columnBytes * <usize>getI32(model.classOf, i);
}

function integrateRow<T>(loop: PairLoop, model: Descreening, task: i32, i: i32): void {
  const size = <usize>loop.columnBytes;
  const row = <usize>i * sizeof<T>();
  const xs = loop.coordinates;
  const radii = model.spheres;
  const sums = columnOf(loop, task, BORN);
  const earlier = earlierThan(loop, row);
  const necks = necksOf(loop, model, i);
  const x = spread<T>(xs + row);
  const y = spread<T>(xs + size + row);
  const z = spread<T>(xs + 2 * size + row);
  const s = spread<T>(radii + size + row);
  const reach = spread<T>(radii + 2 * size + row);
  const neckReach = all<T>(model.neckReach);
  let integral = all<T>(0);
  for (let j: usize = 0; j < row; j += 16) {
    const dx = sub<T>(x, v128.load(xs + j));
    const dy = sub<T>(y, v128.load(xs + size + j));
    const r2 = squaredLength<T>(dx, dy, sub<T>(z, v128.load(xs + 2 * size + j)));
    const otherS = v128.load(radii + size + j);
    let own: v128;
    let other: v128;
    // A vector that runs past the row's end holds atom i itself, so only near vectors need the mask.
    if (v128.any_true(v128.lt<T>(r2, v128.pmax<T>(reach, v128.load(radii + 2 * size + j))))) {
      const r = v128.sqrt<T>(v128.pmax<T>(r2, all<T>(LEAST_SQUARE)));
      const inverseR = inverse<T>(r);
      own = v128.and(nearSphere<T>(r, inverseR, spread<T>(radii + row), otherS, false), v128.load(earlier + j));
      other = v128.and(nearSphere<T>(r, inverseR, v128.load(radii + j), s, false), v128.load(earlier + j));
    } else {
      const v = inverse<T>(r2);
      own = mul<T>(mul<T>(v, v), farSphere<T>(v, otherS));
      other = mul<T>(mul<T>(v, v), farSphere<T>(v, s));
    }
    if (v128.any_true(v128.lt<T>(r2, neckReach))) {
      const r = v128.sqrt<T>(r2);
      const joined = v128.and(isJoined<T>(model, r, row, j), v128.load(earlier + j));
      own = add<T>(own, v128.and(neck<T>(r, necks + j, size, false), joined));
      other = add<T>(other, v128.and(neck<T>(r, necks + 2 * size + j, size, false), joined));
    }
    integral = add<T>(integral, own);
    addAt<T>(sums + j, other);
  }
  addTotalAt<T>(sums + row, integral);
}

// @inline
function isJoined<T>(model: Descreening, r: v128, row: usize, j: usize): v128 {
  const radii = add<T>(spread<T>(model.spheres + row), v128.load(model.spheres + j));
  return v128.le<T>(sub<T>(r, radii), all<T>(model.neckGap));
}

function chainRow<T>(loop: PairLoop, model: Descreening, task: i32, i: i32): void {
  const size = <usize>loop.columnBytes;
  const row = <usize>i * sizeof<T>();
  const xs = loop.coordinates;
  const radii = model.spheres;
  const weights = model.weights;
  const sums = columnOf(loop, task, 0);
  const earlier = earlierThan(loop, row);
  const necks = necksOf(loop, model, i);
  const x = spread<T>(xs + row);
  const y = spread<T>(xs + size + row);
  const z = spread<T>(xs + 2 * size + row);
  const s = spread<T>(radii + size + row);
  const reach = spread<T>(radii + 2 * size + row);
  const weight = spread<T>(weights + row);
  const neckReach = all<T>(model.neckReach);
  let gx = all<T>(0);
  let gy = gx;
  let gz = gx;
  for (let j: usize = 0; j < row; j += 16) {
    const dx = sub<T>(x, v128.load(xs + j));
    const dy = sub<T>(y, v128.load(xs + size + j));
    const dz = sub<T>(z, v128.load(xs + 2 * size + j));
    const r2 = squaredLength<T>(dx, dy, dz);
    const otherS = v128.load(radii + size + j);
    const otherWeight = v128.load(weights + j);
    let slope: v128;
    if (v128.any_true(v128.lt<T>(r2, v128.pmax<T>(reach, v128.load(radii + 2 * size + j))))) {
      const r = v128.sqrt<T>(v128.pmax<T>(r2, all<T>(LEAST_SQUARE)));
      const inverseR = inverse<T>(r);
      const own = mul<T>(weight, nearSphere<T>(r, inverseR, spread<T>(radii + row), otherS, true));
      const both = mulAdd<T>(otherWeight, nearSphere<T>(r, inverseR, v128.load(radii + j), s, true), own);
      slope = v128.and(mul<T>(both, inverseR), v128.load(earlier + j));
    } else {
      const v = inverse<T>(r2);
      const both = mulAdd<T>(weight, farSphereSlope<T>(v, otherS), mul<T>(otherWeight, farSphereSlope<T>(v, s)));
      slope = mul<T>(both, mul<T>(mul<T>(v, v), v));
    }
    if (v128.any_true(v128.lt<T>(r2, neckReach))) {
      const r = v128.sqrt<T>(v128.pmax<T>(r2, all<T>(LEAST_SQUARE)));
      const own = mul<T>(weight, neck<T>(r, necks + j, size, true));
      const both = mulAdd<T>(otherWeight, neck<T>(r, necks + 2 * size + j, size, true), own);
      const joined = v128.and(isJoined<T>(model, r, row, j), v128.load(earlier + j));
      slope = add<T>(slope, v128.and(v128.div<T>(both, r), joined));
    }
    gx = mulAdd<T>(slope, dx, gx);
    gy = mulAdd<T>(slope, dy, gy);
    gz = mulAdd<T>(slope, dz, gz);
    subtractAt<T>(sums + j, mul<T>(slope, dx));
    subtractAt<T>(sums + size + j, mul<T>(slope, dy));
    subtractAt<T>(sums + 2 * size + j, mul<T>(slope, dz));
  }
  addTotalAt<T>(sums + row, gx);
  addTotalAt<T>(sums + size + row, gy);
  addTotalAt<T>(sums + 2 * size + row, gz);
}

/** Adds each atom's Born integral to the column `BORN`. */
export function sumBornIntegrals(task: i32, loop: PairLoop, model: Descreening): void {
  for (let i = getI32(loop.firstRows, task); i < getI32(loop.firstRows, task + 1); i++) {
    if (loop.valueBytes === 4) integrateRow<f32>(loop, model, task, i);
    else integrateRow<f64>(loop, model, task, i);
  }
}

/** Adds the gradient of Σ weight · integral to the gradient's columns. */
export function chainBornIntegrals(task: i32, loop: PairLoop, model: Descreening): void {
  for (let i = getI32(loop.firstRows, task); i < getI32(loop.firstRows, task + 1); i++) {
    if (loop.valueBytes === 4) chainRow<f32>(loop, model, task, i);
    else chainRow<f64>(loop, model, task, i);
  }
}
