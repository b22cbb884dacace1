import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { topologyFromTop } from '../../src/forcefield/gromacs/topology-from-top.js';
import { gromacsIncludes } from '../../src/node/gromacs-includes.js';
import { vacuumEnergies } from '../support/gromacs.js';

const TYPES = 'A 6 12.011 0 A 0.3 0.4\nB 6 12.011 0 A 0.4 0.9';
const CHAIN = '1 A 1 BUT C1 1 0.2\n2 B 1 BUT C2 1 0\n3 B 1 BUT C3 1 0\n4 B 1 BUT C4 1 -0.3';

/** A chain of four atoms. */
function top({ defaults = '1 2 yes 0.5 0.8', types = TYPES, atoms = CHAIN, terms = '', more = '', list = 'M 1' } = {}) {
  const molecule = `[ moleculetype ]\nM 3\n[ atoms ]\n${atoms}\n[ constraints ]\n1 2 1\n2 3 1\n3 4 1\n${terms}`;
  return `[ defaults ]\n${defaults}\n[ atomtypes ]\n${types}\n${molecule}\n${more}\n[ molecules ]\n${list}\n`;
}

const read = (text: string, files: Record<string, string> = {}) =>
  topologyFromTop(text, {
    name: 'a.top',
    include: (name) => (name in files ? { name, content: files[name] } : undefined),
  });

function whole(text: string, files?: Record<string, string>) {
  const file = read(text, files);
  return file.take(new Uint8Array(file.masses.length).fill(1));
}

/** Bonds of 0.15 nm at right angles, with a torsion of 1 rad. */
const POSITIONS = [1.5, 0, 0, 0, 0, 0, 0, 0, 1.5, 1.5 * Math.cos(1), 1.5 * Math.sin(1), 1.5];
const ENDS = 0.15 * Math.sqrt(3 - 2 * Math.cos(1));
const lennardJones = (sigma: number, depth: number) => 4 * depth * ((sigma / ENDS) ** 12 - (sigma / ENDS) ** 6);
const cosine = (phase: number, k: number, n: number) => k * (1 + Math.cos(n - (phase * Math.PI) / 180));

async function expectKilojoules(text: string, term: string, expected: number) {
  expect((4.184 * (await vacuumEnergies(whole(text), POSITIONS))[term]) / expected).toBeCloseTo(1, 8);
}

