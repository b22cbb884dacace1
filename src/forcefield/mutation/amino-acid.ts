import { describeResidue, type Structure } from '../../molecule/structure.js';
import { atomsOf } from '../../molecule/subset.js';
import { type Graph, reachable, withinEdges } from '../graph.js';

export type MutationTarget = 'ALA' | 'GLY';

/** The atoms of one amino acid, by their roles. */
export interface AminoAcid {
  readonly residue: number;
  readonly nitrogen: number;
  readonly alpha: number;
  readonly carbonyl: number;
  /** Absent in glycine. */
  readonly beta: number | undefined;
  /** From the β carbon on, within the residue. */
  readonly sideChain: ReadonlySet<number>;
  /** The other atoms of the residue, with any cap that belongs to it. */
  readonly backbone: readonly number[];
}

export function aminoAcidOf(structure: Structure, graph: Graph, residue: number): AminoAcid | undefined {
  const { names, residues } = structure.atoms;
  const members = atomsOf(structure, residue);
  const alpha = members.find((atom) => names[atom] === 'CA');
  if (alpha === undefined) return undefined;
  const [nitrogen, carbonyl, beta] = ['N', 'C', 'CB'].map((name) => graph[alpha].find((atom) => names[atom] === name));
  if (nitrogen === undefined || carbonyl === undefined) return undefined;
  const mayJoin = (atom: number) => residues[atom] === residue && ![nitrogen, alpha, carbonyl].includes(atom);
  const sideChain = beta === undefined ? new Set<number>() : reachable(graph, beta, mayJoin);
  return {
    residue,
    nitrogen,
    alpha,
    carbonyl,
    beta,
    sideChain,
    backbone: members.filter((atom) => !sideChain.has(atom)),
  };
}

export const hydrogensOn = ({ atoms }: Structure, graph: Graph, carbon: number): number[] =>
  graph[carbon].filter((atom) => atoms.elements[atom] === 'H').sort((a, b) => a - b);

/** The carbon that a mutation fills up with hydrogens. */
export const stumpOf = ({ alpha, beta }: AminoAcid, to: MutationTarget): number =>
  to === 'ALA' ? (beta ?? alpha) : alpha;

/** The residue's atoms and those up to two bonds away, under labels that mean the same in every alanine or glycine. */
export function labelAtoms(structure: Structure, graph: Graph, acid: AminoAcid): Map<string, number> {
  const { names, residues } = structure.atoms;
  const labels = new Map<number, string>(atomsOf(structure, acid.residue).map((atom) => [atom, names[atom]]));
  for (const [sign, end] of [['-', acid.nitrogen] as const, ['+', acid.carbonyl] as const]) {
    for (const atom of withinEdges(graph, end, 2))
      if (residues[atom] !== acid.residue) labels.set(atom, sign + names[atom]);
  }
  for (const carbon of acid.beta === undefined ? [acid.alpha] : [acid.alpha, acid.beta]) {
    for (const [place, atom] of hydrogensOn(structure, graph, carbon).entries())
      labels.set(atom, `${names[carbon]}:${place}`);
  }
  return new Map(Array.from(labels, ([atom, label]) => [label, atom]));
}

/** Why the side chain cannot be cut, in words that follow "cannot be mutated: ". */
export function obstacleIn(
  structure: Structure,
  graph: Graph,
  acid: AminoAcid,
  to: MutationTarget,
  isGiven: boolean,
): string | undefined {
  const { elements, residues } = structure.atoms;
  if (acid.beta === undefined) return 'glycine has no side chain';
  const stump = stumpOf(acid, to);
  const hydrogens = hydrogensOn(structure, graph, stump).length;
  if (to === 'ALA' && hydrogens === 3) return 'it is alanine already';
  if (graph[stump].length !== 4 || hydrogens === 0) {
    return `its ${structure.atoms.names[stump]} is not a carbon with four bonds, one of them to a hydrogen`;
  }
  if (isGiven) return undefined;
  if (graph[acid.nitrogen].some((atom) => acid.sideChain.has(atom))) {
    return "proline's ring includes the backbone, so it needs a mutant topology";
  }
  for (const atom of acid.sideChain) {
    const partner = graph[atom].find((other) => !acid.sideChain.has(other) && other !== acid.alpha);
    if (partner === undefined) continue;
    const bond = elements[atom] === 'S' && elements[partner] === 'S' ? 'a disulfide bond' : 'a bond';
    return `its side chain has ${bond} to ${describeResidue(structure, residues[partner])}`;
  }
  return undefined;
}
