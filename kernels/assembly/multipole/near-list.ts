import { getF64 } from '../runtime/memory';

/** The factors on one pair of atoms; see `PairScales`. */
@unmanaged
export class ScaledPair {
  /** The atom with the lower number. */
  partner!: i32;
  multipole!: f64;
  polar!: f64;
  direct!: f64;
  mutual!: f64;
}

/** A pair that is scaled or within reach of damping. */
@unmanaged
export class NearPair {
  first!: i32;
  /** In a crystal it may be a copy under symmetry, which has a number past those of the atoms. */
  second!: i32;
  /** A `ScaledPair`. */
  scales!: usize;
  /** The lattice's translation of the second. */
  shiftX!: f64;
  shiftY!: f64;
  shiftZ!: f64;
  /** How often the pair counts. The damped functions include it. */
  weight!: f64;
  /** 1/r */
  inverse!: f64;
  /** λ₁/r, λ₃/r³, 3 λ₅/r⁵, 15 λ₇/r⁷ and 105 λ₉/r⁹. */
  damped0!: f64;
  damped1!: f64;
  damped2!: f64;
  damped3!: f64;
  damped4!: f64;
}

/** What the list of near pairs is built from. */
@unmanaged
export class NearRules {
  count!: i32;
  /** √α and Thole's constant of each atom. For Gaussians, 1/β² and null. */
  widths!: usize;
  thole!: usize;
  /** For Gaussians: the table of Boys's functions, and two `Powers` for each thread. */
  boys!: usize;
  scratch!: usize;
  /** The square of the distance beyond which none of an atom's pairs is damped. */
  squaredReaches!: usize;
  /** Damping ends where a r³/√(αα), or β²r², reaches this. */
  largestExponent!: f64;
  /** Each atom's scaled pairs by rising partner, from `scaledStarts[atom]` on. One of factors 1 follows the last. */
  scaled!: usize;
  scaledStarts!: usize;
}

/** The near pairs of one geometry. Part p holds those whose first atom is p modulo `parts`. */
@unmanaged
export class NearList {
  parts!: i32;
  /** Room in each part, and the pairs that it has or needs room for. */
  capacity!: i32;
  sizes!: usize;
  pairs!: usize;
  count!: i32;
  /** Gaussians damp the permanent multipoles' energy too. */
  dampsAll!: i32;
  /** Null, or the cell's `strainGradient`. */
  strainGradient!: usize;
}

// @inline
export function nearPairAt(list: NearList, part: i32, index: i32): NearPair {
  return changetype<NearPair>(list.pairs + <usize>(part * list.capacity + index) * offsetof<NearPair>());
}

// @inline
export function scalesOf(pair: NearPair): ScaledPair {
  return changetype<ScaledPair>(pair.scales);
}

/** From the second site to the first. */
// @inline
export function offsetOf(pair: NearPair, positions: usize, axis: i32): f64 {
  const shift = getF64(changetype<usize>(pair) + offsetof<NearPair>('shiftX'), axis);
  return getF64(positions, 3 * pair.first + axis) - getF64(positions, 3 * pair.second + axis) - shift;
}
