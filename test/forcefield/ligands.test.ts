import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { addScaled } from '../../grids/vector.js';
import { distance } from '../../src/forcefield/geometry.js';
import { heaviestMatching } from '../../src/forcefield/ligands/matching.js';
import { prepare } from '../../src/workflows/prepare.js';
import {
  around,
  changesOf,
  chargeOf,
  extend,
  fragment,
  ligandRows,
  modelRows,
  positionOf,
  residueAtoms,
  rowsOf,
  structureOf,
  suggestedOptions,
} from '../support/molecules.js';

const START = 'C1 Z 1.5 Y 110 X 60';
const BENZENE = `${START}, C2 C1 1.39 Z 120 Y 180, C3 C2 1.39 C1 120 Z 180, C4 C3 1.39 C2 120 C1 0, C5 C4 1.39 C3 120 C2 0, C6 C5 1.39 C4 120 C3 0`;
const ETHYL = `${START}, C2 C1 1.52 Z 110 Y 180`;
const ACETIC_ACID = `${ETHYL}, O1 C2 1.22 C1 123 Z 0, O2 C2 1.32 C1 114 Z 180`;
const tetrahedron = (center, length) =>
  `${center} Z 1.5 Y 110 X 60, O1 ${center} ${length} Z 1 Y 0, ${[60, 180, 300].map((torsion, index) => `O${index + 2} ${center} ${length} O1 109.5 Y ${torsion}`).join(',')}`;

const estimate = (rows, options = {}) => prepare(structureOf(rows), { estimateCharges: true, ...options });
const takenAs = (prepared) =>
  changesOf(prepared, 'estimated').map((change) =>
    change
      .match(/as (\w+), net (\S+);/)
      .slice(1)
      .join(' '),
  );

