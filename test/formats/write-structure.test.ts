import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readStructure, writeStructure } from '../../src/index.js';
import { StructureBuilder } from '../../src/molecule/builder.js';
import { PDB, PQR } from '../support/sample-files.js';
import { atomLines, bondPairs } from '../support/structures.js';

const decimal = (min: number, max: number, places: number) =>
  fc.integer({ min: min * 10 ** places, max: max * 10 ** places }).map((value) => value / 10 ** places);

const atom = fc.record({
  name: fc.stringMatching(/^[1-3]?[A-Z][A-Z0-9'"*+]{0,2}$/),
  element: fc.constantFrom('C', 'N', 'Ca', 'Zn', ''),
  x: decimal(-999, 9999, 3),
  y: decimal(-999, 9999, 3),
  z: decimal(-999, 9999, 3),
  charge: decimal(-12, 12, 6),
  radius: decimal(0, 12, 4),
  occupancy: decimal(0, 1, 2),
  bFactor: decimal(0, 999, 2),
  formalCharge: fc.integer({ min: -3, max: 3 }),
});

const residue = fc.record({
  name: fc.stringMatching(/^[A-Z0-9=][A-Z0-9+-]{0,3}$/),
  chain: fc.constantFrom('', 'A', 'b', '1', 'AA', 'PROA'),
  number: fc.oneof(fc.integer({ min: -999, max: 9999 }), fc.integer({ min: 10_000, max: 2_000_000 })),
  insertionCode: fc.constantFrom('', 'A'),
  hetero: fc.boolean(),
  chainEnd: fc.boolean(),
  atoms: fc.array(atom, { minLength: 1, maxLength: 4 }),
});

const structures = fc.uniqueArray(residue, { minLength: 1, selector: ({ number }) => number }).map((residues) => {
  const builder = new StructureBuilder();
  for (const fields of residues) {
    builder.addResidue({ ...fields, segment: fields.chain === 'A' ? 'SEG1' : '' });
    for (const member of fields.atoms) builder.addAtom(member);
  }
  for (let partner = 1; partner < builder.atomCount; partner += 2) builder.addBond(0, partner);
  return builder.build({ source: 'made up', cell: [10, 20.5, 30, 90, 100.25, 120] });
});

test.each([
  ['mmcif', []],
  ['pdb', ['charge', 'radius']],
  ['pqr', ['occupancy', 'bFactor', 'formalCharge', 'segment']],
] as const)('%s reads back unchanged', (format, lacking) => {
  const property = fc.property(structures, (structure) => {
    const copy = readStructure(writeStructure(structure, format));
    expect(atomLines(copy)).toEqual(atomLines(structure, [...lacking]));
    if (format !== 'pqr') expect([bondPairs(copy), copy.cell]).toEqual([bondPairs(structure), structure.cell]);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('more than 99,999 atoms keep their residues and bonds in a PDB file', () => {
  const builder = new StructureBuilder();
  for (let index = 0; index < 100_010; index++) {
    if (index % 5 === 0) builder.addResidue({ name: 'LIG', chain: 'A', number: index / 5, insertionCode: '' });
    builder.addAtom({ name: `C${index % 5}`, x: 0, y: 0, z: 0 });
  }
  builder.addBond(99_998, 100_009);
  const { atoms, residues, bonds } = readStructure(writeStructure(builder.build({ source: '' }), 'pdb'));
  expect([atoms.count, residues.numbers.at(-1), ...bonds]).toEqual([100_010, 20_001, 99_998, 100_009]);
});

test('a PQR keeps the usual columns where it can, and blanks between all fields where it cannot', () => {
  const molecule = readStructure(PQR);
  expect(writeStructure(molecule, 'pqr').split('\n').slice(1)).toEqual(PQR.split('\n').slice(1));
  const far = { ...molecule, positions: molecule.positions.map(() => -1000 / 3) };
  expect(writeStructure(far, 'pqr')).toContain(' -333.333333 -333.333333 -333.333333 -0.8340 1.7683');
});

test('what a format cannot hold is refused', () => {
  const structure = readStructure(PDB);
  const moved = (value: number) => ({ ...structure, positions: structure.positions.map(() => value) });
  expect(() => writeStructure(structure, 'pqr')).toThrow(/needs charges and radii/);
  expect(() => writeStructure(moved(-1000), 'pdb')).toThrow(/position of N of SER A -1 does not fit.*mmCIF/);
  expect(() => writeStructure(moved(Number.NaN), 'mmcif')).toThrow(/position of N of SER A -1: it holds NaN/);
});
