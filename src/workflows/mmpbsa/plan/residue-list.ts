// Reads the ways in which MMPBSA.py and gmx_MMPBSA list residues.
import { InputError } from '../../../../core/errors.js';
import { selectAtoms } from '../../../molecule/selection.js';
import type { Structure } from '../../../molecule/structure.js';
import { atomsWithin } from '../../../molecule/within.js';
import { isMask } from './select-partners.js';
import { complementOf, either, residuesOf, without } from './solvent.js';

const FORMS = 'all, within 6, places such as 1-10,15, chains and numbers such as A/2-10,15 B/7, or a mask';

function atInterface({ positions }: Structure, inLigand: Uint8Array, distance: number): Uint8Array {
  const [nearLigand, nearReceptor] = [inLigand, complementOf(inLigand)].map((partner) =>
    without(atomsWithin(positions, partner, distance), partner),
  );
  return either(nearLigand, nearReceptor);
}

/** `R` and `L` mean the receptor and the ligand, unless chains have those names. */
function chainOf(complex: Structure, inLigand: Uint8Array | undefined, chain: string): Uint8Array {
  const flags = selectAtoms(complex, `::${chain}`);
  if (flags.includes(1) || !inLigand) return flags;
  return chain === 'L' ? inLigand : chain === 'R' ? complementOf(inLigand) : flags;
}

function selectItems(complex: Structure, inLigand: Uint8Array | undefined, text: string): Uint8Array {
  const items = text.replace(/\s*([-/:])\s*/g, '$1').split(/[\s,;]+/);
  let selected: Uint8Array = new Uint8Array(complex.atoms.count);
  let chain: Uint8Array | undefined;
  for (const item of items.filter(Boolean)) {
    const [, chainName, range] = /^(?:(\w+)[/:](?=-?\d))?(.*)$/.exec(item) ?? [];
    if (chainName) chain = chainOf(complex, inLigand, chainName);
    const numbers = range.replace(/:(?=[A-Za-z])/g, '');
    if (!(chain ? /^-?\d+[A-Za-z]?(--?\d+[A-Za-z]?)?$/ : /^\d+(-\d+)?$/).test(numbers))
      throw new InputError(`"${item}" in the residues "${text}" is not understood; give ${FORMS}`);
    const flags = chain
      ? without(selectAtoms(complex, `:;${numbers}`), complementOf(chain))
      : selectAtoms(complex, `:${numbers}`);
    if (!flags.includes(1)) {
      const chains = [...new Set(complex.residues.chains)].filter(Boolean).join(', ') || 'none';
      const has = chain ? `its chains are ${chains}, and --reference gives others` : `it has ${complex.residues.count}`;
      throw new InputError(`"${item}" in the residues "${text}" is no residue of the complex; ${has}`);
    }
    selected = either(selected, flags);
  }
  return selected;
}

function selectListed(complex: Structure, inLigand: Uint8Array | undefined, text: string): Uint8Array {
  const distance = /^within\s+(\d+\.?\d*|\.\d+)$/i.exec(text)?.[1];
  // A stability run has no interface, and so takes all.
  if (distance !== undefined && inLigand) return atInterface(complex, inLigand, Number(distance));
  if (distance !== undefined || text.toLowerCase() === 'all') return new Uint8Array(complex.atoms.count).fill(1);
  return isMask(text) ? selectAtoms(complex, text) : selectItems(complex, inLigand, text);
}

/** The indices of the listed residues, in order. Distances are those of `complex.positions`. */
export function listResidues(complex: Structure, inLigand: Uint8Array | undefined, text: string): number[] {
  const residues = residuesOf(complex, selectListed(complex, inLigand, text.trim()));
  if (residues.length === 0) throw new InputError(`the residues "${text}" select nothing in the complex`);
  return residues;
}
