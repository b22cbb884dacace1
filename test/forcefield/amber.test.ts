import { describe, expect, it } from 'vitest';
import { resolveOptions } from '../../core/options.js';
import { sumOf } from '../../kernels/tasks.js';
import { Workspace } from '../../kernels/workspace.js';
import { gbParameters } from '../../src/continuum/gb/parameters.js';
import { amberParameters } from '../../src/forcefield/amber/parameters.js';
import { loadFamilies } from '../../src/forcefield/amber/tables.js';
import { solventOptions } from '../../src/molecule/solvent.js';
import { COULOMB } from '../../src/molecule/units.js';
import { type AmberSettings, amberTerms } from '../../src/workflows/amber-terms.js';
import { fixedChargeTerms } from '../../src/workflows/fixed-charge-terms.js';
import { prepare } from '../../src/workflows/prepare.js';
import { evaluateTerms, expectGradient, relativeError } from '../support/energy-terms.js';
import { around, fragment, modelRows, type Row, structureOf } from '../support/molecules.js';

const workspace = await Workspace.open(1);
const settings: AmberSettings = {
  ...resolveOptions(solventOptions, { soluteDielectric: 4, salt: 0.15 }),
  ...{ method: 'gb', gbModel: 'obc2', precision: 'double' },
};
const peptide = await prepare(structureOf(fragment('D', 1, 5)));
const positions = Array.from(peptide.molecule.positions);
const parameters = await amberParameters(peptide.molecule, peptide.templates);
const termsOf = async (rows: Row[], options = {}) =>
  amberTerms(workspace, await prepare(structureOf(rows), options), settings);

/** Each atom's half of the Lennard-Jones and Coulomb energies of its pairs that are not excluded. */
function plainShares(): number[][] {
  const { charges, classOf, repulsion, dispersion, exclusions } = parameters.nonbonded;
  const excluded = new Set(Array.from(exclusions, (atom, at) => `${atom} ${exclusions[at ^ 1]}`));
  const atoms = Array.from(charges, (_, atom) => atom);
  const shareOf = (energy: (i: number, j: number, r: number, pair: number) => number) =>
    atoms.map((i) => {
      const others = atoms.filter((j) => j !== i && !excluded.has(`${i} ${j}`));
      const distance = (j: number) =>
        Math.hypot(...[0, 1, 2].map((axis) => positions[3 * i + axis] - positions[3 * j + axis]));
      return (
        sumOf(others.map((j) => energy(i, j, distance(j), classOf[i] * Math.sqrt(repulsion.length) + classOf[j]))) / 2
      );
    });
  return [
    shareOf((_i, _j, r, pair) => repulsion[pair] / r ** 12 - dispersion[pair] / r ** 6),
    shareOf((i, j, r) => (COULOMB * charges[i] * charges[j]) / (4 * r)),
  ];
}

describe('Amber', () => {
  it.each(['vacuum', 'gb'] as const)('has forces that match central differences in %s', async (method) => {
    const terms = await amberTerms(workspace, peptide, { ...settings, method });
    const { energies, gradient } = evaluateTerms(workspace, terms, positions);
    expect('gb' in energies).toBe(method === 'gb');
    expectGradient(gradient, positions, (moved) => evaluateTerms(workspace, terms, moved).total);
  });

  it.each([false, true])('shares its pair energies among the atoms (with GB: %s)', async (solvated) => {
    const gb = solvated ? await gbParameters(peptide.molecule, 'gbn2') : undefined;
    const [, pairs14, pairs] = fixedChargeTerms(workspace, parameters, gb, settings);
    const at = workspace.array(Float64Array, positions);
    for (const [index, expected] of plainShares().entries()) {
      expect(relativeError(pairs.shares(at)[index], expected)).toBeLessThan(1e-12);
    }
    for (const term of [pairs14, pairs]) {
      const totals = Array.from(term.evaluate(at, null), (energy) => expect.closeTo(energy, 9));
      expect(term.shares(at).map((shares) => sumOf(shares))).toEqual(totals);
    }
  });

  it('gives water the bonds and angle of TIP3P, and ions their own sizes', async () => {
    const ion = (name: string, number: number): Row => ({
      name,
      residue: name,
      chain: 'I',
      number,
      position: [5 * number, 0, 0],
    });
    const rows = [{ ...ion('O', 1), residue: 'HOH' }, ion('NA', 2), ion('CL', 3)];
    const { molecule, templates } = await prepare(structureOf(rows), { keepWater: true });
    const { bonded, nonbonded } = await amberParameters(molecule, templates);
    // Jorgensen et al. 1983: 0.9572 Å and 104.52°.
    expect(bonded.bond.ideal).toEqual([0.9572, 0.9572]);
    expect(bonded.angle.ideal).toEqual([expect.closeTo((104.52 * Math.PI) / 180, 8)]);
    expect(nonbonded.classOf).toEqual([0, 1, 1, 2, 3]);
  });

  it('has every term of every state, inside a chain and at its ends', async () => {
    const { protein, dna, rna } = await loadFamilies();
    const statesOf = ({ forms }) => Object.keys(forms).filter((key) => !key.includes('/'));
    const parents = {
      ASH: 'ASP',
      GLH: 'GLU',
      LYN: 'LYS',
      ARN: 'ARG',
      TYM: 'TYR',
      CYM: 'CYS',
      HID: 'HIS',
      HIE: 'HIS',
      HIP: 'HIS',
    };
    const seen = new Set<string>();
    const check = async (rows: Row[], options = {}) => {
      const { molecule, templates } = await prepare(structureOf(rows), options);
      const { bonded } = await amberParameters(molecule, templates);
      expect(bonded.bond.atoms.length).toBe(molecule.bonds.length);
      for (const template of templates) seen.add(template);
    };
    for (const state of statesOf(protein).filter((name) => !['CYX', 'HYP', 'ACE', 'NME', 'NHE'].includes(name))) {
      const { rows, number } = around(parents[state] ?? state);
      const renamed = rows.map((row) => (row.number === number ? { ...row, residue: state } : row));
      for (const left of [0, number - 1, number + 1]) await check(renamed.filter((row) => row.number !== left));
      expect(seen).toContain(state);
    }
    for (const ph of [1, 7, 13]) {
      for (const name of ['GLY', 'ALA', 'PRO', ...statesOf(dna), ...statesOf(rna)])
        await check(modelRows(name), { ph });
    }
    // A gap, with neutral ends, and a disulfide.
    await check(fragment('D').filter((row) => row.number < 40 || row.number > 44));
    expect(seen).toContain('CYX');
    expect([...seen].filter((template) => /^[nc]/.test(template)).length).toBeGreaterThan(2);
  });

  it('refuses by name what it has no parameters for', async () => {
    const selenium = around('MET').rows.map((row) =>
      row.residue === 'MET' ? { ...row, residue: 'MSE', ...(row.name === 'SD' && { name: 'SE', element: 'Se' }) } : row,
    );
    await expect(termsOf(selenium)).rejects.toThrow(/test.pdb, line \d+: Amber has no .* parameters for MSE A \d+/);
    await expect(termsOf(fragment('D', 1, 2), { forcefield: 'parse' })).rejects.toThrow(
      /parse has charges and radii, but no/,
    );
    const charged = fragment('D', 1, 2).map((row) => ({ ...row, charge: 0.1, radius: 1.5 }));
    await expect(termsOf(charged)).rejects.toThrow(/--reassign/);
  });
});
