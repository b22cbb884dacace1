import { inferElement } from './infer-element.js';
import type { Atoms, Cell, Residues, Structure } from './structure.js';

export interface ResidueFields {
  readonly name: string;
  readonly chain: string;
  readonly number: number;
  readonly insertionCode: string;
  readonly segment?: string;
  readonly hetero?: boolean;
  readonly chainEnd?: boolean;
}

/** An optional field becomes a column if any atom has it. */
export interface AtomFields {
  readonly name: string;
  /** Inferred from the names if left out. */
  readonly element?: string;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly line?: number;
  readonly charge?: number;
  readonly radius?: number;
  readonly occupancy?: number;
  readonly bFactor?: number;
  readonly formalCharge?: number;
  readonly type?: string;
}

export interface StructureFields {
  readonly source: string;
  readonly warnings?: readonly string[];
  readonly cell?: Cell;
  readonly spaceGroup?: string;
}

/** A column that exists once a value is set, with `blank` in the rows that got none. */
class OptionalColumn<Value> {
  private readonly values: Value[] = [];

  constructor(private readonly blank: Value) {}

  set(row: number, value: Value): void {
    while (this.values.length < row) this.values.push(this.blank);
    this.values[row] = value;
  }

  finish<Column>(count: number, convert: (values: Value[]) => Column): Column | undefined {
    if (this.values.length === 0) return undefined;
    while (this.values.length < count) this.values.push(this.blank);
    return convert(this.values);
  }
}

const doubles = (values: number[]) => new Float64Array(values);
const bytes = (values: number[]) => new Uint8Array(values);
const texts = (values: string[]) => values;

/** Assembles a Structure: add a residue, then its atoms, and so on; bonds at any time; then build, once. */
export class StructureBuilder {
  private readonly names: string[] = [];
  private readonly elements: (string | undefined)[] = [];
  private readonly positions: number[] = [];
  private readonly lines: number[] = [];
  private readonly charges = new OptionalColumn(0);
  private readonly radii = new OptionalColumn(0);
  private readonly occupancies = new OptionalColumn(1);
  private readonly bFactors = new OptionalColumn(0);
  private readonly formalCharges = new OptionalColumn(0);
  private readonly types = new OptionalColumn('');

  private readonly residueNames: string[] = [];
  private readonly chains: string[] = [];
  private readonly numbers: number[] = [];
  private readonly insertionCodes: string[] = [];
  private readonly firstAtoms: number[] = [];
  private readonly segments = new OptionalColumn('');
  private readonly hetero = new OptionalColumn(0);
  private readonly chainEnds = new OptionalColumn(0);

  private readonly bonds: number[] = [];
  private readonly bondOrders = new OptionalColumn(0);

  get atomCount(): number {
    return this.names.length;
  }

  /** Starts a residue and returns its index. */
  addResidue(residue: ResidueFields): number {
    const index = this.residueNames.push(residue.name) - 1;
    this.chains.push(residue.chain);
    this.numbers.push(residue.number);
    this.insertionCodes.push(residue.insertionCode);
    this.firstAtoms.push(this.names.length);
    if (residue.segment) this.segments.set(index, residue.segment);
    if (residue.hetero) this.hetero.set(index, 1);
    if (residue.chainEnd) this.endChain();
    return index;
  }

  /** Marks the latest residue as the last of its chain. */
  endChain(): void {
    if (this.residueNames.length > 0) this.chainEnds.set(this.residueNames.length - 1, 1);
  }

  /** Adds an atom to the latest residue and returns its index. */
  addAtom(atom: AtomFields): number {
    const index = this.names.push(atom.name) - 1;
    this.elements.push(atom.element);
    this.positions.push(atom.x, atom.y, atom.z);
    this.lines.push(atom.line ?? 0);
    if (atom.charge !== undefined) this.charges.set(index, atom.charge);
    if (atom.radius !== undefined) this.radii.set(index, atom.radius);
    if (atom.occupancy !== undefined) this.occupancies.set(index, atom.occupancy);
    if (atom.bFactor !== undefined) this.bFactors.set(index, atom.bFactor);
    if (atom.formalCharge) this.formalCharges.set(index, atom.formalCharge);
    if (atom.type) this.types.set(index, atom.type);
    return index;
  }