describe('estimated charges', () => {
  test.each([
    ['acetate', ACETIC_ACID, 7, 'C2H3O2 -1'],
    ['acetic acid', ACETIC_ACID, 3, 'C2H4O2 0'],
    ['ethanol', `${ETHYL}, O1 C2 1.43 C1 109 Z 180`, 7, 'C2H6O 0'],
    ['acetaldehyde', `${START}, C2 C1 1.5 Z 110 Y 180, O1 C2 1.21 C1 124 Z 180`, 7, 'C2H4O 0'],
    ['acetonitrile', `${START}, C2 C1 1.46 Z 110 Y 180, N1 C2 1.15 C1 179.9 Z 180`, 7, 'C2H3N 0'],
    ['ethylammonium', `${ETHYL}, N1 C2 1.48 C1 110 Z 180`, 7, 'C2H8N +1'],
    ['ethylamine', `${ETHYL}, N1 C2 1.48 C1 110 Z 180`, 12, 'C2H7N 0'],
    ['ethylenediamine', `${ETHYL}, N1 C2 1.48 C1 110 Z 180, N2 C1 1.48 C2 110 N1 180`, 7, 'C2H9N2 +1'],
    [
      'benzamidinium',
      `${BENZENE}, C7 C4 1.48 C3 120 C2 180, N1 C7 1.32 C4 120 C3 30, N2 C7 1.32 C4 120 C3 210`,
      7,
      'C7H9N2 +1',
    ],
    [
      'nitrobenzene',
      `${BENZENE}, N1 C4 1.47 C3 120 C2 180, O1 N1 1.22 C4 118 C3 0, O2 N1 1.22 C4 118 C3 180`,
      7,
      'C6H5NO2 0',
    ],
    ['chloroaniline', `${BENZENE}, N1 C4 1.39 C3 120 C2 180, CL1 C3 1.74 C2 120 C1 180`, 7, 'C6H6ClN 0'],
    ['sulfate', tetrahedron('S1', 1.47), 7, 'O4S -2'],
    ['phosphate', tetrahedron('P1', 1.52), 7, 'HO4P -2'],
    ['ammonium', 'N1 Z 1.5 Y 110 X 60', 7, 'H4N +1'],
  ])(
    '%s is recognised from its heavy atoms, and again with its hydrogens at any pH',
    async (_, zMatrix, ph, expected) => {
      const prepared = await estimate(ligandRows('LIG', zMatrix), { ph });
      expect(takenAs(prepared)).toEqual([expected]);
      expect(prepared.netCharge).toBe(Number(expected.split(' ')[1]));
      expect(prepared.warnings).toContainEqual(expect.stringMatching(/approximate .* LIG L 1/));
      const again = await estimate(rowsOf(prepared.molecule), { ph: 14 - ph });
      expect(again.molecule.charges).toEqual(prepared.molecule.charges);
    },
  );

  test('a protein under unknown names gets the hydrogens and the charge that its templates give', async () => {
    const rows = fragment('D');
    const known = await prepare(structureOf(rows));
    const heavy = rowsOf(known.molecule).filter(({ element }) => element !== 'H');
    const unknown = await estimate(heavy.map((row) => ({ ...row, residue: `X${row.residue}` })));
    expect(unknown.molecule.residues.firstAtoms).toEqual(known.molecule.residues.firstAtoms);
    expect(unknown.netCharge).toBe(known.netCharge);
  });

  test("a carboxylate's oxygens share its charge", async () => {
    const { O1, O2 } = residueAtoms(await estimate(ligandRows('ACT', ACETIC_ACID)), 1);
    expect(O1.charge).toBeCloseTo(O2.charge, 5);
    expect(O1.charge).toBeLessThan(-0.5);
  });

  test.each([
    ['ASN', 'CB CG ND2', 'C1 Z 1.45 Y 122 X 180', 'CH3 0', 0],
    ['CYS', 'CA CB SG', 'C1 Z 1.81 Y 100 X 180', 'CH3 0', 0],
    ['SER', 'CA CB OG', 'C1 Z 1.35 Y 117 X 180, O1 C1 1.21 Z 123 Y 0, C2 C1 1.5 Z 112 Y 180', 'C2H3O 0', 0],
    ['LYS', 'CD CE NZ', 'C1 Z 1.33 Y 122 X 180, O1 C1 1.23 Z 123 Y 0, C2 C1 1.5 Z 115 Y 180', 'C2H3O 0', 0],
    ['LYS', 'CD CE NZ', 'C1 Z 1.3 Y 122 X 180, C2 C1 1.5 Z 122 Y 180', 'C2H4 0', 1],
  ])('a group on %s takes the place of a hydrogen', async (residue, names, zMatrix, expected, charge) => {
    const { rows, chain, number } = around(residue);
    const group = ligandRows(
      'LIG',
      zMatrix,
      names.split(' ').map((name) => positionOf(rows, number, name)),
    );
    const prepared = await estimate([...rows, ...group]);
    expect(takenAs(prepared)).toEqual([expected]);
    expect(chargeOf(residueAtoms(prepared, number, chain))).toBeCloseTo(charge, 5);
    const { bonds, atoms } = prepared.molecule;
    const holder = atoms.names.findIndex((name, atom) => name === names.split(' ')[2] && atoms.residues[atom] === 1);
    expect(bonds.filter((atom) => atom === holder).length).toBe(atoms.elements[holder] === 'N' ? 3 : 2);
  });
});

