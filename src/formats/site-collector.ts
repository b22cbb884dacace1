import { InputError } from '../../core/errors.js';
import { type AtomFields, type ResidueFields, StructureBuilder } from '../molecule/builder.js';
import type { Cell, Structure } from '../molecule/structure.js';
import { chooseLocations } from './alternate-locations.js';
import { MAX_ATOMS } from './limits.js';
import type { Cursor } from './lines.js';
import type { ReadSettings } from './read-options.js';

/** An atom as a link record names it. */
export interface AtomAddress {
  readonly chain: string;
  readonly number: number;
  readonly insertionCode: string;
  readonly name: string;
  /** Empty for every alternate location. */
  readonly location: string;
}

const sameResidue = (a: ResidueFields, b: ResidueFields) =>
  a === b ||
  (Object.is(a.number, b.number) &&
    a.name === b.name &&
    a.chain === b.chain &&
    a.insertionCode === b.insertionCode &&
    a.segment === b.segment);

const placeKey = (chain: string, number: number, insertionCode: string) => `${chain} ${number} ${insertionCode}`;

/** What all readers share: turns atom records in file order into a Structure with one location for each atom. */
export class SiteCollector {
  readonly warnings: string[] = [];
  cell: Cell | undefined;
  private readonly builder = new StructureBuilder();
  private readonly labels = new Map<number, string>();
  private readonly bonds: [first: number, second: number, order: number][] = [];
  private readonly links: [AtomAddress, AtomAddress][] = [];
  private residue: ResidueFields | undefined;
  private firstAtomName = '';
  private number = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly settings: ReadSettings,
  ) {}

  get atomCount(): number {
    return this.builder.atomCount;
  }

  /** The model to read, counted from 1. */
  get model(): number {
    return this.settings.model ?? 1;
  }

  /** Returns the atom's index. A residue number that overflowed its column is NaN, and is counted on from the last. */
  add(residue: ResidueFields, atom: AtomFields, location = ''): number {
    const overflowed = Number.isNaN(residue.number);
    if (!this.residue || !sameResidue(this.residue, residue) || (overflowed && atom.name === this.firstAtomName)) {
      this.number = overflowed ? this.number + 1 : residue.number;
      this.builder.addResidue(overflowed ? { ...residue, number: this.number } : residue);
      this.residue = residue;
      this.firstAtomName = atom.name;
    }
    const index = this.builder.addAtom(atom);
    if (index >= MAX_ATOMS) throw this.cursor.error(`the model has more than the limit of ${MAX_ATOMS} atoms`);
    if (location) this.labels.set(index, location);
    return index;
  }

  /** Makes the next atom start a residue, whatever its name and number. */
  endResidue(): void {
    this.residue = undefined;
  }

  endChain(): void {
    this.builder.endChain();
    this.endResidue();
  }

  addBond(first: number, second: number, order = 0): void {
    if (first !== second) this.bonds.push([Math.min(first, second), Math.max(first, second), order]);
  }

  /** A bond between named atoms. It is passed over if the model lacks one of them. */
  addLink(first: AtomAddress, second: AtomAddress): void {
    this.links.push([first, second]);
  }

  finish(modelCount: number): Structure {
    const { file } = this.cursor;
    if (this.model > Math.max(modelCount, 1)) {
      throw new InputError(`there is no model ${this.model}: the file has ${modelCount}`, { file });
    }
    if (this.atomCount === 0) throw new InputError('the file holds no atoms', { file, line: this.cursor.line });
    if (modelCount > 1 && this.settings.model === undefined) {
      this.warnings.push(`read the first of ${modelCount} models; --model chooses another`);
    }
    const structure = this.builder.build({ source: file, warnings: this.warnings, cell: this.cell });
    if (this.links.length > 0) this.resolveLinks(structure);
    return chooseLocations({ ...structure, ...this.bondColumns() }, this.labels, this.settings.alternateLocation);
  }

  private resolveLinks({ atoms, residues }: Structure): void {
    // Each place that a link names holds the first atom of each name and label there.
    const places = new Map<string, Map<string, Map<string, number>>>();
    for (const end of this.links.flat()) places.set(placeKey(end.chain, end.number, end.insertionCode), new Map());
    for (let residue = 0; residue < residues.count; residue++) {
      const key = placeKey(residues.chains[residue], residues.numbers[residue], residues.insertionCodes[residue]);
      const place = places.get(key);
      for (let atom = residues.firstAtoms[residue]; place && atom < residues.firstAtoms[residue + 1]; atom++) {
        const locations = place.get(atoms.names[atom]) ?? new Map<string, number>();
        const label = this.labels.get(atom) ?? '';
        if (!locations.has(label)) place.set(atoms.names[atom], locations.set(label, atom));
      }
    }
    const find = ({ chain, number, insertionCode, name, location }: AtomAddress) =>
      [...(places.get(placeKey(chain, number, insertionCode))?.get(name) ?? [])]
        .filter(([label]) => !location || !label || label === location)
        .map(([, atom]) => atom);
    for (const [first, second] of this.links) {
      for (const a of find(first)) for (const b of find(second)) this.addBond(a, b);
    }
  }

  /** Each bond once, in the order of its atoms. */
  private bondColumns(): Pick<Structure, 'bonds' | 'bondOrders'> {
    const sorted = this.bonds.sort((a, b) => a[0] - b[0] || a[1] - b[1] || b[2] - a[2]);
    const unique = sorted.filter(
      ([a, b], index) => index === 0 || a !== sorted[index - 1][0] || b !== sorted[index - 1][1],
    );
    const orders = Uint8Array.from(unique, (bond) => bond[2]);
    return {
      bonds: new Int32Array(2 * unique.length).map((_, index) => unique[index >> 1][index & 1]),
      bondOrders: orders.some(Boolean) ? orders : undefined,
    };
  }
}
