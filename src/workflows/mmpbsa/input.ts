import type { TopologyFile } from '../../forcefield/topology/topology.js';
import type { ByteSource } from '../../formats/trajectory/trajectory.js';
import type { Structure } from '../../molecule/structure.js';
import type { TinkerLigand } from './settings.js';

export interface NamedText {
  /** For messages. */
  readonly name: string;
  readonly text: string;
}

export interface Simulation {
  readonly topology: TopologyFile;
  /** Read in a row. They may lack the topology's solvent. */
  readonly trajectories: readonly ByteSource[];
}

/** The simulation of the complex, and what else a run may read. */
export interface MmpbsaInput extends Simulation {
  /** A GROMACS index file, whose groups can name the partners. */
  readonly index?: NamedText;
  /** An input file of MMPBSA.py or gmx_MMPBSA. */
  readonly input?: NamedText;
  /** A free partner. Without trajectories it is cut from the complex, and its topology only tells where it lies. */
  readonly receptor?: Partial<Simulation>;
  readonly ligand?: Partial<Simulation>;
  /** Gives the residues of the complex their chains and numbers. */
  readonly reference?: Structure;
  /** The complex with one residue changed to alanine or glycine. */
  readonly mutantTopology?: TopologyFile;
  /** For the method `gk`: molecules that AMOEBA 2018 lacks. */
  readonly amoebaLigands?: readonly TinkerLigand[];
}
