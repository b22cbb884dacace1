import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { prepare, readStructure, writeStructure } from '../../src/index.js';
import { kirkwood, scratchFolder } from '../support/command.js';
import { fragment, ligandRows, structureOf } from '../support/molecules.js';

const peptide = fragment('D', 1, 20);
const methanol = ligandRows('MOH', 'C Z 1.5 Y 110 X 60, O C 1.42 Z 110 Y 180');
const pdbOf = (rows) => writeStructure(structureOf(rows), 'pdb');

function save(folder: string, name: string, text: string) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

test('writes the molecule that the library gives, in the format of the name, and reports on it', async () => {
  const folder = scratchFolder();
  const input = save(folder, 'in.pdb', pdbOf(peptide));
  const { molecule } = await prepare(readStructure(pdbOf(peptide)));
  for (const name of ['out.pqr', 'out.pdb', 'out.cif.gz']) {
    const { status, stdout } = kirkwood(['prepare', input, '-o', join(folder, name)]);
    expect([status, stdout]).toEqual([0, expect.stringMatching(/Net charge .*model pKa.*terminus/s)]);
    const written = readStructure(readFileSync(join(folder, name)));
    expect([written.positions, written.charges !== undefined]).toEqual([molecule.positions, name !== 'out.pdb']);
  }
});

test('works in a pipe', () => {
  const pqr = kirkwood(['prepare', '-', '-o', '-', '--forcefield', 'parse'], pdbOf(peptide)).stdout;
  const result = JSON.parse(kirkwood(['prepare', '-', '--json', '--threads', '1'], pqr).stdout);
  expect(result).toMatchObject({ atoms: readStructure(pqr).atoms.count, report: { hydrogensAdded: 0 }, warnings: [] });
});

test('an unknown residue gives status 2 and no file, and a mol2 file supplies it', () => {
  const folder = scratchFolder();
  const [input, output] = [save(folder, 'in.pdb', pdbOf([...peptide, ...methanol])), join(folder, 'out.pqr')];
  const refused = kirkwood(['prepare', input, '-o', output]);
  expect([refused.status, refused.stdout, existsSync(output)]).toEqual([2, '', false]);
  expect(refused.stderr).toMatch(/in\.pdb, line \d+: no charges.*MOH L 1.*--drop :MOH/s);

  const atoms = ['C1 0 0 0 C.3 1 MOH 0.12', 'O1 1.42 0 0 O.3 1 MOH -0.6', 'HO 1.75 0.9 0 H 1 MOH 0.39'].concat(
    ['H1 -0.36 -1.03 0', 'H2 -0.36 0.51 0.89', 'H3 -0.36 0.51 -0.89'].map((atom) => `${atom} H 1 MOH 0.03`),
  );
  const numbered = (lines) => lines.map((line, index) => `${index + 1} ${line}\n`).join('');
  const bonds = numbered(['1 2 1', '2 3 1', '1 4 1', '1 5 1', '1 6 1']);
  const ligand = save(
    folder,
    'moh.mol2',
    `@<TRIPOS>MOLECULE\nMOH\n6 5\nSMALL\nUSER_CHARGES\n@<TRIPOS>ATOM\n${numbered(atoms)}@<TRIPOS>BOND\n${bonds}`,
  );
  expect(kirkwood(['prepare', input, '-o', output, '--ligand', ligand]).status).toBe(0);
  expect([...readStructure(readFileSync(output)).charges.slice(-6)]).toEqual([0.12, -0.6, 0.03, 0.03, 0.03, 0.39]);
  expect([...readStructure(kirkwood(['prepare', ligand, '-o', '-']).stdout).radii]).toEqual([
    1.7, 1.5, 1.2, 1.2, 1.2, 1.2,
  ]);
});

test('several inputs fill a folder and one table, and a bad one does not stop the rest', () => {
  const folder = scratchFolder();
  const inputs = [save(folder, 'a.pdb', pdbOf(methanol)), save(folder, 'b.pdb', pdbOf(peptide))];
  const { status, stdout } = kirkwood(['prepare', ...inputs, '-o', join(folder, 'out'), '--csv']);
  expect([status, readdirSync(join(folder, 'out'))]).toEqual([2, ['b.pqr']]);
  expect(stdout).toMatch(/^file,atoms,netCharge.*a\.pdb.*no charges.*b\.pdb,\d+,/s);
});

test('refuses to overwrite an input, or one output with another', () => {
  const folder = scratchFolder();
  const inputs = [save(folder, 'a.pdb', pdbOf(peptide)), save(folder, 'a.ent', pdbOf(peptide))];
  expect(kirkwood(['prepare', inputs[0], '-o', inputs[0]])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is an input'),
  });
  expect(kirkwood(['prepare', ...inputs, '-o', folder])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('would both'),
  });
  expect(readdirSync(folder).sort()).toEqual(['a.ent', 'a.pdb']);
});
