import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { prepare, readStructure, selectAtoms, solvate, subset, writeStructure } from '../../src/index.js';
import { projectPath, scratchFolder } from '../support/command.js';
import { changesOf, closestContact, structureOf, suggestedOptions } from '../support/molecules.js';
import { referencePath } from '../support/reference-data.js';

const read = (path: string) => readStructure(readFileSync(referencePath(path)), { name: path });
const entries = readdirSync(referencePath('structures')).filter((file) => /\.(pdb|cif)$/.test(file));

/** Prepares an entry as it is, or else in the way that its message suggests. */
async function asSuggested(file: string, way = 'estimate') {
  const structure = read(`structures/${file}`);
  return prepare(structure).catch(({ message }) => prepare(structure, suggestedOptions(message, way)));
}

test.each(entries)('%s solves with a whole net charge, as it is or as its message suggests', async (file) => {
  const [kept, dropped] = [await asSuggested(file), await asSuggested(file, 'leave')];
  expect([kept.netCharge, dropped.netCharge].every(Number.isInteger)).toBe(true);
  expect((await solvate(kept.molecule, { spacing: 1 })).energy.polar).toBeLessThan(0);
});

test.each([
  ['1aki.pdb', 8],
  ['1ubi.pdb', 0],
  ['1bna.pdb', -22],
])('%s has the charge of its sequence', async (file, charge) => {
  expect((await prepare(read(`structures/${file}`))).netCharge).toBe(charge);
});

const pairs = entries.filter((file) => file.endsWith('.cif') && entries.includes(file.replace('.cif', '.pdb')));

test.each(pairs)('%s gives the energy of its PDB form', async (file) => {
  const energies = [];
  for (const form of [file, file.replace('.cif', '.pdb')]) {
    energies.push((await solvate((await asSuggested(form)).molecule, { spacing: 1 })).energy.total);
  }
  expect(Math.abs(energies[0] - energies[1])).toBeLessThan(0.01);
});

// The FORMUL records, less a proton for each acid and plus one for each base.
test.each([
  ['1afs.pdb', 'NAP', 'C21H25N7O17P3, net -3'],
  ['1afs.pdb', 'TES', 'C19H28O2, net 0'],
  ['1k6p.pdb', 'XN3', 'C38H49N4O6, net +1'],
  ['3o5r.pdb', 'FK5', 'C44H69NO12, net 0'],
  ['3pqr.pdb', 'TRE', 'C12H22O11, net 0'],
  // A Schiff base, without the aldehyde's oxygen.
  ['3pqr.pdb', 'RET', 'C20H28, net 0'],
  ['4p5j.pdb', 'SPM', 'C10H30N4, net +4'],
  ['4p5j.pdb', 'IRI', 'H18IrN6, net +3'],
  ['5ugo.pdb', '2PN', 'HNO6P2, net -4'],
])('in %s, %s is taken as %s', async (file, name, expected) => {
  const copies = changesOf(await asSuggested(file), 'estimated').filter((change) => change.startsWith(name));
  expect(new Set(copies.map((change) => change.match(/as (.*);/)[1]))).toEqual(new Set([expected]));
});

test('the truncated side chains of 2nwl are rebuilt without a clash', async () => {
  const { molecule, inputAtoms } = await asSuggested('2nwl-opm.pdb');
  const isHeavy = (atom) => molecule.atoms.elements[atom] !== 'H';
  // The shortest hydrogen bonds in crystals are 2.4 Å long.
  expect(closestContact(molecule, (atom) => inputAtoms[atom] < 0 && isHeavy(atom), isHeavy)).toBeGreaterThan(2.4);
});

test("antechamber's charges reach a ligand that has lost its hydrogens", async () => {
  const ligand = read('mmpbsa/membrane_channel_ligand/ligand.mol2');
  const complex = read('mmpbsa/membrane_channel_ligand/com.pdb');
  const { molecule } = await prepare(complex, { ligands: [ligand], drop: ['@/H'] });
  const { atoms, charges } = subset(molecule, selectAtoms(molecule, ':AMI'));
  expect(atoms.names.toSorted()).toEqual(ligand.atoms.names.toSorted());
  for (const [atom, name] of atoms.names.entries())
    expect(charges[atom]).toBeCloseTo(ligand.charges[ligand.atoms.names.indexOf(name)], 4);
});

test('estimated charges give hydration energies within 3 kcal/mol of experiment, as a root mean square', async () => {
  const molecules = JSON.parse(readFileSync(referencePath('amoeba/hydration/hydration.json'), 'utf8'));
  let squares = 0;
  for (const { name, experiment } of molecules) {
    const lines = readFileSync(referencePath(`amoeba/hydration/${name}.xyz`), 'utf8')
      .trim()
      .split('\n')
      .slice(1);
    const rows = lines.map((line) => {
      const [serial, [element], ...numbers] = line.trim().split(/\s+/);
      return { name: element + serial, element, residue: 'LIG', chain: '', number: 1, position: numbers.map(Number) };
    });
    const { energy } = await solvate(structureOf(rows), { estimateCharges: true, spacing: 0.3 });
    squares += (energy.total - experiment) ** 2;
  }
  expect(Math.sqrt(squares / molecules.length)).toBeLessThan(3);
});

describe('beside PDB2PQR, with PARSE', () => {
  // PDB2PQR leaves out selenomethionine and DNA, and fails on the alternate locations of 1ejg and on 4zhl.cif, so both
  // programs get the protein in a plain PDB file. 1lcd goes without its hydrogens: PDB2PQR takes one from its
  // histidine, which the entry has protonated on both nitrogens.
  test.each(['1a8o.pdb', '1aki.pdb', '1dix.pdb', '1ejg.pdb', '1l2y.pdb', '1lcd.pdb', '1ubi.pdb', '4zhl.cif'])(
    '%s has the same net charge, and a polar energy within 2 percent',
    async (file) => {
      const entry = read(`structures/${file}`);
      const text = writeStructure(
        subset(entry, selectAtoms(entry, `!:HOH,NA,DA,DC,DG,DT${file === '1lcd.pdb' ? ' & !@/H' : ''}`)),
        'pdb',
      )
        .replace(/^HETATM(.{11})MSE/gm, 'ATOM  $1MET')
        .replace(/^(.{12})SE {2}(.*)SE( *)$/gm, '$1 SD $2 S$3');
      const folder = scratchFolder();
      const [input, output] = [join(folder, 'in.pdb'), join(folder, 'out.pqr')];
      writeFileSync(input, text);
      expect(spawnSync('pdb2pqr', ['--ff=PARSE', '--whitespace', input, output]).status).toBe(0);
      const theirs = await solvate(readStructure(readFileSync(output)));
      const ours = await solvate(readStructure(text), { forcefield: 'parse' });
      expect([ours.atoms, ours.netCharge]).toEqual([theirs.atoms, theirs.netCharge]);
      expect(Math.abs(ours.energy.polar / theirs.energy.polar - 1)).toBeLessThan(0.02);
    },
  );
});

test("the tables in data/ are what their script derives from Debian's packages", () => {
  const folder = scratchFolder();
  expect(spawnSync('npx', ['tsx', projectPath('data/derive/main.ts'), folder]).status).toBe(0);
  expect(readdirSync(folder)).toHaveLength(4);
  for (const name of readdirSync(folder)) {
    expect(readFileSync(projectPath(`data/${name}`), 'utf8')).toBe(readFileSync(join(folder, name), 'utf8'));
  }
});
