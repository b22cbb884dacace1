import type { Column } from '../bonded/parameters.js';

/** The minimum of the potential between two classes, in place of the combining rules. */
export interface PairOverride {
  readonly classes: readonly [number, number];
  /** Å. */
  readonly distance: number;
  /** kcal/mol. */
  readonly depth: number;
}

/** Van der Waals sizes by class. Classes are numbered from 0; keep to those in use, as every pair is tabulated. */
export interface VanDerWaalsClasses {
  /** Half the distance at the minimum between two atoms of the class, Å. */
  readonly radii: Column;
  /** kcal/mol. */
  readonly depths: Column;
  readonly radiusRule: 'arithmetic' | 'geometric' | 'cubic-mean';
  readonly depthRule: 'arithmetic' | 'geometric' | 'harmonic' | 'hhg' | 'w-h';
  readonly overrides: readonly PairOverride[];
}

/**
 * Halgren's potential, E = ε ((1 + δ)/(ρ + δ))⁷ ((1 + γ)/(ρ⁷ + γ) − 2) with ρ = r/r₀, over all pairs.
 * `bufferedTerm(workspace, parameters)` in buffered-term.ts makes the `EnergyTerm`, whose energy is named `vdw`.
 */
export interface BufferedParameters {
  readonly classes: VanDerWaalsClasses;
  /** The class of each atom. */
  readonly classOf: Column;
  /** The two atoms of each bond in turn. */
  readonly bonds: Column;
  /**
   * For each atom. One with a single bond and a factor f other than 0 acts from the point at f times the bond's length
   * from its neighbour.
   */
  readonly reductions: Column;
  /** Factors for pairs whose shortest path has 1, 2, 3 and 4 bonds. */
  readonly scales: readonly [number, number, number, number];
  /** 0.07 in AMOEBA. */
  readonly delta: number;
  /** 0.12 in AMOEBA. */
  readonly gamma: number;
}

/** Pairs three bonds apart, each with its own parameters: E = A/r¹² − B/r⁶ + chargeScale · q q′/r. */
export interface Pairs14 {
  readonly atoms: Column;
  readonly repulsion: Column;
  readonly dispersion: Column;
  readonly chargeScale: Column;
}

/** Point charges and E = A/r¹² − B/r⁶ over all pairs, in the form of an Amber topology. */
export interface FixedChargeParameters {
  /** e. */
  readonly charges: Column;
  /** The class of each atom, from 0. */
  readonly classOf: Column;
  /** A for each pair of classes, as a square table, kcal·Å¹²/mol. */
  readonly repulsion: Column;
  /** B likewise, kcal·Å⁶/mol. */
  readonly dispersion: Column;
  /** The two atoms of each pair that is left out of that sum, those of `pairs14` among them. */
  readonly exclusions: Column;
  readonly pairs14: Pairs14;
}
