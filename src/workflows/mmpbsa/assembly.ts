// The bodies that the models take: partners cut from the complex, and mutants.
import { InputError } from '../../../core/errors.js';
import { assignRadii } from '../../forcefield/assign-radii.js';
import { graphOf } from '../../forcefield/graph.js';
import { aminoAcidOf } from '../../forcefield/mutation/amino-acid.js';
import type { RadiusSet } from '../../forcefield/presets.js';
import { mutate } from '../../forcefield/topology/mutate.js';
import { subsetTopology } from '../../forcefield/topology/subset-topology.js';
import type { Topology } from '../../forcefield/topology/topology.js';
import type { Structure } from '../../molecule/structure.js';
import { type Division, PARTNER_FLAGS, withCutPartners } from './cut.js';
import type { Job, ModelSettings, Mutation } from './job.js';
import { type Assembly, type Body, type ByRole, mapRoles, type Partner } from './model.js';

/** LEaP and ParmEd apply mbondi3 to amino acids alone, so the carboxylate of a ligand keeps its mbondi2 radii. */
function amberRadii(structure: Structure, set: RadiusSet): Float64Array {
  const radii = assignRadii(structure, set);
  if (set !== 'mbondi3') return radii;
  const graph = graphOf(structure.atoms.count, Array.from(structure.bonds));
  const isAminoAcid = structure.residues.names.map((_, residue) => Boolean(aminoAcidOf(structure, graph, residue)));
  const others = assignRadii(structure, 'mbondi2');
  return radii.map((radius, atom) => (isAminoAcid[structure.atoms.residues[atom]] ? radius : others[atom]));
}

export function withRadii(topology: Topology, set: ModelSettings['radii']): Body['topology'] {
  const { structure } = topology;
  const radii = set === 'topology' ? structure.radii : amberRadii(structure, set);
  if (!radii) throw new InputError('it has no radii; choose a set with --radii', { file: structure.source });
  return { ...topology, structure: { ...structure, radii } };
}

const flagsOf = (inLigand: Uint8Array, partner: Partner) =>
  inLigand.map((flag) => Number(flag === PARTNER_FLAGS[partner]));

function cutPartner({ topology, groups }: Body, keep: Uint8Array): Body {
  return {
    topology: withRadii(subsetTopology(topology, keep), 'topology'),
    groups: groups && { ...groups, ofAtom: groups.ofAtom.filter((_, atom) => keep[atom] === 1) },
  };
}

/** Bodies, with the way from the coordinates that were read to theirs. */
export interface Variant {
  readonly assembly: Assembly;
  place(read: ByRole<Float64Array>): ByRole<Float64Array>;
}

export function assemble(bodies: Job['bodies'], division: Division | undefined): Variant {
  const cut = division?.cut.map((partner) => [
    partner,
    cutPartner(bodies.complex, flagsOf(division.inLigand, partner)),
  ]);
  return {
    assembly: {
      bodies: { ...bodies, ...Object.fromEntries(cut ?? []) },
      inLigand: division?.cut.length === 2 ? division.inLigand : undefined,
    },
    place: (read) => withCutPartners(read, division),
  };
}

/** The same bodies without a decomposition. */
export const ungrouped = (bodies: Job['bodies']): Job['bodies'] => ({
  ...mapRoles(bodies, ({ topology }) => ({ topology })),
  complex: { topology: bodies.complex.topology },
});

/** Mutates the free partner that holds the residue, if it has a trajectory of its own. */
function mutatePartner({ bodies, division }: Job, { residue, to, given }: Mutation, mutantInLigand: Uint8Array) {
  const { atoms, residues } = bodies.complex.topology.structure;
  const flag = division?.inLigand[residues.firstAtoms[residue]];
  const partner: Partner = flag ? 'ligand' : 'receptor';
  const own = bodies[partner];
  if (!own) return undefined;
  const before = new Set(atoms.residues.filter((other, atom) => other < residue && division?.inLigand[atom] === flag));
  const givenPartner = given && subsetTopology(given, flagsOf(mutantInLigand, partner));
  return { partner, mutant: mutate(own.topology, before.size, to, givenPartner) };
}

export function assembleMutant(job: Job, mutation: Mutation): Variant {
  const complex = mutate(job.bodies.complex.topology, mutation.residue, mutation.to, mutation.given);
  const wild = job.division;
  const division = wild && { ...wild, inLigand: Uint8Array.from(complex.sources, (atom) => wild.inLigand[atom]) };
  const free = division && mutatePartner(job, mutation, division.inLigand);
  const mutants: ByRole<typeof complex> = { complex, ...(free && { [free.partner]: free.mutant }) };
  const bodies = mapRoles(mutants, ({ topology }) => ({ topology: withRadii(topology, job.settings.radii) }));
  const { assembly, place } = assemble({ ...ungrouped(job.bodies), ...bodies }, division);
  return {
    assembly,
    place: (read) => place(mapRoles(read, (positions, role) => mutants[role]?.place(positions) ?? positions)),
  };
}
