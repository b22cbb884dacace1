import { ABSENT, atomOf, type Draft, type KnownResidue } from './draft.js';
import { rebuild } from './rebuild.js';
import { BACKBONE_OXYGENS, missingAtoms, planSteps } from './rebuild-plan.js';
import { freeSites } from './sites.js';

/** Å. */
const OXYGEN_BOND_LENGTHS: Readonly<Record<string, number>> = { O: 1.23, OXT: 1.25, OP1: 1.48, OP2: 1.48, OP3: 1.58 };

function named(draft: Draft, residue: number, name: string): number {
  return draft.members[residue].find((atom) => draft.names[atom] === name) ?? ABSENT;
}

const isLinked = (draft: Draft, atom: number) => draft.linksOf(atom).length > 0;

/** Whether residues are missing between `before` and the residue after it, which are not bonded. */
function isBreak(draft: Draft, before: number): boolean {
  const { chains, segments, numbers, chainEnds, count } = draft.structure.residues;
  const after = before + 1;
  if (before < 0 || after >= count || chainEnds?.[before] || numbers[after] < numbers[before]) return false;
  if (chains[before] !== chains[after] || segments?.[before] !== segments?.[after]) return false;
  const isOpenPeptide = (residue: number, end: string) =>
    draft.elements[named(draft, residue, 'CA')] === 'C' &&
    named(draft, residue, 'OXT') === ABSENT &&
    !isLinked(draft, named(draft, residue, end));
  return (
    isOpenPeptide(before, 'C') && isOpenPeptide(after, 'N') && draft.hydrogensOn(named(draft, after, 'N')).length < 2
  );
}

function findPeptideEnds(draft: Draft, residue: KnownResidue, chargedBreaks: boolean): void {
  const { index } = residue;
  if (!isLinked(draft, atomOf(residue, 'N')) && (chargedBreaks || !isBreak(draft, index - 1))) residue.start = 'N';
  if (isLinked(draft, atomOf(residue, 'C'))) return;
  const broken = isBreak(draft, index);
  if (chargedBreaks || !broken) residue.end = 'C';
  if (broken)
    draft.note('break', index, `both ends ${chargedBreaks ? 'made charged termini' : 'left open and neutral'}`);
}

/** Every strand is closed at both ends, also at a gap, because only then is its charge whole. */
function findStrandEnds(draft: Draft, residue: KnownResidue): void {
  const phosphorus = atomOf(residue, 'P');
  if (phosphorus === ABSENT) residue.start = '5';
  else if (!isLinked(draft, phosphorus)) residue.start = atomOf(residue, 'OP3') === ABSENT ? 'p' : 'P';
  if (!isLinked(draft, atomOf(residue, "O3'"))) residue.end = '3';
}

function addBackboneOxygens(draft: Draft, residue: KnownResidue): string[] {
  const { template, atoms, start, end } = residue;
  return BACKBONE_OXYGENS.filter((name) => {
    const slot = template.indices.get(name);
    if (slot === undefined || atoms[slot] !== ABSENT || (name === 'OXT' && !end) || (name === 'OP3' && !start))
      return false;
    const [centerSlot] = template.neighbors[slot];
    const center = atoms[centerSlot];
    if (center === ABSENT) return false;
    draft.shapes[center] = template.planar[centerSlot] ? 'planar' : 'tetrahedral';
    const [site] = freeSites(draft, center, draft.heavyNeighbors(center), OXYGEN_BOND_LENGTHS[name]);
    if (!site) throw draft.error(center, `${draft.describe(center)} has too many bonds`);
    atoms[slot] = draft.add(center, name, 'O', site);
    return true;
  });
}

/** Marks the ends of chains, which are charged until their state is chosen, and adds every missing heavy atom. */
export function completeChains(draft: Draft, known: readonly KnownResidue[], chargedBreaks: boolean): void {
  for (const residue of known) if (residue.template.kind === 'amino') findPeptideEnds(draft, residue, chargedBreaks);
  const repairs = known.flatMap(({ template, atoms }) => {
    const missing = missingAtoms(template, atoms);
    return missing.length > 0 ? [{ model: template, atoms, steps: planSteps(template, atoms, missing) ?? [] }] : [];
  });
  rebuild(draft, repairs);
  for (const residue of known) {
    if (residue.template.kind === 'nucleotide') findStrandEnds(draft, residue);
    for (const name of addBackboneOxygens(draft, residue)) {
      // Deposited chains often end without their last oxygen, which is no cause for a warning.
      draft.note(name === 'OXT' || name === 'OP3' ? 'terminus' : 'rebuilt', residue.index, `added ${name}`);
    }
  }
}
