import { describe, expect, test } from 'vitest';
import { angle, DEGREE, distance, halfTurn } from '../../src/forcefield/geometry.js';
import { prepare } from '../../src/workflows/prepare.js';
import {
  around,
  changesOf,
  extend,
  fragment,
  positionOf,
  residueAtoms,
  rowsOf,
  structureOf,
} from '../support/molecules.js';

const stateOf = async (rows, options = {}) => (await prepare(structureOf(rows), options)).templates[1];
const inState = async (rows, state) => rowsOf((await prepare(structureOf(rows), { state: [`:2=${state}`] })).molecule);

/** An ion at a length, angle and dihedral from three atoms of a residue. */
function ionAt(rows, number, names, residue, ...internal) {
  const position = extend(
    names.split(' ').map((name) => positionOf(rows, number, name)),
    ...internal,
  );
  return { name: residue, residue, chain: 'Z', number: 900, position };
}

describe('pH', () => {
  // The model pKa values of PROPKA 3.
  test.each([
    ['ASP', 3.8, 'ASH', 'ASP'],
    ['GLU', 4.5, 'GLH', 'GLU'],
    ['HIS', 6.5, 'HIP', 'HI[DE]'],
    ['CYS', 9, 'CYS', 'CYM'],
    ['TYR', 10, 'TYR', 'TYM'],
    ['LYS', 10.5, 'LYS', 'LYN'],
    ['ARG', 12.5, 'ARG', 'ARN'],
  ])('%s titrates at %d', async (residue, pka, acid, base) => {
    const { rows } = around(residue);
    expect(await stateOf(rows, { ph: pka - 0.1 })).toBe(acid);
    expect(await stateOf(rows, { ph: pka + 0.1 })).toMatch(new RegExp(`^${base}$`));
  });

  test('the termini titrate, and the result says that the pKa values are models', async () => {
    const structure = structureOf(fragment('D', 1, 2));
    const results = await Promise.all([2, 7, 9].map((ph) => prepare(structure, { ph })));
    expect(results.map(({ netCharge }) => netCharge)).toEqual([1, 0, -1]);
    expect(results[0].warnings).toContainEqual(expect.stringContaining('model pKa'));
  });
});

describe('hydrogens in the input', () => {
  test.each([
    ['ASP', 'ASH'],
    ['GLU', 'GLH'],
    ['HIS', 'HID'],
    ['HIS', 'HIE'],
    ['HIS', 'HIP'],
    ['CYS', 'CYM'],
    ['TYR', 'TYM'],
    ['LYS', 'LYN'],
    ['ARG', 'ARN'],
  ])('make %s %s, and stay where they are', async (residue, state) => {
    const rows = await inState(around(residue).rows, state);
    const { templates, molecule } = await prepare(structureOf(rows));
    expect(templates[1]).toBe(state);
    expect(rowsOf(molecule)).toEqual(rows);
  });

  test('overrule the pH, with a warning', async () => {
    const { templates, warnings } = await prepare(structureOf(await inState(around('ASP').rows, 'ASP')), { ph: 2 });
    expect(templates[1]).toBe('ASP');
    expect(warnings).toContainEqual(expect.stringContaining('overrule --ph'));
  });

  test("on an acid's first oxygen make it the second", async () => {
    const { rows, number } = around('ASP');
    const acid = await inState(rows, 'ASH');
    const names = { OD1: 'OD2', OD2: 'OD1', HD2: 'HD1' };
    const swapped = acid.map((row) => (row.number === number ? { ...row, name: names[row.name] ?? row.name } : row));
    expect(rowsOf((await prepare(structureOf(swapped))).molecule)).toEqual(acid);
  });

  test('say nothing by their absence where the set is partial', async () => {
    const complete = await prepare(structureOf(fragment('A')));
    const rows = rowsOf(complete.molecule);
    const partialSets = {
      riding: ({ name, residue }) => !/^(SER HG|THR HG1|TYR HH|CYS HG)$/.test(`${residue} ${name}`),
      polar: ({ element }, atom) =>
        element !== 'H' || (complete.molecule.charges[atom] > 0.24 && rows[atom].name !== 'HE1'),
      backbone: ({ element, name }) => element !== 'H' || name === 'H',
      everyOther: ({ element, name }) => element !== 'H' || !/^H[ABG]\d?[13]$|^HH11$/.test(name),
    };
    for (const [name, isKept] of Object.entries(partialSets)) {
      const { netCharge, molecule } = await prepare(structureOf(rows.filter(isKept)));
      expect([name, netCharge, molecule.atoms.count]).toEqual([name, complete.netCharge, rows.length]);
    }
  });

  test('are completed around those that are there', async () => {
    const { rows, number } = around('ALA');
    const complete = rowsOf((await prepare(structureOf(rows))).molecule);
    const turned = extend(
      ['N', 'CA', 'CB'].map((name) => positionOf(rows, number, name)),
      1.09,
      109.5,
      25,
    );
    const partial = complete.filter((row) => row.number !== number || !['HB1', 'HB3'].includes(row.name));
    partial.find((row) => row.number === number && row.name === 'HB2').position = turned;
    const { CB, HB1, HB2, HB3 } = residueAtoms(await prepare(structureOf(partial)), number);
    expect(HB2.position).toEqual(turned);
    for (const { position } of [HB1, HB3]) expect(angle(turned, CB.position, position) / DEGREE).toBeCloseTo(109.5, 0);
  });
});

