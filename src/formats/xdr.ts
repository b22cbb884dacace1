import { InputError } from '../../core/errors.js';

/** XDR pads every item to a multiple of four bytes. */
export const padded = (length: number) => 4 * Math.ceil(length / 4);

/** Walks through big-endian data (RFC 4506). Reading past the end is an InputError. */
export class XdrCursor {
  offset = 0;
  private readonly view: DataView;

  constructor(
    private readonly data: Uint8Array,
    readonly file: string,
  ) {
    this.view = new DataView(data.buffer, data.byteOffset, data.length);
  }

  get remaining(): number {
    return this.data.length - this.offset;
  }

  /** Moves on by `length` bytes, and gives the offset at which they start. */
  skip(length: number): number {
    const { offset, file } = this;
    if (!(length >= 0 && length <= this.remaining)) {
      const cause = `${length} bytes are called for at byte ${offset}, where ${this.remaining} are left`;
      throw new InputError(`the file is truncated or damaged: ${cause}`, { file });
    }
    this.offset += length;
    return offset;
  }

  /** One byte, without padding. */
  uint8(): number {
    return this.data[this.skip(1)];
  }

  /** Two bytes, without padding. */
  uint16(): number {
    return this.view.getUint16(this.skip(2));
  }

  int32(): number {
    return this.view.getInt32(this.skip(4));
  }

  uint32(): number {
    return this.view.getUint32(this.skip(4));
  }

  /** Exact up to 2⁵³. */
  int64(): number {
    return Number(this.view.getBigInt64(this.skip(8)));
  }

  float32(): number {
    return this.view.getFloat32(this.skip(4));
  }

  float64(): number {
    return this.view.getFloat64(this.skip(8));
  }

  /** `count` floating-point numbers of `width` bytes, 4 or 8, each multiplied by `factor`. */
  reals(count: number, width: number, factor = 1): Float64Array {
    const { view } = this;
    const start = this.skip(count * width);
    const values = new Float64Array(count);
    if (width === 4) for (let i = 0; i < count; i++) values[i] = factor * view.getFloat32(start + 4 * i);
    else for (let i = 0; i < count; i++) values[i] = factor * view.getFloat64(start + 8 * i);
    return values;
  }

  /** A view of the next bytes, without padding. */
  bytes(length: number): Uint8Array {
    return this.data.subarray(this.skip(length), this.offset);
  }

  /** Padded text, whose length comes first unless it is given. */
  string(length = this.uint32()): string {
    return new TextDecoder().decode(this.bytes(padded(length)).subarray(0, length));
  }
}
