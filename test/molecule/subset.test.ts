import { expect, test } from 'vitest';
import { readStructure, selectAtoms, subset } from '../../src/index.js';
import { MOL2, PDB } from '../support/sample-files.js';

test('keeps the chosen atoms with their columns and the bonds among them', () => {
  const { atoms, charges, bonds, bondOrders } = subset(readStructure(MOL2), [1, 0, 0, 1]);
  expect([atoms.names, charges.join(), bonds.join(), bondOrders.join()]).toEqual([
    ['C1', 'H1'],
    '0.45,0.1',
    '0,1',
    '1',
  ]);
});

test('drops emptied residues, and hands their chain end to the residue before', () => {
  const structure = readStructure(PDB);
  const { residues } = subset(structure, selectAtoms(structure, '!:3'));
  expect([residues.names.join(), residues.firstAtoms.join()]).toEqual(['SER,CYS,ZN,HOH', '0,3,4,5,6']);
  expect([...residues.chainEnds]).toEqual([0, 1, 0, 0]);
});
