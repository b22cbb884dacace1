import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../core/errors.js';
import { mergeRecords, parameterPaths, readKeywordFile } from '../../src/formats/tinker/read-keywords.js';
import { readTinker } from '../../src/formats/tinker/read-tinker.js';
import { isTinkerXyz, readTinkerXyz } from '../../src/formats/tinker/read-xyz.js';
import { PDB, XYZQR } from '../support/sample-files.js';
import { KEY, PRM, XYZ } from '../support/tinker.js';

const WATER = '3 water\n1 O 0 0 0 349 2 3\n2 H 0.96 0 0 350 1\n3 H -0.24 0.93 0 350 1\n';
const read = (text: string) => readTinkerXyz(text, 'a.xyz');
const key = (text: string) => readKeywordFile(text, 'a.key', 'key');
const prm = (text: string) => readKeywordFile(text, 'a.prm', 'parameters');

describe('xyz', () => {
  it('gives atoms, types and each bond once', () => {
    const { structure, types } = read(WATER);
    expect([structure.atoms.names, [...types], [...structure.bonds]]).toEqual([
      ['O', 'H', 'H'],
      [349, 350, 350],
      [0, 1, 0, 2],
    ]);
    expect([...structure.positions.subarray(6)]).toEqual([-0.24, 0.93, 0]);
  });

  it('takes numbers with gaps, a cell, and the first of several frames', () => {
    const frame = '2\n20 20 20 90 90 90\n5 N 0 0 0 1 9\n\n9 N 1.1D0 0 0 1 5 0\n';
    const { structure } = read(frame + frame);
    expect([[...structure.bonds], structure.cell?.[0], structure.positions[3]]).toEqual([[0, 1], 20, 1.1]);
    expect(structure.warnings).toEqual(['read only the first frame']);
  });

  it.each([
    [WATER.replace('3 water', '4'), /line 4: .*truncated: it has 3 of its 4 atoms/],
    [`${WATER}4 Na 5 0 0 352\n`, /line 5: .*more atoms than the 3/],
    [WATER.slice(0, -3), /line 2: atom 1 is bonded to atom 3, but line 4 does not list/],
    [WATER.replace('2 3\n', '2 3 7\n'), /line 2: .*atom 7, which the file lacks/],
    [WATER.replace('2 3\n', '1 2 3\n'), /bonded to itself/],
    [WATER.replace('3 H', '2 H'), /line 4: two atoms have the number 2/],
    [WATER.replace('0.96', '0,96'), /line 3: the x coordinate .*decimal point/],
    [WATER.replace('349', 'OW'), /line 2: the atom type is "OW"/],
    ['1\n\nO 0.0 0.0 0.0\n', /line 3: this is plain XYZ/],
    ['999999999\n', /line 1: the number of atoms must be from 1/],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));

  it('is told from other formats', () => {
    expect([XYZ, WATER, PDB, XYZQR].map(isTinkerXyz)).toEqual([true, true, false, false]);
  });
});

describe('keys and parameters', () => {
  it('reads records in any case, with comments, and passes over prose', () => {
    const { records } = prm(
      'Torsion values were refit.\nBOND 1 2 300.0, 1.5 !! new\n# bond 1 3 1 1\nvdwpr 1 2 3.0 0.1\n',
    );
    expect([records.torsion, records.bond, records.vdwpair]).toEqual([[], [[1, 2, 300, 1.5]], [[1, 2, 3, 0.1]]]);
  });

  it('reads the records that have their own layout', () => {
    const grid = [-180, 0, 180].flatMap((a) => [-180, 0, 180].map((b) => `${a} ${b} 0.5`));
    const { records } = prm(
      `atom 7 C "no class 2" 6 12.011 4\nmultipole 7 -8 -8 0.1\n1 2 3\n4\n5 6\n7 8 9\ntortors 1 2 3 4 5 3 3\n${grid.join('\n')}`,
    );
    expect(records.atom).toEqual([[7, 7, 6, 12.011]]);
    expect(records.multipole).toEqual([[7, -8, -8, 0, 0.1, 1, 2, 3, 4, 5, 6, 7, 8, 9]]);
    expect(records.tortors[0]).toHaveLength(7 + 27);
  });

  it("puts a key's last record first, and a parameter file's first", () => {
    const { bond } = mergeRecords([prm('bond 1 2 1 1\nbond 1 2 2 1'), key('bond 1 2 3 1\nbond 1 2 4 1')]);
    expect(bond.map((record) => record[2])).toEqual([4, 3, 1, 2]);
  });

  it('finds the paths of parameter files', () => {
    const paths = parameterPaths(key('PARAMETERS "my files/a.prm"\nparameters none\nparameters ../b # old'));
    expect(paths.map(({ path }) => path)).toEqual(['my files/a.prm', '../b']);
  });

  it.each([
    ['\nbond 1 2 300', /line 2: the bond record has 3 numbers; expected 4/],
    ['bond 1 2 3OO 1.5', /"3OO", not a number/],
    ['torsion 1 2 3 4 0.5 0.0', /triples/],
    ['multipole 1 2 3 0.1\n0 0 0\nbond 1 2 3 4', /line 3: expected 6 more values/],
    ['multipole 1 2 3 0.1\n0 0 0\n', /truncated/],
    ['polarize -4 1.0 0.39', /single atom/],
    ['polarize 4 1.0 0.39 0.75 5', /AMOEBA\+/],
    ['vdw 4 -3.0 0.1', /negative/],
  ])('refuses %j', (text, message) => expect(() => key(text)).toThrow(message));

  it('gives the same for files as Windows saves them', () => {
    const saved = (text: string) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    expect(readTinker({ xyz: saved(XYZ), key: saved(KEY), parameters: saved(PRM) })).toEqual(
      readTinker({ xyz: XYZ, key: KEY, parameters: PRM }),
    );
  });
});

it('answers any damage with a result or an InputError', () => {
  const damage = (text: string) =>
    fc
      .tuple(fc.nat(text.length), fc.nat(40), fc.string({ maxLength: 4 }))
      .map(([at, length, insert]) => text.slice(0, at) + insert + text.slice(at + length));
  const property = fc.property(fc.oneof(fc.constant(XYZ), damage(XYZ)), damage(PRM), (xyz, parameters) => {
    try {
      expect(readTinker({ xyz, parameters }).structure.positions.every(Number.isFinite)).toBe(true);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
