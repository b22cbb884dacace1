import { describe, expect, test } from 'vitest';
import { addScaled, pointAt, subtract } from '../../grids/vector.js';
import { dihedral, distance } from '../../src/forcefield/geometry.js';
import { prepare } from '../../src/workflows/prepare.js';
import {
  around,
  changesOf,
  chargeOf,
  closestContact,
  extend,
  fragment,
  modelRows,
  positionOf,
  residueAtoms,
  rowsOf,
  structureOf,
} from '../support/molecules.js';

const chainD = fragment('D');
const reference = await prepare(structureOf(chainD));
const summary = ({ molecule, templates }) => ({
  templates,
  atoms: rowsOf(molecule)
    .map(({ number, name, element }, atom) => `${number} ${name} ${element} ${molecule.charges[atom]}`)
    .sort(),
});

describe('names', () => {
  const methylene = (name, rows, number) => {
    const hasFirst = rows.some((row) => row.number === number && row.name === name.replace(/3$/, '1'));
    return /^H[A-Z]\d?3$/.test(name) && !hasFirst && /^H[A-Z]\d?2$/.test(name.replace(/3$/, '2'))
      ? name.replace(/3$/, '1')
      : name;
  };
  const complete = rowsOf(reference.molecule);
  const last = complete.at(-1).number;
  const dialects = {
    'old PDB': ({ name }) => ({ name: name.replace(/^(H[A-Z]\d?)(\d)$/, '$2$1') }),
    CHARMM: ({ name, residue, number }) => ({
      name:
        {
          H: 'HN',
          H1: 'HT1',
          H2: 'HT2',
          H3: 'HT3',
          OXT: 'OT2',
          ...(number === last && { O: 'OT1' }),
          ...(residue === 'ILE' && { CD1: 'CD' }),
        }[name] ?? methylene(name, complete, number),
      residue: { HID: 'HSD', HIE: 'HSE' }[reference.templates[number - 1]] ?? residue,
    }),
    GROMACS: ({ name, residue, number }) => ({
      name: { OXT: 'OC2', ...(number === last && { O: 'OC1' }) }[name] ?? methylene(name, complete, number),
      residue: { CYS: 'CYS2', LYS: 'LYSH' }[residue] ?? residue,
    }),
    Amber: ({ number }) => ({ residue: reference.templates[number - 1] }),
    'lower case': ({ name, residue }) => ({ name: name.toLowerCase(), residue: residue.toLowerCase() }),
  };

  test.each(Object.keys(dialects))('%s names, without elements, give the same molecule', async (dialect) => {
    const prepared = await prepare(
      structureOf(complete.map((row) => ({ ...row, element: undefined, ...dialects[dialect](row) }))),
    );
    expect(summary(prepared)).toEqual(summary(reference));
    expect(prepared.molecule.positions).toEqual(reference.molecule.positions);
  });

  test('selenomethionine takes the charges of methionine and the radius of selenium', async () => {
    const { rows, number } = around('MET');
    const renamed = rows.map((row) =>
      row.number !== number ? row : { ...row, residue: 'MSE', ...(row.name === 'SD' && { name: 'SE', element: 'Se' }) },
    );
    const [sulfur, selenium] = [await prepare(structureOf(rows)), await prepare(structureOf(renamed))];
    expect(selenium.molecule.charges).toEqual(sulfur.molecule.charges);
    expect([selenium.templates[1], residueAtoms(selenium, number).SE.radius]).toEqual(['MSE', 1.9]);
  });

  test.each([
    ['ZN', 'ZN', 2],
    ['SOD', 'SOD', 1],
    ['Cl-', 'Cl-', -1],
    ['CA', 'CA', 2],
    ['FE', 'FE', 3],
    ['FE2', 'FE', 2],
    ['CU1', 'CU', 1],
    ['RU', 'RU', 3],
    ['ION', 'K', 1],
  ])('the ion %s has its charge', async (residue, name, charge) => {
    const { netCharge } = await prepare(structureOf([{ name, residue, chain: '', number: 1, position: [0, 0, 0] }]));
    expect(netCharge).toBe(charge);
  });
});

