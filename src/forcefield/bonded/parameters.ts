// Bonded terms as columns with one row a term. `atoms` holds the zero-based atoms of each row in turn. Units are
// kcal/mol, Å and radians, with every unit factor of a parameter file (such as Tinker's `torsionunit`) multiplied in.
// `bondedTerm(workspace, parameters)` in bonded-term.ts makes the `EnergyTerm`.

export type Column = ArrayLike<number>;

/** E = k Δ² (1 + c₁Δ + c₂Δ² + c₃Δ³ + c₄Δ⁴), where Δ is a length or an angle less its ideal value. */
export interface Springs {
  readonly atoms: Column;
  readonly stiffness: Column;
  readonly ideal: Column;
  /** Up to four of c₁ to c₄, common to all rows, in powers of 1/Å or 1/rad. Absent for harmonic terms. */
  readonly anharmonic?: readonly number[];
}

/** E = amplitude (1 + cos(periodicity φ − phase)). A torsion with several periodicities has a row for each. */
export interface Cosines {
  readonly atoms: Column;
  readonly amplitude: Column;
  /** A whole number from 0 up. */
  readonly periodicity: Column;
  readonly phase: Column;
}

/** Atoms a, b, c. E = (k₁ (r_ab − r₁) + k₂ (r_cb − r₂)) (θ − θ₀). */
export interface StretchBends {
  readonly atoms: Column;
  readonly firstStiffness: Column;
  readonly secondStiffness: Column;
  readonly firstLength: Column;
  readonly secondLength: Column;
  readonly angle: Column;
}

/** Atoms a, b, c, d. The cosine term of their torsion, times a length or an angle less its ideal value. */
export interface CoupledTorsions extends Cosines {
  /** Which bond (0 for a-b, 1 for b-c, 2 for c-d) or which angle (0 for a-b-c, 1 for b-c-d). */
  readonly part: Column;
  readonly ideal: Column;
}

/** Energies over two torsions. An axis that spans a whole turn, with both ends listed, is periodic. */
export interface TorsionGrid {
  /** Ascending, from −π to π. */
  readonly firstAngles: Column;
  readonly secondAngles: Column;
  /** The value at first angle i and second angle j is at i × (count of second angles) + j. */
  readonly energies: Column;
}

/** Atoms a, b, c, d, e: a bicubic spline over the torsions a-b-c-d and b-c-d-e. */
export interface TorsionTorsions {
  readonly atoms: Column;
  /** Index into `grids`. */
  readonly grid: Column;
  /** A third neighbour x of c, or −1. Both torsions change sign where (x − c)·((b − c) × (d − c)) is negative. */
  readonly chiralAtom: Column;
  readonly grids: readonly TorsionGrid[];
}

/**
 * Each term that is present, even with no rows, gives an energy of its own name. The exceptions: `inPlaneAngle` and
 * `fourierAngle` count as `angle`.
 */
export interface BondedParameters {
  /** Atoms a, b. */
  readonly bond?: Springs;
  /** Atoms a, b, c, with b at the vertex. */
  readonly angle?: Springs;
  /** Atoms a, b, c, d: the angle a-p-c, where p is the centre b projected on the plane of its neighbours a, c, d. */
  readonly inPlaneAngle?: Springs;
  /** Atoms a, b, c: a cosine term of the angle at b. Tinker's linear angle has periodicity 1 and phase 0. */
  readonly fourierAngle?: Cosines;
  readonly stretchBend?: StretchBends;
  /** Atoms a, c: the two ends of an angle. */
  readonly ureyBradley?: Springs;
  /**
   * Atoms a, b, c, d, with b at the centre: the unsigned angle between the bond b-d and a plane, which is that of
   * a, c, d after Allinger, and that of a, b, c after Wilson, Decius and Cross.
   */
  readonly outOfPlaneBend?: Omit<Springs, 'ideal'> & { readonly plane: 'allinger' | 'wilson' };
  /** Atoms a, b, c, d. */
  readonly torsion?: Cosines;
  /** Atoms a, b, c, d: the same function of the torsion a-b-c-d, where c is usually the centre. */
  readonly improperTorsion?: Cosines;
  /** Atoms a, b, c, d: a spring on the torsion a-b-c-d, with Δ taken between −π and π. */
  readonly harmonicImproper?: Omit<Springs, 'anharmonic'>;
  /** Atoms a, b, c, d, e, f: the bond c-d, with a and b on c, e and f on d. E = amplitude (1 − cos 2φ). */
  readonly piTorsion?: Pick<Cosines, 'atoms' | 'amplitude'>;
  readonly stretchTorsion?: CoupledTorsions;
  readonly angleTorsion?: CoupledTorsions;
  readonly torsionTorsion?: TorsionTorsions;
}
