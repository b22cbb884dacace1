// The bit stream of xtc (van Hoesel's xdrf). An atom is three integers packed as one number in mixed radix. It may be
// followed by a run of atoms near to it, stored as small steps, whose range adapts as the stream goes on.
import type { Vector } from '../../../grids/vector.js';
import { FrameFault } from './frames.js';

/** Three numbers below STEP_RANGES[n − FEWEST_BITS] fit in n bits. The format fixes them, irregular ones included. */
const STEP_RANGES = [
  8, 10, 12, 16, 20, 25, 32, 40, 50, 64, 80, 101, 128, 161, 203, 256, 322, 406, 512, 645, 812, 1024, 1290, 1625, 2048,
  2580, 3250, 4096, 5060, 6501, 8192, 10321, 13003, 16384, 20642, 26007, 32768, 41285, 52015, 65536, 82570, 104031,
  131072, 165140, 208063, 262144, 330280, 416127, 524287, 660561, 832255, 1048576, 1321122, 1664510, 2097152, 2642245,
  3329021, 4194304, 5284491, 6658042, 8388607, 10568983, 13316085, 16777216,
];
const FEWEST_BITS = 9;
/** Larger ranges are stored one axis at a time. */
const LIMB = 2 ** 24;

export interface PackedCoordinates {
  readonly atomCount: number;
  /** Integers per Å. */
  readonly resolution: number;
  readonly lowest: Vector;
  readonly highest: Vector;
  /** Bits for the first step. */
  readonly stepBits: number;
  readonly bytes: Uint8Array;
}

class BitReader {
  x = 0;
  y = 0;
  z = 0;
  /** Bytes taken, and bits taken of the next. */
  offset = 0;
  private used = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get isPastEnd(): boolean {
    return this.offset + Math.sign(this.used) > this.bytes.length;
  }

  /** From 1 to 24 bits. */
  take(count: number): number {
    const { bytes, offset, used } = this;
    const word = (bytes[offset] << 24) | (bytes[offset + 1] << 16) | (bytes[offset + 2] << 8) | bytes[offset + 3];
    this.offset += (used + count) >> 3;
    this.used = (used + count) & 7;
    return (word << used) >>> (32 - count);
  }

  takeWide(count: number): number {
    return count > 24 ? this.take(count - 16) * 2 ** 16 + this.take(16) : this.take(count);
  }

  /** From 1 to 24 bits that hold a number with its lowest byte first. */
  private takeLimb(count: number): number {
    const bits = this.take(count);
    if (count <= 8) return bits;
    if (count <= 16) return (bits >> (count - 8)) | ((bits & ((1 << (count - 8)) - 1)) << 8);
    return (bits >> (count - 8)) | (((bits >> (count - 16)) & 255) << 8) | ((bits & ((1 << (count - 16)) - 1)) << 16);
  }

  /** Splits (x·rangeY + y)·rangeZ + z, of up to 72 bits, by long division in two limbs. */
  takeTriple(count: number, rangeY: number, rangeZ: number): void {
    let low = this.takeLimb(Math.min(count, 24));
    let upper = 0;
    if (count > 24) {
      let high = this.takeLimb(Math.min(count - 24, 24));
      if (count > 48) high += LIMB * this.takeLimb(count - 48);
      upper = Math.floor(high / rangeZ);
      low += LIMB * (high - upper * rangeZ);
    }
    const lower = Math.floor(low / rangeZ);
    const rest = upper * LIMB + lower;
    const x = Math.floor(rest / rangeY);
    this.z = (low - lower * rangeZ) | 0;
    this.y = (rest - x * rangeY) | 0;
    this.x = x | 0;
  }
}

const bitLength = (value: bigint) => value.toString(2).length;
const damaged = (atom: number) =>
  new FrameFault(`the compressed coordinates are damaged, at or before atom ${atom + 1}`);

/** Positions in Å. */
export function unpackCoordinates(packed: PackedCoordinates): Float64Array {
  const { atomCount, resolution, lowest, highest } = packed;
  const ranges = highest.map((high, axis) => high - lowest[axis] + 1);
  if (ranges.some((range) => range < 1 || range >= 2 ** 31)) {
    throw new FrameFault('the range of the coordinates is impossible; the run blew up, or the file is damaged');
  }
  const [rangeX, rangeY, rangeZ] = ranges;
  const [lowX, lowY, lowZ] = lowest;
  const axisBits = ranges.some((range) => range >= LIMB) ? ranges.map((range) => bitLength(BigInt(range))) : undefined;
  const atomBits = bitLength(BigInt(rangeX) * BigInt(rangeY) * BigInt(rangeZ));

  const reader = new BitReader(packed.bytes);
  const positions = new Float64Array(3 * atomCount);
  const store = (atom: number, x: number, y: number, z: number) => {
    if (x < 0 || x >= rangeX || y < 0 || y >= rangeY || z < 0 || z >= rangeZ) throw damaged(atom);
    positions[3 * atom] = (x + lowX) / resolution;
    positions[3 * atom + 1] = (y + lowY) / resolution;
    positions[3 * atom + 2] = (z + lowZ) / resolution;
  };
  let { stepBits } = packed;
  let run = 0;
  for (let atom = 0; atom < atomCount; atom += 1 + run) {
    if (axisBits) [reader.x, reader.y, reader.z] = axisBits.map((bits) => reader.takeWide(bits));
    else reader.takeTriple(atomBits, rangeY, rangeZ);
    let { x, y, z } = reader;
    let change = 0;
    if (reader.take(1)) {
      const code = reader.take(5);
      run = (code / 3) | 0;
      change = (code % 3) - 1;
    }
    const range = STEP_RANGES[stepBits - FEWEST_BITS];
    if (atom + run >= atomCount || (run > 0 && range === undefined)) throw damaged(atom);
    // The first two atoms of a run change places, which puts a water's oxygen between its hydrogens.
    store(run > 0 ? atom + 1 : atom, x, y, z);
    for (let step = 1; step <= run; step++) {
      reader.takeTriple(stepBits, range, range);
      x += reader.x - (range >> 1);
      y += reader.y - (range >> 1);
      z += reader.z - (range >> 1);
      store(step === 1 ? atom : atom + step, x, y, z);
    }
    stepBits += change;
  }
  // Writers may add one byte more than the bits need.
  if (reader.isPastEnd || reader.offset + 2 < packed.bytes.length) throw damaged(atomCount - 1);
  return positions;
}
