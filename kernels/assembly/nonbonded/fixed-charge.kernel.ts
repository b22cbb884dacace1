// Lennard-Jones, Coulomb and generalized Born energies of all pairs in one pass, at fixed Born radii.
import { addF64, getI32, setF64 } from '../runtime/memory';
import { add, addAt, addTotalAt, all, decay, inverse, mul, mulAdd, spread, squaredLength, sub, total } from './lanes';
import {
  BORN,
  columnOf,
  earlierThan,
  energiesOf,
  LEAST_SQUARE,
  LOSS,
  markLosses,
  PairLoop,
  ScaledPairs,
  SHARES,
} from './pair-loop';

@unmanaged
export class DirectPairs {
  /** 1/ε of the solute. */
  inside!: f64;
  classOf!: usize;
  /** For each class, a column of A and one of B with each atom. */
  classColumns!: usize;
  /** A `ScaledPairs`. */
  exclusions!: usize;
}

@unmanaged
export class BornPairs {
  /** 1/ε of the solute and of the solvent. */
  inside!: f64;
  outside!: f64;
  kappa!: f64;
  /** Columns: the Born radius and its inverse. */
  radii!: usize;
}

// @inline
function share<T>(column: usize, row: usize, j: usize, energy: v128): void {
  const half = mul<T>(energy, all<T>(0.5));
  addAt<T>(column + j, half);
  addTotalAt<T>(column + row, half);
}

function pairRow<T>(
  loop: PairLoop,
  charges: usize,
  direct: DirectPairs,
  born: BornPairs,
  shares: bool,
  task: i32,
  i: i32,
): void {
  const hasDirect = changetype<usize>(direct) !== 0;
  const hasBorn = changetype<usize>(born) !== 0;
  const size = <usize>loop.columnBytes;
  const row = <usize>i * sizeof<T>();
  const xs = loop.coordinates;
  const sums = columnOf(loop, task, 0);
  const earlier = earlierThan(loop, row);
  const table = hasDirect ? direct.classColumns + 2 * size * <usize>getI32(direct.classOf, i) : 0;
  const radii = hasBorn ? born.radii : xs;
  const salted = hasBorn && born.kappa > 0;
  const x = spread<T>(xs + row);
  const y = spread<T>(xs + size + row);
  const z = spread<T>(xs + 2 * size + row);
  const charge = spread<T>(charges + row);
  const radius = spread<T>(radii + row);
  const quarter = mul<T>(spread<T>(radii + size + row), all<T>(0.25));
  const inside = all<T>(hasBorn ? born.inside : direct.inside);
  const outside = all<T>(hasBorn ? born.outside : 0);
  const kappa = all<T>(hasBorn ? born.kappa : 0);
  let gx = all<T>(0);
  let gy = gx;
  let gz = gx;
  let vdw = gx;
  let coulomb = gx;
  let polar = gx;
  let growth = gx;
  for (let j: usize = 0; j < row; j += 16) {
    const dx = sub<T>(x, v128.load(xs + j));
    const dy = sub<T>(y, v128.load(xs + size + j));
    const dz = sub<T>(z, v128.load(xs + 2 * size + j));
    const r2 = v128.pmax<T>(squaredLength<T>(dx, dy, dz), all<T>(LEAST_SQUARE));
    const product = v128.and(mul<T>(charge, v128.load(charges + j)), v128.load(earlier + j));
    // −(dE/dr)/r
    let push = all<T>(0);
    if (hasDirect) {
      const v = v128.div<T>(sub<T>(all<T>(1), v128.load(sums + LOSS * size + j)), r2);
      const v3 = mul<T>(mul<T>(v, v), v);
      const repulsion = mul<T>(mul<T>(v128.load(table + j), v3), v3);
      const pairVdw = sub<T>(repulsion, mul<T>(v128.load(table + size + j), v3));
      const pairCoulomb = mul<T>(mul<T>(product, inside), v128.sqrt<T>(v));
      vdw = add<T>(vdw, pairVdw);
      coulomb = add<T>(coulomb, pairCoulomb);
      push = mul<T>(mulAdd<T>(add<T>(repulsion, pairVdw), all<T>(6), pairCoulomb), v);
      if (shares) {
        share<T>(sums + SHARES * size, row, j, pairVdw);
        share<T>(sums + (SHARES + 1) * size, row, j, pairCoulomb);
      }
    }
    if (hasBorn) {
      // E = q q′ (e^(−κf)/ε_out − 1/ε_in)/f, with f² = r² + B B′ e^(−u) and u = r²/(4 B B′).
      const u = mul<T>(r2, mul<T>(quarter, v128.load(radii + size + j)));
      const fade = decay<T>(u);
      const overlap = mul<T>(mul<T>(radius, v128.load(radii + j)), fade);
      const f2 = add<T>(r2, overlap);
      const w = inverse<T>(f2);
      const inverseF = v128.sqrt<T>(w);
      let contrast = sub<T>(outside, inside);
      let steepness = contrast;
      if (salted) {
        const depth = mul<T>(kappa, mul<T>(f2, inverseF));
        const screened = mul<T>(outside, decay<T>(depth));
        contrast = sub<T>(screened, inside);
        steepness = mulAdd<T>(screened, depth, contrast);
      }
      const bare = mul<T>(product, inverseF);
      const pairPolar = mul<T>(bare, contrast);
      const fall = mul<T>(mul<T>(bare, w), steepness);
      polar = add<T>(polar, pairPolar);
      push = mulAdd<T>(fall, mulAdd<T>(fade, all<T>(-0.25), all<T>(1)), push);
      const pairGrowth = mul<T>(fall, mulAdd<T>(overlap, u, overlap));
      growth = add<T>(growth, pairGrowth);
      addAt<T>(sums + BORN * size + j, pairGrowth);
      if (shares) share<T>(sums + (SHARES + 2) * size, row, j, pairPolar);
    }
    gx = sub<T>(gx, mul<T>(push, dx));
    gy = sub<T>(gy, mul<T>(push, dy));
    gz = sub<T>(gz, mul<T>(push, dz));
    addAt<T>(sums + j, mul<T>(push, dx));
    addAt<T>(sums + size + j, mul<T>(push, dy));
    addAt<T>(sums + 2 * size + j, mul<T>(push, dz));
  }
  addTotalAt<T>(sums + row, gx);
  addTotalAt<T>(sums + size + row, gy);
  addTotalAt<T>(sums + 2 * size + row, gz);
  addTotalAt<T>(sums + BORN * size + row, growth);
  const energies = energiesOf(loop, task);
  addF64(energies, 0, total<T>(vdw));
  addF64(energies, 1, total<T>(coulomb));
  addF64(energies, 2, total<T>(polar));
}