describe('requested states', () => {
  test('overrule hydrogens, and the report lists the one that goes', async () => {
    const prepared = await prepare(structureOf(await inState(around('HIS').rows, 'HIP')), { state: [':HIS=hsd'] });
    expect(prepared.templates[1]).toBe('HID');
    expect(changesOf(prepared, 'dropped')).toEqual([expect.stringContaining('HE2')]);
    expect(prepared.report.atomsDropped).toBe(1);
  });

  test.each([
    [':;10=HIP', /CYS D 10 cannot be made HIP: its states are CYS, CYM, CYX/],
    [':;10=CYM', /SG of CYS D 10 is covalently bonded/],
    [':;10=NH2', /cannot be made NH2/],
    [':;999=HIP', /matches no residue/],
    ['HIP', /must be MASK=STATE/],
  ])('%s is refused', async (request, message) => {
    await expect(prepare(structureOf(fragment('D')), { state: [request] })).rejects.toThrow(message);
  });
});

describe('metals', () => {
  test.each([
    ['HIS', 'CG CD2 NE2', 2.05, 126, 'HID'],
    ['HIS', 'CD2 CG ND1', 2.05, 126, 'HIE'],
    ['CYS', 'CA CB SG', 2.3, 105, 'CYM'],
    ['ASP', 'CB CG OD1', 2, 120, 'ASP'],
  ])('%s that binds zinc through %s has no proton there, even at pH 3', async (residue, names, length, bend, state) => {
    const { rows, number } = around(residue);
    const prepared = await prepare(structureOf([...rows, ionAt(rows, number, names, 'ZN', length, bend, 180)]), {
      ph: 3,
    });
    expect(prepared.templates[1]).toBe(state);
    expect(changesOf(prepared, 'metal')).toEqual([expect.stringContaining(`${names.split(' ')[2]} of ${residue}`)]);
  });
});

describe('hydrogen bonds', () => {
  const oxygenAt = (...place) => ({ ...ionAt(...place), name: 'O', element: 'O' });

  test.each([60, 180, -60])('a hydroxyl turns to an acceptor at %d°', async (torsion) => {
    const { rows, number } = around('SER');
    const serine = rows.filter((row) => row.number === number && row.name !== 'O');
    const water = oxygenAt(rows, number, 'CA CB OG', 'HOH', 2.7, 109.5, torsion);
    const hydrogens = [60, -60].map((turn, index) => ({
      ...water,
      name: `H${index + 1}`,
      element: 'H',
      position: extend(
        [positionOf(rows, number, 'CB'), positionOf(rows, number, 'OG'), water.position],
        0.96,
        115,
        2 * turn,
      ),
    }));
    const prepared = await prepare(structureOf([...serine, water, ...hydrogens]), { keepWater: true });
    expect(distance(residueAtoms(prepared, number).HG.position, water.position)).toBeLessThan(2);
  });

  test('amides that were turned the wrong way are turned back, unless flips are off', async () => {
    const right = await prepare(structureOf(fragment('A')));
    const rows = rowsOf(right.molecule).filter(({ element }) => element !== 'H');
    const groups = { ASN: ['CB', 'CG', 'OD1', 'ND2'], GLN: ['CG', 'CD', 'OE1', 'NE2'] };
    const wrong = rows.map((row) => {
      const [base, pivot, ...turning] = groups[row.residue] ?? [];
      const axis = () => [base, pivot].map((name) => positionOf(rows, row.number, name));
      return turning.includes(row.name) ? { ...row, position: halfTurn(row.position, ...axis()) } : row;
    });
    const corrected = await prepare(structureOf(wrong));
    const flipped = changesOf(corrected, 'flipped').filter((change) => !change.startsWith('HIS'));
    // An amide with no partner in the protein has no better side, and stays.
    expect(flipped.length).toBeGreaterThan(rows.filter((row) => row.name === 'CA' && groups[row.residue]).length / 3);
    expect(changesOf(await prepare(structureOf(rows)), 'flipped')).toEqual([]);
    expect(changesOf(await prepare(structureOf(wrong), { flips: false }), 'flipped')).toEqual([]);
  });

  test.each([
    ['CG CD2 NE2', 'HIE'],
    ['CD2 CG ND1', 'HID'],
  ])('histidine gives its proton to an acceptor beside %s', async (names, state) => {
    const { rows, number } = around('HIS');
    const histidine = rows.filter((row) => row.number === number);
    const oxygen = oxygenAt(rows, number, names, 'FRM', 2.8, 126, 180);
    const carbon = {
      ...oxygen,
      name: 'C',
      element: 'C',
      position: ionAt(rows, number, names, '', 4.02, 126, 180).position,
    };
    const { templates } = await prepare(structureOf([...histidine, oxygen, carbon]), {
      estimateCharges: true,
      flips: false,
    });
    expect(templates[0]).toBe(`NC${state}`);
  });
});
