import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, readStructure, selectAtoms } from '../../src/index.js';
import { atomsWithin } from '../../src/molecule/within.js';
import { MOL2 } from '../support/sample-files.js';
import { pdbAtom } from '../support/structures.js';

/** Atom n stands at x = n. */
const structure = readStructure(
  [
    { name: ' N', number: -2 },
    { name: ' CA', number: -2 },
    { name: ' CA', residue: 'GLY', number: 57 },
    { name: ' HA2', residue: 'GLY', number: 57 },
    { name: ' CA', residue: 'GLU', number: 57, code: 'A' },
    { name: " O5'", residue: 'DA', chain: 'B', number: 57, segment: 'DNA1' },
    { name: ' O3*', residue: 'DA', chain: 'B', number: 57, segment: 'DNA1' },
    { name: 'CA', residue: 'CA', chain: 'b', number: 1 },
    { name: 'Na+', residue: 'Na+', chain: 'b', number: 2 },
  ]
    .map((fields, index) => pdbAtom({ ...fields, x: index + 1 }))
    .join(''),
);

const selected = (mask: string, from = structure) =>
  [...selectAtoms(from, mask)].flatMap((flag, atom) => (flag ? [atom + 1] : [])).join('');

test.each(
  Object.entries({
    '*': '123456789',
    ':1': '12',
    ':2-3,5': '3458',
    ':57': '',
    ':;57': '3467',
    ':;57A': '5',
    ':;-2-1': '128',
    ':;57-57': '34567',
    '::A:;57': '34',
    '::B': '67',
    '::b': '89',
    '::DNA1': '67',
    ':GL?': '345',
    ':G*, Na+': '3459',
    ':gly': '',
    '@2-4,9': '2349',
    '@CA': '2358',
    '@/Ca': '8',
    '@/C': '235',
    "@O5'": '6',
    '@O?\\*': '7',
    ':1-2@CA': '23',
    '!@H=&:2': '3',
    ':1 | :2 & @CA': '123',
    '(:1 | :2) & @CA': '23',
    '!(:1-4)': '89',
    '@5 <@1.5': '456',
    '@5 <:1.5': '34567',
    '@5 >:1.5': '1289',
    '(@5<@2.5)&!:3': '3467',
  }),
)('%s selects atoms %s', (mask, atoms) => {
  expect(selected(mask)).toBe(atoms);
});

test('question marks also stand for the digits of a number', () => {
  const long = readStructure('0 0 0 1\n'.repeat(25));
  expect(selected('@?0', long)).toBe('1020');
});

test('atom types come from mol2', () => {
  expect(selected('@%?.2', readStructure(MOL2))).toBe('12');
});

test.each([
  ['', /expected residues.*at its end/],
  ['LIG', /:LIG.*at character 1/],
  [':1 &', /at its end/],
  ['(:1', /closing bracket/],
  [':1 <5', /a distance such as/],
  [':1 2', /at character 4/],
  [':0', /counts from 1/],
  [':;x', /not a residue number/],
  ['@%CT', /needs atom types/],
  ['('.repeat(10_000), /at most 500/],
])('mask %# is refused', (mask, message) => {
  expect(() => selectAtoms(structure, mask)).toThrow(message);
});

test('any text gives a selection or an InputError', () => {
  const masks = fc.string({ unit: fc.constantFrom(...':;@/%*=?\\!&|()<>,-. 01A'), maxLength: 12 });
  const property = fc.property(masks, (mask) => {
    try {
      return selectAtoms(structure, mask).length === structure.atoms.count;
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 3, numRuns: 2000 });
});

test('the distance search agrees with a comparison of all pairs', () => {
  const coordinate = fc.integer({ min: -80, max: 80 }).map((value) => value / 8);
  const points = fc.array(fc.tuple(coordinate, coordinate, coordinate, fc.boolean()), { size: 'medium' });
  const property = fc.property(points, fc.constantFrom(0.3, 2.1, 7.7), (atoms, distance) => {
    const isNear = ([x, y, z]) => atoms.some((b) => b[3] && Math.hypot(x - b[0], y - b[1], z - b[2]) < distance);
    const positions = Float64Array.from(atoms.flatMap((atom) => atom.slice(0, 3)));
    const centres = Uint8Array.from(atoms, (atom) => Number(atom[3]));
    expect([...atomsWithin(positions, centres, distance)]).toEqual(atoms.map((atom) => Number(isNear(atom))));
  });
  fc.assert(property, { seed: 4 });
});
