import { InputError } from '../../../core/errors.js';
import { quote } from '../lines.js';
import { XdrCursor } from '../xdr.js';

/** The versions of the format at which the layout of a topology changed. */
export const SINCE = {
  settleAtoms: 78,
  perturbedBonds: 79,
  tag: 81,
  perturbedDihedralRestraints: 82,
  intermolecular: 103,
  noImplicitSolvent: 113,
  packedBody: 119,
  shortThole: 127,
  noAtomTypes: 128,
  perturbedBending: 134,
} as const;

/** GROMACS 4.5 to 2026, without the versions that only its developers had between 4.5 and 4.6. */
const isSupported = (version: number) => version === 73 || (version >= 83 && version <= 138);

const MAGIC = 'VERSION';

export const isTpr = (bytes: Uint8Array): boolean =>
  bytes[0] === 0 && String.fromCharCode(...bytes.subarray(8, 8 + MAGIC.length)) === MAGIC;

/** Reads the header of a tpr file, and then its items in the file's precision and encoding. */
export class TprCursor {
  readonly version: number;
  readonly atomCount: number;
  private readonly xdr: XdrCursor;
  private readonly program: string;
  private readonly precision: number;
  /** From GROMACS 2020 on, the items after the header have their own sizes and no padding. */
  private isPacked = false;

  constructor(
    bytes: Uint8Array,
    readonly file: string,
  ) {
    if (!isTpr(bytes)) throw new InputError('the file is not a GROMACS tpr file', { file });
    this.xdr = new XdrCursor(bytes, file);
    this.program = this.string().slice(MAGIC.length);
    this.precision = this.int();
    this.version = this.int();
    if (!isSupported(this.version)) throw this.refusal('is not supported: versions 73 and 83 to 138 are (4.5 to 2026)');
    if (this.precision !== 4 && this.precision !== 8) throw this.damaged(`numbers have ${this.precision} bytes`);
    const generation = this.int();
    if (this.version >= SINCE.tag) this.string();
    this.atomCount = this.int();
    const thermostats = this.int();
    this.skip({ ints: this.version >= SINCE.perturbedBonds ? 1 : 0, reals: 1 });
    const [, hasTopology, , , , hasBox] = this.ints(6);
    if (!hasTopology) throw new InputError('the tpr file holds no topology', { file });
    this.isPacked = this.version >= SINCE.packedBody && generation >= 27;
    if (this.isPacked && this.xdr.int64() > this.xdr.remaining)
      throw this.damaged('it is shorter than its header says');
    this.skip({ reals: (hasBox ? 27 : 0) + thermostats });
  }

  private refusal(cause: string): InputError {
    const subject = `tpr version ${this.version} of GROMACS ${quote(this.program)}`;
    return new InputError(`${subject} ${cause}; give the top file instead`, { file: this.file });
  }

  damaged(sign: string): InputError {
    return this.refusal(`is truncated, damaged or from a modified GROMACS: ${sign}`);
  }

  int(): number {
    return this.xdr.int32();
  }

  /** The number of items that follow, each of four bytes or more. */
  count(): number {
    const count = this.int();
    if (count < 0 || 4 * count > this.xdr.remaining) throw this.damaged(`it calls for ${count} items`);
    return count;
  }

  /** The entry of `list` at an index, which is read unless it is given. */
  entry<Item>(list: readonly Item[], index = this.int()): Item {
    if (index < 0 || index >= list.length) throw this.damaged(`it refers to entry ${index} of ${list.length}`);
    return list[index];
  }

  list<Item>(count: number, read: () => Item): Item[] {
    return Array.from({ length: count }, read);
  }

  ints(count: number): number[] {
    return this.list(count, () => this.int());
  }

  real(): number {
    const value = this.precision === 4 ? this.xdr.float32() : this.xdr.float64();
    if (!Number.isFinite(value)) throw this.damaged('a number is not finite');
    return value;
  }

  double(): number {
    return this.xdr.float64();
  }

  short(): number {
    return this.isPacked ? this.xdr.uint16() : this.int();
  }

  /** A character or a flag. */
  byte(): number {
    return this.isPacked ? this.xdr.uint8() : this.int();
  }

  string(): string {
    if (this.isPacked) return new TextDecoder().decode(this.xdr.bytes(this.xdr.int64()));
    this.int();
    return this.xdr.string();
  }

  skip({ ints = 0, reals = 0 }): void {
    this.xdr.skip(4 * ints + this.precision * reals);
  }
}