function pairRows<T>(loop: PairLoop, charges: usize, direct: usize, born: usize, shares: bool, task: i32): void {
  const pairs = changetype<DirectPairs>(direct);
  const losses = columnOf(loop, task, LOSS);
  for (let i = getI32(loop.firstRows, task); i < getI32(loop.firstRows, task + 1); i++) {
    if (direct) markLosses<T>(changetype<ScaledPairs>(pairs.exclusions), i, losses, 1);
    pairRow<T>(loop, charges, pairs, changetype<BornPairs>(born), shares, task, i);
    if (direct) markLosses<T>(changetype<ScaledPairs>(pairs.exclusions), i, losses, 0);
  }
}

/**
 * Sets the energies (Lennard-Jones, Coulomb, Born), adds their gradient, and adds −2 B ∂E/∂B to the column `BORN`.
 * `charges` is a column in √(kcal·Å/mol). `direct` is a `DirectPairs` and `born` a `BornPairs`; either may be null.
 */
export function sumChargePairs(
  task: i32,
  loop: PairLoop,
  charges: usize,
  direct: usize,
  born: usize,
  shares: i32,
): void {
  for (let energy = 0; energy < 3; energy++) setF64(energiesOf(loop, task), energy, 0);
  if (loop.valueBytes === 4) pairRows<f32>(loop, charges, direct, born, shares !== 0, task);
  else pairRows<f64>(loop, charges, direct, born, shares !== 0, task);
}
