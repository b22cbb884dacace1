// Takes the solutes out of the topologies, and opens their trajectories.
import { InputError } from '../../../../core/errors.js';
import { subsetTopology } from '../../../forcefield/topology/subset-topology.js';
import type { Topology, TopologyFile } from '../../../forcefield/topology/topology.js';
import { withRadii } from '../assembly.js';
import { PARTNER_FLAGS } from '../cut.js';
import type { MmpbsaInput, Simulation } from '../input.js';
import type { Body, Partner } from '../model.js';
import type { MmpbsaSettings } from '../settings.js';
import { type FrameSource, openFrames } from './frame-source.js';
import { locate, type Portion } from './locate.js';
import type { Selection } from './select-partners.js';
import { findSolvent } from './solvent.js';

export interface SimulatedBody {
  readonly body: Body;
  readonly frames: FrameSource;
}

/** Without the file's name and lines, so that a job does not change when its files move or are saved again. */
export function anonymous<Given extends Topology>(topology: Given, source: string): Given {
  const { atoms } = topology.structure;
  const structure = {
    ...topology.structure,
    source,
    atoms: { ...atoms, lines: new Int32Array(atoms.count) },
    warnings: [],
  };
  return { ...topology, structure };
}

export async function takeSolute(
  { topology, trajectories }: Simulation,
  { keep, solvent, inLigand }: Pick<Selection, 'keep' | 'solvent'> & { readonly inLigand?: Uint8Array },
  settings: MmpbsaSettings,
): Promise<SimulatedBody> {
  const body = { topology: withRadii(topology.take(keep), settings.radii) };
  const solute = body.topology.structure;
  return {
    body,
    frames: await openFrames({ trajectories, whole: topology.structure, solvent, keep, solute, inLigand }),
  };
}

function findPartner(bound: Portion, { structure }: TopologyFile, partner: Partner): Uint8Array {
  const flags = new Uint8Array(structure.atoms.count).fill(1);
  const found = locate(bound, { structure, flags }, 'first');
  if (found) return found;
  const cause = `it lacks the residues of the ${partner} in ${bound.structure.source}, by name and number of atoms`;
  throw new InputError(cause, { file: structure.source });
}

/** The complex's topology, cut down to one partner. */
function boundPartner(topology: TopologyFile, flags: Uint8Array): TopologyFile {
  const taken = topology.take(flags);
  return { ...taken, take: (keep) => subsetTopology(taken, keep) };
}

/**
 * A partner with trajectories of its own. Without a topology of its own, they must hold its atoms alone. A topology
 * without trajectories is only checked.
 */
export async function takeFreePartner(
  input: MmpbsaInput,
  selection: Required<Pick<Selection, 'keep' | 'ligand'>>,
  partner: Partner,
  settings: MmpbsaSettings,
): Promise<SimulatedBody | undefined> {
  const { topology: own, trajectories = [] } = input[partner] ?? {};
  const flags = selection.keep.map((flag, atom) => flag & Number(selection.ligand[atom] === PARTNER_FLAGS[partner]));
  const found = own && findPartner({ structure: input.topology.structure, flags }, own, partner);
  if (trajectories.length === 0) return undefined;
  const topology = own ?? boundPartner(input.topology, flags);
  const keep = found ?? new Uint8Array(topology.masses.length).fill(1);
  return takeSolute({ topology, trajectories }, { keep, solvent: findSolvent(topology.structure, settings) }, settings);
}

/** Names a free partner whose charges or radii are not those that it has in the complex. */
export function mismatchWarnings(complex: Body, inLigand: Uint8Array, free: Body, partner: Partner): string[] {
  return (['charges', 'radii'] as const).flatMap((column) => {
    const bound = complex.topology.structure[column]
      .filter((_, atom) => inLigand[atom] === PARTNER_FLAGS[partner])
      .sort();
    const own = free.topology.structure[column].slice().sort();
    if (own.length === bound.length && own.every((value, at) => Math.abs(value - bound[at]) < 1e-4)) return [];
    return [`the free ${partner} has other ${column} than in the complex, and the difference counts as binding`];
  });
}
