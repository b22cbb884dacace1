import { isMetal } from '../covalent.js';
import { ringThrough } from '../graph.js';
import type { Draft } from '../preparation/draft.js';
import { signed } from '../report.js';
import { findPiBonds, flatRingAt } from './bond-orders.js';
import { equalize, type OrbitalType } from './equalization.js';
import { hydrogenNamer } from './hydrogen-names.js';
import { delocalize, isAcyl, type Perception, settleValence, shapeOf } from './valence.js';

export interface EstimateConditions {
  readonly ph: number;
  readonly omitsHydroxyls: boolean;
}

function orbitalType(perception: Perception, atom: number, shares: ReadonlyMap<number, number>): OrbitalType {
  const { draft, pi } = perception;
  const element = draft.elements[atom];
  const shape = draft.shapes[atom];
  if (element === 'O') {
    if (shares.has(atom) && draft.neighbors[atom].length === 1) return 'O.co2';
    return pi.has(atom) ? 'O.2' : draft.hydrogensOn(atom).length > 0 ? 'O.oh' : 'O.3';
  }
  if (element === 'H' || element === 'F' || element === 'Cl' || element === 'Br' || element === 'I') return element;
  if (element !== 'C' && element !== 'N') return ['B', 'Si', 'Ge'].includes(element) ? 'C.3' : 'S';
  if (shape !== 'planar') return `${element}.${shape === 'linear' ? 1 : 3}`;
  if (element === 'C' || (pi.has(atom) && !shares.has(atom))) return `${element}.${flatRingAt(draft, atom) ? 'ar' : 2}`;
  return draft.neighbors[atom].some((other) => isAcyl(perception, other)) ? 'N.am' : 'N.pl3';
}

/** Bond lengths cannot tell how many of a porphyrin's nitrogens are anions, so the ring gets its usual −2. */
function chargePorphyrins({ draft, formal }: Perception, atoms: readonly number[]): void {
  for (const metal of atoms.filter((atom) => isMetal(draft.elements[atom]))) {
    const pyrroles = atoms.filter(
      (atom) =>
        draft.metals.get(atom) === metal &&
        draft.elements[atom] === 'N' &&
        ringThrough(draft.neighbors, atom, draft.neighbors[atom][0] ?? atom, 5),
    );
    if (pyrroles.length === 4) for (const atom of pyrroles) formal.set(atom, -0.5);
  }
}

/** In Hill's order: carbon, hydrogen, then the alphabet. */
function formulaOf(elements: readonly string[]): string {
  const rank = (element: string) => (elements.includes('C') && ({ C: '0', H: '1' }[element] ?? element)) || element;
  const count = (element: string) => elements.filter((other) => other === element).length;
  return [...new Set(elements)]
    .sort((a, b) => (rank(a) < rank(b) ? -1 : 1))
    .map((element) => element + (count(element) > 1 ? count(element) : ''))
    .join('');
}

/**
 * Works out the bond orders, hydrogens and formal charges of bonded unknown residues from their geometry. Returns the
 * step that estimates their charges once the hydrogens are placed.
 */
export function planEstimate(draft: Draft, residues: readonly number[], conditions: EstimateConditions): () => void {
  const membersOf = (residue: number) => draft.members[residue].filter((atom) => draft.elements[atom] !== '');
  const heavy = residues.flatMap(membersOf).filter((atom) => draft.isHeavy(atom));
  const carbons = heavy.filter((atom) => draft.elements[atom] === 'C');
  const hasHydrogens =
    !conditions.omitsHydroxyls &&
    (carbons.length > 0 ? carbons : heavy).some((atom) => draft.hydrogensOn(atom).length > 0);
  const perception = {
    draft,
    pi: findPiBonds(draft, heavy),
    ph: conditions.ph,
    hasHydrogens,
    formal: new Map<number, number>(),
  };
  const nameFor = hydrogenNamer(draft);
  for (const atom of heavy) {
    const added = Array.from({ length: settleValence(perception, atom) }, () => nameFor(atom));
    draft.hydrogenNames[atom] = [...draft.hydrogensOn(atom).map((hydrogen) => draft.names[hydrogen]), ...added];
    draft.shapes[atom] = shapeOf(perception, atom);
  }
  chargePorphyrins(perception, heavy);

  return () => {
    const atoms = residues.flatMap(membersOf);
    const shares = delocalize(perception, new Set(atoms));
    equalize(draft, new Map(atoms.map((atom) => [atom, orbitalType(perception, atom, shares)])), shares);
    for (const residue of residues) {
      const charge = membersOf(residue).reduce((sum, atom) => sum + (perception.formal.get(atom) ?? 0), 0);
      const formula = formulaOf(membersOf(residue).map((atom) => draft.elements[atom]));
      draft.note('estimated', residue, `taken as ${formula}, net ${signed(charge)}; charges are approximate`);
    }
  };
}
