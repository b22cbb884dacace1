import { describe, expect, it } from 'vitest';
import { assignBonded } from '../../src/forcefield/amoeba/assign-bonded.js';
import { prepare, readTinker } from '../../src/index.js';
import { FRAME } from '../../src/polarization/parameters.js';
import { resolveAmoeba } from '../../src/workflows/amoeba-input.js';
import { around, fragment, modelRows, type Row, structureOf } from '../support/molecules.js';
import { dipeptide } from '../support/tinker.js';

const amoebaOf = (rows: Row[], options = {}) => prepare(structureOf(rows), { forcefield: 'amoeba', ...options });

/** Assigns every term, and so throws if any parameter is missing. */
async function assign(input: Parameters<typeof resolveAmoeba>[0]) {
  const amoeba = await resolveAmoeba(input, {});
  const bonded = assignBonded(amoeba.typed, amoeba.rules);
  amoeba.typed.refuseMissing();
  return { ...amoeba, bonded };
}

describe('the built-in table', () => {
  const PLAIN = 'ALA ARG ASN ASP CYS GLN GLU GLY HIS ILE LEU LYS MET PHE PRO SER THR TRP TYR VAL'.split(' ');
  const STATES = ['ASP ASH', 'GLU GLH', 'HIS HID', 'HIS HIP', 'LYS LYN', 'TYR TYM'];

  it.each([...PLAIN, ...STATES])(
    "covers %s inside a chain and at both ends, with Amber's net charge",
    async (label) => {
      const [name, form] = label.split(' ');
      const { rows, number } = around(name);
      const state = form ? [`:;${number}=${form}`] : [];
      for (const part of [
        rows,
        rows.filter((row) => row.number >= number),
        rows.filter((row) => row.number <= number),
      ]) {
        const prepared = await amoebaOf(part, { state });
        expect(prepared.netCharge).toBeCloseTo((await prepare(structureOf(part), { state })).netCharge, 4);
        expect((await assign(prepared)).molecule.radii).toEqual(prepared.molecule.radii);
      }
    },
  );

  it.each('DA DC DG DT A C G U'.split(' '))('covers the nucleoside %s', async (name) => {
    const prepared = await amoebaOf(modelRows(name).filter((row) => !row.name.includes('P')));
    expect(prepared.netCharge).toBeCloseTo(0, 4);
    expect((await assign(prepared)).bonded.stretchTorsion?.atoms.length).toBeGreaterThan(0);
  });

  // The radii are half the diameters of Tinker's amoebabio18.prm, which numbers these ions differently.
  it.each([
    ['NA', 1, 1.7563],
    ['ZN', 2, 1.3973],
    ['CL', -1, 1.85165],
    ['IOD', -1, 2.2411],
  ])('gives the ion %s its charge and radius', async (name, charge, radius) => {
    const { molecule } = await amoebaOf([
      { name: name.replace('OD', ''), residue: name, chain: 'A', number: 1, position: [0, 0, 0] },
    ]);
    expect([molecule.charges[0], molecule.radii[0]]).toEqual([charge, radius]);
  });

  it('closes a gap with charged ends', async () => {
    const { templates } = await amoebaOf([...fragment('D', 1, 3), ...fragment('D', 6, 8)]);
    expect(templates.map((template) => template.slice(0, -3))).toEqual(['N', '', 'C', 'N', '', 'C']);
  });

  it('names the residues that it lacks', async () => {
    const iron: Row = { name: 'FE', residue: 'FE', chain: 'B', number: 9, position: [0, 0, 0] };
    await expect(amoebaOf([...fragment('D', 1, 3), iron], { ph: 11 })).rejects.toThrow(
      /no parameters for GLY D 1 with a neutral N-terminus, FE B 9/,
    );
  });
});

describe('assignment', () => {
  it('finds frames and polarization groups', async () => {
    const { frameKinds, frameAtoms, groups } = (await assign(dipeptide())).polarizable;
    // The alpha carbon is chiral, and water's oxygen bisects its hydrogens, which look past it at each other.
    expect([7, 22, 23].map((atom) => [frameKinds[atom], ...frameAtoms.subarray(3 * atom, 3 * atom + 3)])).toEqual([
      [FRAME.zThenX, 6, 8, 12],
      [FRAME.bisector, 23, 24, -1],
      [FRAME.zThenX, 22, 24, -1],
    ]);
    expect([groups[23] === groups[24], groups[1] === groups[6], groups[7] === groups[10]]).toEqual([true, true, false]);
  });

  it.each(['350', '350 -350 -350', '0 0'])('prefers a full frame to that of a key with the types %s', async (types) => {
    const { polarizable } = await assign(dipeptide(`multipole 349 ${types} 9.0\n0 0 0\n0\n0 0\n0 0 0`));
    expect([polarizable.frameKinds[22], polarizable.multipoles[220]]).toEqual([FRAME.bisector, -0.51966]);
  });

  const CHAIN = '4\n1 A 0 1 0 1 2\n2 B 0 0 0 2 1 3\n3 C 1 0 0 3 2 4\n4 D 1 1 1 4 3\n';
  const BASE = [1, 2, 3, 4]
    .map(
      (n) =>
        `atom ${n} ${n} C "c" 6 12 2\nvdw ${n} 2 0.1\npolarize ${n} 1 0.39\nmultipole ${n} 0\n0 0 0\n0\n0 0\n0 0 0`,
    )
    .concat(
      'vdwtype buffered-14-7',
      'bond 1 2 1 1.1',
      'bond 3 2 1 1.2',
      'bond 3 4 1 1.3',
      'angle 1 2 3 10 100',
      'angle 4 3 2 10 180',
    )
    .concat('torsion 0 3 2 0 1.0 0 3')
    .join('\n');
  const chain = async (key: string) => (await assign(readTinker({ xyz: CHAIN, parameters: BASE, key }))).bonded;

  it('takes the most specific torsion', async () => {
    const keys = ['', 'torsion 1 2 3 0 2.0 0 3', 'torsion 4 3 2 1 3.0 0 3\ntorsion 1 2 3 0 2.0 0 3'];
    expect(await Promise.all(keys.map(async (key) => (await chain(key)).torsion?.amplitude))).toEqual([[1], [2], [3]]);
  });

  it('turns the constants of a record that is listed from the other end', async () => {
    const { stretchBend, stretchTorsion } = await chain('strbnd 3 2 1 5 7\nstrtors 4 3 2 1 6 0 0 0 0 0 0 0 0');
    expect(stretchBend).toMatchObject({
      atoms: [0, 1, 2],
      firstStiffness: [7],
      secondStiffness: [5],
      firstLength: [1.1],
    });
    expect(stretchTorsion).toMatchObject({ atoms: [3, 2, 1, 0], part: [0], ideal: [1.3], amplitude: [6] });
  });

  it('makes a straight angle a cosine', async () => {
    expect((await chain('')).fourierAngle).toMatchObject({ atoms: [1, 2, 3], amplitude: [20], periodicity: [1] });
  });

  it('orders the points of a torsion grid', async () => {
    const points = [180, 0, -180].flatMap((b) => [-180, 0, 180].map((a) => `${a} ${b} ${a / 180 + b / 18}`));
    const { bonded } = await assign(dipeptide(`tortors 3 1 7 3 1 3 3\n${points.join('\n')}`));
    expect(bonded.torsionTorsion).toMatchObject({ atoms: [1, 6, 7, 8, 16], chiralAtom: [10] });
    expect(Array.from(bonded.torsionTorsion?.grids[0].energies ?? [])).toEqual([-11, -1, 9, -10, 0, 10, -9, 1, 11]);
  });
});
