import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { addScaled, pointAt } from '../../grids/vector.js';
import { distance, halfTurn } from '../../src/forcefield/geometry.js';
import { InputError, prepare, readStructure, writeStructure } from '../../src/index.js';
import {
  changesOf,
  closestContact,
  fragment,
  ligandRows,
  rowsOf,
  structureOf,
  suggestedOptions,
  toxin,
} from '../support/molecules.js';

const prepared = await prepare(toxin);

describe('the bundled toxin', () => {
  const { molecule, inputAtoms, report, templates } = prepared;

  test('has the charge of its sequence, and the disulfides of its SSBOND records', () => {
    const count = (...names) => toxin.residues.names.filter((name) => names.includes(name)).length;
    expect(prepared.netCharge).toBe(count('LYS', 'ARG') - count('ASP', 'GLU'));
    expect(changesOf(prepared, 'disulfide')).toHaveLength(6);
    expect(templates.filter((name) => name.endsWith('CYX'))).toHaveLength(12);
    expect(prepared.nonpolar).toEqual({ surfaceTension: 0.005, offset: 0 });
    expect(prepared.settings).toMatchObject({ forcefield: 'amber', radii: 'mbondi2', ph: 7 });
  });

  test('keeps every atom but water, in order, and accounts for all', () => {
    const solute = [...toxin.atoms.names.keys()].filter(
      (atom) => toxin.residues.names[toxin.atoms.residues[atom]] !== 'HOH',
    );
    expect([...inputAtoms].filter((atom) => atom >= 0)).toEqual(solute);
    expect(report.atomsRead - report.atomsDropped + report.heavyAtomsAdded + report.hydrogensAdded).toBe(
      molecule.atoms.count,
    );
    expect(report.watersDropped).toBe(toxin.atoms.count - solute.length);
    expect(molecule.atoms.lines).toEqual(inputAtoms.map((atom) => toxin.atoms.lines[atom] ?? 0));
  });

  test('has every bond, each of a sound length', () => {
    const { bonds, positions, atoms } = molecule;
    const degrees = atoms.names.map(() => 0);
    for (const atom of bonds) degrees[atom]++;
    const allowed = { H: [1], C: [3, 4], N: [2, 3, 4], O: [1, 2], S: [2] };
    const odd = [...degrees.keys()].filter((atom) => !allowed[atoms.elements[atom]].includes(degrees[atom]));
    // The open end at the gap in chain A.
    expect(odd.map((atom) => atoms.names[atom])).toEqual(['C']);
    const lengths = [...bonds].map((atom, index) =>
      distance(pointAt(positions, atom), pointAt(positions, bonds[index ^ 1])),
    );
    expect(lengths.filter((length) => length < 0.95 || length > 2.1)).toEqual([]);
  });

  test('has no hydrogen on top of another atom', async () => {
    const chain = (await prepare(toxin, { select: '::A' })).molecule;
    expect(closestContact(chain, (atom) => chain.atoms.elements[atom] === 'H')).toBeGreaterThan(1.4);
  });

  test('is held exactly by its PQR file, which passes through as it is', async () => {
    const again = await prepare(readStructure(writeStructure(molecule, 'pqr')));
    for (const column of ['positions', 'charges', 'radii'])
      expect([...again.molecule[column]].map((x) => x + 0)).toEqual([...molecule[column]].map((x) => x + 0));
    expect(again).toMatchObject({ settings: { forcefield: 'file', radii: 'file' }, warnings: [] });
  });
});

test('the result does not depend on the orientation', async () => {
  const water = rowsOf(toxin)
    .filter(({ residue }) => residue === 'HOH')
    .slice(0, 60);
  const ligand = ligandRows('EOH', 'C1 Z 1.5 Y 110 X 60, C2 C1 1.52 Z 110 Y 180, O1 C2 1.43 C1 109 Z 180');
  const rows = [
    ...fragment('D').filter(({ name, number }) => number % 5 > 0 || name.length === 1 || name === 'CA'),
    ...ligand,
    ...water,
  ];
  const move = (point) =>
    addScaled(halfTurn(halfTurn(point, [0, 0, 0], [1, 2, 3]), [5, 0, 0], [-1, 1, 0.3]), [-300, 7, 1e3], 1);
  const options = { keepWater: true, estimateCharges: true, ph: 4 };
  const [before, after] = await Promise.all(
    [rows, rows.map((row) => ({ ...row, position: move(row.position) }))].map((some) =>
      prepare(structureOf(some), options),
    ),
  );
  expect(after.molecule.charges).toEqual(before.molecule.charges);
  const moved = rowsOf(after.molecule);
  expect(
    Math.max(...rowsOf(before.molecule).map(({ position }, atom) => distance(move(position), moved[atom].position))),
  ).toBeLessThan(2e-3);
});

