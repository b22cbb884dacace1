import type { GbModel } from '../../continuum/gb/options.js';
import type { PoissonSettings } from '../../continuum/pb/options.js';
import type { RadiusSet } from '../../forcefield/presets.js';

/** The program whose defaults and layouts a run follows. */
export type Program = 'MMPBSA.py' | 'gmx_MMPBSA';

export const METHODS = ['gb', 'pb', 'gk'] as const;
export type Method = (typeof METHODS)[number];

/** E = surfaceTension × area + offset. */
export interface AreaSettings {
  /** LCPO's estimate of the accessible area, or the exact accessible or solvent-excluded area. */
  readonly surface: 'lcpo' | 'accessible' | 'excluded';
  /** Å. */
  readonly probeRadius: number;
  /** kcal/mol/Å². */
  readonly surfaceTension: number;
  /** kcal/mol. */
  readonly offset: number;
}

export interface GbModelSettings {
  readonly gbModel: GbModel;
  readonly soluteDielectric: number;
  readonly solventDielectric: number;
  /** mol/L. */
  readonly salt: number;
  /** Atoms further apart than this do not descreen each other, Å. */
  readonly radiusCutoff: number;
  readonly nonpolar: AreaSettings;
}

/** Tan, Tan and Luo 2007: E = pressure × accessible volume + offset, and a dispersion integral. */
export interface CavitySettings {
  readonly surface: 'volume';
  /** Å. */
  readonly probeRadius: number;
  /** kcal/mol/Å³. */
  readonly pressure: number;
  /** kcal/mol. */
  readonly offset: number;
  /** Å. */
  readonly dispersionProbeRadius: number;
  /** Scales the density of water in the dispersion integral. */
  readonly waterDensity: number;
}

export interface PbModelSettings extends PoissonSettings {
  /** Whether Tan and Luo's radii take the place of the topology's. */
  readonly tanLuoRadii: boolean;
  /** Puts the middle of the membrane at the middle of the complex in each frame, in place of `membraneCenter`. */
  readonly membraneFollowsSolute: boolean;
  readonly freeLigand: 'water' | 'membrane';
  readonly nonpolar?: AreaSettings | CavitySettings;
}

/** A molecule that AMOEBA 2018 lacks, as the texts of Tinker's files: its atom types, and their parameters. */
export type TinkerLigand = Readonly<Record<'xyz' | 'key', { readonly name: string; readonly content: string }>>;

/** AMOEBA in Generalized Kirkwood solvent. */
export interface GkModelSettings {
  readonly solventDielectric: number;
  /** mol/L. */
  readonly salt: number;
  /** K. It acts through the salt alone. */
  readonly temperature?: number;
  readonly ligands?: readonly TinkerLigand[];
}

export interface DecompositionSettings {
  readonly by: 'residue' | 'pair';
  /** Whether 1-4 terms count as internal, or as van der Waals and electrostatic. */
  readonly internal14: boolean;
  /** Whether side chains and backbones get tables of their own. */
  readonly parts: boolean;
  /** Whether the complex and the free partners get tables beside their difference. */
  readonly species: boolean;
  /** `all`, `within 6`, a list such as `1-10,15` or `A/2-10 B/7`, or a mask. */
  readonly residues: string;
  readonly csv: boolean;
}

export interface ScanSettings {
  readonly mutant: 'ALA' | 'GLY';
  /** As for a decomposition. Absent where a mutant topology tells. */
  readonly residues?: string;
  /** The solute dielectric by the kind of residue that is mutated. */
  readonly dielectrics?: Readonly<Record<'nonpolar' | 'polar' | 'positive' | 'negative', number>>;
}

export interface EntropySettings {
  readonly interaction: boolean;
  /** Per cent of the running interaction entropy, from its end, whose mean gmx_MMPBSA reports. */
  readonly segment: number;
  readonly c2: boolean;
  readonly quasiHarmonic: boolean;
}

/** Everything that a run was told, from defaults, the input file and options. Plain data. */
export interface MmpbsaSettings {
  readonly program: Program;
  readonly name?: string;
  /** Frames count from 1 over all files in a row, and both ends are included. */
  readonly startFrame: number;
  readonly endFrame?: number;
  readonly interval: number;
  /** The masks of the input file, or the options. */
  readonly receptor?: string;
  readonly ligand?: string;
  /** Whether the complex is computed alone. */
  readonly stability: boolean;
  /** A mask of the solvent. */
  readonly strip?: string;
  readonly radii: RadiusSet | 'topology';
  /** K. */
  readonly temperature: number;
  /** MMPBSA.py's `verbose`. */
  readonly verbosity: number;
  readonly gb?: GbModelSettings;
  readonly pb?: PbModelSettings;
  readonly gk?: GkModelSettings;
  readonly decomposition?: DecompositionSettings;
  readonly scan?: ScanSettings;
  readonly entropy: EntropySettings;
}
