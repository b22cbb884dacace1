import { expect, test } from 'vitest';
import { readStructure } from '../../src/index.js';
import { MMCIF, PDB } from '../support/sample-files.js';
import { atomLines, bondPairs } from '../support/structures.js';

test.each(['occupancy', 'first'])('gives the structure of the PDB form, with the rule %s', (alternateLocation) => {
  const [cif, pdb] = [MMCIF, PDB].map((text) => readStructure(text, { alternateLocation }));
  expect([atomLines(cif), bondPairs(cif), cif.cell]).toEqual([atomLines(pdb), bondPairs(pdb), pdb.cell]);
});

test('reads one atom given as items, with a quote in its name and only label names', () => {
  const items = {
    label_atom_id: "'O5''",
    label_comp_id: 'DA',
    label_asym_id: 'AB',
    Cartn_x: 1,
    Cartn_y: 2,
    Cartn_z: 3,
  };
  const lines = Object.entries(items).map(([item, value]) => `_atom_site.${item} ${value} # note`);
  const { atoms, residues } = readStructure(lines.join('\n'));
  expect([atoms.names, atoms.elements, residues.chains]).toEqual([["O5'"], ['O'], ['AB']]);
});

test('model numbers and further data blocks are models', () => {
  const text = MMCIF.replace('1001 A 1', '1001 A 7') + MMCIF.replace('-100.500', '9');
  expect(readStructure(text).warnings.join()).toMatch(/first of 3 models/);
  expect(readStructure(text, { model: 2 }).residues.names).toEqual(['HOH']);
  expect(readStructure(text, { model: 3 }).positions[0]).toBe(9);
});

const lineOf = (text: string) => MMCIF.slice(0, MMCIF.indexOf(text)).split('\n').length;
const deposited = MMCIF.replace('#\n', '_entity_poly_seq.num 1\n#\n');

test.each([
  ['an unknown coordinate', MMCIF.replace('-100.500', '?'), `line ${lineOf('-100.500')}: the x coordinate is missing`],
  ['a row without one value', MMCIF.replace('"CA" . ', 'CA '), 'a row may have too few or many values'],
  ['an open quote', MMCIF.replace('"CA"', '"CA'), `line ${lineOf('"CA"')}: a quoted value is not closed`],
  ['a cut in a row', MMCIF.slice(0, MMCIF.indexOf('7.000')), `line ${lineOf('7.000')}: the file is truncated`],
  ['a cut in a text field', MMCIF.slice(0, 50), 'line 3: the file is truncated'],
  ['a cut between the rows of a deposited entry', deposited.split('HETATM')[0], 'truncated'],
  ['a file without atoms', MMCIF.split('loop_\n')[0], 'no _atom_site table'],
  ['fractional coordinates', MMCIF.replaceAll('Cartn_', 'fract_'), 'no item Cartn_x'],
])('%s is refused', (_, text, message) => {
  expect(() => readStructure(text)).toThrow(message);
});
