import { expect, test } from 'vitest';
import { prepare, readStructure } from '../../src/index.js';
import { changesOf, fragment, rowsOf, structureOf } from '../support/molecules.js';

const peptide = fragment('D', 8, 12);
const copyAt = (shift: number) =>
  peptide.map((row) => ({ ...row, chain: 'Z', position: row.position.map((value) => value + shift) }));

test('a chain that is listed twice is refused, and one that overlaps another gives a warning', async () => {
  await expect(prepare(structureOf([...peptide, ...copyAt(0)]))).rejects.toThrow(/Z 8 is at the same place as N of/);
  expect((await prepare(structureOf([...peptide, ...copyAt(0.3)]))).warnings.join()).toMatch(/residues overlap/);
  expect((await prepare(structureOf([...peptide, ...copyAt(30)]))).warnings).toEqual([]);
});

const ion = (residue: string, element: string, charge = '') =>
  prepare(
    readStructure(
      `HETATM    1 ${element.padEnd(4)} ${residue.padStart(3)} A   1       0.000   0.000   0.000  1.00  0.00          ${element.padStart(2)}${charge}\n`,
    ),
  );

test('an ion has the charge that its record states', async () => {
  expect((await ion('FE', 'FE', '2+')).netCharge).toBe(2);
  // The PDB's component FE is iron(III).
  expect(await ion('FE', 'FE')).toMatchObject({ netCharge: 3, warnings: [] });
});

test.each([
  ['HEM', 'FE'],
  ['W', 'W'],
])('the lone atom of %s is not taken as an ion in silence', async (residue, element) => {
  expect((await ion(residue, element)).warnings.join()).toMatch(/a lone atom was given/);
});

async function withHydrogens(...without: string[]) {
  const rows = rowsOf((await prepare(structureOf(peptide))).molecule);
  return structureOf(rows.filter(({ name, number }) => !without.includes(`${number} ${name}`)));
}

test('a rebuilt atom is protonated by pH, though the file has all other hydrogens', async () => {
  const prepared = await prepare(await withHydrogens('10 SG', '10 HG', '12 OXT'), { ph: 2 });
  expect(prepared.templates[2]).toBe('CYS');
  expect(changesOf(prepared, 'terminus').join()).toMatch(/COOH \(model pKa/);
});

test('half of a disulfide is not charged in silence', async () => {
  expect((await prepare(await withHydrogens('10 HG'))).warnings.join()).toMatch(/CYS D 10 has no hydrogen, disulfide/);
});
