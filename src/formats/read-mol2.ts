import type { ResidueFields } from '../molecule/builder.js';
import { findElement } from '../molecule/elements.js';
import { BOND_ORDER, type Structure } from '../molecule/structure.js';
import { LineCursor, quote, splitFields } from './lines.js';
import { checkModel, modelWarnings } from './models.js';
import type { ReadSettings } from './read-options.js';
import { SiteCollector } from './site-collector.js';
import { CutDetector } from './truncation.js';

const BOND_TYPES = new Map<string, number>([
  ['1', BOND_ORDER.single],
  ['2', BOND_ORDER.double],
  ['3', BOND_ORDER.triple],
  ['ar', BOND_ORDER.aromatic],
  ['am', BOND_ORDER.amide],
]);

/** The element of a SYBYL type (`C.ar`, `Cl`) or a GAFF type (`ca`, `cl`). Other types leave it to the atom's name. */
function elementOfType(type: string): string | undefined {
  if (/^(?:Du|LP)(?:\.|$)/i.test(type)) return '';
  // GLYCAM's Cs, Ho and Os are types of carbon, hydrogen and oxygen.
  if (/^(?!Cs$|Ho$|Os$)[A-Z][a-z]?$|^[A-Za-z]{1,2}\.|^(?:cl|br)$/.test(type))
    return findElement(type.split('.')[0])?.symbol;
  return /^[hcnops][a-z\d]?$/.test(type) ? type[0].toUpperCase() : undefined;
}

/** A substructure's name may end in its number, as `ALA12` does. */
function residueOf(id = '1', label = ''): ResidueFields {
  const numbered = /^([A-Za-z]{3})(-?\d{1,9})$/.exec(label);
  const number = numbered?.[2] ?? (/^-?\d{1,9}$/.test(id) ? id : '1');
  const name = label.length >= 3 + number.length && label.endsWith(number) ? label.slice(0, -number.length) : label;
  return { name: /^[\w+-]+$/.test(name) ? name : 'UNL', chain: '', number: Number(number) + 0, insertionCode: '' };
}

/** One molecule of a mol2 file, fed line by line. */
class MoleculeReader {
  private readonly collector: SiteCollector;
  private readonly cuts: CutDetector;
  private readonly header: string[] = [];
  private readonly ids = new Set<string>();
  private bondCount = 0;
  private hasCharges: boolean | undefined;
  private anyCharged = false;

  constructor(
    private readonly cursor: LineCursor,
    settings: ReadSettings,
  ) {
    this.collector = new SiteCollector(cursor, { ...settings, model: 1 });
    this.cuts = new CutDetector(cursor);
  }

  add(section: string, line: string): void {
    if (line === '' || (line.startsWith('#') && section !== 'MOLECULE')) return;
    if (section === 'MOLECULE') this.header.push(line);
    else if (section === 'ATOM') this.addAtom(line);
    else if (section === 'BOND') this.addBond(line);
  }

  finish(): Structure {
    // The name may be blank or a number, so the counts are the last line of numbers among the first two.
    const counts = this.header.slice(0, 2).findLast((line) => /^\d+(?:\s+\d+)*$/.test(line));
    const [atoms, bonds] = splitFields(counts ?? '').map(Number);
    this.checkCount('atoms', atoms, this.collector.atomCount);
    this.checkCount('bonds', bonds, this.bondCount);
    const structure = this.collector.finish(1);
    const uncharged = !this.anyCharged && this.header.some((line) => /^NO_CHARGES$/i.test(line));
    return uncharged ? { ...structure, charges: undefined } : structure;
  }

  private checkCount(what: string, declared: number | undefined, found: number): void {
    if (declared === undefined || declared === found) return;
    const cause = `the molecule declares ${declared} ${what} and lists ${found}`;
    throw found < declared ? this.cursor.truncated(cause) : this.cursor.error(cause);
  }

  private addAtom(line: string): void {
    const { cursor, collector } = this;
    this.cuts.check(line);
    const [id, name, x, y, z, type, residueId, residueName, charge] = splitFields(line.replace(/(\.\d+)-/g, '$1 -'));
    if (type === undefined) throw cursor.error('a mol2 atom must hold an id, a name, x, y, z and a type');
    this.hasCharges ??= charge !== undefined;
    if (this.hasCharges !== (charge !== undefined)) throw cursor.error('some atoms have a charge and others have none');
    const atom = {
      name,
      element: elementOfType(type),
      x: cursor.number(x, 'the x coordinate'),
      y: cursor.number(y, 'the y coordinate'),
      z: cursor.number(z, 'the z coordinate'),
      line: cursor.line,
      charge: this.hasCharges ? cursor.number(charge, 'the charge') : undefined,
      type,
    };
    this.anyCharged ||= Boolean(atom.charge);
    this.ids.add(id);
    collector.bonds.serials.push(id);
    collector.add(residueOf(residueId, residueName), atom);
  }

  private addBond(line: string): void {
    const { cursor } = this;
    const [, first, second, type] = splitFields(line.toLowerCase());
    if (type === undefined && cursor.unterminated) throw cursor.truncated('it stops in the middle of a bond');
    if (type === undefined) throw cursor.error('a mol2 bond must hold an id, two atom ids and a type');
    const unknown = [first, second].find((id) => !this.ids.has(id));
    if (unknown) throw cursor.error(`the bond names atom ${quote(unknown)}, which the molecule does not have`);
    this.bondCount++;
    if (type !== 'nc') this.collector.bonds.connect(first, second, BOND_TYPES.get(type));
  }
}

/** Yields each molecule once its last line is read. */
function* moleculesOf(text: string, file: string, settings: ReadSettings): Iterable<MoleculeReader> {
  const cursor = new LineCursor(text, file);
  let molecule: MoleculeReader | undefined;
  let section = '';
  for (let line = cursor.next()?.trim(); line !== undefined; line = cursor.next()?.trim()) {
    if (!line.startsWith('@')) {
      molecule?.add(section, line);
      continue;
    }
    section = line.toUpperCase().replace(/^@<TRIPOS>\s*/, '');
    if (section === 'MOLECULE' && molecule) yield molecule;
    if (section === 'MOLECULE' || (section === 'ATOM' && !molecule)) molecule = new MoleculeReader(cursor, settings);
  }
  if (!molecule) throw cursor.error('the file ends without a @<TRIPOS>MOLECULE section');
  yield molecule;
}

/** Every molecule of a mol2 file. */
export function readAllMol2(text: string, file: string, settings: ReadSettings): Structure[] {
  return Array.from(moleculesOf(text, file, settings), (molecule) => molecule.finish());
}

/** The molecules of a file count as its models. */
export function readMol2(text: string, file: string, settings: ReadSettings): Structure {
  const chosen: Structure[] = [];
  let count = 0;
  for (const molecule of moleculesOf(text, file, settings)) {
    if (++count === (settings.model ?? 1)) chosen.push(molecule.finish());
  }
  checkModel(count, settings, file);
  return { ...chosen[0], warnings: [...chosen[0].warnings, ...modelWarnings(count, settings)] };
}
