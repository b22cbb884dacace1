import { expect, test } from 'vitest';
import { readStructure, writeStructure } from '../../src/index.js';
import { describeAtom } from '../../src/molecule/structure.js';
import { PQR } from '../support/sample-files.js';
import { pdbAtom } from '../support/structures.js';

test.each([
  [
    'ATOM      1  N   MET     1       9.805  -1.280   1.817  0.1592 1.8240',
    'N of MET 1',
    '9.805 -1.28 1.817 0.1592 1.824',
  ],
  ['ATOM 1 N MET B -7C 1 2 3 -1 2', 'N of MET B -7C', '1 2 3 -1 2'],
  ['ATOM 1 N MET 2 5 1e1 +2. .5 -1.5D-1 2', 'N of MET 2 5', '10 2 0.5 -0.15 2'],
  [
    'ATOM      1  N   MET A1000    -100.123-200.456-300.789 -0.3000 1.8500',
    'N of MET A 1000',
    '-100.123 -200.456 -300.789 -0.3 1.85',
  ],
  [
    'ATOM      1  N   MET A-100    1000.1232000.4563000.789  1.000010.5000',
    'N of MET A -100',
    '1000.123 2000.456 3000.789 1 10.5',
  ],
  ['HETATM12345 HD11NLEU A  52A      1.000   2.000   3.000  0.1000 0.0000', 'HD11 of NLEU A 52A', '1 2 3 0.1 0'],
  ['ATOM100000  OH2 TIP3 9999 1.000 2.000 3.000 -0.8340 1.7682', 'OH2 of TIP3 9999', '1 2 3 -0.834 1.7682'],
  [
    'ATOM  *****  OH2 TIP3W1234       1.000   2.000   3.000 -0.8340 1.7682',
    'OH2 of TIP3 W 1234',
    '1 2 3 -0.834 1.7682',
  ],
  ['ATOM  A0000  O   HOH WA001       1.000   2.000   3.000 -0.8340 1.7682', 'O of HOH W 10001', '1 2 3 -0.834 1.7682'],
  [
    'ATOM      1  N   PHE     1      21.671  32.627  12.597  0.1737  1.5500       N',
    'N of PHE 1',
    '21.671 32.627 12.597 0.1737 1.55',
  ],
  ['ATOM      1  I   ION     1       0.000   0.000   0.000  1.00 3.00', 'I of ION 1', '0 0 0 1 3'],
])('reads %s', (record, atom, numbers) => {
  const structure = readStructure(record);
  expect(describeAtom(structure, 0)).toBe(atom);
  expect([...structure.positions, ...structure.charges, ...structure.radii].join(' ')).toBe(numbers);
});

test('the content decides between PDB and PQR, and the name only where it cannot', () => {
  expect(readStructure(PQR, { name: 'a.pdb' }).radii).toHaveLength(4);
  expect(readStructure(pdbAtom().repeat(5), { name: 'a.pqr' }).radii).toBeUndefined();
  expect(readStructure(pdbAtom(), { name: 'a.pqr' }).radii).toHaveLength(1);
  expect(readStructure(pdbAtom(), { name: 'a.pdb' }).radii).toBeUndefined();
  expect(readStructure(pdbAtom().repeat(5), { format: 'pqr' }).radii).toHaveLength(5);
});

test('joined files are one molecule', () => {
  expect(readStructure(PQR + PQR).atoms.count).toBe(8);
});

test('a fractional charge without END raises the suspicion of truncation', () => {
  const records = 'ATOM 1 C LIG 1 0.0 0.0 0.0 0.110 1.700\n'.repeat(30);
  expect(readStructure(records).warnings.join()).toMatch(/3.300 e.*truncated/);
  expect(readStructure(`${records}END\n`).warnings).toEqual([]);
});

test.each([
  ['a negative radius', PQR.replace('1.7683', '-1.7683'), /line 2: the radius is negative/],
  ['a NaN coordinate', PQR.replace('0.757', '  nan'), /line 3: the y coordinate is "nan"/],
  ['a NaN radius', PQR.replace('1.8680', 'NaN'), /line 5: the radius is "NaN"/],
  ['an infinite charge', PQR.replace('1.0000', '1e999'), /line 5: the charge .* limit/],
  ['a missing radius', PQR.replace(' 1.8680', ''), /line 5: a PQR atom record must hold/],
  ['an extra number', PQR.replace('1.8680', '1.8680 0.5'), /line 5: a PQR atom record must hold/],
  ['two records on one line', PQR.replace('0.0000\n', '0.0000'), /line 3/],
  ['a misspelt record', PQR.replace('ATOM      2', 'AOTM      2'), /line 3: .*looks like an atom/],
  ['a cut in a radius', PQR.slice(0, PQR.indexOf('1.8680') + 3), /line 5: the file is truncated/],
  ['a cut in a coordinate', PQR.slice(0, PQR.indexOf('0.757') + 3), /line 3: the file is truncated/],
  ['a cut between written records', writeStructure(readStructure(PQR), 'pqr').split('HETATM')[0], /declares 4 atoms/],
])('%s is refused', (_, text, message) => {
  expect(() => readStructure(text)).toThrow(message);
});