describe('supplied charges', async () => {
  const acid = (await estimate(ligandRows('ACY', ACETIC_ACID), { ph: 1 })).molecule;
  // Made-up charges, by which each atom can be told.
  const CHARGES = { C1: -0.21, C2: 0.7, O1: -0.55, O2: -0.6, H1: 0.07, H2: 0.07, H3: 0.07, H4: 0.45 };
  const supplied = (rows, source = 'acy.mol2') =>
    structureOf(
      rows.map((row) => ({ charge: CHARGES[row.name], ...row })),
      source,
    );
  const ligands = [supplied(rowsOf(acid))];
  const copy = (change = (row) => row) =>
    ligandRows('ACY', ACETIC_ACID).map((row) => ({ ...change(row), position: addScaled(row.position, [9, 9, 9], 1) }));
  const chargesOf = (prepared, number = 1) =>
    Object.fromEntries(Object.values(residueAtoms(prepared, number)).map(({ name, charge }) => [name, charge]));

  test('reach every copy, which gets the hydrogens of the file', async () => {
    const prepared = await prepare(
      structureOf([...copy(), ...ligandRows('ACY', ACETIC_ACID).map((row) => ({ ...row, number: 2 }))]),
      { ligands },
    );
    expect([chargesOf(prepared, 1), chargesOf(prepared, 2)]).toEqual([CHARGES, CHARGES]);
    expect(prepared.warnings).toEqual([]);
  });

  test('are matched by bonds where the names and the order differ', async () => {
    const names = { C1: 'CH3', C2: 'C', O1: 'OB', O2: 'OA' };
    const rows = copy((row) => ({ ...row, name: names[row.name], residue: 'UNL' })).reverse();
    expect(chargesOf(await prepare(structureOf(rows), { ligands }))).toMatchObject({
      CH3: -0.21,
      C: 0.7,
      OB: -0.55,
      OA: -0.6,
    });
  });

  test('are not matched by names that mean other atoms', async () => {
    const rows = copy((row) => ({ ...row, name: { C1: 'C2', C2: 'C1' }[row.name] ?? row.name }));
    expect(chargesOf(await prepare(structureOf(rows), { ligands }))).toMatchObject({ C2: -0.21, C1: 0.7 });
  });

  test('complete a copy that lacks a heavy atom', async () => {
    const prepared = await prepare(structureOf(copy().slice(0, 3)), { ligands });
    expect(chargesOf(prepared)).toEqual(CHARGES);
    expect(distance(residueAtoms(prepared, 1).O2.position, copy()[3].position)).toBeLessThan(0.01);
  });

  test('lose the leaving group of a covalent link, but not its charge', async () => {
    const { rows, number } = around('SER');
    const start = ['CA', 'CB', 'OG'].map((name) => positionOf(rows, number, name));
    const acetyl = ligandRows('ACY', 'C2 Z 1.35 Y 117 X 180, O1 C2 1.21 Z 123 Y 0, C1 C2 1.5 Z 112 Y 180', start);
    const atoms = residueAtoms(await prepare(structureOf([...rows, ...acetyl]), { ligands }), 1, 'L');
    expect(Object.keys(atoms).sort()).toEqual(['C1', 'C2', 'H1', 'H2', 'H3', 'O1']);
    expect(atoms.C2.charge).toBeCloseTo(CHARGES.C2 + CHARGES.O2 + CHARGES.H4, 6);
  });

  test('bring their virtual sites, which have no radius', async () => {
    const rows = rowsOf(acid);
    const site = {
      ...rows[0],
      name: 'LP1',
      element: '',
      charge: -0.1,
      position: extend(
        [0, 1, 2].map((atom) => rows[atom].position),
        0.35,
        120,
        0,
      ),
    };
    const withSite = supplied([...rows.map((row) => (row.name === 'O1' ? { ...row, charge: -0.45 } : row)), site]);
    const prepared = await prepare(structureOf(copy()), { ligands: [withSite] });
    const { LP1 } = residueAtoms(prepared, 1);
    expect([LP1.charge, LP1.radius, prepared.netCharge]).toEqual([-0.1, 0, 0]);
    expect(distance(LP1.position, addScaled(site.position, [9, 9, 9], 1))).toBeLessThan(0.01);
  });

  test('are rounded to a whole charge only where they miss it by rounding', async () => {
    const withCarbon = (charge) => ({
      ligands: [supplied(rowsOf(acid).map((row) => (row.name === 'C2' ? { ...row, charge } : row)))],
    });
    expect((await prepare(structureOf(copy()), withCarbon(0.702))).netCharge).toBe(0);
    expect(await prepare(structureOf(copy()), withCarbon(1))).toMatchObject({
      netCharge: 0.3,
      warnings: [expect.stringContaining('0.300')],
    });
  });

  test('that fit no residue, or are missing, are named', async () => {
    const benzene = structureOf(ligandRows('ACY', BENZENE));
    await expect(prepare(benzene, { ligands })).rejects.toThrow('its atoms and bonds are not those of acy.mol2');
    expect((await prepare(structureOf(modelRows('ALA')), { ligands })).warnings).toEqual([
      expect.stringContaining('acy.mol2 matches no residue'),
    ]);
    await expect(prepare(benzene, { ligands: [benzene] })).rejects.toThrow('the ligand has no charges');
  });
});