describe('a file with charges', () => {
  const rows = rowsOf(prepared.molecule).filter(({ chain, number }) => chain === 'D' && number < 4);
  const water = { name: 'O', residue: 'HOH', chain: 'W', number: 1, position: [0, 0, 0] };
  const site = { name: 'EP1', residue: 'XYZ', chain: 'X', number: 1, position: [5, 0, 0] };
  const charged = [...rows, water, site].map((row) => ({ ...row, charge: 0.25 }));
  const pqr = structureOf(charged.map((row) => ({ ...row, radius: 0 })));

  test('keeps its water, unknown residues and atoms of radius 0, and says which options did nothing', async () => {
    const { molecule, warnings, nonpolar } = await prepare(pqr, { forcefield: 'parse', ph: 3 });
    expect(molecule).toEqual(pqr);
    expect(warnings).toEqual([expect.stringContaining('--ph had no effect'), expect.stringContaining('--reassign')]);
    expect(nonpolar).toEqual({ surfaceTension: 0.00542, offset: 0.92 });
  });

  test('follows a selection, and warns of one that drops nothing', async () => {
    const { molecule, warnings } = await prepare(pqr, { select: '::D,W', drop: [':1', ':NAG'] });
    expect([...molecule.residues.numbers]).toEqual([2, 3, 1]);
    expect(warnings).toEqual(['--drop :NAG matches no atom']);
  });

  test('gets radii if it has none or on request, and 0 for a massless site', async () => {
    for (const result of [await prepare(structureOf(charged)), await prepare(pqr, { radii: 'mbondi2' })]) {
      expect([...result.molecule.radii]).toEqual([...prepared.molecule.radii.slice(0, rows.length), 1.5, 0]);
      expect(result.molecule.charges).toEqual(pqr.charges);
    }
  });

  test('takes the charges of a force field on request', async () => {
    const { netCharge, templates } = await prepare(pqr, { reassign: true, drop: [':XYZ'] });
    expect([netCharge, templates[0]]).toEqual([0, prepared.templates[0]]);
  });
});

test('other radii bring their own nonpolar model', async () => {
  const { nonpolar } = await prepare(structureOf(fragment('D', 1, 2)), { forcefield: 'parse', radii: 'mbondi' });
  expect(nonpolar).toEqual(prepared.nonpolar);
});

describe('bad input', () => {
  const rows = fragment('D', 1, 12);
  const moved = (name, position) =>
    rows.map((row) => (row.number === 3 && row.name === name ? { ...row, position } : row));

  test.each([
    ['nothing but water', [{ ...rows[0], name: 'O', residue: 'HOH' }], {}],
    ['the selection leaves no atoms', rows, { select: ':NAG' }],
    ['radii but no charges', rows.map((row) => ({ ...row, radius: 1 })), {}],
    ['occurs twice', [rows[0], ...rows], {}],
    ['the bond CA–CB is', moved('CB', [500, 0, 0]), {}],
    ['Nothing would be left', rows.filter(({ name }) => name === 'CA'), {}],
    ['unknown option pH', rows, { pH: 7 }],
    ['ph (--ph) must be', rows, { ph: 15 }],
  ])('is refused: %s', async (cause, input, options) => {
    const error = await prepare(structureOf(input), options).catch((failure) => failure);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(cause);
  });

  test('a pile of atoms at one point is refused at once', async () => {
    const pile = Array.from({ length: 50_000 }, (_, atom) => ({
      ...rows[0],
      name: `C${atom}`,
      element: 'C',
      residue: 'UNL',
    }));
    await expect(prepare(structureOf(pile), { estimateCharges: true })).rejects.toThrow('atoms overlap');
  });

  test('a stray hydrogen is named, with a flag that leaves out just it', async () => {
    const input = structureOf([{ ...rows[0], name: 'HX', element: 'H', position: [0, 0, 0] }, ...rows]);
    const { message } = await prepare(input).catch((failure) => failure);
    expect(message).toMatch(/line 1: .* HX of \w+ D 1/);
    expect((await prepare(input, suggestedOptions(message, 'leave'))).report.atomsDropped).toBe(1);
  });

  test('a damaged structure gives a whole charge and finite coordinates, or an InputError', async () => {
    const complete = rowsOf(prepared.molecule).filter(({ chain, number }) => chain === 'D' && number <= 12);
    const edits = [
      () => [],
      (row) => [row, row],
      (row, other) => [{ ...row, name: other.name }],
      (row, other) => [{ ...row, position: other.position }],
      (row, other) => [{ ...row, position: addScaled(other.position, [0.9, 0.7, 0.5], 1) }],
      (row, other) => [{ ...row, element: other.element }],
      (row) => [{ ...row, element: 'Zn' }],
      (row) => [{ ...row, number: 50, residue: 'UNL' }],
    ];
    const damage = fc.array(fc.tuple(fc.nat(400), fc.nat(400), fc.constantFrom(...edits)), {
      minLength: 1,
      maxLength: 4,
    });
    const property = fc.asyncProperty(
      fc.constantFrom(rows, complete),
      damage,
      fc.boolean(),
      fc.nat(14),
      async (start, steps, isUnknown, ph) => {
        let damaged = isUnknown ? start.map((row) => (row.number % 2 ? { ...row, residue: 'UNK' } : row)) : start;
        for (const [at, other, edit] of steps) {
          damaged = damaged.flatMap((row, index, all) =>
            index === at % all.length ? edit(row, all[other % all.length]) : [row],
          );
        }
        const result = await prepare(structureOf(damaged), { estimateCharges: true, ph }).catch((failure) => failure);
        if (result instanceof InputError) return;
        if (result instanceof Error) throw result;
        expect(result.netCharge).toBe(Math.round(result.netCharge) + 0);
        expect([...result.molecule.positions, ...result.molecule.radii].every(Number.isFinite)).toBe(true);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });
});
