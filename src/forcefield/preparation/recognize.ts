import { isMetal } from '../covalent.js';
import { ionOf } from '../ions.js';
import { signed } from '../report.js';
import { normalAtomName } from '../residue-names.js';
import { type Identity, identify, type Template } from '../templates.js';
import { ABSENT, type Draft, type KnownResidue } from './draft.js';
import { canRebuild } from './rebuild-plan.js';

/** A residue that no template fits. */
export interface UnknownResidue {
  readonly index: number;
  reason: string;
  /** Whether it is a molecule at all, whose charges could be supplied or estimated. */
  isMolecule: boolean;
}

export interface Recognized {
  readonly known: KnownResidue[];
  readonly unknown: UnknownResidue[];
}

/** Bonds outside this range, Å, mean a damaged file or a molecule split over a periodic boundary. */
const BOND_RANGE = [0.6, 3];
const DUMMY_RESIDUES = ['DUM', 'UNX'];

/** Old PDB files and CHARMM give DNA and RNA the same names, so the 2' oxygen decides. */
function identityIn(draft: Draft, residue: number): Identity | undefined {
  const identity = identify(draft.structure.residues.names[residue]);
  const name = identity?.template.name ?? '';
  if (!['A', 'C', 'G'].includes(name)) return identity;
  const names = draft.members[residue].map((atom) => normalAtomName(draft.names[atom]));
  return names.includes("C2'") && !names.includes("O2'") ? identify(`D${name}`) : identity;
}

const isHydrogen = (draft: Draft, atom: number) => draft.elements[atom] === 'H' || /^\d?[HD]/i.test(draft.names[atom]);

function matchAtoms(draft: Draft, residue: number, template: Template): number[] | Omit<UnknownResidue, 'index'> {
  const atoms = template.names.map(() => ABSENT);
  for (const atom of draft.members[residue]) {
    const name = draft.names[atom];
    const index = template.indices.get(name) ?? template.indices.get(normalAtomName(name));
    if (index === undefined) {
      if (isHydrogen(draft, atom) || draft.elements[atom] === '') continue;
      return { reason: `atom ${name} is not part of ${template.name}`, isMolecule: true };
    }
    if (atoms[index] !== ABSENT) return { reason: `atom ${name} occurs twice`, isMolecule: false };
    atoms[index] = atom;
  }
  const fault = bondFault(draft, template, atoms);
  if (fault) return { reason: fault, isMolecule: false };
  if (canRebuild(template, atoms)) return atoms;
  const isFreeBase = template.kind === 'nucleotide' && atoms.filter((atom) => atom !== ABSENT).length > 5;
  return { reason: `too few atoms to rebuild ${template.name}`, isMolecule: isFreeBase };
}

function bondFault(draft: Draft, { names, neighbors }: Template, atoms: readonly number[]): string | undefined {
  for (let index = 0; index < atoms.length; index++) {
    for (let bond = 0; bond < neighbors[index].length; bond++) {
      const other = neighbors[index][bond];
      if (other < index || atoms[index] === ABSENT || atoms[other] === ABSENT) continue;
      const length = draft.distance(atoms[index], atoms[other]);
      if (length > BOND_RANGE[0] && length < BOND_RANGE[1]) continue;
      return `the bond ${names[index]}–${names[other]} is ${length.toFixed(2)} Å long`;
    }
  }
  return undefined;
}

/** Gives the matched atoms their canonical names, elements and bonds. */
function adopt(draft: Draft, { index, template, atoms }: KnownResidue): void {
  for (const atom of draft.members[index])
    if (!atoms.includes(atom) && isHydrogen(draft, atom)) draft.elements[atom] = 'H';
  for (let slot = 0; slot < atoms.length; slot++) {
    const atom = atoms[slot];
    if (atom === ABSENT) continue;
    draft.names[atom] = template.names[slot];
    draft.elements[atom] = template.elements[slot];
    const bonded = template.neighbors[slot];
    for (let bond = 0; bond < bonded.length; bond++)
      if (atoms[bonded[bond]] !== ABSENT) draft.neighbors[atom].push(atoms[bonded[bond]]);
  }
}

function recognizeIon(draft: Draft, residue: number): boolean {
  const [atom, second] = draft.members[residue];
  const name = draft.structure.residues.names[residue];
  if (second !== undefined) return false;
  // A lone atom of a polymer residue is a fragment, though RU is also ruthenium and U uranium.
  const ion = !identify(name) || isMetal(draft.elements[atom]) ? ionOf(name, draft.elements[atom]) : undefined;
  if (!ion) return false;
  draft.elements[atom] = ion.element;
  const stated = draft.structure.atoms.formalCharges?.[atom];
  draft.charges[atom] = stated || ion.charge;
  const detail = `taken as the ion ${ion.element} ${signed(draft.charges[atom])}`;
  if (stated && stated !== ion.charge) draft.note('state', residue, `${detail}, as the file states`);
  if (!stated && ion.isDoubtful) draft.note('ion', residue, detail);
  return true;
}

/** Sorts the residues into known and unknown ones. Ions get their charge here, and are in neither list. */
export function recognize(draft: Draft): Recognized {
  const result: Recognized = { known: [], unknown: [] };
  draft.structure.residues.names.forEach((name, index) => {
    if (recognizeIon(draft, index)) return;
    const identity = identityIn(draft, index);
    const match = identity && matchAtoms(draft, index, identity.template);
    if (identity && Array.isArray(match)) {
      const { template, state: namedState } = identity;
      const residue = { index, template, atoms: match, namedState, state: '', start: '', end: '' };
      adopt(draft, residue);
      result.known.push(residue);
    } else if (match && !Array.isArray(match)) {
      result.unknown.push({ index, ...match });
    } else if (
      DUMMY_RESIDUES.includes(name.toUpperCase()) ||
      !draft.members[index].some((atom) => draft.isHeavy(atom))
    ) {
      result.unknown.push({ index, reason: 'placeholder atoms, not a molecule', isMolecule: false });
    } else {
      result.unknown.push({ index, reason: 'not a known residue', isMolecule: true });
    }
  });
  return result;
}