describe('ends and breaks', () => {
  const gapped = structureOf(chainD.filter(({ number }) => number < 40 || number > 42));
  const gapCharge = chargeOf({
    ...Object.values([40, 41, 42].flatMap((number) => Object.values(residueAtoms(reference, number)))),
  });

  test('a gap is left neutral, with a warning', async () => {
    const { templates, netCharge, warnings } = await prepare(gapped);
    expect(templates.slice(38, 40)).toEqual([reference.templates[38], reference.templates[42]]);
    expect(netCharge).toBeCloseTo(reference.netCharge - gapCharge, 6);
    expect(warnings).toEqual([expect.stringMatching(/broken after \w+ D 39$/)]);
  });

  test('a gap gets charged ends on request, or where the file ends the chain', async () => {
    const expected = [`C${reference.templates[38]}`, `N${reference.templates[42]}`];
    expect((await prepare(gapped, { chainBreaks: 'charged' })).templates.slice(38, 40)).toEqual(expected);
    const chainEnds = new Uint8Array(gapped.residues.count).fill(1, 38, 39);
    expect((await prepare({ ...gapped, residues: { ...gapped.residues, chainEnds } })).templates.slice(38, 40)).toEqual(
      expected,
    );
  });

  test('residues listed out of order are still joined', async () => {
    const [head, tail] = [fragment('D', 1, 3), fragment('D', 4, 6)];
    const { templates } = await prepare(structureOf([...tail, ...head]));
    expect([...templates.slice(3), ...templates.slice(0, 3)]).toEqual(
      (await prepare(structureOf([...head, ...tail]))).templates,
    );
  });

  const { rows, number } = around('ALA');
  const part = (offset, names, residue) =>
    rows
      .filter((row) => row.number === number + offset && names[row.name])
      .map((row) => ({ ...row, name: names[row.name], residue }));
  const alanine = rows.filter((row) => row.number === number);

  test.each(['amber', 'charmm', 'parse'] as const)('caps close a chain without a charge in %s', async (forcefield) => {
    const acetyl = part(-1, { CA: 'CH3', C: 'C', O: 'O' }, 'ACE');
    for (const [cap, template, count] of [
      [part(1, { N: 'N', CA: 'C' }, 'NME'), 'NME', 22],
      [part(1, { N: 'N' }, 'NH2'), 'NHE', 19],
    ]) {
      const { templates, netCharge, molecule } = await prepare(structureOf([...acetyl, ...alanine, ...cap]), {
        forcefield,
      });
      expect([templates, netCharge, molecule.atoms.count]).toEqual([['ACE', 'ALA', template], 0, count]);
    }
  });

  test("CHARMM's caps, which lie inside the residue, are found", async () => {
    const caps = [...part(-1, { CA: 'CAY', C: 'CY', O: 'OY' }, 'ALA'), ...part(1, { N: 'NT', CA: 'CAT' }, 'ALA')];
    const input = structureOf([...alanine, ...caps.map((row) => ({ ...row, number }))]);
    const { templates, molecule, inputAtoms } = await prepare(input);
    expect(templates).toEqual(['ACE', 'ALA', 'NME']);
    expect(pointAt(molecule.positions, 0)).toEqual(pointAt(input.positions, inputAtoms[0]));
  });
});

