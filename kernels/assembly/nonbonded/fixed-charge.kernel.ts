// Lennard-Jones, Coulomb and generalized Born energies of all pairs in one pass.
import { BornPairs, bornRow } from '../gb/born-row';
import { getI32, setF64 } from '../runtime/memory';
import { DirectPairs, directRow } from './direct-row';
import { applyRow, energiesOf, markLosses, measureRow, PairLoop, rowColumn, SLOPES } from './pair-loop';

function chargeRows<T>(loop: PairLoop, charges: usize, direct: usize, born: usize, task: i32, shares: bool): void {
  const pairs = changetype<DirectPairs>(direct);
  const slopes = rowColumn(loop, SLOPES);
  for (let i = getI32(loop.firstRows, task); i < getI32(loop.firstRows, task + 1); i++) {
    const row = <usize>i * sizeof<T>();
    measureRow<T>(loop, row);
    if (direct) {
      markLosses<T>(loop, pairs.exclusions, i, 1);
      directRow<T>(loop, pairs, charges, task, i, shares);
      markLosses<T>(loop, pairs.exclusions, i, 0);
    } else {
      for (let j: usize = 0; j < row; j += 16) v128.store(slopes + j, i32x4.splat(0));
    }
    if (born) bornRow<T>(loop, changetype<BornPairs>(born), charges, task, row, shares);
    applyRow<T>(loop, task, row);
  }
}

/**
 * Sets the three energies and adds their gradient at fixed Born radii. `charges` is a column in √(kcal·Å/mol). `direct`
 * is a `DirectPairs` and `born` a `BornPairs`; either may be null.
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
  if (loop.valueBytes === 4) chargeRows<f32>(loop, charges, direct, born, task, shares !== 0);
  else chargeRows<f64>(loop, charges, direct, born, task, shares !== 0);
}
