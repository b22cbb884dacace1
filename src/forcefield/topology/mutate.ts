import { InputError } from '../../../core/errors.js';
import { describeResidue } from '../../molecule/structure.js';
import { type Graph, graphOf } from '../graph.js';
import { type AminoAcid, aminoAcidOf, type MutationTarget, obstacleIn, stumpOf } from '../mutation/amino-acid.js';
import { matchGiven } from '../mutation/given-mutant.js';
import { type ResidueKind, residueKind } from '../mutation/residue-kind.js';
import { retype } from '../mutation/retype.js';
import { describeCut } from '../mutation/site.js';
import { withMutantTerms } from '../mutation/terms.js';
import { renumbering, subsetTopology } from './subset-topology.js';
import type { Topology, TopologyAtoms } from './topology.js';

export { differingResidue } from '../mutation/given-mutant.js';
export { type MutationTarget, type ResidueKind, residueKind };

export interface Mutant {
  readonly topology: Topology;
  /** The wild-type atom of each mutant atom. A new hydrogen has the atom that it replaces. */
  readonly sources: Int32Array;
  /** The mutant's positions in a frame of the wild type. */
  place(wildPositions: ArrayLike<number>): Float64Array;
}

/** Å, as in MMPBSA.py and gmx_MMPBSA. */
const CARBON_HYDROGEN = 1.09;
const NITROGEN_HYDROGEN = 1.01;
const NOT_AN_AMINO_ACID = 'it is not an amino acid';

/** A bond of the wild type whose far atom becomes a hydrogen. */
interface Shortened {
  readonly parent: number;
  readonly atom: number;
  readonly length: number;
}

function examine({ structure }: TopologyAtoms, residue: number) {
  const graph = graphOf(structure.atoms.count, structure.bonds);
  return { graph, acid: aminoAcidOf(structure, graph, residue) };
}

/**
 * Why a residue cannot be mutated, in words that follow "cannot be mutated: ", or undefined if it can. With the user's
 * own mutant topology, proline and bonded side chains can be.
 */
export function whyNotMutable(
  topology: TopologyAtoms,
  residue: number,
  to: MutationTarget,
  { isGiven = false } = {},
): string | undefined {
  const { graph, acid } = examine(topology, residue);
  return acid ? obstacleIn(topology.structure, graph, acid, to, isGiven) : NOT_AN_AMINO_ACID;
}

/** `residueKind` by the name and the side chain's charge, as GROMACS and CHARMM keep one name for several states. */
export function kindOfResidue(topology: TopologyAtoms, residue: number): ResidueKind {
  const { charges, residues } = topology.structure;
  const sideChain = [...(examine(topology, residue).acid?.sideChain ?? [])];
  return residueKind(
    residues.names[residue],
    sideChain.reduce((sum, atom) => sum + charges[atom], 0),
  );
}

function cutSideChain(wild: Topology, graph: Graph, acid: AminoAcid, to: MutationTarget) {
  const stump = stumpOf(acid, to);
  const heavyOn = (parent: number, length: number): Shortened[] =>
    graph[parent]
      .filter((atom) => acid.sideChain.has(atom) && wild.structure.atoms.elements[atom] !== 'H')
      .map((atom) => ({ parent, atom, length }));
  const shortened = [...heavyOn(stump, CARBON_HYDROGEN), ...heavyOn(acid.nitrogen, NITROGEN_HYDROGEN)];
  const keep = new Uint8Array(graph.length).fill(1);
  for (const atom of acid.sideChain) keep[atom] = 0;
  for (const atom of [stump, ...graph[stump], ...shortened.map(({ atom }) => atom)]) keep[atom] = 1;
  const { kept, newIndices } = renumbering(keep);
  const rest = subsetTopology(wild, keep);

  const { atoms, residues } = rest.structure;
  const [names, elements] = [[...atoms.names], [...atoms.elements]];
  const added = shortened.map(({ atom }) => newIndices[atom]);
  for (const atom of added) [names[atom], elements[atom]] = ['H', 'H'];
  const hydrogens = graph[stump].map((atom) => newIndices[atom]).filter((atom) => elements[atom] === 'H');
  const [prefix, first] = to === 'ALA' ? ['HB', 1] : ['HA', wild.isCharmm ? 1 : 2];
  for (const [place, atom] of hydrogens.sort((a, b) => a - b).entries()) names[atom] = `${prefix}${first + place}`;
  const residueNames = residues.names.map((name, residue) => (residue === acid.residue ? to : name));
  const structure = {
    ...rest.structure,
    atoms: { ...atoms, names, elements },
    residues: { ...residues, names: residueNames },
  };
  return { topology: { ...rest, structure }, kept, added, shortened };
}

function placing(sources: Int32Array, shortened: readonly Shortened[]): Mutant['place'] {
  const targets = shortened.map(({ atom }) => sources.indexOf(atom));
  return (wild) => {
    const positions = new Float64Array(3 * sources.length);
    for (let at = 0; at < positions.length; at++) positions[at] = wild[3 * sources[(at / 3) | 0] + (at % 3)];
    shortened.forEach(({ parent, atom, length }, bond) => {
      const arm = [0, 1, 2].map((axis) => wild[3 * atom + axis] - wild[3 * parent + axis]);
      const scale = length / Math.hypot(...arm);
      for (let axis = 0; axis < 3; axis++)
        positions[3 * targets[bond] + axis] = wild[3 * parent + axis] + scale * arm[axis];
    });
    return positions;
  };
}

/**
 * Cuts a residue's side chain back to alanine or glycine, with the new hydrogens along the old bonds. `given` is the
 * user's topology of the mutant; without it the parameters are copied from a like residue, or taken from tables.
 */
export function mutate(wild: Topology, residue: number, to: MutationTarget, given?: Topology): Mutant {
  const refuse = (cause: string) =>
    new InputError(`${describeResidue(wild.structure, residue)} cannot be mutated: ${cause}`, {
      file: wild.structure.source,
    });
  const { graph, acid } = examine(wild, residue);
  if (!acid) throw refuse(NOT_AN_AMINO_ACID);
  const obstacle = obstacleIn(wild.structure, graph, acid, to, given !== undefined);
  if (obstacle) throw refuse(obstacle);
  const { topology, kept, added, shortened } = cutSideChain(wild, graph, acid, to);
  if (given) {
    const sources = Int32Array.from(matchGiven(topology.structure, given.structure, residue), (atom) => kept[atom]);
    return { topology: given, sources, place: placing(sources, shortened) };
  }
  const cut = describeCut(topology, residue, to, added);
  if (!cut.donor && !cut.family) throw refuse(`the topology has no ${to} to copy, and is neither Amber's nor CHARMM's`);
  const sources = Int32Array.from(kept);
  return { topology: withMutantTerms(cut, retype(cut)), sources, place: placing(sources, shortened) };
}