// The expected energies are the formulas of the GROMACS reference manual.
describe('the functions of a top file', () => {
  const series = [1, 2, 3, 4, 5, 6].reduce((sum, c, n) => sum + c * Math.cos(1 - Math.PI) ** n, 0);
  const fourier = (1 + Math.cos(1) + 2 * (1 - Math.cos(2)) + 3 * (1 + Math.cos(3)) + 4 * (1 - Math.cos(4))) / 2;
  it.each([
    ['[ bonds ]\n1 2 1 0.14 2e6', 'bond', 100],
    ['[ angles ]\n1 2 3 1 120 300', 'angle', 150 * (Math.PI / 6) ** 2],
    ['[ angles ]\n1 2 3 5 120 300 0.2 1000', 'ureyBradley', 500 * (0.15 * Math.SQRT2 - 0.2) ** 2],
    ['[ dihedrals ]\n1 2 3 4 9 30 2 -2', 'torsion', cosine(30, 2, -2)],
    ['[ dihedrals ]\n1 2 3 4 4 30 2 2', 'improperTorsion', cosine(30, 2, 2)],
    ['[ dihedrals ]\n1 2 3 4 2 30 8', 'harmonicImproper', 4 * (1 - Math.PI / 6) ** 2],
    ['[ dihedrals ]\n1 2 3 4 3 1 2 3 4 5 6', 'torsion', series],
    ['[ dihedrals ]\n1 2 3 4 5 1 2 3 4', 'torsion', fourier],
    ['[ pairs ]\n1 4 1 0.2 0.5', 'vdw14', lennardJones(0.2, 0.5)],
    ['[ pairs ]\n1 4', 'electrostatic14', (138.93545764 * 0.8 * -0.06) / ENDS],
    ['[ pairs ]\n1 4 2 0.5 0.1 0.4 0.2 0.5', 'electrostatic14', (138.93545764 * 0.02) / ENDS],
  ])('%j', (terms, term, expected) => expectKilojoules(top({ terms }), term, expected));

  it.each([
    ['1 2 yes 0.5', '', 0.5 * lennardJones(0.35, 0.6)],
    ['1 3 yes 0.5', '', 0.5 * lennardJones(Math.sqrt(0.12), 0.6)],
    ['1 1 yes', '', 0.6 / ENDS ** 12 - Math.sqrt(0.12) / ENDS ** 6],
    ['1 2 yes 0.5', '[ pairtypes ]\nB A 1 0.2 0.5', lennardJones(0.2, 0.5)],
    ['1 2 yes 0.5', '[ nonbond_params ]\nB A 1 0.2 0.5', 0.5 * lennardJones(0.2, 0.5)],
    ['1 2 yes', 'A 6 12 0 A -0.3 0.4', 2.4 * (0.35 / ENDS) ** 12],
  ])('pairs with defaults %j and %j', (defaults, extra, expected) =>
    expectKilojoules(top({ defaults, types: `${TYPES}\n${extra}`, terms: '[ pairs ]\n1 4 1' }), 'vdw14', expected),
  );

  it.each([
    ['X B B X 9 0 1 1\nB B B A 9 0 2 2\nB B B A 9 0 3 3\nB B B A 9 0 3.0 3', cosine(0, 2, 2) + cosine(0, 3, 3)],
    ['X X B B 1 0 1 1\nA X X B 1 0 2 2\nX X X X 1 0 3 3', cosine(0, 1, 1)],
    ['A B B B 1 0 1 1\nB B B A 1 0 2 2', cosine(0, 2, 2)],
    ['B B 1 0 2 2\nA B B B 4 0 3 3', cosine(0, 2, 2)],
  ])('looks a dihedral up in %j', (rows, expected) => {
    const text = top({ types: `${TYPES}\n[ dihedraltypes ]\n${rows}`, terms: '[ dihedrals ]\n1 2 3 4 9' });
    return expectKilojoules(text, 'torsion', expected);
  });

  it('picks a correction map by types and residue', () => {
    const map = (type: string, values: string) => `A-* B-* ${type} B-* B-* 1 2 2\\\n${values}`;
    const types = `${TYPES}\n[ cmaptypes ]\n${map('B-GLY', '9 9 9 9')}\n${map('B-BUT', '0 4.184\\\n8.368 0')}`;
    const text = top({ types, atoms: `${CHAIN}\n5 B 1 BUT C5 1`, terms: '[ cmap ]\n1 2 3 4 5 1' });
    expect(whole(text).bonded.torsionTorsion.grids[0].energies).toEqual([0, 1, 0, 2, 0, 2, 0, 1, 0]);
  });

  it('excludes by nrexcl and by list', () => {
    const text = top({ terms: '[ exclusions ]\n4 1\n1 4 2' }).replace('M 3', 'M 1');
    expect([...whole(text).nonbonded.exclusions]).toEqual([0, 1, 0, 3, 1, 2, 2, 3]);
  });
});

