import '../../src/index-node.js';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readTopology } from '../../src/forcefield/topology/read-topology.js';
import { subsetTopology } from '../../src/forcefield/topology/subset-topology.js';
import { COULOMB } from '../../src/molecule/units.js';
import { gasEnergies, takeFirst } from '../support/topologies.js';

const FORMATS = {
  '20a4': [20, (value) => value.padEnd(4)],
  '10I8': [10, (value) => `${value}`.padStart(8)],
  '5E16.8': [5, (value) => value.toExponential(8).toUpperCase().padStart(16)],
};
const [words, ints, reals] = Object.entries(FORMATS).map(([format, [perLine, write]]) => (...values) => {
  const fields = values.map((value, at) => `${at > 0 && at % perLine === 0 ? '\n' : ''}${write(value)}`);
  return `%FORMAT(${format})\n${fields.join('')}\n`;
});

/** A chain of five atoms at right angles, whose torsions are 90° and 180°, and an ion. */
const POSITIONS = [1, 0, 0, 0, 0, 0, 0, 0, 2, 0, 2, 2, 0, 2, 4, 9, 0, 0];
const CHARGES = [0.3, -0.1, 0.2, -0.5, 0.1, 2];
const pointers = Object.assign(Array(31).fill(0), { 0: 6, 1: 3, 2: 1, 4: 1, 6: 3, 11: 2, 12: 3, 14: 1 });

const AMBER = {
  POINTERS: ints(...pointers),
  ATOM_NAME: words('HA12', 'CA', 'CB', 'OG', 'CD', 'MG'),
  AMBER_ATOM_TYPE: words('HC', 'CT', 'CT', 'OS', 'CT', 'Mg2+'),
  CHARGE: reals(...CHARGES.map((charge) => 18.2223 * charge)),
  MASS: reals(3.024, 9.994, 12.01, 16, 12.01, 24.305),
  ATOM_TYPE_INDEX: ints(1, 2, 2, 2, 2, 3),
  NUMBER_EXCLUDED_ATOMS: ints(3, 3, 2, 1, 1, 1),
  EXCLUDED_ATOMS_LIST: ints(2, 3, 4, 3, 4, 5, 4, 5, 5, 0, 0),
  NONBONDED_PARM_INDEX: ints(1, 2, 4, 2, 3, 5, 4, 5, 6),
  RESIDUE_LABEL: words('MOL', 'MG'),
  RESIDUE_POINTER: ints(1, 6),
  BOND_FORCE_CONSTANT: reals(300, 10),
  BOND_EQUIL_VALUE: reals(1.1, 1.5),
  ANGLE_FORCE_CONSTANT: reals(40),
  ANGLE_EQUIL_VALUE: reals(2),
  DIHEDRAL_FORCE_CONSTANT: reals(0.7, 0.2),
  DIHEDRAL_PERIODICITY: reals(1, 2),
  DIHEDRAL_PHASE: reals(0, Math.PI),
  LENNARD_JONES_ACOEF: reals(1e3, 2e4, 3e5, 4e3, 5e4, 6e2),
  LENNARD_JONES_BCOEF: reals(10, 20, 30, 40, 50, 60),
  BONDS_INC_HYDROGEN: ints(0, 3, 1),
  BONDS_WITHOUT_HYDROGEN: ints(3, 6, 2, 6, 9, 2, 9, 12, 2),
  ANGLES_INC_HYDROGEN: ints(0, 3, 6, 1),
  // The second row repeats the pair of the first, and the third is an improper.
  DIHEDRALS_INC_HYDROGEN: ints(0, 3, 6, 9, 1, 0, 3, -6, 9, 2, 0, 3, -6, -9, 1),
  DIHEDRALS_WITHOUT_HYDROGEN: ints(3, 6, 9, 12, 2),
  RADII: reals(1.2, 1.7, 1.7, 1.5, 1.7, 1.18),
};

/** Four knots a side. The chain lies on the first knot of the second torsion, whose value is 3 at ±90° of the first. */
const mapSections = (prefix: string) => ({
  [`${prefix}_COUNT`]: ints(1, 1),
  [`${prefix}_RESOLUTION`]: ints(4),
  [`${prefix}_PARAMETER_01`]: reals(0, 1, 2, 1, 3, 5, 6, 7, 8, 9, 1, 2, 3, 4, 5, 6),
  [`${prefix}_INDEX`]: ints(1, 2, 3, 4, 5, 1),
});

const CHAMBER = {
  CHARMM_UREY_BRADLEY_COUNT: ints(1, 1),
  CHARMM_UREY_BRADLEY: ints(2, 4, 1),
  CHARMM_UREY_BRADLEY_FORCE_CONSTANT: reals(5),
  CHARMM_UREY_BRADLEY_EQUIL_VALUE: reals(2),
  CHARMM_NUM_IMPROPERS: ints(1),
  CHARMM_IMPROPERS: ints(1, 2, 3, 4, 1),
  CHARMM_IMPROPER_FORCE_CONSTANT: reals(8),
  CHARMM_IMPROPER_PHASE: reals(0),
  LENNARD_JONES_14_ACOEF: reals(1, 7e3, 9e4, 1, 1, 1),
  LENNARD_JONES_14_BCOEF: reals(1, 2, 3, 1, 1, 1),
  ...mapSections('CHARMM_CMAP'),
};

const prmtop = (changes = {}) =>
  `%VERSION  VERSION_STAMP = V0001.000\n${Object.entries({ ...AMBER, ...changes })
    .map(([name, body]) => (body ? `%FLAG ${name}\n%COMMENT a note\n${body}` : ''))
    .join('')}`;
