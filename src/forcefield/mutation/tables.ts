import type { MutationTarget } from './amino-acid.js';

/** An atom type, half the distance at its Lennard-Jones minimum in Å, and the depth in kcal/mol. */
export type Size = readonly [type: string, radius: number, depth: number];

/** What a force field gives the carbon that ends the side chain, and its hydrogens. What is absent stays as it was. */
export interface Stump {
  readonly carbon?: Size;
  readonly hydrogen?: Size;
  readonly carbonCharge: number;
  readonly hydrogenCharge: number;
  /** H-C-H: kcal/mol/rad² and degrees. */
  readonly angle: readonly [number, number];
  /** H···H: kcal/mol/Å² and Å. */
  readonly ureyBradley?: readonly [number, number];
}

export type Family = 'amber' | 'charmm22' | 'charmm36';

const CHARMM_ALANINE = {
  carbonCharge: -0.27,
  hydrogenCharge: 0.09,
  angle: [35.5, 108.4],
  ureyBradley: [5.4, 1.802],
} as const;
const CHARMM_GLYCINE = { carbonCharge: -0.02, hydrogenCharge: 0.09, angle: [36, 115] } as const;

/** Cornell 1995, MacKerell 1998 and Best 2012. */
export const STUMPS: Readonly<Record<Family, Readonly<Record<MutationTarget, Stump>>>> = {
  amber: {
    ALA: {
      carbon: ['CT', 1.908, 0.1094],
      hydrogen: ['HC', 1.487, 0.0157],
      carbonCharge: -0.1825,
      hydrogenCharge: 0.0603,
      angle: [35, 109.5],
    },
    GLY: { carbonCharge: -0.0252, hydrogenCharge: 0.0698, angle: [35, 109.5] },
  },
  charmm22: {
    ALA: { ...CHARMM_ALANINE, carbon: ['CT3', 2.06, 0.08], hydrogen: ['HA', 1.32, 0.022] },
    GLY: { ...CHARMM_GLYCINE, carbon: ['CT2', 2.175, 0.055] },
  },
  charmm36: {
    ALA: { ...CHARMM_ALANINE, carbon: ['CT3', 2.04, 0.078], hydrogen: ['HA3', 1.34, 0.024] },
    GLY: { ...CHARMM_GLYCINE, carbon: ['CT2', 2.01, 0.056], hydrogen: ['HB2', 1.34, 0.028] },
  },
};

/** Charges by role. `H` is any hydrogen on the nitrogen, and `O` any oxygen on the carbonyl carbon. */
export type RoleCharges = Readonly<Record<'N' | 'H' | 'CA' | 'HA' | 'C' | 'O', number> & { CB?: number; HB?: number }>;

/** A form of ff94's charges, which ff96, ff99, ff99SB, ff14SB and ff19SB share. */
interface CornellForm extends Readonly<Record<MutationTarget, RoleCharges>> {
  readonly hydrogensOnNitrogen: number;
  readonly oxygens: number;
}

export const CORNELL_FORMS: readonly CornellForm[] = [
  {
    hydrogensOnNitrogen: 1,
    oxygens: 1,
    ALA: { N: -0.4157, H: 0.2719, CA: 0.0337, HA: 0.0823, CB: -0.1825, HB: 0.0603, C: 0.5973, O: -0.5679 },
    GLY: { N: -0.4157, H: 0.2719, CA: -0.0252, HA: 0.0698, C: 0.5973, O: -0.5679 },
  },
  {
    hydrogensOnNitrogen: 3,
    oxygens: 1,
    ALA: { N: 0.1414, H: 0.1997, CA: 0.0962, HA: 0.0889, CB: -0.0597, HB: 0.03, C: 0.6163, O: -0.5722 },
    GLY: { N: 0.2943, H: 0.1642, CA: -0.01, HA: 0.0895, C: 0.6163, O: -0.5722 },
  },
  {
    hydrogensOnNitrogen: 1,
    oxygens: 2,
    ALA: { N: -0.3821, H: 0.2681, CA: -0.1747, HA: 0.1067, CB: -0.2093, HB: 0.0764, C: 0.7731, O: -0.8055 },
    GLY: { N: -0.3821, H: 0.2681, CA: -0.2493, HA: 0.1056, C: 0.7231, O: -0.7855 },
  },
];

/** The amide nitrogen's charge in those force fields: neutral, positive and negative residues, then at the C terminus. */
export const CORNELL_NITROGENS = [-0.4157, -0.3479, -0.5163, -0.3821, -0.3481, -0.5192];
