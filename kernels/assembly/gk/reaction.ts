// The radial functions of Generalized Kirkwood (Schnieders and Ponder 2007), with salt:
//   g_l = t_l Y_l(f) − F_l(f),   f² = r² + p exp(−r²/(c p)),   p = a b.
// F_n = (2n − 1)!!/f^(2n+1), and Y_n is its screened form, with Y₀ = exp(−κ f)/f. With w = −f²/2, both rise by one
// order under d/dw, so the chain rule through w gives every derivative.
import { both, decayOf, dot2, dot3, halfOf, minus, plus, times, timesPlus } from '../multipole/lanes';
import { PairMedium, Roots, rootsAt } from '../multipole/medium';
import { GROWTH } from '../multipole/pair';
import { nextPower, seriesOf } from '../multipole/radial';
import { Sites, sitesAt } from '../multipole/sites';

/** The derivatives of w by D = (1/r) d/dr, then those of w, D w and D² w by p. */
@unmanaged
class Chain {
  first!: v128;
  second!: v128;
  third!: v128;
  growth!: v128;
  firstGrowth!: v128;
  secondGrowth!: v128;
}

/** Sets the reaction field's roots for a row and `count` columns. An atom with itself has the weight ½. */
export function setReactionRoots(medium: PairMedium, row: Sites, columns: usize, count: i32, roots: usize): void {
  const inverseWidth = f64x2.div(row.inverseBornRadius, both(medium.exponentConstant));
  for (let n = 0; n < count; n++) {
    const column = sitesAt(columns, n);
    const exponent = times(rootsAt(roots, n).square, times(inverseWidth, column.inverseBornRadius));
    rootsAt(roots, n).exponent = exponent;
    rootsAt(roots, n).overlap = decayOf(exponent);
  }
  const limit = plus(row.index, both(0.5));
  for (let n = 0; n < count; n++) {
    const column = sitesAt(columns, n);
    const out = rootsAt(roots, n);
    const product = times(row.bornRadius, column.bornRadius);
    const reach = f64x2.sqrt(timesPlus(product, out.overlap, out.square));
    const inverse = f64x2.div(both(1), reach);
    out.inverseReach = inverse;
    out.weightedReach = times(inverse, f64x2.pmin(both(1), f64x2.pmax(both(0), minus(limit, column.index))));
    out.screenedReach = times(reach, both(medium.screening));
    out.screened = both(1);
  }
  if (medium.screening === 0) return;
  for (let n = 0; n < count; n++) rootsAt(roots, n).screened = decayOf(rootsAt(roots, n).screenedReach);
}

/** D w = exp(−r²/(c p))/c − 1 */
// @inline
function firstOfChain(roots: Roots, inverseConstant: v128): v128 {
  return minus(times(roots.overlap, inverseConstant), both(1));
}

// @inline
function setChain(chain: Chain, roots: Roots, inverseConstant: v128, inverseProduct: v128, forces: bool): void {
  const scaled = times(roots.overlap, inverseConstant);
  const rate = times(times(both(-2), inverseConstant), inverseProduct);
  const second = times(scaled, rate);
  chain.first = firstOfChain(roots, inverseConstant);
  chain.second = second;
  if (!forces) return;
  chain.third = times(second, rate);
  chain.growth = times(halfOf(roots.overlap), minus(both(-1), roots.exponent));
  chain.firstGrowth = times(times(scaled, roots.exponent), inverseProduct);
  chain.secondGrowth = times(times(second, minus(roots.exponent, both(1))), inverseProduct);
}

