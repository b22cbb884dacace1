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

const elementsByName = new Map<string, string>();
const MAX_REMEMBERED_NAMES = 10_000;

function elementInResidue(name: string): string {
  if (VIRTUAL_SITE.test(name)) return '';
  return findElement(name.slice(0, UNMISTAKABLE.test(name) ? 2 : 1))?.symbol ?? '';
}

/** The element that an atom's name implies, or '' if it implies none. `alone` is for the only atom of a residue. */
export function inferElement(atomName: string, residueName: string, alone: boolean): string {
  const remembered = alone ? undefined : elementsByName.get(atomName);
  if (remembered !== undefined) return remembered;
  const name = atomName.replace(/^\d+/, '').toUpperCase();
  const element = elementInResidue(name);
  if (elementsByName.size < MAX_REMEMBERED_NAMES) elementsByName.set(atomName, element);
  // The CA of a backbone trace is also alone in its residue.
  const mayBeIon = alone && (name !== 'CA' || /^(?:CAL?|ION)(?![A-Z])/i.test(residueName));
  return (mayBeIon ? elementOfLoneAtom(name) : undefined) ?? element;
}
