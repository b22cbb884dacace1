import { MULTIPOLE_SIZE } from '../molecule/continuum.js';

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

/** Charges and dipoles that are smeared alike (Wei et al. 2022). They take the place of frames and of Thole's damping. */
export interface GaussianMultipoles {
  /** R of the density exp(−r²/R²), Å. */
  readonly radii: Float64Array;
  /** For each dipole along a bond: the atom that has it, and the one at which it points. */
  readonly ends: Int32Array;
  /** e·Å. */
  readonly moments: Float64Array;
}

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
  readonly gaussians?: GaussianMultipoles;
  /** Below 1 on special positions. The moments and polarizabilities are already multiplied by them. */
  readonly occupancies?: Float64Array;
  /** Names an atom for a message. */
  nameAtom(atom: number): string;
}

/** The parameters of atoms that count only in part. */
export function withOccupancies(parameters: PolarizableParameters, occupancies: Float64Array): PolarizableParameters {
  const { multipoles, polarizabilities, gaussians } = parameters;
  return {
    ...{ ...parameters, occupancies },
    multipoles: multipoles.map((moment, n) => moment * occupancies[Math.floor(n / MULTIPOLE_SIZE)]),
    polarizabilities: polarizabilities.map((alpha, atom) => alpha * occupancies[atom]),
    gaussians: gaussians && {
      ...gaussians,
      moments: gaussians.moments.map((moment, bond) => moment * occupancies[gaussians.ends[2 * bond]]),
    },
  };
}

/** Unbonded point charges without polarization. */
export function bareCharges(charges: Float64Array, nameAtom: (atom: number) => string): PolarizableParameters {
  const count = charges.length;
  const zeros = new Float64Array(count);
  const multipoles = new Float64Array(MULTIPOLE_SIZE * count);
  for (let atom = 0; atom < count; atom++) multipoles[MULTIPOLE_SIZE * atom] = charges[atom];
  return {
    ...{ multipoles, bonds: new Int32Array(0), polarizabilities: zeros, thole: zeros, scales: AMOEBA_SCALES },
    ...{ frameKinds: new Uint8Array(count), frameAtoms: new Int32Array(3 * count).fill(-1) },
    ...{ groups: Int32Array.from(charges.keys()), polarization: 'none', nameAtom },
  };
}
