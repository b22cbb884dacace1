import { expect, test } from 'vitest';
import { readMolecules, readStructure } from '../../src/index.js';
import { MOL2 } from '../support/sample-files.js';

test('reads charges, types, elements, bonds and the residue', () => {
  const { atoms, residues, charges, bonds, bondOrders } = readStructure(MOL2);
  expect([atoms.elements.join(), atoms.types.join()]).toEqual(['C,O,Cl,H', 'C.2,O.2,Cl,H']);
  expect([residues.names, [...residues.numbers]]).toEqual([['LIG'], [7]]);
  expect([charges.join(), bonds.join(), bondOrders.join()]).toEqual(['0.45,-0.4,-0.15,0.1', '0,1,0,2,0,3', '2,1,1']);
});

test('GAFF types are not taken for calcium, sodium or holmium', () => {
  const gaff = MOL2.replace('C.2', 'ca').replace('O.2', 'na').replace('Cl ', 'cl').replace('H  ', 'ho');
  expect(readStructure(gaff).atoms.elements).toEqual(['C', 'N', 'Cl', 'H']);
});

test('zeros under NO_CHARGES are no charges', () => {
  const text = MOL2.replace('USER', 'NO');
  expect(readStructure(text).charges).toHaveLength(4);
  expect(readStructure(text.replace(/LIG7 .*/g, 'LIG7 0.0000')).charges).toBeUndefined();
});

test('several molecules are read together, or one as a model', () => {
  const text = MOL2 + MOL2.replaceAll('LIG7', 'ABC');
  expect(readMolecules(text).map(({ residues }) => residues.names[0])).toEqual(['LIG', 'ABC']);
  expect(readStructure(text).warnings.join()).toMatch(/first of 2 models/);
  expect(readStructure(text, { model: 2 }).residues.names).toEqual(['ABC']);
});

test.each([
  ['a cut between atoms', MOL2.split(' 4 H1')[0], /truncated.*declares 4 atoms and lists 3/],
  ['a cut before the bonds', MOL2.split('@<TRIPOS>BOND')[0], /truncated.*declares 3 bonds/],
  ['a bond to no atom', MOL2.replace('3 4 1 1', '3 9 1 1'), /line 16: the bond names atom "9"/],
  ['a missing charge', MOL2.replace('-0.4000', ''), /line 10: some atoms have a charge/],
])('%s is refused', (_, text, message) => {
  expect(() => readStructure(text)).toThrow(message);
});
