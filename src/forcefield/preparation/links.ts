import { BOND_TOLERANCE, isMetal, LONGEST_BOND, singleBondLength } from '../covalent.js';
import { ABSENT, atomOf, type Draft, type KnownResidue } from './draft.js';
import type { Recognized } from './recognize.js';

/** Longest backbone bond, Å, between residues that follow each other, and between any others. */
const BACKBONE_BOND = { consecutive: 2.4, other: 1.8 };
/** Longest disulfide, Å, by distance alone, and where the file declares it. */
const DISULFIDE = { found: 2.5, declared: 3.2 };
/** Between residues a short contact may be a clash, so the tolerance is tighter than inside one. Å. */
const LINK_TOLERANCE = 0.3;
const COORDINATION: Readonly<Record<string, number>> = { N: 2.7, O: 2.7, S: 2.9 };
const LONGEST_COORDINATION = 2.9;

const BACKBONES = [
  { tail: 'C', head: 'N', closing: 'OXT' },
  { tail: "O3'", head: 'P', closing: '' },
];

type KnownByIndex = ReadonlyMap<number, KnownResidue>;

function linkBackbone(draft: Draft, residue: KnownResidue, known: KnownByIndex): void {
  const { tail, head, closing } = BACKBONES[residue.template.kind === 'nucleotide' ? 1 : 0];
  const from = atomOf(residue, tail);
  if (from === ABSENT || draft.names[from] !== tail) return;
  const next = known.get(residue.index + 1);
  const to = next ? atomOf(next, head) : ABSENT;
  const isClosed = atomOf(residue, closing) !== ABSENT || draft.hydrogensOn(from).length > 0;
  if (to !== ABSENT && draft.distance(from, to) < BACKBONE_BOND[isClosed ? 'other' : 'consecutive']) {
    draft.bond(from, to);
    return;
  }
  // Cyclic chains, residues listed out of order, and isopeptide bonds to lysine.
  const isPartner = (atom: number) =>
    (draft.names[atom] === head || (head === 'N' && draft.names[atom] === 'NZ')) &&
    draft.residues[atom] !== residue.index &&
    known.has(draft.residues[atom]) &&
    draft.linksOf(atom).length === 0;
  const partner = isClosed ? undefined : draft.near(draft.positions[from], BACKBONE_BOND.other).find(isPartner);
  if (partner !== undefined) link(draft, from, partner, 'link');
}

function link(draft: Draft, first: number, second: number, kind: 'link' | 'disulfide'): void {
  draft.bond(first, second);
  const length = draft.distance(first, second).toFixed(2);
  draft.note(kind, draft.residues[first], `${draft.names[first]} is bonded to ${draft.describe(second)}, ${length} Å`);
}

/** Pairs the sulfurs of cysteines, closest first. One that has a hydrogen or is named a free cysteine stays free. */
function linkDisulfides(draft: Draft, known: readonly KnownResidue[]): void {
  const cysteines = known.filter(
    ({ template, namedState }) => template.name === 'CYS' && (namedState ?? 'CYX') === 'CYX',
  );
  const sulfurs = new Set(cysteines.map((residue) => atomOf(residue, 'SG')));
  sulfurs.delete(ABSENT);
  const pairs = [...sulfurs].flatMap((atom) =>
    [...draft.near(draft.positions[atom], DISULFIDE.found)]
      .filter((other) => other > atom && sulfurs.has(other))
      .map((other) => [atom, other]),
  );
  const { bonds } = draft.structure;
  for (let index = 0; index < bonds.length; index += 2) {
    const [first, second] = [bonds[index], bonds[index + 1]].sort((a, b) => a - b);
    if (sulfurs.has(first) && sulfurs.has(second) && draft.distance(first, second) < DISULFIDE.declared) {
      pairs.push([first, second]);
    }
  }
  pairs.sort((a, b) => draft.distance(a[0], a[1]) - draft.distance(b[0], b[1]));
  for (const [first, second] of pairs) {
    const isFree = (atom: number) => draft.linksOf(atom).length + draft.hydrogensOn(atom).length === 0;
    if (isFree(first) && isFree(second)) link(draft, first, second, 'disulfide');
    else if (draft.hydrogensOn(first).length + draft.hydrogensOn(second).length > 0) {
      const pair = `${draft.describe(first)} and ${draft.describe(second)}`;
      draft.warnings.push(`${pair} lie as in a disulfide, but a hydrogen in the input keeps them apart`);
    }
  }
}

/** An atom of a known residue can take a bond in place of a hydrogen, or as the open end of its backbone. */
function acceptsLink(draft: Draft, { template, atoms }: KnownResidue, atom: number): boolean {
  if (template.kind === 'water' || draft.linksOf(atom).length > 0) return false;
  const name = draft.names[atom];
  const isAcidOxygen = (template.name === 'ASP' || template.name === 'GLU') && /^O[DE]/.test(name);
  return (
    isAcidOxygen || ['N', 'C', 'P', "O3'", "O5'"].includes(name) || template.hydrogens[atoms.indexOf(atom)].length > 0
  );
}

function linkUnknownAtom(draft: Draft, atom: number, known: KnownByIndex, molecules: ReadonlySet<number>): void {
  const { elements, residues } = draft;
  for (const other of draft.near(draft.positions[atom], LONGEST_BOND)) {
    if (other === atom || !draft.isHeavy(other)) continue;
    const excess = draft.distance(atom, other) - singleBondLength(elements[atom], elements[other]);
    if (residues[other] === residues[atom]) {
      if (excess < BOND_TOLERANCE) draft.bond(atom, other);
      continue;
    }
    const partner = known.get(residues[other]);
    const accepts = partner ? acceptsLink(draft, partner, other) : molecules.has(residues[other]) && other > atom;
    if (accepts && Math.abs(excess) < LINK_TOLERANCE) link(draft, atom, other, 'link');
  }
}

function findCoordination(draft: Draft): void {
  const metals = new Set([...new Set(draft.elements)].filter(isMetal));
  if (metals.size === 0) return;
  draft.elements.forEach((element, metal) => {
    if (!metals.has(element)) return;
    const donors = [...draft.near(draft.positions[metal], LONGEST_COORDINATION)].filter(
      (atom) => draft.distance(atom, metal) < COORDINATION[draft.elements[atom]],
    );
    for (const atom of donors) draft.metals.set(atom, metal);
    const outside = donors.filter((atom) => draft.residues[atom] !== draft.residues[metal]);
    if (outside.length === 0) return;
    draft.note('metal', draft.residues[metal], `binds ${outside.map((atom) => draft.describe(atom)).join(', ')}`);
  });
}

/** Finds the bonds that no template gives, and the atoms that coordinate a metal. */
export function findLinks(draft: Draft, { known, unknown }: Recognized): void {
  const byIndex = new Map(known.map((residue) => [residue.index, residue]));
  const molecules = new Set(unknown.filter(({ isMolecule }) => isMolecule).map(({ index }) => index));
  for (const residue of known) linkBackbone(draft, residue, byIndex);
  linkDisulfides(draft, known);
  for (const residue of molecules) {
    for (const atom of draft.members[residue])
      if (draft.isHeavy(atom)) linkUnknownAtom(draft, atom, byIndex, molecules);
  }
  findCoordination(draft);
}
