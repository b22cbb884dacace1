// GROMACS's trajectory at full precision. A frame may hold only velocities or forces.
import type { XdrCursor } from '../xdr.js';
import { badHeader, type FrameHeader, openChained } from './chained-frames.js';
import { ANGSTROMS_PER_NM } from './frames.js';
import type { ByteSource } from './trajectory.js';

export const TRR_MAGIC = 1993;
const LONGEST_LABEL = 128;

interface TrrHeader extends FrameHeader {
  /** Bytes of a real number. */
  readonly width: number;
  readonly hasBox: boolean;
  /** Bytes of the virial and the pressure. */
  readonly tensors: number;
}

function readHeader(cursor: XdrCursor): TrrHeader {
  if (cursor.int32() !== TRR_MAGIC) throw badHeader('no trr mark');
  cursor.skip(4); // The label's length with its terminator.
  const labelLength = cursor.uint32();
  if (labelLength > LONGEST_LABEL) throw badHeader('an impossible label');
  cursor.string(labelLength);
  const [, , box, virial, pressure, , , x, v, f, atomCount] = Array.from({ length: 13 }, () => cursor.uint32());
  const width = box ? box / 9 : (x || v || f) / (3 * atomCount);
  const fit = (sizes: number[], count: number) => sizes.every((size) => size === 0 || size === count * width);
  if ((width !== 4 && width !== 8) || !fit([virial, pressure], 9) || !fit([x, v, f], 3 * atomCount)) {
    throw badHeader(`sizes that do not fit its ${atomCount} atoms`);
  }
  cursor.skip(2 * width); // Time and λ.
  const tensors = virial + pressure;
  const size = cursor.offset + box + tensors + x + v + f;
  return { atomCount, size, hasPositions: x > 0, hasBox: box > 0, width, tensors };
}

function readBody(cursor: XdrCursor, { atomCount, width, hasBox, tensors }: TrrHeader) {
  const box = hasBox ? cursor.reals(9, width, ANGSTROMS_PER_NM) : undefined;
  cursor.skip(tensors);
  return { positions: cursor.reals(3 * atomCount, width, ANGSTROMS_PER_NM), box };
}

export const openTrr = (source: ByteSource) =>
  openChained(source, { longestHeader: 80 + LONGEST_LABEL, readHeader, readBody });
