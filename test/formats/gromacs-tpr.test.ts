import { describe, expect, it } from 'vitest';
import { InputError } from '../../core/errors.js';
import { topologyFromTpr } from '../../src/forcefield/gromacs/topology-from-tpr.js';

/** By version: the number of functions, and those of Lennard-Jones and of a constraint, from GROMACS' enumeration. */
const FUNCTIONS = { 73: [79, 33, 55], 112: [91, 37, 62], 127: [94, 37, 62], 137: [95, 37, 62] };

/** The start of a tpr file of two constrained diatomic molecules, up to the end of its topology. */
function tpr(version: number, precision = 4): Uint8Array {
  const chunks: Buffer[] = [];
  let isPacked = false;
  const sized = (size: number, value: number) =>
    chunks.push(Buffer.from(value.toString(16).padStart(2 * size, '0'), 'hex'));
  const ints = (...values: number[]) => values.map((value) => sized(4, value));
  const small = (size: number, value: number) => sized(isPacked ? size : 4, value);
  const float = (size: number, value: number) =>
    chunks.push(Buffer.from((size === 4 ? Float32Array : Float64Array).of(value).buffer).reverse());
  const reals = (...values: number[]) => values.map((value) => float(precision, value));
  function text(value: string) {
    ints(isPacked ? 0 : value.length + 1, value.length);
    chunks.push(Buffer.from(isPacked ? value : value.padEnd(4 * Math.ceil(value.length / 4), '\0')));
  }
  const [count, lennardJones, constraint] = FUNCTIONS[version] ?? FUNCTIONS[137];
  text('VERSION 20xx');
  ints(precision, version, version >= 119 ? 28 : 26);
  if (version >= 81) text('release');
  ints(4, 0, ...(version >= 79 ? [0] : []));
  reals(0);
  ints(0, 1, 0, 0, 0, 0);
  isPacked = version >= 119;
  if (isPacked) ints(0, 100);
  ints(2);
  for (const symbol of ['NIT', 'N']) text(symbol);
  ints(0, 1, 2, lennardJones, constraint);
  float(8, 12);
  reals(1, 4.184e-6, 8.368e-12, 0.11, 0.11);
  ints(1, 0, 2, 1);
  for (const charge of [0.25, -0.25]) {
    reals(14, charge, 14, charge);
    for (let state = 0; state < 2; state++) small(2, 0);
    ints(0, 0, 7);
  }
  ints(1, 1, 1, 1, 1, 1, 0, 1);
  small(1, 32);
  for (let list = 0; list < count; list++) ints(...(list === constraint ? [3, 1, 0, 1] : [0]));
  ints(1, 0, 2, ...[2, 4, 0, 2, 4, 0, 1, 0, 1], ...[1, 0, 2, 2, 0, 0], 4);
  if (version >= 103) small(1, 0);
  ints(...(version < 128 ? [0] : []), 0, 0);
  return Buffer.concat(chunks);
}

const whole = (bytes: Uint8Array) => topologyFromTpr(bytes, 'a.tpr').take(new Uint8Array(4).fill(1));

describe('tpr files', () => {
  it.each([73, 112, 127, 137].flatMap((version) => [4, 8].map((size) => [version, size])))(
    'reads version %i with reals of %i bytes',
    (version, size) => {
      const { structure, nonbonded } = whole(tpr(version, size));
      expect(structure.atoms.elements).toEqual(['N', 'N', 'N', 'N']);
      expect([...structure.charges]).toEqual([0.25, -0.25, 0.25, -0.25]);
      expect([structure.bonds, nonbonded.exclusions]).toEqual(Array(2).fill(Int32Array.of(0, 1, 2, 3)));
      expect([nonbonded.dispersion[0], nonbonded.repulsion[0]]).toEqual([expect.closeTo(1, 6), expect.closeTo(2, 6)]);
    },
  );

  it.each([58, 139])('names version %i and the way out', (version) => {
    expect(() => whole(tpr(version))).toThrow(
      new RegExp(`version ${version} of GROMACS "20xx" is not supported.*top file`),
    );
  });

  it('refuses a file that is cut off anywhere', () => {
    const bytes = tpr(127);
    for (let length = 0; length < bytes.length; length += 7)
      expect(() => whole(bytes.subarray(0, length))).toThrow(InputError);
  });
});
