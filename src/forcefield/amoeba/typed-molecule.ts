import { InputError } from '../../../core/errors.js';
import type { ParameterRecords, RecordKind } from '../../formats/tinker/records.js';
import type { Structure } from '../../molecule/structure.js';
import { type Graph, graphOf } from '../graph.js';

/** How many leading numbers of a record are its key. */
const KEY_LENGTHS = {
  ...{ atom: 1, vdw: 1, polarize: 1, solute: 1, bond: 2, pitors: 2, angle: 3, anglep: 3, anglef: 3, strbnd: 3 },
  ...{ ureybrad: 3, opbend: 4, torsion: 4, strtors: 4, angtors: 4, tortors: 5 },
  ...{ charge: 1, gaussian: 1, drude: 1, electronegativity: 1, 'bond-dipole': 2, capacity: 2, 'capacity-13': 2 },
} satisfies Partial<Record<RecordKind, number>>;

export type KeyedKind = keyof typeof KEY_LENGTHS;

/** The values of a record after its key. */
export type Values = readonly number[];

interface Entry {
  readonly values: Values;
  /** Of two records that match, the lower rank wins. */
  readonly rank: number;
}

/** A tree with one level for each number of a key. */
interface Node {
  next?: Map<number, Node>;
  entry?: Entry;
}

function indexOf(records: readonly Values[], keyLength: number): Node {
  const root: Node = {};
  records.forEach((record, rank) => {
    let node = root;
    for (let at = 0; at < keyLength; at++) {
      const child = node.next?.get(record[at]) ?? {};
      node.next ??= new Map();
      node.next.set(record[at], child);
      node = child;
    }
    node.entry ??= { values: record.slice(keyLength), rank };
  });
  return root;
}

/** Most kinds of missing parameters that one message lists. */
const LISTED = 8;
/** Tinker's limit. It also bounds the number of angles and torsions. */
const MOST_BONDS = 8;

/** A molecule whose atoms have force-field types, with the look-up of parameters by class. */
export class TypedMolecule {
  readonly count: number;
  /** In ascending order. */
  readonly neighbors: Graph;
  readonly classes: Int32Array;
  readonly atomicNumbers: Int32Array;
  /** Da. */
  readonly masses: Float64Array;
  private readonly indices: Partial<Record<KeyedKind, Node>> = {};
  private readonly missing = new Map<string, readonly number[]>();

  constructor(
    readonly structure: Structure,
    readonly types: Int32Array,
    readonly records: ParameterRecords,
    readonly nameAtom: (atom: number) => string,
  ) {
    this.count = types.length;
    this.neighbors = graphOf(this.count, structure.bonds).map((bonded) => bonded.sort((a, b) => a - b));
    const crowded = this.neighbors.findIndex((bonded) => bonded.length > MOST_BONDS);
    if (crowded >= 0) throw this.error(`${nameAtom(crowded)} has more than ${MOST_BONDS} bonds`, crowded);
    const atoms = Array.from(types, (_, atom) => this.ofType('atom', atom) ?? [0, 0, 0]);
    this.refuseMissing();
    this.classes = Int32Array.from(atoms, (values) => values[0]);
    this.atomicNumbers = Int32Array.from(atoms, (values) => values[1]);
    this.masses = Float64Array.from(atoms, (values) => values[2]);
  }

  private entry(kind: KeyedKind, key: readonly number[], reversed = false): Entry | undefined {
    this.indices[kind] ??= indexOf(this.records[kind], KEY_LENGTHS[kind]);
    let node: Node | undefined = this.indices[kind];
    for (let at = 0; node && at < key.length; at++) node = node.next?.get(key[reversed ? key.length - 1 - at : at]);
    return node?.entry;
  }

  /** The record with exactly this key. */
  find(kind: KeyedKind, key: readonly number[]): Values | undefined {
    return this.entry(kind, key)?.values;
  }

  /** The record for a row of classes, which it may list from either end. */
  findRow(kind: KeyedKind, classes: readonly number[]): { values: Values; reversed: boolean } | undefined {
    const forward = this.entry(kind, classes);
    const backward = this.entry(kind, classes, true);
    if (backward && (!forward || backward.rank < forward.rank)) return { values: backward.values, reversed: true };
    return forward && { values: forward.values, reversed: false };
  }

  classesOf(atoms: readonly number[]): number[] {
    return atoms.map((atom) => this.classes[atom]);
  }

  /** The record of an atom's type, which is noted if it is missing. */
  ofType(kind: KeyedKind, atom: number): Values | undefined {
    const values = this.find(kind, [this.types[atom]]);
    if (!values) this.noteMissing(`${kind} for type ${this.types[atom]}`, [atom]);
    return values;
  }

  noteMissing(what: string, atoms: readonly number[]): void {
    if (!this.missing.has(what)) this.missing.set(what, atoms);
  }

  noteMissingRow(kind: KeyedKind, atoms: readonly number[]): void {
    this.noteMissing(`${kind} for classes ${this.classesOf(atoms).join(' ')}`, atoms);
  }

  /** Throws if any parameter was noted as missing, with the first atoms that need each. */
  refuseMissing(): void {
    if (this.missing.size === 0) return;
    const entries = [...this.missing].slice(0, LISTED);
    const lines = entries.map(([what, atoms]) => `${what}: ${atoms.map(this.nameAtom).join(', ')}`);
    if (this.missing.size > LISTED) lines.push(`and ${this.missing.size - LISTED} more`);
    throw this.error(`the force field lacks these parameters\n  ${lines.join('\n  ')}`, entries[0][1][0]);
  }

  error(cause: string, atom: number): InputError {
    return new InputError(cause, { file: this.structure.source, line: this.structure.atoms.lines[atom] });
  }
}