describe('the atoms of a top file', () => {
  it.each(['A 14.01 0.1 A', 'A 7 14.01 0.1 A', 'A 2C 14.01 0.1 A', 'A N 7 14.01 0.1 A'])('reads the type %j', (row) => {
    const { structure, masses } = read(
      top({ types: `${TYPES}\n${row} 0.3 0.4`, atoms: CHAIN.replace('C1 1 0.2', 'Q 1') }),
    );
    expect([structure.atoms.elements[0], masses[0], structure.charges[0]]).toEqual(['N', 14.01, 0.1]);
  });

  it('finds elements behind repartitioned masses, and none for a virtual site', () => {
    const atoms = ['H1 1 0 3.024', 'CL1 1 0 9.994', 'CA 1 0 12.01', 'CL2 1 0 35.45', 'X 1 0.1 0'];
    const rows = atoms.map((atom, index) => `${index + 1} a 1 LIG ${atom}`).join('\n');
    const { structure } = read(
      top({ types: 'a a 0 0 A 0.3 0.4', atoms: rows, terms: '[ virtual_sites2 ]\n5 4 3 2 -0.1' }),
    );
    expect(structure.atoms.elements).toEqual(['H', 'C', 'C', 'Cl', '']);
    expect([...structure.bonds.slice(-2)]).toEqual([4, 3]);
  });

  it('names chains and residues, and strips solvent whose files are missing', () => {
    const atoms = CHAIN.replace(/1 BUT(?= C[12])/g, '7 NALA').replaceAll('1 BUT', '7A CYS2');
    const file = read(
      top({ atoms, more: '#include "x.ff/tip4p.itp"\n#include "x.ff/ions.itp"', list: 'M 2\nSOL 1\nNA 1' }),
    );
    expect(file.structure.residues).toMatchObject({
      names: ['ALA', 'CYS2', 'ALA', 'CYS2', 'SOL', 'NA'],
      chains: ['A', 'A', 'B', 'B', '', ''],
      numbers: Int32Array.of(7, 7, 7, 7, 8, 9),
      insertionCodes: ['', 'A', '', 'A', '', ''],
    });
    expect(file.take(new Uint8Array(13).fill(1, 4, 8)).nonbonded.exclusions).toHaveLength(12);
    expect(() => file.take(new Uint8Array(13).fill(1))).toThrow(/tip4p.itp" was not found/);
  });

  it('splits a merged molecule into chains', () => {
    const atoms = `${CHAIN}\n5 A 2 ZN ZN 1 2\n6 A 3 ZN ZN 1 2\n7 A 4 NA NA 1 1\n8 A 5 MG MG 1 2`;
    expect(read(top({ atoms })).structure.residues.chains).toEqual(['A', 'B', 'B', '', 'C']);
  });

  it('needs parameters only among the kept atoms, and tells of restraints', () => {
    const file = read(top({ terms: '[ bonds ]\n3 4 3\n1 2 6 0.1 100\n[ angles ]\n2 3 4' }));
    expect(file.take(Uint8Array.of(1, 1, 1, 0)).bonded.bond.atoms).toEqual([]);
    expect(file.structure.warnings).toEqual(['the restraints of molecule M are left out of the energies']);
  });
});

describe('the preprocessor', () => {
  it('follows conditions, macros and includes', () => {
    const terms =
      '#include "k.itp"\n#ifndef K\n#ifdef K\n#else\n#error no\n#endif\n#else\n[bonds];x\n1 2 1 gb_1\n#endif';
    const files = { 'k.itp': '#define K 836.8\r\n#include "blank"\r\n#define gb_1 0.1 K ; note', blank: '\n' };
    expect(whole(`* banner\n${top({ terms })}`, files).bonded.bond).toMatchObject({
      ideal: [1],
      stiffness: [expect.closeTo(1, 12)],
    });
  });

  it('finds includes beside their parents and in GMXLIB', () => {
    const root = mkdtempSync(join(tmpdir(), 'kirkwood-includes-'));
    mkdirSync(join(root, 'library/x.ff'), { recursive: true });
    for (const path of ['own.itp', 'library/own.itp', 'library/x.ff/a.itp', 'library/x.ff/b.itp'])
      writeFileSync(join(root, path), ';');
    const include = gromacsIncludes({ GMXLIB: join(root, 'library') });
    const parent = include('x.ff/a.itp', join(root, 'a.top')).name;
    const found = ['b.itp', 'own.itp', 'x.ff'].map((path) => include(path, parent)?.name);
    rmSync(root, { recursive: true });
    expect(found).toEqual([join(root, 'library/x.ff/b.itp'), join(root, 'own.itp'), undefined]);
  });
});

it.each([
  [{ terms: '#include "x.ff/forcefield.itp"' }, /a.top, line 17: .*not found; set GMXLIB.*tpr.*grompp -pp/],
  [{ terms: '#include "loop"' }, /is there a loop/],
  [{ terms: '#ifdef A' }, /line 17 has no #endif/],
  [{ terms: '[ bond ]' }, /not a GROMACS directive/],
  [{ terms: '[ bonds ]\n1 5' }, /no atom 5: the molecule has 4/],
  [{ terms: '[ bonds ]\n1 2 2' }, /line 18: the GROMOS-96 bond on atoms C1 1, C2 2 of molecule M is not supported/],
  [{ terms: '[ bonds ]\n1 2 1 gb_1' }, /"gb_1", neither a number nor a macro/],
  [{ terms: '[ angles ]\n1 2 3' }, /the angle C1-C2-C3 has no values.*types A-B-B/],
  [{ terms: '[ pairs ]\n1 4', defaults: '1 2' }, /the pair C1-C4 has no values/],
  [{ defaults: '2 1' }, /Buckingham/],
  [{ types: '' }, /atom type "A" is in no/],
  [{ list: 'N 1' }, /molecule "N" has no \[ moleculetype \]/],
  [{ list: '' }, /no \[ molecules \]/],
  [{ list: 'M 999999999' }, /1 to 5000000 are supported/],
])('refuses %j', (parts, cause) => {
  expect(() => whole(top(parts), { loop: '#include "loop"' })).toThrow(cause);
});
