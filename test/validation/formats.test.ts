import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readStructure, writeStructure } from '../../src/index.js';
import { scratchFolder } from '../support/command.js';
import { referencePath } from '../support/reference-data.js';
import { atomLines, bondPairs } from '../support/structures.js';

const files = readdirSync(referencePath('.'), { recursive: true, encoding: 'utf8' });
const textOf = (file: string) => readFileSync(referencePath(file), 'utf8');
const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);
const entries = files.filter((file) => /^structures.*\.(pdb|cif)$/.test(file));
const pairs = entries.filter((file) => file.endsWith('.cif') && entries.includes(file.replace('.cif', '.pdb')));

test.each(files.filter((file) => file.endsWith('.pqr')))('%s gives the numbers of its records', (file) => {
  const records = textOf(file).match(/^(ATOM|HETATM).*/gm);
  const expected = records.map((record) => record.match(/-?\d+\.\d+/g).map((field) => Number(field) + 0));
  const { positions, charges, radii, warnings } = readStructure(textOf(file));
  const found = [...charges].map((charge, atom) => [...positions.slice(3 * atom, 3 * atom + 3), charge, radii[atom]]);
  expect(found.join('\n')).toBe(expected.join('\n'));
  // Only a file whose charges do not add up to a whole number may raise the suspicion of truncation.
  if (warnings.length > 0) expect(sum(charges)).not.toBeCloseTo(Math.round(sum(charges)), 1);
});

describe.each(entries)('%s', (file) => {
  const structure = readStructure(textOf(file));

  test.each(['pdb', 'mmcif'] as const)('reads back unchanged from %s', (format) => {
    const copy = readStructure(writeStructure(structure, format));
    // PDB holds three decimals, and the membrane markers of OPM have four.
    const rounded = { ...structure, positions: structure.positions.map((value) => Number(value.toFixed(3))) };
    expect(atomLines(copy)).toEqual(atomLines(format === 'pdb' ? rounded : structure));
    expect([bondPairs(copy), copy.cell]).toEqual([bondPairs(structure), structure.cell]);
  });

  test.runIf(file.endsWith('.pdb'))('has the same elements without the column that states them', () => {
    const cut = textOf(file).replace(/^((?:ATOM|HETATM).{60,62}).*/gm, (line) => line.slice(0, 66));
    expect(readStructure(cut).atoms.elements).toEqual(structure.atoms.elements);
  });

  test.runIf(file.endsWith('.pdb'))('has the same atoms with tabs between its fields', () => {
    const tabbed = textOf(file).replace(/^(?:ATOM|HETATM).*/gm, (line) => line.trim().replace(/ +/g, '\t'));
    expect(atomLines(readStructure(tabbed))).toEqual(atomLines(structure));
  });
});

test.each(pairs)('%s equals its PDB form', (file) => {
  const [cif, pdb] = [file, file.replace('.cif', '.pdb')].map((name) => readStructure(textOf(name)));
  // Older mmCIF entries list selenomethionine as ATOM, and only the PDB form lists the bonds inside ligands.
  const [fromCif, fromPdb] = [cif, pdb].map((structure) => atomLines(structure, ['hetero', 'index']));
  // The two forms may list the water in another order.
  const isWater = (line: string) => line.includes('residue=HOH');
  expect(fromCif.filter((line) => !isWater(line))).toEqual(fromPdb.filter((line) => !isWater(line)));
  expect(fromCif.filter(isWater).sort()).toEqual(fromPdb.filter(isWater).sort());
  expect(bondPairs(cif, true)).toEqual(bondPairs(pdb, true));
  expect(cif.cell).toEqual(pdb.cell);
});

test('APBS reads a written PQR with long chains, insertion codes and wide numbers', () => {
  const molecule = readStructure(textOf('pb/proteins/1ajj.pqr'));
  const { residues } = molecule;
  const awkward = {
    ...molecule,
    positions: molecule.positions.map((value) => value - 1234.56789),
    residues: {
      ...residues,
      chains: residues.chains.map((_, index) => ['A', '1', 'PROA', ''][index % 4]),
      numbers: residues.numbers.map((number, index) => (index % 3 ? 10_000 + number : -number)),
      insertionCodes: residues.chains.map((_, index) => (index % 5 ? '' : 'B')),
    },
  };
  const folder = scratchFolder();
  writeFileSync(join(folder, 'in.pqr'), writeStructure(awkward, 'pqr'));
  writeFileSync(join(folder, 'read.in'), 'read\n mol pqr in.pqr\nend\nquit\n');
  const { stdout } = spawnSync('apbs', ['read.in'], { cwd: folder, encoding: 'utf8' });
  expect(stdout).toContain(`${molecule.atoms.count} atoms`);
  expect(Number(/Net charge (\S+) e/.exec(stdout)[1])).toBeCloseTo(sum(molecule.charges), 2);
  expect(Number(/Centered at \(([^,]+),/.exec(stdout)[1])).toBeLessThan(-1200);
});

test.each([[[]], [['--whitespace', '--keep-chain']], [['--keep-chain', '--ffout=AMBER']]])(
  'reads what PDB2PQR writes with %j, far from the origin and with wide residue numbers',
  (flags) => {
    const lysozyme = readStructure(textOf('structures/1aki.pdb'));
    const moved = {
      ...lysozyme,
      positions: lysozyme.positions.map((value) => value - 200),
      residues: { ...lysozyme.residues, numbers: lysozyme.residues.numbers.map((number) => number + 990) },
    };
    const folder = scratchFolder();
    writeFileSync(join(folder, 'in.pdb'), writeStructure(moved, 'pdb'));
    spawnSync('pdb2pqr', ['--ff=AMBER', '--drop-water', '--noopt', ...flags, 'in.pdb', 'out.pqr'], { cwd: folder });
    const { residues, charges, positions } = readStructure(readFileSync(join(folder, 'out.pqr')));
    // Hen lysozyme has 129 residues and a net charge of +8.
    expect([residues.count, residues.numbers.at(-1), sum(charges)]).toEqual([129, 1119, expect.closeTo(8, 3)]);
    expect(positions[2]).toBeCloseTo(moved.positions[2], 3);
  },
);

test.each([
  ['pdb', 'PDBFile'],
  ['mmcif', 'PDBxFile'],
] as const)('OpenMM reads a written %s file, and what it writes back is read', (format, reader) => {
  const structure = readStructure(textOf('structures/1dix.pdb'));
  const script = `import sys; from openmm.app import ${reader} as F
file = F(sys.stdin); F.writeFile(file.topology, file.positions, sys.stdout, keepIds=True)`;
  const { stdout } = spawnSync('/usr/bin/python3', ['-c', script], { input: writeStructure(structure, format) });
  const ignored = ['occupancy', 'bFactor', 'chainEnd', 'chain'];
  expect(atomLines(readStructure(stdout), ignored)).toEqual(atomLines(structure, ignored));
});
