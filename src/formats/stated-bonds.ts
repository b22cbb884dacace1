import type { Structure } from '../molecule/structure.js';
import type { LocationLabels } from './alternate-locations.js';

/** An atom as a link record names it. */
export interface AtomAddress {
  readonly chain: string;
  readonly number: number;
  readonly insertionCode: string;
  readonly name: string;
  /** Empty for every alternate location. */
  readonly location: string;
}

type Bond<End> = [first: End, second: End, order: number];

const SHARED_SERIAL = -1;

const placeKey = (chain: string, number: number, insertionCode: string) => `${chain} ${number} ${insertionCode}`;

/** The bonds that a file states, by serial numbers or by names. One whose atom the model lacks is passed over. */
export class StatedBonds {
  /** The serial number of each atom, which is only a label. */
  readonly serials: string[] = [];
  private readonly bySerial: Bond<string>[] = [];
  private readonly byAddress: Bond<AtomAddress>[] = [];

  connect(first: string, second: string, order = 0): void {
    this.bySerial.push([first, second, order]);
  }

  link(first: AtomAddress, second: AtomAddress): void {
    this.byAddress.push([first, second, 0]);
  }

  /** `structure` with each bond once, in the order of its atoms. */
  applyTo(structure: Structure, labels: LocationLabels): Structure {
    if (this.bySerial.length + this.byAddress.length === 0) return structure;
    const warnings = [...structure.warnings];
    const sorted = [...this.resolveSerials(warnings), ...this.resolveAddresses(structure, labels)]
      .filter(([a, b]) => a >= 0 && b >= 0 && a !== b)
      .map(([a, b, order]) => [Math.min(a, b), Math.max(a, b), order])
      .sort((a, b) => a[0] - b[0] || a[1] - b[1] || b[2] - a[2]);
    const unique = sorted.filter(([a, b], index) => a !== sorted[index - 1]?.[0] || b !== sorted[index - 1][1]);
    const bonds = new Int32Array(2 * unique.length).map((_, index) => unique[index >> 1][index & 1]);
    const orders = Uint8Array.from(unique, (bond) => bond[2]);
    return { ...structure, bonds, bondOrders: orders.some(Boolean) ? orders : undefined, warnings };
  }

  private resolveSerials(warnings: string[]): Bond<number>[] {
    if (this.bySerial.length === 0) return [];
    const atoms = new Map<string, number | undefined>();
    for (const [first, second] of this.bySerial) atoms.set(first, undefined).set(second, undefined);
    this.serials.forEach((serial, atom) => {
      if (atoms.has(serial)) atoms.set(serial, atoms.get(serial) === undefined ? atom : SHARED_SERIAL);
    });
    if ([...atoms.values()].includes(SHARED_SERIAL)) {
      warnings.push('ignored the stated bonds of serial numbers that several atoms share');
    }
    return this.bySerial.map(([first, second, order]) => [atoms.get(first) ?? -1, atoms.get(second) ?? -1, order]);
  }

  private resolveAddresses({ atoms, residues }: Structure, labels: LocationLabels): Bond<number>[] {
    if (this.byAddress.length === 0) return [];
    // For each place that a link names: atom name → location label → the first such atom.
    const places = new Map<string, Map<string, Map<string, number>>>();
    for (const [first, second] of this.byAddress) {
      for (const end of [first, second]) places.set(placeKey(end.chain, end.number, end.insertionCode), new Map());
    }
    for (let residue = 0; residue < residues.count; residue++) {
      const key = placeKey(residues.chains[residue], residues.numbers[residue], residues.insertionCodes[residue]);
      const place = places.get(key);
      for (let atom = residues.firstAtoms[residue]; place && atom < residues.firstAtoms[residue + 1]; atom++) {
        const locations = place.get(atoms.names[atom]) ?? new Map<string, number>();
        const label = labels.get(atom) ?? '';
        if (!locations.has(label)) place.set(atoms.names[atom], locations.set(label, atom));
      }
    }
    const find = ({ chain, number, insertionCode, name, location }: AtomAddress) =>
      [...(places.get(placeKey(chain, number, insertionCode))?.get(name) ?? [])]
        .filter(([label]) => !location || !label || label === location)
        .map(([, atom]) => atom);
    return this.byAddress.flatMap(([first, second]) =>
      find(first).flatMap((a) => find(second).map((b): Bond<number> => [a, b, 0])),
    );
  }
}
