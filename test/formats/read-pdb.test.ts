import { describe, expect, test } from 'vitest';
import { decodeHybrid36, encodeHybrid36 } from '../../src/formats/hybrid36.js';
import { readStructure } from '../../src/index.js';
import { PDB } from '../support/sample-files.js';
import { atomLines, bondPairs, pdbAtom } from '../support/structures.js';

const read = (records: string[], options = {}) => readStructure(records.join(''), { name: 'a.pdb', ...options });
const xs = ({ positions }) => [...positions].filter((_, index) => index % 3 === 0);

test('reads residues, chain ends, links and the cell, and keeps water', () => {
  const structure = readStructure(PDB);
  const { residues, atoms } = structure;
  expect(residues.names).toEqual(['SER', 'CYS', 'CYS', 'ZN', 'HOH']);
  expect([...residues.numbers]).toEqual([-1, 2, 2, 101, 1001]);
  expect(residues.insertionCodes).toEqual(['', '', 'A', '', '']);
  expect([...residues.chainEnds]).toEqual([0, 0, 1, 0, 0]);
  expect([...residues.hetero]).toEqual([0, 0, 0, 1, 1]);
  expect([...atoms.lines]).toEqual([7, 8, 10, 11, 12, 14, 15]);
  expect(bondPairs(structure)).toEqual(['SG of CYS A 2 – SG of CYS A 2A', 'SG of CYS A 2A – ZN of ZN A 101']);
  expect(structure.cell).toEqual([10, 20, 30, 90, 95.5, 90]);
  expect(structure.charges).toBeUndefined();
});

test('short lines, tab stops and the line numbers of old entries give the same atoms', () => {
  const edit = (change: (line: string) => string) => readStructure(PDB.replace(/^(ATOM|HETATM).*/gm, change));
  const clean = atomLines(readStructure(PDB));
  expect(atomLines(edit((line) => line.slice(0, 66)))).toEqual(clean);
  expect(atomLines(edit((line) => `${line.slice(0, 72)}1ABC 123`))).toEqual(clean);
  expect(atomLines(edit((line) => line.replace(/.{8}/g, (stop) => stop.replace(/ {2,}$/, '\t'))))).toEqual(clean);
  expect(edit((line) => line.slice(0, 54)).atoms.names).toEqual(readStructure(PDB).atoms.names);
});

test('serials are only labels, and residue numbers may outgrow their column', () => {
  const serials = ['99999', 'A0000', '186a0', '*****', '*****', '*****'];
  const numbers = ['9999', 'A000', '2711', '271a', '****', '****'];
  const water = (serial: string, index: number) => pdbAtom({ serial, name: ' O', number: numbers[index] });
  const wide = pdbAtom({ number: 1234, code: '5' }).replace('ATOM      1', 'ATOM 123456');
  expect([...read([...serials.map(water), wide]).residues.numbers]).toEqual([
    9999, 10000, 2711, 2712, 2713, 2714, 12345,
  ]);
});

test('hybrid-36 has the limits of its definition: 10⁴ + 26·36³ values in capitals, as many again in lower case', () => {
  const pairs = { A000: 10_000, ZZZZ: 1_223_055, a000: 1_223_056, zzzz: 2_436_111 };
  for (const [field, value] of Object.entries(pairs)) {
    expect([decodeHybrid36(field), encodeHybrid36(value, 4)]).toEqual([value, field]);
  }
  expect([encodeHybrid36(2_436_112, 4), encodeHybrid36(-1000, 4)]).toEqual([undefined, undefined]);
});

test('reads the four-letter residue names and segment ids of CHARMM', () => {
  const { residues } = read([
    pdbAtom({ name: ' OH2', residue: 'TIP3', chain: 'W', segment: 'SOLV' }),
    pdbAtom({ name: ' OH2', residue: 'TIP3', chain: 'W', segment: 'WAT2' }),
    pdbAtom({ name: ' P', residue: 'POPC', chain: ' ', segment: 'MEMB' }),
  ]);
  expect(residues).toMatchObject({ names: ['TIP3', 'TIP3', 'POPC'], chains: ['W', 'W', 'MEMB'] });
  expect(residues.segments).toEqual(['SOLV', 'WAT2', '']);
});

test('reads formal charges, deuterium, and CONECT bonds once each', () => {
  const structure = read([
    pdbAtom({ serial: 10001, name: ' N', element: ' N1+' }),
    pdbAtom({ serial: 10002, name: ' D', element: 'D' }),
    'CONECT100011000210002\nCONECT 10002 10001 77\n',
  ]);
  expect([[...structure.atoms.formalCharges], structure.atoms.elements]).toEqual([
    [1, 0],
    ['N', 'H'],
  ]);
  expect([...structure.bonds]).toEqual([0, 1]);
});

test('a CONECT record of an ambiguous serial is reported, not guessed', () => {
  const structure = read([
    pdbAtom(),
    pdbAtom({ name: ' N' }),
    pdbAtom({ serial: 2, name: ' C' }),
    'CONECT    1    2\n',
  ]);
  expect([structure.bonds.length, structure.warnings.join()]).toEqual([
    0,
    expect.stringMatching(/several atoms share/),
  ]);
});

