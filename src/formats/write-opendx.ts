import { type Field, nodeCount } from '../../grids/grid.js';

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

function header({ shape, origin, spacing }: Field, title: string): string {
  const counts = shape.join(' ');
  const numbers = (values: readonly number[]) => values.map((value) => value.toFixed(6)).join(' ');
  return [
    `# ${title.replace(/\s+/g, ' ')}`,
    `object 1 class gridpositions counts ${counts}`,
    `origin ${numbers(origin)}`,
    ...[0, 1, 2].map((axis) => `delta ${numbers([0, 1, 2].map((other) => (other === axis ? spacing : 0)))}`),
    `object 2 class gridconnections counts ${counts}`,
    `object 3 class array type double rank 0 items ${nodeCount(shape)} data follows\n`,
  ].join('\n');
}

const FOOTER = `attribute "dep" string "positions"
object "regular positions regular connections" class field
component "positions" value 1
component "connections" value 2
component "data" value 3
`;

/** An OpenDX map in the layout of APBS, z fastest. It comes in pieces, since a map may be too long for one string. */
export function* writeOpenDx(field: Field, title = 'Kirkwood map'): Generator<Uint8Array> {
  const [nx, ny, nz] = field.shape;
  const encoder = new TextEncoder();
  yield encoder.encode(header(field, title));
  for (let i = 0, written = 0; i < nx; i++) {
    const bytes = new Uint8Array(VALUE_BYTES * ny * nz);
    let end = 0;
    for (let j = 0; j < ny; j++) {
      for (let k = 0; k < nz; k++) {
        const value = field.values[i + nx * (j + ny * k)];
        if (!Number.isFinite(value)) throw new RangeError(`the map holds ${value} at node ${i}, ${j}, ${k}`);
        end = writeValue(bytes, end, value);
        bytes[end++] = ++written % 3 === 0 || written === nx * ny * nz ? NEWLINE : SPACE;
      }
    }
    yield bytes.subarray(0, end);
  }
  yield encoder.encode(FOOTER);
}
