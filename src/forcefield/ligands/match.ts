import { distance } from '../geometry.js';
import { components } from '../graph.js';
import { ABSENT, type Draft } from '../preparation/draft.js';
import type { SuppliedLigand } from './supplied.js';

/** Bounds the search, which only a symmetric molecule that does not match can make long. */
const MOST_TRIALS = 50_000;
/** Most heavy atoms that a copy may lack. */
const MOST_MISSING = 100;
/** Atoms that the ligand file bonds can be this much farther apart in the structure, Å. */
const STRETCH = 0.7;

function lengthIn({ positions }: SuppliedLigand, first: number, second: number): number {
  const [a, b] = [positions[first], positions[second]];
  return a && b ? distance(a, b) : Number.NaN;
}

function isCompatible(draft: Draft, ligand: SuppliedLigand, atom: number, slot: number): boolean {
  const hydrogens = ligand.neighbors[slot].filter((other) => ligand.elements[other] === 'H');
  return ligand.elements[slot] === draft.elements[atom] && draft.hydrogensOn(atom).length <= hydrogens.length;
}

function matchByName(draft: Draft, atoms: readonly number[], ligand: SuppliedLigand): number[] | undefined {
  const slots = new Map(ligand.heavy.map((slot) => [ligand.names[slot].toUpperCase(), slot]));
  const matched = ligand.names.map(() => ABSENT);
  for (const atom of atoms) {
    const slot = slots.get(draft.names[atom].toUpperCase());
    if (slot === undefined || matched[slot] !== ABSENT || !isCompatible(draft, ligand, atom, slot)) return undefined;
    matched[slot] = atom;
  }
  const keepsBonds = (atom: number, slot: number) =>
    atom === ABSENT ||
    ligand.neighbors[slot].every(
      (other) =>
        matched[other] === ABSENT || draft.distance(atom, matched[other]) < lengthIn(ligand, slot, other) + STRETCH,
    );
  return matched.every(keepsBonds) ? matched : undefined;
}

/** Backtracks over the bond graph. Among atoms that it cannot tell apart, as in an acid, the bond length decides. */
function matchByGraph(draft: Draft, atoms: readonly number[], ligand: SuppliedLigand): number[] | undefined {
  // Starting at a branch leaves the terminal atoms to be told apart by their bond lengths.
  const byDegree = atoms.toSorted((a, b) => draft.heavyNeighbors(b).length - draft.heavyNeighbors(a).length);
  const order = components(draft.neighbors, byDegree).flat();
  const inside = new Set(atoms);
  const heavy = new Set(ligand.heavy);
  const matched = ligand.names.map(() => ABSENT);
  const slotOf = new Map<number, number>();
  const spare = ligand.heavy.length - atoms.length;
  let trials = 0;

  const candidatesFor = (atom: number) => {
    const bonded = draft.neighbors[atom].filter((other) => inside.has(other));
    const anchors = bonded.flatMap((other) => slotOf.get(other) ?? []);
    const fits = (slot: number) => {
      const around = ligand.neighbors[slot].filter((other) => heavy.has(other));
      const taken = around.filter((other) => matched[other] !== ABSENT);
      const isDegreeRight = around.length >= bonded.length && around.length <= bonded.length + spare;
      return isDegreeRight && taken.length === anchors.length && taken.every((other) => anchors.includes(other));
    };
    const [anchor] = anchors;
    const misfit = (slot: number) =>
      anchor === undefined ? 0 : Math.abs(lengthIn(ligand, slot, anchor) - draft.distance(atom, matched[anchor]));
    return (anchor === undefined ? ligand.heavy : ligand.neighbors[anchor])
      .filter((slot) => matched[slot] === ABSENT && isCompatible(draft, ligand, atom, slot) && fits(slot))
      .sort((a, b) => misfit(a) - misfit(b));
  };
  const extend = (depth: number): boolean =>
    depth === order.length ||
    candidatesFor(order[depth]).some((slot) => {
      if (++trials > MOST_TRIALS) return false;
      matched[slot] = order[depth];
      slotOf.set(order[depth], slot);
      if (extend(depth + 1)) return true;
      matched[slot] = ABSENT;
      return !slotOf.delete(order[depth]);
    });
  return extend(0) ? matched : undefined;
}

/**
 * For each atom of the ligand, the one of the heavy `atoms` that it is, or ABSENT. Names are tried first, then bonds.
 * Only a residue that bears the ligand's name may lack some of its heavy atoms.
 */
export function matchLigand(draft: Draft, atoms: readonly number[], ligand: SuppliedLigand): number[] | undefined {
  const isNamesake = ligand.residueNames.has(draft.structure.residues.names[draft.residues[atoms[0]]].toUpperCase());
  const missing = ligand.heavy.length - atoms.length;
  if (missing < 0 || missing > (isNamesake ? MOST_MISSING : 0)) return undefined;
  return matchByName(draft, atoms, ligand) ?? matchByGraph(draft, atoms, ligand);
}
