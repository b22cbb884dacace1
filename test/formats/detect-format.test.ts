import { expect, test } from 'vitest';
import { readStructure } from '../../src/index.js';

test.each([
  ['SDF', 'name\n\n\n  1  0  0  0  0  0  0  0  0  0999 V2000\n    0.0000    0.0000    0.0000 C   0  0\nM  END\n'],
  ['Amber topology', '%VERSION  VERSION_STAMP = V0001.000\n%FLAG POINTERS\n       1       2       3       4\n'],
  ['CHARMM topology', 'PSF EXT\n\n       1       2       3       4\n'],
  ['list of coordinates', 'title\n     2\n   1.0000000   2.0000000   3.0000000   4.0000000   5.0000000   6.0000000\n'],
])('names the format of a file that is no structure: %s', (name, text) => {
  expect(() => readStructure(text)).toThrow(name);
});

test("PDBQT's charges and types are not taken for segments and elements", () => {
  const { atoms, residues } = readStructure(
    'ATOM      1  NE2 HIS A   1       0.000   0.000   0.000  1.00 10.00    -0.254 NA\n' +
      'ATOM      2  CE1 HIS A   1       1.300   0.000   0.000  1.00 10.00     0.207 A \n',
  );
  expect([residues.count, atoms.elements]).toEqual([1, ['N', 'C']]);
});
