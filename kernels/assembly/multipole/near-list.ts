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

/** A pair that is scaled or within reach of Thole damping. */
@unmanaged
export class NearPair {
  first!: i32;
  second!: i32;
  /** A `ScaledPair`. */
  scales!: usize;
  /** 1/r */
  inverse!: f64;
  /** λ₃/r³, 3 λ₅/r⁵, 15 λ₇/r⁷ and 105 λ₉/r⁹. */
  damped1!: f64;
  damped2!: f64;
  damped3!: f64;
  damped4!: f64;
}

/** What the list of near pairs is built from. */
@unmanaged
export class NearRules {
  count!: i32;
  /** √α and Thole's constant of each atom. */
  widths!: usize;
  thole!: usize;
  /** The square of the distance beyond which none of an atom's pairs is damped. */
  squaredReaches!: usize;
  /** Damping ends where a r³/√(αα) reaches this. */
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
}

// @inline
export function nearPairAt(list: NearList, part: i32, index: i32): NearPair {
  return changetype<NearPair>(list.pairs + <usize>(part * list.capacity + index) * offsetof<NearPair>());
}

// @inline
export function scalesOf(pair: NearPair): ScaledPair {
  return changetype<ScaledPair>(pair.scales);
}
