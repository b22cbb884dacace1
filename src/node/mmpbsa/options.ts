import { listOption, numberOption, type Options, switchOption, textOption } from '../../../core/options.js';
import type { Control } from '../../../core/progress.js';
import { threadOptions } from '../../../kernels/workspace.js';
import type { MmpbsaChoices } from '../../workflows/mmpbsa/options.js';
import { MOST_SUBMITTED_SHARDS } from './shard.js';

export const USUAL_SHARDS = 16;

export const inputPathOptions = {
  topology: textOption(
    'the complex: an Amber prmtop, a GROMACS top or tpr, a CHARMM psf, or the PDB file of a kirkwood md run',
    'FILE',
  ),
  trajectory: listOption(
    'its frames: NetCDF, mdcrd, inpcrd, xtc, trr, dcd or PDB; several are read in a row',
    'FILE...',
  ),
  index: textOption('GROMACS index groups, for --receptor and --ligand', 'FILE.ndx'),
  input: textOption('an input file of MMPBSA.py or gmx_MMPBSA; flags override it', 'mmpbsa.in'),
  parameters: listOption("a psf's prm, str or rtf files, or their folder", 'FILE...'),
  receptorTopology: textOption('the free receptor', 'FILE'),
  receptorTrajectory: listOption('frames of the free receptor', 'FILE...'),
  ligandTopology: textOption('the free ligand', 'FILE'),
  ligandTrajectory: listOption('frames of the free ligand', 'FILE...'),
  mutantTopology: textOption('the complex with one residue mutated, for alanine scanning', 'FILE'),
  amoebaLigand: listOption('for gk, a molecule with AMOEBA types and its key beside it; may be repeated', 'FILE.xyz'),
  reference: textOption('a structure that gives the residues their chains and numbers', 'FILE.pdb'),
};

export const pathOptions = {
  ...inputPathOptions,
  output: textOption('the folder for reports and saved frames; the same command resumes from it', 'DIR'),
};

export const slurmOptions = {
  slurm: switchOption('submit the frames as a Slurm job array, wait, and merge; --threads is then for each shard'),
  shards: numberOption({
    help: `tasks of the job array (default: ${USUAL_SHARDS})`,
    min: 1,
    max: MOST_SUBMITTED_SHARDS,
    integer: true,
  }),
  sbatch: listOption('an option for sbatch, as in --sbatch=--time=2:00:00; may be repeated', 'OPTION'),
};

export const shardOptions = {
  shard: textOption('compute every n-th frame from the i-th on, for kirkwood merge', 'i/n'),
};

export const runOptions = { ...threadOptions, ...slurmOptions };

/** The files of a run. A list of one may be given as text. */
export type MmpbsaPaths = {
  readonly [Name in keyof typeof pathOptions]?: Options<typeof pathOptions>[Name] | string;
} & { readonly topology: string; readonly trajectory: string | readonly string[]; readonly output: string };

/** Paths that have been checked. */
export type RunPaths = Options<typeof pathOptions> & MmpbsaPaths;

export interface RunControl extends Control, Options<typeof threadOptions> {
  /** Each warning of the result, as soon as it is known. */
  readonly onWarning?: (warning: string) => void;
  /** What is no part of the result: frames that are reused or damaged, and jobs that are submitted. */
  readonly onNotice?: (notice: string) => void;
}

export type MmpbsaShardOptions = MmpbsaChoices & RunControl;
export type MmpbsaFileOptions = MmpbsaShardOptions & Options<typeof slurmOptions>;

/** What a run computes, as plain data. */
export interface Request {
  readonly paths: RunPaths;
  readonly choices: MmpbsaChoices;
}
