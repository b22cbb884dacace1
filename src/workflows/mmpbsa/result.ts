// What a run reports. Energies are in kcal/mol, and `delta` is complex − receptor − ligand.
import type { ByRole, Role, Term } from './model.js';
import type { Method, MmpbsaSettings } from './settings.js';

export type Table = Role | 'delta';
export type ByTable<Value> = Readonly<Partial<Record<Table, Value>>>;
export type ByMethod<Value> = Readonly<Partial<Record<Method, Value>>>;

/** A method's terms with their sums. Coulomb terms are divided by its solute dielectric. */
export type Terms<Value> = Readonly<Partial<Record<Term, Value>> & Record<'gas' | 'solvation' | 'total', Value>>;

/**
 * All methods side by side: the gas terms of the first, and `gb`, `gbNonpolar`, `gbTotal`, `pb`, `pbNonpolar`,
 * `pbDispersion`, `pbTotal`, `gk` and so on.
 */
export type Overview<Value> = Readonly<Record<string, Value>>;

export interface Energies<Value> {
  /** Absent in a stability run. */
  readonly delta?: Overview<Value>;
  readonly methods: ByMethod<ByTable<Terms<Value>>>;
}

export interface FrameEnergies extends Energies<number> {
  /** From 1, over all files in a row. */
  readonly frame: number;
  /** The estimated discretization error of `pb`. */
  readonly pbError?: number;
}

/** A mean over frames. */
export interface Estimate {
  readonly mean: number;
  /** The standard deviation, with n as its divisor. */
  readonly deviation: number;
  /** deviation/√n, which holds for independent frames. */
  readonly error: number;
  /** The standard error of the mean, allowing for correlation between frames. */
  readonly correlatedError: number;
}

export interface ResidueLabel {
  /** Its place in the complex, from 1, as masks count. */
  readonly position: number;
  readonly name: string;
  readonly chain: string;
  readonly number: number;
  readonly insertionCode: string;
  /** Absent in a stability run. */
  readonly partner?: { readonly role: 'receptor' | 'ligand'; readonly position: number };
}

export const COLUMNS = ['internal', 'vdw', 'electrostatic', 'polar', 'nonpolar', 'total'] as const;
export type Part = 'total' | 'sidechain' | 'backbone';

/** The share of a residue, or its half of the energy with `other`. `null` stands for all residues that are not listed. */
export interface ShareRow<Value> extends Readonly<Record<(typeof COLUMNS)[number], Value>> {
  readonly residue: ResidueLabel | null;
  readonly other?: ResidueLabel | null;
}

/** The rows of each `total` table sum to the method's energies. */
export type Decomposition<Value> = ByMethod<ByTable<Readonly<Partial<Record<Part, readonly ShareRow<Value>[]>>>>>;

export interface FrameDecomposition {
  readonly frame: number;
  readonly methods: Decomposition<number>;
}

export interface Mutant {
  readonly residue: ResidueLabel;
  readonly mutant: 'ALA' | 'GLY';
  /** There if the kind of residue set it, for the mutant and the wild type alike. */
  readonly soluteDielectric?: number;
  readonly frames: readonly FrameEnergies[];
  readonly summary: Energies<Estimate>;
  /** Mutant − wild type, of `delta` or in a stability run of the complex. Positive where the side chain helps. */
  readonly change: ByMethod<Terms<Estimate>>;
}

/** −TΔS from the fluctuations of a method's gas-phase binding energy. */
export interface FluctuationEntropy {
  /** The standard deviation of that energy. */
  readonly energyDeviation: number;
  readonly interaction?: {
    /** kT ln⟨exp((E − ⟨E⟩)/kT)⟩ over all frames. */
    readonly value: number;
    /** gmx_MMPBSA's series, in which each frame deviates from the running mean. */
    readonly running: readonly number[];
    /** Over the last `segment` per cent of that series. */
    readonly segment: Estimate & { readonly frames: number };
  };
  readonly c2?: {
    /** σ²/2kT. */
    readonly value: number;
    /** From a seeded bootstrap. */
    readonly deviation: number;
    readonly interval95: readonly [number, number];
  };
}

/** TS, in kcal/mol. */
export type QuasiHarmonicEntropy = Readonly<Record<'translational' | 'rotational' | 'vibrational' | 'total', number>>;

export interface Entropy {
  readonly methods?: ByMethod<FluctuationEntropy>;
  readonly quasiHarmonic?: ByTable<QuasiHarmonicEntropy>;
}

export interface BodySummary {
  readonly topology: string;
  /** Empty for a partner that is cut from the complex. */
  readonly trajectories: readonly string[];
  readonly selection?: string;
  readonly atoms: number;
  readonly residues: number;
  readonly netCharge: number;
  readonly frames: number;
}

export interface Mmpbsa {
  readonly frames: readonly FrameEnergies[];
  readonly summary: Energies<Estimate>;
  readonly decomposition?: Decomposition<Estimate>;
  readonly mutants?: readonly Mutant[];
  readonly entropy?: Entropy;
  readonly bodies: ByRole<BodySummary>;
  /** The text of the input file. */
  readonly input?: string;
  readonly settings: MmpbsaSettings;
  readonly units: { readonly energy: 'kcal/mol'; readonly length: 'Å' };
  readonly warnings: readonly string[];
}
