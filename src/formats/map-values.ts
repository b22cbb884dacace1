import { nodeCount } from '../../grids/grid.js';
import { type Vector, vectorOf } from '../../grids/vector.js';

/** A field as files hold it. Its nodes may have another spacing along each axis. */
export interface VolumeMap {
  readonly shape: Vector;
  readonly origin: Vector;
  readonly spacing: number | Vector;
  readonly values: Float32Array;
}

export const spacingsOf = ({ spacing }: VolumeMap): Vector =>
  vectorOf((axis) => (typeof spacing === 'number' ? spacing : spacing[axis]));

/** The step from a node to the next along each axis. */
export const stepsOf = (map: VolumeMap): Vector[] =>
  spacingsOf(map).map((step, axis) => vectorOf((along) => (along === axis ? step : 0)));

/** `-1.234567e-01` and a separator. */
const VALUE_BYTES = 14;
const [ZERO, POINT, LETTER_E, PLUS, MINUS, SPACE, NEWLINE] = [...'0.e+- \n'].map((letter) => letter.charCodeAt(0));
/** 10^(6 − exponent) for the exponents of single precision, from −46 up. */
const SCALES = Float64Array.from({ length: 86 }, (_, index) => 10 ** (52 - index));

/** Writes seven significant digits, several times faster than `toExponential`. Returns the new end. */
function writeValue(bytes: Uint8Array, start: number, value: number): number {
  let at = start;
  if (value < 0) bytes[at++] = MINUS;
  let exponent = value === 0 ? 0 : Math.floor(Math.log10(Math.abs(value)));
  let digits = Math.round(Math.abs(value) * SCALES[exponent + 46]);
  if (digits >= 1e7) [digits, exponent] = [1e6, exponent + 1];
  for (let place = 7; place > 1; place--, digits = (digits / 10) | 0) bytes[at + place] = ZERO + (digits % 10);
  bytes[at] = ZERO + digits;
  bytes[at + 1] = POINT;
  bytes[at + 8] = LETTER_E;
  bytes[at + 9] = exponent < 0 ? MINUS : PLUS;
  bytes[at + 10] = ZERO + ((Math.abs(exponent) / 10) | 0);
  bytes[at + 11] = ZERO + (Math.abs(exponent) % 10);
  return at + 12;
}

/**
 * The values as text, z fastest, in pieces, since a map may be too long for one string. A line ends after `perLine`
 * values, and with `endsRows` also where a row along z does.
 */
export function* writeValues({ shape, values }: VolumeMap, perLine: number, endsRows: boolean): Generator<Uint8Array> {
  const [nx, ny, nz] = shape;
  for (let i = 0, written = 0; i < nx; i++) {
    const bytes = new Uint8Array(VALUE_BYTES * ny * nz);
    let end = 0;
    for (let j = 0; j < ny; j++) {
      if (endsRows) written = 0;
      for (let k = 0; k < nz; k++) {
        const value = values[i + nx * (j + ny * k)];
        if (!Number.isFinite(value)) throw new RangeError(`the map holds ${value} at node ${i}, ${j}, ${k}`);
        end = writeValue(bytes, end, value);
        bytes[end++] = ++written % perLine === 0 || written === (endsRows ? nz : nodeCount(shape)) ? NEWLINE : SPACE;
      }
    }
    yield bytes.subarray(0, end);
  }
}
