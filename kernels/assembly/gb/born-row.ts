// The generalized Born energy of one row of pairs, at fixed Born radii B:
// E = q q′ (e^(−κf)/ε_out − 1/ε_in)/f, with f² = r² + B B′ e^(−u) and u = r²/(4 B B′).
import { endRow, shareWithOthers } from '../nonbonded/direct-row';
import {
  add,
  addAt,
  addTotalAt,
  all,
  decay,
  entry,
  inverse,
  mul,
  mulAdd,
  one,
  spread,
  sub,
  subtractAt,
} from '../nonbonded/lanes';
import { BORN, columnOf, PairLoop, rowColumn, SHARES, SLOPES, SPARE, SQUARES } from '../nonbonded/pair-loop';

@unmanaged
export class BornPairs {
  /** Three values: 1/ε_in, 1/ε_out and κ. */
  medium!: usize;
  /** Columns: the Born radius and its inverse. */
  radii!: usize;
}

/** Sets the first spare column to e^(−u). */
function fadeRow<T>(loop: PairLoop, pairs: BornPairs, row: usize): void {
  const squares = rowColumn(loop, SQUARES);
  const fades = rowColumn(loop, SPARE);
  const inverses = pairs.radii + <usize>loop.columnBytes;
  const quarter = mul<T>(spread<T>(inverses + row), all<T>(0.25));
  for (let j: usize = 0; j < row; j += 16) {
    v128.store(fades + j, decay<T>(mul<T>(v128.load(squares + j), mul<T>(quarter, v128.load(inverses + j)))));
  }
}

/** Sets the second spare column to 1/f. */
function reachRow<T>(loop: PairLoop, pairs: BornPairs, row: usize): void {
  const squares = rowColumn(loop, SQUARES);
  const fades = rowColumn(loop, SPARE);
  const reaches = rowColumn(loop, SPARE + 1);
  const radii = pairs.radii;
  const radius = spread<T>(radii + row);
  for (let j: usize = 0; j < row; j += 16) {
    const f2 = mulAdd<T>(mul<T>(radius, v128.load(radii + j)), v128.load(fades + j), v128.load(squares + j));
    v128.store(reaches + j, v128.sqrt<T>(inverse<T>(f2)));
  }
}

// @inline
function energyRow<T>(
  loop: PairLoop,
  pairs: BornPairs,
  charges: usize,
  task: i32,
  row: usize,
  shares: bool,
  salted: bool,
): void {
  const squares = rowColumn(loop, SQUARES);
  const slopes = rowColumn(loop, SLOPES);
  const fades = rowColumn(loop, SPARE);
  const reaches = rowColumn(loop, SPARE + 1);
  const growths = columnOf(loop, task, BORN);
  const shared = columnOf(loop, task, SHARES + 2);
  const radii = pairs.radii;
  const inside = entry<T>(pairs.medium, 0);
  const outside = entry<T>(pairs.medium, 1);
  const kappa = entry<T>(pairs.medium, 2);
  const quarter = spread<T>(memory.data<T>([0.25]));
  const radius = spread<T>(radii + row);
  const charge = mul<T>(spread<T>(charges + row), salted ? one<T>() : sub<T>(outside, inside));
  let energy = all<T>(0);
  let growth = energy;
  for (let j: usize = 0; j < row; j += 16) {
    const inverseF = v128.load(reaches + j);
    let pairEnergy = mul<T>(mul<T>(charge, v128.load(charges + j)), inverseF);
    // −f dE/df
    let fall = pairEnergy;
    if (salted) {
      const depth = v128.div<T>(kappa, inverseF);
      const screened = mul<T>(mul<T>(pairEnergy, outside), decay<T>(depth));
      pairEnergy = sub<T>(screened, mul<T>(pairEnergy, inside));
      fall = mulAdd<T>(screened, depth, pairEnergy);
    }
    const push = mul<T>(fall, mul<T>(inverseF, inverseF));
    const fadedPush = mul<T>(push, v128.load(fades + j));
    const pairGrowth = mul<T>(
      fadedPush,
      mulAdd<T>(radius, v128.load(radii + j), mul<T>(quarter, v128.load(squares + j))),
    );
    energy = add<T>(energy, pairEnergy);
    growth = add<T>(growth, pairGrowth);
    addAt<T>(growths + j, pairGrowth);
    subtractAt<T>(slopes + j, sub<T>(push, mul<T>(fadedPush, quarter)));
    if (shares) shareWithOthers<T>(shared, j, pairEnergy);
  }
  addTotalAt<T>(growths + row, growth);
  endRow<T>(loop, task, row, 2, energy, shares);
}

/** Adds to `SLOPES` and to energy 2, and adds −2 B ∂E/∂B to the column `BORN`. */
export function bornRow<T>(
  loop: PairLoop,
  pairs: BornPairs,
  charges: usize,
  task: i32,
  row: usize,
  shares: bool,
): void {
  fadeRow<T>(loop, pairs, row);
  reachRow<T>(loop, pairs, row);
  if (load<T>(pairs.medium, 2 * sizeof<T>()) > 0) energyRow<T>(loop, pairs, charges, task, row, shares, true);
  else energyRow<T>(loop, pairs, charges, task, row, shares, false);
}
