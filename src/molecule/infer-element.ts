import { findElement } from './elements.js';

/** CHARMM's names for ions. */
const ION_NAMES: Readonly<Record<string, string>> = {
  SOD: 'Na',
  POT: 'K',
  CLA: 'Cl',
  CAL: 'Ca',
  CES: 'Cs',
  LIT: 'Li',
  RUB: 'Rb',
  BAR: 'Ba',
  IOD: 'I',
};

/** Symbols that begin no usual name of a lighter atom, unlike CA, CD, HG, NA, NE or PB. */
const UNMISTAKABLE = /^(?:CL|BR|FE|ZN|MG|MN|MO|CU|SE|SI|AL|AS|AU|AG|BE|IR|LI|PT|RU|RH|RE|TE)(?![A-Z])/;
const VIRTUAL_SITE = /^(?:EP|LP|MW|DU)/;

function elementOfLoneAtom(name: string): string | undefined {
  const letters = name.replace(/[^A-Z]/g, '');
  return ION_NAMES[letters] ?? findElement(letters)?.symbol;
}

/** The element that an atom's name implies, or '' if it implies none. `alone` is for the only atom of a residue. */
export function inferElement(atomName: string, residueName: string, alone: boolean): string {
  const name = atomName.replace(/^\d+/, '');
  const upper = name.toUpperCase();
  // The CA of a backbone trace is also alone in its residue.
  const isIon = alone && (upper !== 'CA' || /^(?:CAL?|ION)(?![A-Z])/i.test(residueName));
  const ion = isIon ? elementOfLoneAtom(upper) : undefined;
  if (ion) return ion;
  if (VIRTUAL_SITE.test(upper)) return '';
  if (UNMISTAKABLE.test(upper)) return findElement(upper.slice(0, 2))?.symbol ?? '';
  return findElement(upper.charAt(0))?.symbol ?? '';
}
