import { both, dot3, minus } from './lanes';
import { Sites } from './sites';

/** What acts between all pairs of atoms: Coulomb's law, a Generalized Kirkwood reaction field, or both. */
@unmanaged
export class PairMedium {
  /** 1 or 0. */
  coulomb!: f64;
  /** Null for no reaction field. */
  bornRadii!: usize;
  exponentConstant!: f64;
  /** The inverse screening length, 1/Å. */
  screening!: f64;
  /** The factor by which the solvent weakens the field outside a sphere, for each order. */
  chargeFactor!: f64;
  dipoleFactor!: f64;
  quadrupoleFactor!: f64;
}

/** The roots and exponentials of a pair. They are slow to arrive, so a whole row of them is computed first. */
@unmanaged
class Roots {
  /** r² */
  square!: v128;
  /** 1/r, or 0 where Coulomb's law does not act. */
  inverse!: v128;
  /** 1/f, and the same times the pair's weight. */
  inverseReach!: v128;
  weightedReach!: v128;
  /** r²/(c a b), and e to the minus that. */
  exponent!: v128;
  overlap!: v128;
  /** κ f, and e to the minus that. */
  screenedReach!: v128;
  screened!: v128;
}

export { Roots };

// @inline
export function rootsAt(array: usize, index: i32): Roots {
  return changetype<Roots>(array + <usize>index * offsetof<Roots>());
}

// @inline
export function squaredDistance(a: Sites, b: Sites): v128 {
  const x = minus(b.x, a.x);
  const y = minus(b.y, a.y);
  const z = minus(b.z, a.z);
  return dot3(x, x, y, y, z, z);
}

/** 1/r where the column's atom comes before the row's, and else 0. */
// @inline
export function inverseDistance(row: Sites, column: Sites, square: v128, strength: f64): v128 {
  const inverse = f64x2.div(both(strength), f64x2.sqrt(square));
  return v128.and(inverse, f64x2.lt(column.index, row.index));
}