/** Adds one order to the radial functions, given its g and that g's derivatives by w. */
// @inline
function addOrder(pair: usize, order: i32, w: Chain, h0: v128, h1: v128, h2: v128, h3: v128, forces: bool): void {
  const g = seriesOf(pair, order);
  const first = w.first;
  const square = times(first, first);
  g.value = plus(g.value, h0);
  g.first = timesPlus(h1, first, g.first);
  g.second = plus(g.second, dot2(h2, square, h1, w.second));
  if (!forces) return;
  // The derivatives of D g and D² g by w, and that of D² g by D w.
  const firstByW = times(h2, first);
  const secondByW = dot2(h3, square, h2, w.second);
  const secondByFirst = plus(firstByW, firstByW);
  g.third = plus(g.third, dot3(secondByW, first, secondByFirst, w.second, h1, w.third));
  const growth = seriesOf(pair + GROWTH, order);
  growth.value = times(h1, w.growth);
  growth.first = dot2(firstByW, w.growth, h1, w.firstGrowth);
  growth.second = dot3(secondByW, w.growth, secondByFirst, w.firstGrowth, h1, w.secondGrowth);
}

/** Y_(n+1) = ((2n + 1) Y_n + κ² Y_(n−1))/f², where `odd` is 2n + 1 and `decay` is κ²/f². */
// @inline
function nextScreened(previous: v128, before: v128, odd: f64, inverseSquare: v128, decay: v128): v128 {
  return timesPlus(before, decay, nextPower(previous, odd, inverseSquare));
}

// @inline
function reaction(factor: v128, screened: v128, bare: v128): v128 {
  return minus(times(factor, screened), bare);
}

/** Adds the reaction field to the radial functions of `pair`. `chain` is scratch memory. */
// @inline
export function addReaction(
  medium: PairMedium,
  roots: Roots,
  inverseConstant: v128,
  inverseProduct: v128,
  pair: usize,
  chain: usize,
  forces: bool,
): void {
  const w = changetype<Chain>(chain);
  setChain(w, roots, inverseConstant, inverseProduct, forces);
  const inverseSquare = times(roots.inverseReach, roots.inverseReach);
  const decay = times(both(medium.screening * medium.screening), inverseSquare);
  const f0 = roots.weightedReach;
  const f1 = times(f0, inverseSquare);
  const f2 = nextPower(f1, 3, inverseSquare);
  const f3 = nextPower(f2, 5, inverseSquare);
  const y0 = times(f0, roots.screened);
  const y1 = times(timesPlus(y0, roots.screenedReach, y0), inverseSquare);
  const y2 = nextScreened(y1, y0, 3, inverseSquare, decay);
  const y3 = nextScreened(y2, y1, 5, inverseSquare, decay);
  let t = both(medium.chargeFactor);
  addOrder(pair, 0, w, reaction(t, y0, f0), reaction(t, y1, f1), reaction(t, y2, f2), reaction(t, y3, f3), forces);
  const f4 = nextPower(f3, 7, inverseSquare);
  const y4 = nextScreened(y3, y2, 7, inverseSquare, decay);
  t = both(medium.dipoleFactor);
  addOrder(pair, 1, w, reaction(t, y1, f1), reaction(t, y2, f2), reaction(t, y3, f3), reaction(t, y4, f4), forces);
  const f5 = nextPower(f4, 9, inverseSquare);
  const y5 = nextScreened(y4, y3, 9, inverseSquare, decay);
  t = both(medium.quadrupoleFactor);
  addOrder(pair, 2, w, reaction(t, y2, f2), reaction(t, y3, f3), reaction(t, y4, f4), reaction(t, y5, f5), forces);
}

/** Adds g₁ and D g₁ alone, which is all that dipoles need. */
// @inline
export function addDipoleReaction(medium: PairMedium, roots: Roots, inverseConstant: v128, pair: usize): void {
  const inverseSquare = times(roots.inverseReach, roots.inverseReach);
  const decay = times(both(medium.screening * medium.screening), inverseSquare);
  const f1 = times(roots.weightedReach, inverseSquare);
  const y0 = times(roots.weightedReach, roots.screened);
  const y1 = times(timesPlus(y0, roots.screenedReach, y0), inverseSquare);
  const y2 = nextScreened(y1, y0, 3, inverseSquare, decay);
  const t = both(medium.dipoleFactor);
  const g = seriesOf(pair, 1);
  g.value = plus(g.value, reaction(t, y1, f1));
  g.first = timesPlus(reaction(t, y2, nextPower(f1, 3, inverseSquare)), firstOfChain(roots, inverseConstant), g.first);
}
