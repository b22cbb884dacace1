import { type Graph, graphOf } from '../graph.js';
import type { FixedChargeParameters } from '../nonbonded/parameters.js';
import type { Topology } from '../topology/topology.js';
import { type AminoAcid, aminoAcidOf, hydrogensOn, labelAtoms, type MutationTarget, stumpOf } from './amino-acid.js';
import type { Family } from './tables.js';

/** An alanine or glycine of a topology. */
export interface Site extends AminoAcid {
  readonly stump: number;
  /** Those on the stump. */
  readonly hydrogens: readonly number[];
  readonly labels: ReadonlyMap<string, number>;
}

/** A topology whose side chain has been cut, but whose parameters are still those of the wild type. */
export interface Cut {
  readonly topology: Topology;
  readonly graph: Graph;
  readonly to: MutationTarget;
  readonly site: Site;
  /** The hydrogens that were heavier atoms. */
  readonly added: readonly number[];
  /** A hydrogen that was on the stump before. */
  readonly sibling: number;
  /** The residue of the wanted kind whose surroundings are most like the site's. */
  readonly donor: Site | undefined;
  readonly family: Family | undefined;
}

/** Half the distance at the minimum, and the depth, between two atoms of a class. */
export function sizeOfClass({ repulsion, dispersion }: FixedChargeParameters, index: number): [number, number] {
  const entry = index * (Math.sqrt(repulsion.length) + 1);
  const [a, b] = [repulsion[entry], dispersion[entry]];
  return a > 0 && b > 0 ? [((2 * a) / b) ** (1 / 6) / 2, (b * b) / (4 * a)] : [0, 0];
}

/** Type names differ between converters, but the sizes of the backbone's carbons tell the force field. */
function familyOf({ isCharmm, nonbonded }: Topology, { alpha, carbonyl }: AminoAcid): Family | undefined {
  const hasRadius = (atom: number, radius: number) =>
    Math.abs(sizeOfClass(nonbonded, nonbonded.classOf[atom])[0] - radius) < 1e-3;
  if (!isCharmm) return hasRadius(carbonyl, 1.908) ? 'amber' : undefined;
  return hasRadius(alpha, 2.275) ? 'charmm22' : 'charmm36';
}

/** Pairs of a donor's atom and the site's with the same label and type. */
export function matchingAtoms(types: readonly string[] = [], donor: Site, site: Site): Map<number, number> {
  const matches = new Map<number, number>();
  for (const [label, atom] of donor.labels) {
    const match = site.labels.get(label);
    if (match !== undefined && types[match] === types[atom]) matches.set(atom, match);
  }
  return matches;
}

export function describeCut(topology: Topology, residue: number, to: MutationTarget, added: readonly number[]): Cut {
  const { structure } = topology;
  const graph = graphOf(structure.atoms.count, structure.bonds);
  const sites = structure.residues.names.flatMap((name, index): Site[] => {
    const acid = name.endsWith(to) && aminoAcidOf(structure, graph, index);
    if (!acid) return [];
    const stump = stumpOf(acid, to);
    const hydrogens = hydrogensOn(structure, graph, stump);
    return hydrogens.length === (to === 'ALA' ? 3 : 2)
      ? [{ ...acid, stump, hydrogens, labels: labelAtoms(structure, graph, acid) }]
      : [];
  });
  const [site] = sites.filter((other) => other.residue === residue);
  // An atom of the residue itself counts for more than all of its neighbours' atoms.
  const likeness = (donor: Site) => {
    const matches = matchingAtoms(structure.atoms.types, donor, site);
    return matches.size - 10 * donor.backbone.filter((atom) => !matches.has(atom)).length;
  };
  const [donor] = sites.filter((other) => other !== site).sort((a, b) => likeness(b) - likeness(a));
  const [sibling] = site.hydrogens.filter((atom) => !added.includes(atom));
  return { topology, graph, to, site, added, sibling, donor, family: familyOf(topology, site) };
}
