import '../../src/index-node.js';
import { describe, expect, test } from 'vitest';
import { differingResidue, mutate, whyNotMutable } from '../../src/forcefield/topology/mutate.js';
import { readTopology } from '../../src/forcefield/topology/read-topology.js';
import { jitteredPoints } from '../support/energy-terms.js';
import { gasEnergies, psfText, takeFirst } from '../support/topologies.js';

/** Name, type, charge, and the atom that it is bonded to. */
const AMIDE = ['N NH1 -0.47', 'HN H 0.31 N'];
const ALPHA = ['CA CT1 0.07 N', 'HA HB 0.09 CA'];
const RESIDUES = {
  GLY: ['CA CT2 -0.02 N', 'HA1 HB 0.09 CA', 'HA2 HB 0.09 CA'],
  ALA: [...ALPHA, 'CB CT3 -0.27 CA', 'HB1 HA 0.09 CB', 'HB2 HA 0.09 CB', 'HB3 HA 0.09 CB'],
  SER: [...ALPHA, 'CB CT2 0.05 CA', 'HB1 HA 0.09 CB', 'HB2 HA 0.09 CB', 'OG OH1 -0.66 CB', 'HG1 H 0.43 OG'],
};
const CARBONYL = ['C C 0.51 CA', 'O O -0.51 C'];
const MASSES = { H: 1.008, C: 12.011, N: 14.007, O: 15.999 };
const TYPES = ['NH1', 'H', 'CT1', 'HB', 'CT2', 'CT3', 'HA', 'OH1', 'C', 'O'];

/** Made-up parameters that differ from one list of types to the next. */
function parameterFile(): string {
  const lines = (width: number, write: (value: number) => string, around = (types: string) => types) =>
    Array.from({ length: TYPES.length ** width }, (_, code) => {
      const digits = [...`${code}`.padStart(width, '0')].map(Number);
      const value = digits.reduce((sum, digit) => sum + Math.sqrt(digit), 1);
      return `${around(digits.map((digit) => TYPES[digit]).join(' '))} ${write(value)}`;
    });
  return [
    ...['BONDS', ...lines(2, (value) => `${value} 1.2`)],
    ...['ANGLES', ...lines(3, (value) => `${value} 110`)],
    ...[
      'DIHEDRALS',
      ...lines(
        2,
        (value) => `${value} 3 0`,
        (types) => `X ${types} X`,
      ),
    ],
    ...['NONBONDED', ...lines(1, (value) => `0 ${-value / 100} ${0.3 + value / 10}`)],
  ].join('\n');
}
const parameters = [{ name: 'made-up.prm', content: parameterFile() }];

function peptide(sequence: string, crossLinks: number[][] = []) {
  const [atoms, bonds] = [[], [...crossLinks]];
  const latest = new Map<string, number>();
  for (const [index, residue] of sequence.split(' ').entries()) {
    for (const atom of [...AMIDE, ...RESIDUES[residue], ...CARBONYL]) {
      const [name, type, charge, parent = 'C'] = atom.split(' ');
      if (latest.has(parent)) bonds.push([latest.get(parent), atoms.length]);
      latest.set(name, atoms.length);
      atoms.push(`A ${index + 1} ${residue} ${name} ${type} ${charge} ${MASSES[name[0]]}`);
    }
  }
  return takeFirst(readTopology(psfText({ atoms, bonds }), { parameters }));
}

const wild = peptide('SER SER SER ALA SER GLY SER');
const positions = jitteredPoints(wild.masses.length, 1.5);
const distance = (all: ArrayLike<number>, a: number, b: number) =>
  Math.hypot(...[0, 1, 2].map((axis) => all[3 * a + axis] - all[3 * b + axis]));

describe.each(['ALA', 'GLY'] as const)('a mutation to %s', (to) => {
  const built = peptide(`SER ${to} SER ALA SER GLY SER`);
  const mutant = mutate(wild, 1, to);

  test('has the atoms and energies of the peptide built with that residue', async () => {
    expect(mutant.topology.structure.atoms.names).toEqual(built.structure.atoms.names);
    expect(mutant.topology.structure.atoms.types).toEqual(built.structure.atoms.types);
    expect(mutant.topology.masses).toEqual(built.masses);
    const [actual, expected] = [
      await gasEnergies(mutant.topology, mutant.place(positions)),
      await gasEnergies(built, mutant.place(positions)),
    ];
    for (const [name, value] of Object.entries(expected)) expect(actual[name], name).toBeCloseTo(value, 6);
  });

  test('puts the new hydrogen on the old bond, and moves nothing else', () => {
    const placed = mutant.place(positions);
    const moved = [...mutant.sources.keys()].filter((atom) => placed[3 * atom] !== positions[3 * mutant.sources[atom]]);
    const stump = built.structure.atoms.names.indexOf(to === 'ALA' ? 'CB' : 'CA', 11);
    expect(moved).toHaveLength(1);
    expect(distance(placed, stump, moved[0])).toBeCloseTo(1.09, 12);
    const both = [...positions, ...placed.subarray(3 * moved[0], 3 * moved[0] + 3)];
    const [from, old] = [stump, moved[0]].map((atom) => mutant.sources[atom]);
    expect(distance(both, old, wild.masses.length)).toBeCloseTo(Math.abs(distance(both, from, old) - 1.09), 12);
  });

  test("may come from the user's topology", () => {
    expect(differingResidue(wild, built)).toBe(1);
    const given = mutate(wild, 1, to, built);
    expect(given.topology).toBe(built);
    expect(given.sources).toEqual(mutant.sources);
  });

  test('keeps the residue neutral where there is none to copy', () => {
    const { structure } = mutate(peptide('SER SER SER'), 1, to).topology;
    expect(structure.residues.names).toEqual(['SER', to, 'SER']);
    expect(structure.charges.reduce((sum, charge) => sum + charge)).toBeCloseTo(0, 12);
  });
});

test('a mutation is refused with the cause', () => {
  expect(whyNotMutable(wild, 3, 'ALA')).toBe('it is alanine already');
  expect(whyNotMutable(wild, 3, 'GLY')).toBeUndefined();
  expect(() => mutate(wild, 5, 'ALA')).toThrow(/GLY.*6 cannot be mutated: glycine has no side chain/);
  expect(whyNotMutable(peptide('SER ALA SER', [[7, 28]]), 0, 'ALA')).toMatch(/side chain has a bond to SER.*3/);
  expect(() => differingResidue(wild, wild)).toThrow('the same sequence');
  expect(() => differingResidue(wild, peptide('ALA ALA SER ALA SER GLY SER'))).toThrow('differs in 2');
  expect(() => mutate(wild, 1, 'ALA', peptide('SER GLY SER ALA SER GLY SER'))).toThrow(/the mutant has \d+ atoms/);
});
