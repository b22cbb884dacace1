// What one atom adds to another's Born integral I = (1/4π) ∫ r⁻⁴ dV, and the slope of that by their distance r. The
// integral starts at `radius`, and the other atom is a sphere of radius s (Hawkins, Cramer and Truhlar).
import { add, all, inverse, logarithm, mul, mulAdd, one, polynomial, sub } from '../nonbonded/lanes';

/** The integral, or with `slope` its derivative, at any distance. */
// @inline
export function nearSphere<T>(r: v128, inverseR: v128, radius: v128, s: v128, slope: bool): v128 {
  const farSide = add<T>(r, s);
  const upper = v128.pmax<T>(farSide, radius);
  const lower = v128.pmax<T>(v128.abs<T>(sub<T>(r, s)), radius);
  const both = inverse<T>(mul<T>(upper, lower));
  const u = mul<T>(both, lower);
  const l = mul<T>(both, upper);
  const squares = mul<T>(mul<T>(sub<T>(u, l), add<T>(u, l)), all<T>(0.125));
  const log = mul<T>(logarithm<T>(mul<T>(lower, u)), mul<T>(inverseR, all<T>(0.25)));
  const shift = mul<T>(mul<T>(s, s), inverseR);
  let result: v128;
  if (slope) {
    // The integrand is continuous at both limits, so their motion adds nothing.
    result = mul<T>(sub<T>(mul<T>(add<T>(r, shift), squares), log), inverseR);
  } else {
    const wholeShells = v128.and(sub<T>(inverse<T>(radius), l), v128.gt<T>(sub<T>(s, r), radius));
    result = mulAdd<T>(sub<T>(l, u), all<T>(0.5), mulAdd<T>(sub<T>(r, shift), squares, add<T>(log, wholeShells)));
  }
  return v128.and(result, v128.gt<T>(farSide, radius));
}

/**
 * r⁴ I = s³ Σ (k + 1)/(2k + 3) (s/r)²ᵏ from v = 1/r², or with `slope` r⁵ dI/dr, for spheres apart and r > 4 s. Single
 * precision takes four terms and double eight.
 */
// @inline
export function farSphere<T>(v: v128, s: v128, slope: bool): v128 {
  const values = memory.data<T>([1 / 3, 2 / 5, 3 / 7, 4 / 9, 5 / 11, 6 / 13, 7 / 15, 8 / 17]);
  const slopes = memory.data<T>([-4 / 3, -12 / 5, -24 / 7, -40 / 9, -60 / 11, -84 / 13, -112 / 15, -144 / 17]);
  const square = mul<T>(s, s);
  return mul<T>(mul<T>(square, s), polynomial<T>(mul<T>(square, v), slope ? slopes : values, sizeof<T>()));
}

/** GBn's neck m₀/(1 + d² + 0.3 d⁶) with d = r − d₀, or its derivative. m₀ lies `stride` bytes after d₀. */
// @inline
export function neck<T>(r: v128, address: usize, stride: usize, slope: bool): v128 {
  const d = sub<T>(r, v128.load(address));
  const d2 = mul<T>(d, d);
  const d4 = mul<T>(d2, d2);
  const shape = inverse<T>(mulAdd<T>(d2, mulAdd<T>(d4, all<T>(0.3), one<T>()), one<T>()));
  const value = mul<T>(v128.load(address + stride), shape);
  return slope ? mul<T>(mul<T>(value, shape), mul<T>(d, mulAdd<T>(d4, all<T>(-1.8), all<T>(-2)))) : value;
}