describe('nucleic acids', () => {
  /** Two model nucleotides, the second moved to make the O3'–P bond. */
  function dinucleotide(first, second) {
    const head = modelRows(first).filter((row) => !row.name.includes('P'));
    const phosphorus = extend(
      ["C4'", "C3'", "O3'"].map((name) => positionOf(head, 1, name)),
      1.6,
      120,
      180,
    );
    return [...head, ...modelRows(second, 2, subtract(phosphorus, positionOf(modelRows(second), 1, 'P')))];
  }

  test.each([
    ['DG', 'DT'],
    ['G', 'U'],
    ['DG', 'U'],
  ])('the strand %s–%s has a charge of −1', async (first, second) => {
    for (const forcefield of ['amber', 'charmm', 'parse'] as const) {
      const { templates, netCharge } = await prepare(structureOf(dinucleotide(first, second)), { forcefield });
      expect([templates, netCharge]).toEqual([[`${first}5`, `${second}3`], -1]);
    }
  });

  test("old and CHARMM names are DNA where the 2' oxygen is absent", async () => {
    const names = { DG: 'GUA', DC: 'C' };
    const rows = dinucleotide('DG', 'DC').map((row) => ({
      ...row,
      residue: names[row.residue],
      name: row.name.replace("'", '*').replace(/OP(\d)/, 'O$1P'),
    }));
    expect((await prepare(structureOf(rows))).templates).toEqual(['DG5', 'DC3']);
  });

  test("a 5' phosphate is −2 at pH 7 and −1 at pH 5", async () => {
    const rows = rowsOf((await prepare(structureOf(modelRows('DT')))).molecule).filter((row) => row.element !== 'H');
    expect(rows.map(({ name }) => name)).toContain('OP3');
    expect((await prepare(structureOf(rows))).netCharge).toBe(-2);
    expect((await prepare(structureOf(rows), { ph: 5 })).netCharge).toBe(-1);
  });
});

describe('rebuilding', () => {
  const isBackbone = ({ name }) => ['N', 'CA', 'C', 'O', 'OXT'].includes(name);

  test('truncated side chains come back whole, with their chirality and without clashes', async () => {
    for (const phase of [0, 1, 2]) {
      const rows = chainD.filter((row) => isBackbone(row) || row.number % 3 !== phase || row.residue === 'CYS');
      const prepared = await prepare(structureOf(rows));
      const { molecule, inputAtoms } = prepared;
      expect([molecule.atoms.count, prepared.netCharge]).toEqual([reference.molecule.atoms.count, reference.netCharge]);
      expect(prepared.warnings).toEqual([expect.stringContaining('rebuilt')]);
      const isHeavy = (atom) => molecule.atoms.elements[atom] !== 'H';
      // The shortest hydrogen bonds in crystals are 2.4 Å long.
      expect(closestContact(molecule, (atom) => inputAtoms[atom] < 0 && isHeavy(atom), isHeavy)).toBeGreaterThan(2.4);
      for (const { number, position } of chainD.filter(({ name }) => name === 'CB')) {
        expect(distance(residueAtoms(prepared, number).CB.position, position)).toBeLessThan(0.4);
      }
    }
  });

  test.each([
    ['PHE', 'CZ'],
    ['TRP', 'CH2'],
    ['ARG', 'NH1'],
    ['THR', 'OG1'],
    ['ILE', 'CG2'],
    ['PRO', 'CB'],
    ['GLU', 'CB'],
    ['MET', 'CG'],
    ['ALA', 'O'],
  ])('an atom that its neighbours fix returns to its place: %s %s', async (residue, name) => {
    const { rows, number } = around(residue);
    const prepared = await prepare(structureOf(rows.filter((row) => row.number !== number || row.name !== name)));
    expect(distance(residueAtoms(prepared, number)[name].position, positionOf(rows, number, name))).toBeLessThan(0.5);
    expect(changesOf(prepared, 'rebuilt')).toEqual([`${residue} A ${number}: added ${name}`]);
  });

  test('a D-amino acid is rebuilt as the mirror image', async () => {
    const handedness = async (residue) => {
      const rows = modelRows('ALA')
        .filter(isBackbone)
        .map((row) => ({ ...row, residue, position: addScaled(row.position, [1, 2, 3], 1) }));
      const { N, CA, C, CB } = residueAtoms(await prepare(structureOf(rows)), 1);
      return dihedral(N.position, C.position, CA.position, CB.position);
    };
    expect(await handedness('DAL')).toBeCloseTo(-(await handedness('ALA')), 2);
  });
});
