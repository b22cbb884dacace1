// Finds what a selection is unlikely to have meant.
import { InputError } from '../../../../core/errors.js';
import { describeAtom } from '../../../molecule/structure.js';
import type { MmpbsaInput } from '../input.js';
import type { MmpbsaSettings } from '../settings.js';
import type { Selection } from './select-partners.js';
import { complementOf, countResidues, either, without } from './solvent.js';

type Chosen = Omit<Selection, 'warnings'>;

/** A loose hydrogen has no meaning as a partner; it comes of a group such as Protein-H, or of another system's index. */
function checkBonds({ topology: { structure }, index }: MmpbsaInput, { keep, ligand }: Chosen): string[] {
  const { bonds, atoms } = structure;
  const sideOf = (atom: number) => keep[atom] + (ligand?.[atom] ?? 0);
  const end = bonds.findIndex((atom, at) => atoms.elements[atom] === 'H' && sideOf(atom) !== sideOf(bonds[at ^ 1]));
  if (end >= 0) {
    const [hydrogen, other] = [bonds[end], bonds[end ^ 1]].map((atom) => describeAtom(structure, atom));
    const advice = `select atoms with their hydrogens${index ? `, and check that ${index.name} is of this system` : ''}`;
    throw new InputError(`the selection parts ${hydrogen} from ${other}; ${advice}`, { file: structure.source });
  }
  const loose = bonds.filter((atom, at) => keep[atom] > keep[bonds[at ^ 1]]);
  if (loose.length === 0) return [];
  const more = loose.length > 1 ? ` and ${loose.length - 1} more` : '';
  return [`the selection cuts a bond at ${describeAtom(structure, loose[0])}${more}, and no end is capped`];
}

/** Refuses a selection that cannot be right, and returns the warnings of one that may not be. */
export function checkSelection(input: MmpbsaInput, chosen: Chosen, { strip }: MmpbsaSettings): string[] {
  const { structure } = input.topology;
  const { keep, solvent } = chosen;
  const warnings = checkBonds(input, chosen);
  // Without water around them, ions may well be bound.
  const expected = strip !== undefined ? solvent.stripped : solvent.water.includes(1) ? solvent.bulk : keep;
  const leftOut = complementOf(either(keep, expected));
  if (leftOut.includes(1)) warnings.push(`left out beside the solvent: ${countResidues(structure, leftOut)}`);
  const unstripped = without(solvent.bulk, either(solvent.stripped, complementOf(keep)));
  if (unstripped.includes(1))
    warnings.push(`solvent that "${strip}" does not strip counts as solute: ${countResidues(structure, unstripped)}`);
  return warnings;
}
