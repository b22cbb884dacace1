// Lennard-Jones and Coulomb energies of one row of pairs.
import { addF64, getI32 } from '../runtime/memory';
import { add, addAt, addTotalAt, all, mul, one, spread, sub, total } from './lanes';
import { columnOf, energiesOf, LOSSES, PairLoop, rowColumn, ScaledPairs, SHARES, SLOPES, SQUARES } from './pair-loop';

@unmanaged
export class DirectPairs {
  /** One value: 1/ε of the solute. */
  inside!: usize;
  classOf!: usize;
  /** For each class, a column of A and one of B with each atom. */
  classColumns!: usize;
  exclusions!: ScaledPairs;
}

/** Gives half of each pair's energy to atom j. */
// @inline
export function shareWithOthers<T>(column: usize, j: usize, energies: v128): void {
  addAt<T>(column + j, mul<T>(energies, all<T>(0.5)));
}

/** Adds a row's sum to one of the task's energies, and with `shares` half of it to the row's atom. */
export function endRow<T>(loop: PairLoop, task: i32, row: usize, energy: i32, sum: v128, shares: bool): void {
  addF64(energiesOf(loop, task), energy, total<T>(sum));
  if (shares) addTotalAt<T>(columnOf(loop, task, SHARES + energy) + row, mul<T>(sum, all<T>(0.5)));
}

/** Sets `SLOPES`, and adds to energies 0 and 1. Every loss must be 0 or 1. */
export function directRow<T>(
  loop: PairLoop,
  pairs: DirectPairs,
  charges: usize,
  task: i32,
  i: i32,
  shares: bool,
): void {
  const size = <usize>loop.columnBytes;
  const row = <usize>i * sizeof<T>();
  const squares = rowColumn(loop, SQUARES);
  const slopes = rowColumn(loop, SLOPES);
  const losses = rowColumn(loop, LOSSES);
  const shared = columnOf(loop, task, SHARES);
  const table = pairs.classColumns + 2 * size * <usize>getI32(pairs.classOf, i);
  const charge = mul<T>(spread<T>(charges + row), spread<T>(pairs.inside));
  const minusSix = spread<T>(memory.data<T>([-6]));
  let vdw = all<T>(0);
  let coulomb = vdw;
  for (let j: usize = 0; j < row; j += 16) {
    const v = v128.div<T>(sub<T>(one<T>(), v128.load(losses + j)), v128.load(squares + j));
    const v3 = mul<T>(mul<T>(v, v), v);
    const repulsion = mul<T>(mul<T>(v128.load(table + j), v3), v3);
    const pairVdw = sub<T>(repulsion, mul<T>(v128.load(table + size + j), v3));
    const pairCoulomb = mul<T>(mul<T>(charge, v128.load(charges + j)), v128.sqrt<T>(v));
    vdw = add<T>(vdw, pairVdw);
    coulomb = add<T>(coulomb, pairCoulomb);
    v128.store(slopes + j, mul<T>(sub<T>(mul<T>(add<T>(repulsion, pairVdw), minusSix), pairCoulomb), v));
    if (shares) {
      shareWithOthers<T>(shared, j, pairVdw);
      shareWithOthers<T>(shared + size, j, pairCoulomb);
    }
  }
  endRow<T>(loop, task, row, 0, vdw, shares);
  endRow<T>(loop, task, row, 1, coulomb, shares);
}
