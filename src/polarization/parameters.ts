/** How an atom's local frame follows its neighbours Z, X and Y: the codes of `PolarizableParameters.frameKinds`. */
export const FRAME = {
  /** The laboratory's axes. */
  none: 0,
  /** z points at Z; the multipole is symmetric about it. */
  zOnly: 1,
  /** z points at Z, and x towards X. With Y, the multipole is mirrored in y where (A − Y)·((Z − Y) × (X − Y)) < 0. */
  zThenX: 2,
  /** z bisects Z and X. */
  bisector: 3,
  /** z points at Z, and x towards the bisector of X and Y. */
  zBisect: 4,
  /** z is the mean direction of Z, X and Y. */
  threeFold: 5,
} as const;

export type FourScales = readonly [number, number, number, number];

/** Factors on the interactions of near atoms. */
export interface PairScales {
  /** On the energy of permanent multipoles 1, 2, 3 and 4 bonds apart. */
  readonly multipole: FourScales;
  /** On the polarization energy of atoms 1 to 4 bonds apart, in different polarization groups. */
  readonly polar: FourScales;
  /** The same within one group. */
  readonly polarIntra: FourScales;
  /** On the permanent field that induces dipoles: within a group, then between groups 1, 2 and 3 links apart. */
  readonly direct: FourScales;
  /** On the field of induced dipoles, by group as `direct`. */
  readonly mutual: FourScales;
}

/** The factors of AMOEBA 2018. */
export const AMOEBA_SCALES: PairScales = {
  multipole: [0, 0, 0.4, 0.8],
  polar: [0, 0, 1, 1],
  polarIntra: [0, 0, 0.5, 1],
  direct: [0, 1, 1, 1],
  mutual: [1, 1, 1, 1],
};

/** Whether induced dipoles answer to each other as well as to the permanent multipoles, or do not exist. */
export type Polarization = 'mutual' | 'direct' | 'none';

/** The electrostatics of one molecule, as columns. */
export interface PolarizableParameters {
  /** In each atom's local frame, in the layout and units of `MULTIPOLE_SIZE`. */
  readonly multipoles: Float64Array;
  /** Codes of `FRAME`. */
  readonly frameKinds: Uint8Array;
  /** The atoms Z, X and Y of each frame in turn; −1 for none. */
  readonly frameAtoms: Int32Array;
  /** Å³. */
  readonly polarizabilities: Float64Array;
  /** Thole's damping constant. A pair takes the smaller one, unless that is 0. */
  readonly thole: Float64Array;
  /** Atoms with the same number form a polarization group. */
  readonly groups: Int32Array;
  /** Pairs of atom indices. */
  readonly bonds: Int32Array;
  readonly scales: PairScales;
  readonly polarization: Polarization;
  /** Names an atom for a message. */
  nameAtom(atom: number): string;
}
