import type { GbModel } from './options.js';

/** α, β, γ of tanh(αψ − βψ² + γψ³). */
export type Rescaling = readonly [alpha: number, beta: number, gamma: number];

/** Values by element; `other` serves for the rest. */
type ByElement<Value> = Readonly<Record<string, Value>> & { readonly other: Value };

export interface ElementConstants {
  readonly screens: ByElement<number>;
  /** Absent where the integral is used as it is. */
  readonly rescalings?: ByElement<Rescaling>;
}

interface ModelConstants extends ElementConstants {
  /** What the radii lose before they enter the integrals, Å. */
  readonly offset: number;
  /** 0 for a model without necks. */
  readonly neckScale: number;
  /** For the atoms of nucleotides, where they differ. */
  readonly nucleic?: ElementConstants;
}

const HCT: ModelConstants = {
  offset: 0.09,
  neckScale: 0,
  screens: { H: 0.85, C: 0.72, N: 0.79, O: 0.85, F: 0.88, P: 0.86, S: 0.96, other: 0.8 },
};

/** The published constants, as OpenMM lists them; see data/LICENSES.md. */
export const GB_MODELS: Readonly<Record<GbModel, ModelConstants>> = {
  hct: HCT,
  obc1: { ...HCT, rescalings: { other: [0.8, 0, 2.909125] } },
  obc2: { ...HCT, rescalings: { other: [1, 0.8, 4.85] } },
  gbn: {
    offset: 0.09,
    neckScale: 0.361825,
    screens: { H: 1.09085413633, C: 0.4843538233, N: 0.700147318409, O: 1.06557401132, S: 0.602256336067, other: 0.5 },
    rescalings: { other: [1.09511284, 1.907992938, 2.50798245] },
  },
  gbn2: {
    offset: 0.195141,
    neckScale: 0.826836,
    screens: { H: 1.425952, C: 1.058554, N: 0.733599, O: 1.061039, S: -0.703469, other: 0.5 },
    rescalings: {
      H: [0.78844, 0.798699, 0.437334],
      C: [0.733756, 0.506378, 0.205844],
      N: [0.503364, 0.316828, 0.192915],
      O: [0.867814, 0.876635, 0.387882],
      S: [0.867814, 0.876635, 0.387882],
      other: [1, 0.8, 4.851],
    },
    nucleic: {
      screens: { H: 1.696538, C: 1.268902, N: 1.4259728, O: 0.1840098, P: 1.5450597, S: 0.05, other: 0.5 },
      rescalings: {
        H: [0.53705, 0.362861, 0.116704],
        C: [0.33167, 0.196842, 0.093422],
        N: [0.686311, 0.463189, 0.138722],
        O: [0.606344, 0.463006, 0.142262],
        S: [0.606344, 0.463006, 0.142262],
        P: [0.418365, 0.290054, 0.1064245],
        other: [1, 0.8, 4.851],
      },
    },
  },
};