test('hydrogens listed after all other atoms join their residues', () => {
  const structure = read([
    pdbAtom(),
    pdbAtom({ number: 2 }),
    pdbAtom({ name: ' HA' }),
    pdbAtom({ name: ' H', number: 2 }),
  ]);
  expect([structure.atoms.names, structure.residues.count]).toEqual([['CA', 'HA', 'CA', 'H'], 2]);
});

describe('models', () => {
  const models = [1, 2, 3].map((x) => `MODEL        ${x}\n${pdbAtom({ x })}ENDMDL\n`);

  test('the first is read with a warning, and any on request', () => {
    expect([xs(read(models)), read(models).warnings.join()]).toEqual([[1], expect.stringMatching(/first of 3 models/)]);
    expect([xs(read(models, { model: 3 })), read(models, { model: 3 }).warnings]).toEqual([[3], []]);
    expect(() => read(models, { model: 4 })).toThrow(/no model 4: the file has 3/);
  });

  test('END divides frames that begin alike, but not joined files', () => {
    expect(xs(read([pdbAtom(), 'END\n', pdbAtom({ x: -20 }), 'END\n'], { model: 2 }))).toEqual([-20]);
    expect(xs(read([pdbAtom(), 'END\n', pdbAtom({ residue: 'LIG', x: 2 }), 'END\n']))).toEqual([1, 2]);
  });
});

describe('alternate locations', () => {
  const at = (name: string, location: string, x: number, occupancy: number, more = {}) =>
    pdbAtom({ name, location, x, occupancy, ...more });
  const residue = [at(' CB', 'A', 1, 0.3), at(' CB', 'B', 2, 0.7), at(' CG', 'A', 3, 0.5), at(' CG', 'B', 4, 0.4)];

  test.each([
    [undefined, [2, 4]],
    ['first', [1, 3]],
    ['A', [1, 3]],
    ['C', [2, 4]],
  ])('rule %s keeps one label for the whole residue', (alternateLocation, expected) => {
    const structure = read(residue, { alternateLocation });
    expect(xs(structure)).toEqual(expected);
    expect(structure.warnings.join()).toMatch(/ALA A 1: [AB].*left out 2 atom/);
  });

  test('an atom that the chosen label lacks is not lost', () => {
    expect(xs(read([...residue, at(' CD', 'A', 5, 0.3)]))).toEqual([2, 4, 5]);
  });

  test('of two residues at one place, one is kept whole', () => {
    const ser = { residue: 'SER' };
    const structure = read([
      at(' N', ' ', 1, 1),
      at(' CA', 'A', 2, 0.4),
      at(' CA', 'B', 3, 0.6, ser),
      at(' CX', 'A', 4, 0.4),
      at(' OG', 'B', 5, 0.6, ser),
    ]);
    expect([structure.residues.names, xs(structure)]).toEqual([['SER'], [1, 3, 5]]);
  });

  test('locations that are listed apart find their residue', () => {
    const second = { number: 2 };
    const structure = read([
      at(' N', ' ', 1, 1),
      at(' CA', 'A', 2, 0.4),
      at(' CA', 'A', 3, 0.4, second),
      at(' CA', 'B', 4, 0.6),
      at(' CA', 'B', 5, 0.6, second),
    ]);
    expect([[...structure.atoms.residues], xs(structure)]).toEqual([
      [0, 0, 1],
      [1, 4, 5],
    ]);
  });
});

test('a remark is never an atom, and an unknown line is reported', () => {
  const structure = read(['Atoms of my protein\n', `REMARK ${pdbAtom()}`, pdbAtom()]);
  expect([structure.atoms.count, structure.warnings.join()]).toEqual([1, expect.stringMatching(/Atoms of my.*line 1/)]);
});

test.each([
  ['a misspelt record', [pdbAtom(), pdbAtom({ record: 'ATMO' })], /line 2: "ATMO.* looks like an atom/],
  ['a misspelt HETATM', [pdbAtom(), pdbAtom({ record: 'HETAM' })], /line 2: .*looks like an atom/],
  ['NaN', [pdbAtom(), pdbAtom({ x: Number.NaN })], /line 2: the x coordinate is "NaN"/],
  ['an overflowed coordinate', [pdbAtom().replace('   2.000', '********')], /line 1: the y coordinate is "\*+"/],
  ['decimal commas', [pdbAtom().replaceAll('.', ',')], /line 1: .*decimal point/],
  ['two records on one line', [pdbAtom().trimEnd(), pdbAtom({ number: 2 })], /line 1: .*second atom record/],
  ['a cut in a coordinate', [pdbAtom(), pdbAtom().slice(0, 52)], /line 2: the file is truncated/],
  ['a cut in a B factor', [pdbAtom(), pdbAtom(), pdbAtom().slice(0, 65)], /line 3: the file is truncated/],
  ['a cut in a record name', [pdbAtom(), 'ATO'], /line 2: the file is truncated/],
  ['a cut in a model', ['MODEL 1\n', pdbAtom()], /truncated.*ENDMDL/],
  ['a cut in a deposited chain', ['SEQRES   1 A    2  ALA ALA\n', pdbAtom()], /truncated.*inside a chain/],
  ['a header alone', ['HEADER    TEST\n'], /found no atoms/],
])('%s is refused', (_, records, message) => {
  expect(() => read(records)).toThrow(message);
});