const read = (changes = {}, count = 5) => takeFirst(readTopology(prmtop(changes), { name: 'a.prmtop' }), count);
const energiesOf = (changes = {}) => gasEnergies(read(changes), POSITIONS.slice(0, 15));
const near = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, 5)]));

const lennardJones = (a: number, b: number, square: number) => a / square ** 6 - b / square ** 3;
const coulomb = (a: number, b: number, square: number) => (COULOMB * CHARGES[a] * CHARGES[b]) / Math.sqrt(square);

describe('a prmtop', () => {
  test('gives atoms, with elements from repartitioned masses', () => {
    const { structure, isCharmm } = read({}, 6);
    expect(structure.atoms.names).toEqual(['HA12', 'CA', 'CB', 'OG', 'CD', 'MG']);
    expect(structure.atoms.elements).toEqual(['H', 'C', 'C', 'O', 'C', 'Mg']);
    expect([structure.residues.names, structure.radii[5], isCharmm]).toEqual([['MOL', 'MG'], 1.18, false]);
  });

  test('gives each term, with the usual divisors of the 1-4 pairs', async () => {
    expect(await energiesOf()).toMatchObject(
      near({
        bond: 300 * 0.1 ** 2 + 3 * 10 * 0.5 ** 2,
        angle: 40 * (Math.PI / 2 - 2) ** 2,
        torsion: 0.7 + 2 * 0.2,
        improperTorsion: 0.7,
        vdw: lennardJones(2e4, 20, 21),
        electrostatic: coulomb(0, 4, 21),
        vdw14: (lennardJones(2e4, 20, 9) + lennardJones(3e5, 30, 20)) / 2,
        electrostatic14: (coulomb(0, 3, 9) + coulomb(1, 4, 20)) / 1.2,
      }),
    );
  });

  test('may give each dihedral its own divisors, and hold correction maps', async () => {
    const changes = { SCEE_SCALE_FACTOR: reals(1, 4), SCNB_SCALE_FACTOR: reals(1, 6), ...mapSections('CMAP') };
    expect(await energiesOf(changes)).toMatchObject(
      near({
        vdw14: lennardJones(2e4, 20, 9) + lennardJones(3e5, 30, 20) / 6,
        electrostatic14: coulomb(0, 3, 9) + coulomb(1, 4, 20) / 4,
        torsionTorsion: 3,
      }),
    );
  });

  test("from chamber has CHARMM's terms", async () => {
    expect(read(CHAMBER).isCharmm).toBe(true);
    expect(await energiesOf(CHAMBER)).toMatchObject(
      near({
        ureyBradley: 5 * (Math.sqrt(8) - 2) ** 2,
        harmonicImproper: 8 * (Math.PI / 2) ** 2,
        torsionTorsion: 3,
        vdw14: lennardJones(7e3, 2, 9) + lennardJones(9e4, 3, 20),
        electrostatic14: coulomb(0, 3, 9) + coulomb(1, 4, 20),
      }),
    );
  });

  test('may be saved with CRLF, without trailing blanks, or gzipped', () => {
    for (const content of [prmtop().replaceAll('\n', '\r\n'), prmtop().replace(/ +$/gm, ''), gzipSync(prmtop())]) {
      expect(takeFirst(readTopology(content, { name: 'a.prmtop' }), 5)).toEqual(read());
    }
  });

  test('with 12-6-4 terms is refused unless the ion is stripped', () => {
    const changes = { LENNARD_JONES_CCOEF: reals(0, 0, 0, 0, 130, 0) };
    expect(read(changes)).toEqual(read());
    expect(() => read(changes, 6)).toThrow(/CA of MOL 1 and MG of MG 2 a 12-6-4 term/);
  });

  test.each([
    [{ IPOL: ints(1) }, /IPOL calls for a polarizable force field/],
    [{ MASS: undefined }, /MASS is missing/],
    [{ RADII: reals(1.2, 1.7) }, /line \d+: section RADII has 2 values instead of 6: the file is truncated/],
    [{ BONDS_INC_HYDROGEN: ints(0, 30, 1) }, /refers to atom 11, but there are 6/],
    [{ ATOM_TYPE_INDEX: ints(1, 2, 2, 2, 2, '********') }, /ATOM_TYPE_INDEX holds "\*+", not a number/],
  ])('is refused with the cause (%#)', (changes, message) => expect(() => read(changes)).toThrow(message));
});

test('a subset keeps the terms that lie wholly within it, and the classes that it uses', async () => {
  const part = subsetTopology(read(CHAMBER, 6), Uint8Array.of(0, 1, 1, 1, 1, 1));
  expect([...part.structure.bonds]).toEqual([0, 1, 1, 2, 2, 3]);
  expect([...part.nonbonded.dispersion]).toEqual([30, 50, 50, 60]);
  const squares = [81, 85, 89, 101];
  const energies = await gasEnergies(part, POSITIONS.slice(3));
  expect(energies.torsionTorsion ?? 0).toBe(0);
  expect(energies).toMatchObject(
    near({
      bond: 3 * 10 * 0.5 ** 2,
      ureyBradley: 5 * (Math.sqrt(8) - 2) ** 2,
      vdw14: lennardJones(9e4, 3, 20),
      electrostatic: squares.reduce((sum, square, at) => sum + coulomb(at + 1, 5, square), 0),
    }),
  );
});
