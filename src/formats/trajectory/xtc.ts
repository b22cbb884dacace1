// GROMACS's compressed trajectory.
import { vectorOf } from '../../../grids/vector.js';
import { padded, type XdrCursor } from '../xdr.js';
import { badHeader, type FrameHeader, openChained } from './chained-frames.js';
import { ANGSTROMS_PER_NM } from './frames.js';
import type { ByteSource } from './trajectory.js';
import { type PackedCoordinates, unpackCoordinates } from './xtc-coordinates.js';

/** The second marks frames whose length takes 64 bits. */
export const XTC_MAGICS = [1995, 2023];
/** Up to this many atoms are stored as plain floats. */
const MOST_PLAIN_ATOMS = 9;

interface XtcHeader extends FrameHeader {
  readonly box: Float64Array;
  readonly packing?: Omit<PackedCoordinates, 'bytes'> & { readonly length: number };
}

function readHeader(cursor: XdrCursor): XtcHeader {
  const magic = cursor.int32();
  if (!XTC_MAGICS.includes(magic)) throw badHeader('no xtc mark');
  const atomCount = cursor.int32();
  cursor.skip(8); // Step and time.
  const box = cursor.reals(9, 4, ANGSTROMS_PER_NM);
  if (atomCount < 1 || cursor.int32() !== atomCount) throw badHeader('two different atom counts');
  if (atomCount <= MOST_PLAIN_ATOMS)
    return { atomCount, box, hasPositions: true, size: cursor.offset + 12 * atomCount };

  const resolution = cursor.float32() / ANGSTROMS_PER_NM;
  const lowest = vectorOf(() => cursor.int32());
  const highest = vectorOf(() => cursor.int32());
  const stepBits = cursor.int32();
  const length = magic === XTC_MAGICS[0] ? cursor.uint32() : cursor.int64();
  if (!(resolution > 0 && Number.isFinite(resolution))) throw badHeader('an impossible precision');
  // An atom takes at most 3 × 32 + 6 bits.
  if (length < 1 || length > 13 * atomCount) throw badHeader('an impossible length');
  const packing = { atomCount, resolution, lowest, highest, stepBits, length };
  return { atomCount, box, packing, hasPositions: true, size: cursor.offset + padded(length) };
}

function readBody(cursor: XdrCursor, { atomCount, box, packing }: XtcHeader) {
  if (!packing) return { positions: cursor.reals(3 * atomCount, 4, ANGSTROMS_PER_NM), box };
  return { positions: unpackCoordinates({ ...packing, bytes: cursor.bytes(packing.length) }), box };
}

export const openXtc = (source: ByteSource) => openChained(source, { longestHeader: 96, readHeader, readBody });