  /** `order` is a code of BOND_ORDER. */
  addBond(first: number, second: number, order?: number): void {
    if (order) this.bondOrders.set(this.bonds.length / 2, order);
    this.bonds.push(first, second);
  }

  build({ source, warnings = [], cell, spaceGroup }: StructureFields): Structure {
    const residues = this.buildResidues();
    return {
      source,
      atoms: this.buildAtoms(residues),
      residues,
      positions: doubles(this.positions),
      charges: this.charges.finish(this.atomCount, doubles),
      radii: this.radii.finish(this.atomCount, doubles),
      bonds: new Int32Array(this.bonds),
      bondOrders: this.bondOrders.finish(this.bonds.length / 2, bytes),
      cell,
      ...(cell && spaceGroup && { spaceGroup }),
      warnings,
    };
  }

  private buildResidues(): Residues {
    const count = this.residueNames.length;
    return {
      count,
      names: this.residueNames,
      chains: this.chains,
      numbers: new Int32Array(this.numbers),
      insertionCodes: this.insertionCodes,
      firstAtoms: new Int32Array(this.firstAtoms.concat(this.atomCount)),
      segments: this.segments.finish(count, texts),
      hetero: this.hetero.finish(count, bytes),
      chainEnds: this.chainEnds.finish(count, bytes),
    };
  }

  private buildAtoms(residues: Residues): Atoms {
    const count = this.atomCount;
    const owners = new Int32Array(count);
    for (let residue = 0; residue < residues.count; residue++) {
      owners.fill(residue, residues.firstAtoms[residue], residues.firstAtoms[residue + 1]);
    }
    return {
      count,
      names: this.names,
      elements: this.completeElements(residues, owners),
      residues: owners,
      lines: new Int32Array(this.lines),
      occupancies: this.occupancies.finish(count, doubles),
      bFactors: this.bFactors.finish(count, doubles),
      formalCharges: this.formalCharges.finish(count, (values) => new Int8Array(values)),
      types: this.types.finish(count, texts),
    };
  }

  private completeElements({ names, firstAtoms }: Residues, owners: Int32Array): string[] {
    return this.elements.map((given, atom) => {
      const residue = owners[atom];
      return (
        given ?? inferElement(this.names[atom], names[residue], firstAtoms[residue + 1] - firstAtoms[residue] === 1)
      );
    });
  }
}

/** A residue of a structure, in the form that the builder takes. */
export function residueFields({ residues }: Pick<Structure, 'residues'>, residue: number): ResidueFields {
  return {
    name: residues.names[residue],
    chain: residues.chains[residue],
    number: residues.numbers[residue],
    insertionCode: residues.insertionCodes[residue],
    segment: residues.segments?.[residue],
    hetero: residues.hetero?.[residue] === 1,
    chainEnd: residues.chainEnds?.[residue] === 1,
  };
}

/** An atom of a structure, in the form that the builder takes. */
export function atomFields({ atoms, positions, charges, radii }: Structure, atom: number): AtomFields {
  return {
    name: atoms.names[atom],
    element: atoms.elements[atom],
    x: positions[3 * atom],
    y: positions[3 * atom + 1],
    z: positions[3 * atom + 2],
    line: atoms.lines[atom],
    charge: charges?.[atom],
    radius: radii?.[atom],
    occupancy: atoms.occupancies?.[atom],
    bFactor: atoms.bFactors?.[atom],
    formalCharge: atoms.formalCharges?.[atom],
    type: atoms.types?.[atom],
  };
}
