import { reachable } from '../graph.js';
import type { ParameterTable } from '../parameter-tables.js';
import { atomOf, type Draft, type KnownResidue } from './draft.js';

/** The residue's form in Amber's manner: NALA, HID, CCYX, DA5, DA3, DAN. */
export function variantName({ template, state, start, end }: KnownResidue): string {
  const name = template.name === 'MSE' ? template.name : state;
  if (template.kind !== 'nucleotide') return start + end + name;
  return name + (start + end === '53' ? 'N' : start + end);
}

const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

/** Sets the charges of a residue, and records the radii that the table has. */
export function assignParameters(draft: Draft, residue: KnownResidue, table: ParameterTable, radii?: number[]): void {
  const { index, state, start, end } = residue;
  const atoms = draft.members[index];
  let unassigned = 0;
  for (const key of start || end ? [state, ...[...(start + end)].map((side) => `${state}/${side}`)] : [state]) {
    const entry = table(key);
    unassigned += entry.totalCharge;
    for (let member = 0; member < atoms.length; member++) {
      const atom = atoms[member];
      const name = draft.names[atom];
      const charge = entry.charges.get(name === 'SE' ? 'SD' : name) ?? 0;
      draft.charges[atom] += charge;
      unassigned -= charge;
      if (radii) radii[atom] = entry.radii.get(name) ?? radii[atom];
    }
    if (entry.note) draft.note('approximated', index, `${variantName(residue)} ${entry.note}`);
  }
  if (Math.abs(unassigned) < 1e-9) return;
  // A hydrogen that gave way to a covalent bond leaves its charge on the atom that held it.
  const isBackbone = (atom: number) => ['N', 'C', 'P'].includes(draft.names[atom]);
  const holders = atoms.filter((atom) => draft.linksOf(atom).length > 0 && !isBackbone(atom));
  // A lone amino acid has lost the amide hydrogen whose charge its C-terminus changes.
  if (holders.length === 0) holders.push(atomOf(residue, 'N'));
  for (const atom of holders) draft.charges[atom] += unassigned / holders.length;
}

/**
 * The two ends of a strand carry fractions of a charge that add up to a whole one. They do not where one end is a
 * modified residue or of the other sugar, and the remainder is then spread over the strand's end residues.
 */
export function roundStrandCharges(draft: Draft, known: readonly KnownResidue[]): void {
  const nucleotides = known.filter(({ template }) => template.kind === 'nucleotide');
  const byIndex = new Map(nucleotides.map((residue) => [residue.index, residue]));
  const done = new Set<number>();
  for (const { index, start, end } of nucleotides) {
    if (start + end === '' || done.has(index)) continue;
    const atoms = [...reachable(draft.neighbors, draft.members[index][0], () => true)];
    const residues = [...new Set(atoms.map((atom) => draft.residues[atom]))];
    for (const residue of residues) done.add(residue);
    const chargeOf = (residue: number) => sum(draft.members[residue].map((atom) => draft.charges[atom]));
    const formalCharge = (residue: number) => {
      const nucleotide = byIndex.get(residue);
      return nucleotide ? ({ 5: 0, P: -2 }[nucleotide.start] ?? -1) : chargeOf(residue);
    };
    const remainder = sum(residues.map((residue) => formalCharge(residue) - chargeOf(residue)));
    if (Math.abs(remainder) < 1e-9) continue;
    const isEnd = (residue: number) => Boolean(byIndex.get(residue)?.start || byIndex.get(residue)?.end);
    const takers = atoms.filter((atom) => isEnd(draft.residues[atom]));
    for (const atom of takers) draft.charges[atom] += remainder / takers.length;
    if (Math.abs(remainder) > 0.01) {
      draft.note('approximated', index, `${remainder.toFixed(2)} e added to make the strand's charge whole`);
    }
  }
}
