// The header of NetCDF's classic formats: CDF-1, CDF-2 (64-bit offsets) and CDF-5 (64-bit counts).
import { InputError } from '../../../core/errors.js';
import { padded, XdrCursor } from '../xdr.js';

/** Bytes of a value, by the code of its type. */
const WIDTHS = [undefined, 1, 1, 2, 4, 4, 8, 1, 2, 4, 8, 8];
const TYPE = { char: 2, float: 5, double: 6 };
const TAG = { dimensions: 10, variables: 11, attributes: 12 };

export interface NetcdfVariable {
  /** The lengths of its dimensions; 0 for the one along which records are added. */
  readonly shape: readonly number[];
  /** Those that are text or a real number. */
  readonly attributes: ReadonlyMap<string, string | number | undefined>;
  readonly isReal: boolean;
  readonly width: number;
  readonly offset: number;
}

export interface NetcdfHeader {
  /** Undefined if the file was written as a stream. */
  readonly recordCount: number | undefined;
  readonly recordSize: number;
  readonly variables: ReadonlyMap<string, NetcdfVariable>;
}

export function readNetcdfHeader(bytes: Uint8Array, file: string): NetcdfHeader {
  const cursor = new XdrCursor(bytes, file);
  const damaged = () => new InputError(`the NetCDF header is damaged before byte ${cursor.offset}`, { file });
  const version = cursor.bytes(4)[3];
  const readCount = () => (version === 5 ? cursor.int64() : cursor.int32());
  const readType = () => {
    const type = cursor.int32();
    const width = WIDTHS[type];
    if (!width) throw damaged();
    return { type, width, isReal: type === TYPE.float || type === TYPE.double };
  };
  function readMany<Item>(readItem: () => Item): Item[] {
    const length = readCount();
    if (length < 0 || length > cursor.remaining) throw damaged();
    return Array.from({ length }, readItem);
  }
  function readList<Item>(tag: number, readItem: () => Item): [string, Item][] {
    if (![0, tag].includes(cursor.int32())) throw damaged();
    return readMany(() => [cursor.string(readCount()), readItem()]);
  }
  const readAttribute = () => {
    const { type, width, isReal } = readType();
    const count = readCount();
    if (type === TYPE.char) return cursor.string(count);
    if (isReal) return cursor.reals(count, width).at(0);
    cursor.skip(padded(count * width));
    return undefined;
  };

  const records = readCount();
  const dimensions = readList(TAG.dimensions, readCount).map(([, length]) => length);
  readList(TAG.attributes, readAttribute);
  const variables = new Map(
    readList(TAG.variables, (): NetcdfVariable => {
      const shape = readMany(() => dimensions[readCount()]);
      const attributes = new Map(readList(TAG.attributes, readAttribute));
      const { width, isReal } = readType();
      readCount(); // The size, which overflows for large variables and follows from the shape.
      const offset = version === 1 ? cursor.uint32() : cursor.int64();
      if (!shape.every((length) => length >= 0) || offset < 0) throw damaged();
      return { shape, attributes, isReal, width, offset };
    }),
  );
  const recordSize = [...variables.values()]
    .filter(({ shape }) => shape[0] === 0)
    .reduce((sum, { shape, width }) => sum + padded(shape.slice(1).reduce((size, length) => size * length, width)), 0);
  return { recordCount: records < 0 ? undefined : records, recordSize, variables };
}