describe('unknown residues', () => {
  const { rows, number } = around('TYR');
  const start = ['CE1', 'CZ', 'OH'].map((name) => positionOf(rows, number, name));
  const phosphate = ligandRows(
    'PTR',
    'P Z 1.61 Y 122 X 90, O1P P 1.5 Z 107 Y 60, O2P P 1.5 Z 107 Y 180, O3P P 1.5 Z 107 Y 300',
    start,
  );
  const lone = (name, residue, chain, x) => ({ name, residue, chain, number: 700, position: [x, 0, 0] });
  const input = structureOf([
    ...rows
      .filter((row) => row.number <= number)
      .map((row) => (row.number === number ? { ...row, residue: 'PTR' } : row)),
    ...phosphate.map((row) => ({ ...row, chain: 'A', number })),
    ...rows.filter((row) => row.number > number),
    ...ligandRows('478', BENZENE),
    lone('ZN', 'ZN', 'B', 200),
    lone('O', 'DUM', 'C', 210),
    lone('CA', rows[0].residue, 'D', 220),
  ]);
  const failure = () => prepare(input).catch((error) => error);

  test('stop the job with one message that lists them all, with their lines', async () => {
    const { name, line, message } = await failure();
    expect([name, line]).toEqual(['InputError', rows.findIndex((row) => row.number === number) + 1]);
    for (const text of ['4 residues', `PTR A ${number}`, '478 L 1', 'DUM C 700', 'D 700', 'too few atoms', '--ligand'])
      expect(message).toContain(text);
  });

  test('are kept by the suggested estimate: neither phosphotyrosine, a ligand nor zinc vanishes', async () => {
    const prepared = await prepare(input, suggestedOptions((await failure()).message, 'estimate'));
    expect(prepared.molecule.residues.names).toEqual([rows[0].residue, 'PTR', rows.at(-1).residue, '478', 'ZN']);
    expect(takenAs(prepared)).toEqual(['C9H8NO5P -2', 'C6H6 0']);
    expect(Number.isInteger(prepared.netCharge)).toBe(true);
  });

  test('are exactly what the suggested drop leaves out', async () => {
    const prepared = await prepare(input, suggestedOptions((await failure()).message, 'leave'));
    expect(prepared.molecule.residues.names).toEqual([rows[0].residue, rows.at(-1).residue, 'ZN']);
    expect(changesOf(prepared, 'dropped')).toHaveLength(4);
  });
});

test('the heaviest matching is as heavy as the best of all matchings', () => {
  const best = ([edge, ...rest]) =>
    edge
      ? Math.max(
          best(rest),
          edge[2] + best(rest.filter(([a, b]) => ![a, b].some((node) => node === edge[0] || node === edge[1]))),
        )
      : 0;
  const edge = fc.tuple(fc.nat(9), fc.nat(9), fc.integer({ min: 1, max: 20 })).filter(([a, b]) => a !== b);
  const property = fc.property(fc.array(edge, { maxLength: 16, size: 'max' }), (edges) => {
    const chosen = heaviestMatching(edges);
    expect(new Set(chosen.flatMap((edge) => edge.slice(0, 2))).size).toBe(2 * chosen.length);
    expect(chosen.reduce((sum, [, , weight]) => sum + weight, 0)).toBe(best(edges));
  });
  fc.assert(property, { seed: 1 });
});
