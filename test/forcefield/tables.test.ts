import { describe, expect, test } from 'vitest';
import { FORCE_FIELDS } from '../../src/forcefield/presets.js';
import { prepare } from '../../src/workflows/prepare.js';
import { chargeOf, fragment, modelRows, residueAtoms, structureOf } from '../support/molecules.js';

const FORMAL_CHARGES = {
  ...{ ALA: 0, ASN: 0, GLN: 0, GLY: 0, ILE: 0, LEU: 0, MET: 0, MSE: 0, PHE: 0, PRO: 0, SER: 0, THR: 0, TRP: 0, VAL: 0 },
  ...{ ARG: 1, ARN: 0, ASP: -1, ASH: 0, GLU: -1, GLH: 0, HID: 0, HIE: 0, HIP: 1, LYS: 1, LYN: 0 },
  ...{ CYS: 0, CYM: -1, CYX: 0, TYR: 0, TYM: -1 },
};

describe.each(FORCE_FIELDS)('%s', (forcefield) => {
  test('every state of a free amino acid has its formal charge, with each form of the termini', async () => {
    for (const [name, formal] of Object.entries(FORMAL_CHARGES)) {
      for (const [ends, charge] of [
        [[], 0],
        [['NH2'], -1],
        [['COOH'], 1],
        [['NH2', 'COOH'], 0],
      ]) {
        const state = ends.map((end) => `:1=${end}`);
        const { netCharge, molecule } = await prepare(structureOf(modelRows(name)), { forcefield, state });
        expect([name, ends, netCharge]).toEqual([name, ends, formal + charge]);
        expect(Math.max(...molecule.charges.map(Math.abs))).toBeLessThan(1.1);
      }
    }
  });

  test.each(['DA', 'DC', 'DG', 'DT', 'A', 'C', 'G', 'U'])(
    '%s is neutral without its phosphate, and −1 with it',
    async (name) => {
      const rows = modelRows(name).filter((row) => name.length === 1 || row.name !== "O2'");
      const nucleoside = await prepare(structureOf(rows.filter((row) => !row.name.includes('P'))), { forcefield });
      expect([nucleoside.netCharge, nucleoside.templates]).toEqual([0, [`${name}N`]]);
      expect((await prepare(structureOf(rows), { forcefield })).netCharge).toBe(-1);
    },
  );
});

// From protein.ff14SB.xml and charmm36.xml of OpenMM 7.7, and PARSE.DAT of PDB2PQR 3.5.
test.each([
  ['amber', { N: [-0.4157, 1.55], H: [0.2719, 1.3], CA: [-0.0249, 1.7], OG: [-0.6546, 1.5], HG: [0.4275, 1.2] }],
  ['charmm', { N: [-0.47, 1.85], H: [0.31, 0.2245], CA: [0.07, 2], OG: [-0.66, 1.77], HG: [0.43, 0.2245] }],
  ['parse', { N: [-0.4, 1.5], H: [0.4, 1], CA: [0, 2], HA: [0, 0], OG: [-0.49, 1.4], HG: [0.49, 1] }],
] as const)('serine has the published charges and radii of %s', async (forcefield, expected) => {
  const { number } = fragment('D', 2).find((row) => row.residue === 'SER');
  const atoms = residueAtoms(await prepare(structureOf(fragment('D', number - 1, number + 1)), { forcefield }), number);
  for (const [name, values] of Object.entries(expected))
    expect([atoms[name].charge + 0, atoms[name].radius]).toEqual(values);
  expect(chargeOf(atoms)).toBeCloseTo(0, 9);
});

test('charges that a force field lacks are labelled approximate', async () => {
  const { warnings } = await prepare(structureOf(modelRows('TYM')));
  expect(warnings).toEqual([expect.stringMatching(/approximate .* TYM A 1/)]);
  expect((await prepare(structureOf(modelRows('TYM')), { forcefield: 'parse' })).warnings).toEqual([]);
});

// From customgbforces.py of OpenMM 7.7.
test.each([
  ['bondi', [1.2, 1.2, 1.2, 1.2, 1.5]],
  ['mbondi', [1.3, 1.3, 1.3, 0.8, 1.5]],
  ['mbondi2', [1.2, 1.3, 1.3, 1.2, 1.5]],
  ['mbondi3', [1.2, 1.3, 1.17, 1.2, 1.4]],
] as const)('the %s radii of C–H, N–H, guanidinium, O–H and carboxylate', async (radii, expected) => {
  const rows = [...modelRows('ARG'), ...modelRows('SER', 2, [20, 0, 0]).map((row) => ({ ...row, chain: 'B' }))];
  const prepared = await prepare(structureOf(rows), { radii, forcefield: 'parse' });
  const [arginine, serine] = [residueAtoms(prepared, 1), residueAtoms(prepared, 2)];
  expect([arginine.HA, arginine.H1, arginine.HH11, serine.HG, serine.OXT].map(({ radius }) => radius)).toEqual(
    expected,
  );
});
