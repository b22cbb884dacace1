import { InputError } from '../../../core/errors.js';
import { XdrCursor } from '../xdr.js';
import { countChanged, cutOff, FrameFault, type Frames, faultOf, readExactly } from './frames.js';
import type { ByteSource, Snapshot } from './trajectory.js';

export interface FrameHeader {
  readonly atomCount: number;
  /** Bytes of the whole frame. */
  readonly size: number;
  readonly hasPositions: boolean;
}

/** A format in which each frame's header tells where the next one starts. */
export interface ChainedFormat<Header extends FrameHeader> {
  readonly longestHeader: number;
  readHeader(cursor: XdrCursor): Header;
  /** Goes on from where `readHeader` stopped. */
  readBody(cursor: XdrCursor, header: Header): Snapshot;
}

export const badHeader = (what: string) => new FrameFault(`the file is damaged: the frame's header has ${what}`);

/** Reads only the headers, to index the frames that hold coordinates. */
export async function openChained<Header extends FrameHeader>(
  source: ByteSource,
  format: ChainedFormat<Header>,
): Promise<Frames> {
  const headerOf = (cursor: XdrCursor) => {
    try {
      return format.readHeader(cursor);
    } catch (error) {
      throw error instanceof InputError
        ? new FrameFault("the file is truncated: it ends in the frame's header")
        : error;
    }
  };
  const [offsets, sizes]: number[][] = [[], []];
  let atomCount = 0;
  const index = async () => {
    for (let offset = 0; offset < source.size; ) {
      const header = headerOf(new XdrCursor(await source.read(offset, format.longestHeader), source.name));
      if (offset === 0) atomCount = header.atomCount;
      if (header.atomCount !== atomCount) throw new FrameFault(countChanged(header.atomCount, atomCount));
      if (offset + header.size > source.size) throw new FrameFault(cutOff(source.size - offset, header.size));
      if (header.hasPositions) {
        offsets.push(offset);
        sizes.push(header.size);
      }
      offset += header.size;
    }
  };
  const damage = await faultOf(index());
  return {
    atomCount,
    frameCount: offsets.length,
    damage,
    async read(frame) {
      const cursor = new XdrCursor(await readExactly(source, offsets[frame], sizes[frame]), source.name);
      return format.readBody(cursor, headerOf(cursor));
    },
  };
}
