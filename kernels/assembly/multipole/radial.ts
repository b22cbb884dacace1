// A multipole's potential at the offset d is q g₀ + (μ·d) g₁ + (d·Q·d) g₂, where each g depends on r = |d| alone.
// Vacuum, Thole damping and Generalized Kirkwood differ only in these functions, and sums of them add.
import { both, times } from './lanes';

/** One g with its derivatives D g, D² g and D³ g, where D = (1/r) d/dr. */
@unmanaged
class Series {
  value!: v128;
  first!: v128;
  second!: v128;
  third!: v128;
}

export { Series };

const SERIES_BYTES: usize = offsetof<Series>();

/** A table of radial functions holds the series of g₀, g₁ and g₂. */
export const RADIAL_BYTES: usize = 3 * SERIES_BYTES;

// @inline
export function seriesOf(radial: usize, order: i32): Series {
  return changetype<Series>(radial + <usize>order * SERIES_BYTES);
}

// @inline
function setAlternating(series: Series, a: v128, b: v128, c: v128, d: v128): void {
  series.value = a;
  series.first = f64x2.neg(b);
  series.second = c;
  series.third = f64x2.neg(d);
}

/** Sets Dᵐ g_l = (−1)ᵐ b_(l+m), as holds in vacuum with or without damping. */
// @inline
export function setRadial(radial: usize, b0: v128, b1: v128, b2: v128, b3: v128, b4: v128, b5: v128): void {
  setAlternating(seriesOf(radial, 0), b0, b1, b2, b3);
  setAlternating(seriesOf(radial, 1), b1, b2, b3, b4);
  setAlternating(seriesOf(radial, 2), b2, b3, b4, b5);
}

/** b_(n+1) = (2n + 1) b_n/r², where `odd` is 2n + 1. */
// @inline
export function nextPower(previous: v128, odd: f64, inverseSquare: v128): v128 {
  return times(previous, times(both(odd), inverseSquare));
}

/** Coulomb's law: b_n = (2n − 1)!!/r^(2n+1), given b₀ and 1/r². */
// @inline
export function setCoulomb(radial: usize, b0: v128, inverseSquare: v128): void {
  const b1 = times(b0, inverseSquare);
  const b2 = nextPower(b1, 3, inverseSquare);
  const b3 = nextPower(b2, 5, inverseSquare);
  const b4 = nextPower(b3, 7, inverseSquare);
  setRadial(radial, b0, b1, b2, b3, b4, nextPower(b4, 9, inverseSquare));
}
