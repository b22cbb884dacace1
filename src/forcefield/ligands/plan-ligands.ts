import type { Structure } from '../../molecule/structure.js';
import { components } from '../graph.js';
import type { Draft } from '../preparation/draft.js';
import { unknownResiduesError } from '../preparation/problems.js';
import type { UnknownResidue } from '../preparation/recognize.js';
import { adoptLigand } from './adopt-ligand.js';
import { type EstimateConditions, planEstimate } from './estimate.js';
import { matchLigand } from './match.js';
import { type SuppliedLigand, suppliedLigand } from './supplied.js';

interface Sources extends EstimateConditions {
  readonly ligands: readonly Structure[];
  readonly estimateCharges: boolean;
}

/** What is left to do for some residues once their hydrogens are placed. */
type Step = () => void;

/** Most bonds that an atom of a sound molecule has. */
const MOST_BONDS: Readonly<Record<string, number>> = { C: 4, N: 4, O: 3 };
/** Most heavy atoms in a supplied ligand. */
const LARGEST_LIGAND = 2000;

const heavyAtoms = (draft: Draft, residues: readonly number[]) =>
  residues.flatMap((residue) => draft.members[residue]).filter((atom) => draft.isHeavy(atom));

/** Groups residues by the bonds between them. */
function clusters(draft: Draft, residues: Iterable<number>): number[][] {
  const indices = [...residues];
  const graph: number[][] = [];
  for (const residue of indices) {
    graph[residue] = draft.members[residue].flatMap((atom) => draft.linksOf(atom)).map((atom) => draft.residues[atom]);
  }
  return components(graph, indices);
}

function markDamaged(draft: Draft, problem: UnknownResidue): void {
  const crowded = draft.members[problem.index].find(
    (atom) => draft.neighbors[atom].length > MOST_BONDS[draft.elements[atom]],
  );
  if (crowded === undefined) return;
  problem.reason = `atoms overlap, so that ${draft.names[crowded]} has ${draft.neighbors[crowded].length} bonds`;
  problem.isMolecule = false;
}

/** Tries the ligand files on each group of bonded residues, and then on each residue. */
function adoptSupplied(draft: Draft, open: Map<number, UnknownResidue>, ligands: readonly SuppliedLigand[]): Step[] {
  const steps: Step[] = [];
  const used = new Set<SuppliedLigand>();
  const attempt = (residues: readonly number[]) => {
    const name = draft.structure.residues.names[residues[0]].toUpperCase();
    const atoms = heavyAtoms(draft, residues);
    const namesakes = ligands.filter(({ residueNames }) => residueNames.has(name));
    const sized = ligands.filter(({ heavy }) => heavy.length === atoms.length);
    // Files of the right size come first, and among them those that bear the residue's name.
    for (const ligand of new Set([...namesakes.filter((file) => sized.includes(file)), ...sized, ...namesakes])) {
      const matched = atoms.length <= LARGEST_LIGAND && matchLigand(draft, atoms, ligand);
      const step = matched && adoptLigand(draft, ligand, matched);
      if (!step) continue;
      steps.push(step);
      used.add(ligand);
      for (const residue of residues) open.delete(residue);
      return;
    }
    const problem = open.get(residues[0]);
    if (problem && namesakes.length > 0) problem.reason = `its atoms and bonds are not those of ${namesakes[0].source}`;
  };
  const molecules = () => [...open.values()].filter(({ isMolecule }) => isMolecule).map(({ index }) => index);
  for (const cluster of clusters(draft, molecules())) if (cluster.length > 1) attempt(cluster);
  for (const residue of molecules()) attempt([residue]);
  for (const ligand of ligands) {
    if (!used.has(ligand))
      draft.warnings.push(`${ligand.source} matches no residue that lacks charges, and is not used`);
  }
  return steps;
}

/** A residue that no force field knows keeps the charges that the input gave it. */
function keepOwnCharges(draft: Draft, residue: number, charges: Float64Array): void {
  for (const atom of draft.members[residue]) {
    draft.charges[atom] = charges[atom];
    draft.hydrogenNames[atom] = draft.hydrogensOn(atom).map((hydrogen) => draft.names[hydrogen]);
  }
  draft.note('ligand', residue, 'charges from the input');
}

/**
 * Finds charges for every unknown residue, or throws one error for all that have none. Plans their hydrogens, and
 * returns the step that sets the charges once those are placed.
 */
export function planLigands(draft: Draft, unknown: readonly UnknownResidue[], sources: Sources): Step {
  const open = new Map(unknown.map((residue) => [residue.index, residue]));
  const steps = sources.ligands.length > 0 ? adoptSupplied(draft, open, sources.ligands.map(suppliedLigand)) : [];
  for (const problem of open.values()) markDamaged(draft, problem);
  const molecules = [...open.values()].filter(({ isMolecule }) => isMolecule).map(({ index }) => index);
  const { charges } = draft.structure;
  const hasOwnCharges = charges?.some((charge) => charge !== 0);
  if (sources.estimateCharges) {
    for (const cluster of clusters(draft, molecules)) steps.push(planEstimate(draft, cluster, sources));
  } else if (charges && hasOwnCharges) {
    for (const residue of molecules) keepOwnCharges(draft, residue, charges);
  }
  if (sources.estimateCharges || hasOwnCharges) for (const residue of molecules) open.delete(residue);
  if (open.size > 0) throw unknownResiduesError(draft, [...open.values()]);
  return () => {
    for (const step of steps) step();
  };
}
