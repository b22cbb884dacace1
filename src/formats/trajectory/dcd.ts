// DCD as CHARMM, NAMD, OpenMM and X-PLOR write it: Fortran records, each between two copies of its length.
import { InputError } from '../../../core/errors.js';
import { boxOfNumbers, cutOff, FrameFault, type Frames, readExactly } from './frames.js';
import type { ByteSource, Snapshot } from './trajectory.js';

const CONTROL_BYTES = 84;
const CELL_BYTES = 48;
/** The version of CHARMM that other programs claim to be. */
const BORROWED_VERSION = 24;
/** Before this version of CHARMM, the cell is three lengths and then three angles. cpptraj writes that by default. */
const MATRIX_VERSION = 22;

interface Dialect {
  readonly isLittle: boolean;
  /** Bytes of a record's length: 4, or 8 from some compilers. */
  readonly marker: number;
}

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

const lengthAt = (view: DataView, at: number, { isLittle, marker }: Dialect) =>
  marker === 4 ? view.getUint32(at, isLittle) : Number(view.getBigUint64(at, isLittle));

/** Undefined unless the bytes start a DCD file, of coordinates or velocities. */
export function dcdDialect(head: Uint8Array): Dialect | undefined {
  const dialects = [4, 8].flatMap((marker) => [true, false].map((isLittle) => ({ isLittle, marker })));
  return dialects.find(
    (dialect) =>
      /^(?:CORD|VELD)$/.test(String.fromCharCode(...head.subarray(dialect.marker, dialect.marker + 4))) &&
      lengthAt(viewOf(head), 0, dialect) === CONTROL_BYTES,
  );
}

class RecordReader {
  constructor(
    private readonly source: ByteSource,
    private readonly dialect: Dialect,
    public offset: number,
  ) {}

  /** The content of the next record, which must be of `length` bytes if that is given. */
  async next(what: string, length?: number): Promise<DataView> {
    const { source, dialect, offset } = this;
    const { marker } = dialect;
    const truncated = () => new FrameFault(`the file is truncated or damaged: it ends in the record of ${what}`);
    if (offset + marker > source.size) throw truncated();
    const size = length ?? lengthAt(viewOf(await readExactly(source, offset, marker)), 0, dialect);
    this.offset += size + 2 * marker;
    if (this.offset > source.size) throw truncated();
    const bytes = await readExactly(source, offset, size + 2 * marker);
    if ([0, marker + size].some((at) => lengthAt(viewOf(bytes), at, dialect) !== size)) {
      throw new FrameFault(`the file is damaged: the record of ${what} has a wrong length`);
    }
    return viewOf(bytes.subarray(marker, marker + size));
  }
}

/**
 * The six numbers are a, γ, b, β, α, c, with the angles as cosines (NAMD, OpenMM) or degrees (older programs), or else
 * the lower triangle of CHARMM's symmetric matrix of edges, or a, b, c, α, β, γ.
 */
function boxOfRecord(numbers: number[], version: number): Float64Array | undefined {
  const [a, ab, b, ac, bc, c] = numbers;
  const angles = [bc, ac, ab];
  if (angles.every((value) => Math.abs(value) <= 1)) {
    return boxOfNumbers([a, b, c, ...angles.map((cosine) => 90 - (Math.asin(cosine) * 180) / Math.PI)]);
  }
  if (version < MATRIX_VERSION) return boxOfNumbers(numbers);
  const areDegrees = version <= BORROWED_VERSION && angles.every((value) => value >= 30 && value <= 150);
  return areDegrees ? boxOfNumbers([a, b, c, ...angles]) : Float64Array.of(a, ab, ac, ab, b, bc, ac, bc, c);
}

async function readHeader(source: ByteSource, dialect: Dialect) {
  const { isLittle } = dialect;
  const records = new RecordReader(source, dialect, 0);
  const control = await records.next('the header', CONTROL_BYTES);
  if (control.getUint8(0) === 'V'.charCodeAt(0)) {
    throw new InputError('the DCD file holds velocities, not coordinates', { file: source.name });
  }
  const setting = (index: number) => control.getInt32(4 + 4 * index, isLittle);
  // X-PLOR states no version, and has its time step where CHARMM has flags.
  const version = setting(19);
  const flag = (index: number) => version !== 0 && setting(index) !== 0;
  await records.next('the title');
  const atomCount = (await records.next('the atom count', 4)).getInt32(0, isLittle);
  const fixedCount = setting(8);
  if (atomCount < 1 || fixedCount < 0 || fixedCount > atomCount) {
    throw new FrameFault(`the file is damaged: its header states ${atomCount} atoms, ${fixedCount} of them fixed`);
  }
  let free: Int32Array | undefined;
  if (fixedCount > 0) {
    const list = await records.next('the free atoms', 4 * (atomCount - fixedCount));
    free = Int32Array.from({ length: atomCount - fixedCount }, (_, i) => list.getInt32(4 * i, isLittle) - 1);
    if (free.some((atom) => atom < 0 || atom >= atomCount)) {
      throw new FrameFault('the file is damaged: its list of free atoms names atoms that it does not have');
    }
  }
  return {
    version,
    atomCount,
    free,
    hasCell: flag(10),
    hasFourthAxis: flag(11),
    hasCharges: flag(12),
    start: records.offset,
  };
}

/** The frames are counted from the file's size, since writers often leave a wrong count in the header. */
export async function openDcd(source: ByteSource, dialect: Dialect): Promise<Frames> {
  const { isLittle, marker } = dialect;
  const { version, atomCount, free, hasCell, hasFourthAxis, hasCharges, start } = await readHeader(source, dialect);
  const recordSize = (length: number) => length + 2 * marker;
  const frameSize = (atoms: number) =>
    (hasCell ? recordSize(CELL_BYTES) : 0) +
    (hasFourthAxis ? 4 : 3) * recordSize(4 * atoms) +
    (hasCharges ? recordSize(4 * atomCount) : 0);
  // Only the first frame holds the fixed atoms.
  const [firstSize, laterSize] = [frameSize(atomCount), frameSize(free?.length ?? atomCount)];
  const offsetOf = (index: number) => (index === 0 ? start : start + firstSize + (index - 1) * laterSize);
  const frameCount = source.size < offsetOf(1) ? 0 : 1 + Math.floor((source.size - offsetOf(1)) / laterSize);
  const left = source.size - offsetOf(frameCount);

  async function read(index: number): Promise<Snapshot> {
    const records = new RecordReader(source, dialect, offsetOf(index));
    const cell = hasCell ? await records.next('the cell', CELL_BYTES) : undefined;
    const moving = index > 0 ? free : undefined;
    const positions = moving ? (await read(0)).positions : new Float64Array(3 * atomCount);
    const count = moving?.length ?? atomCount;
    for (let axis = 0; axis < 3; axis++) {
      const values = await records.next(`the ${'xyz'[axis]} coordinates`, 4 * count);
      for (let i = 0; i < count; i++)
        positions[3 * (moving ? moving[i] : i) + axis] = values.getFloat32(4 * i, isLittle);
    }
    return {
      positions,
      box:
        cell &&
        boxOfRecord(
          Array.from({ length: 6 }, (_, i) => cell.getFloat64(8 * i, isLittle)),
          version,
        ),
    };
  }
  const damage = left > 0 ? cutOff(left, frameCount > 0 ? laterSize : firstSize) : undefined;
  return { atomCount, frameCount, damage, read };
}
