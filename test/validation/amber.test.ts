import '../../src/index-node.js';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { resolveOptions } from '../../core/options.js';
import { Workspace } from '../../kernels/workspace.js';
import type { GbModel } from '../../src/continuum/gb/options.js';
import { solvateByGb } from '../../src/continuum/gb/solvation.js';
import { readStructure } from '../../src/formats/read-structure.js';
import { inverseDebyeLength, solventOptions } from '../../src/molecule/solvent.js';
import { type AmberSettings, amberTerms, GB_RADII } from '../../src/workflows/amber-terms.js';
import { type Prepared, prepare } from '../../src/workflows/prepare.js';
import { projectPath } from '../support/command.js';
import { evaluateTerms, relativeError } from '../support/energy-terms.js';
import { referencePath } from '../support/reference-data.js';

const MODELS = Object.keys(GB_RADII) as GbModel[];
const solvent = resolveOptions(solventOptions, { solventDielectric: 78.5 });
const pdbOf = (name: string) => referencePath(`amoeba/cases/${name}/${name}.pdb`);

async function prepareAsItIs(path: string, gbModel: GbModel): Promise<Prepared> {
  const structure = readStructure(readFileSync(path), { name: path });
  const prepared = await prepare(structure, { radii: GB_RADII[gbModel], flips: false, keepWater: true });
  expect(prepared.molecule.positions).toEqual(structure.positions);
  // OpenMM 7.7 never recognizes a carboxylate, so its mbondi3 leaves those oxygens at 1.5 Å.
  const radii = prepared.molecule.radii.map((radius) => (radius === 1.4 ? 1.5 : radius));
  return { ...prepared, molecule: { ...prepared.molecule, radii } };
}

function evaluate(prepared: Prepared, settings: Partial<AmberSettings>) {
  return Workspace.use(undefined, async (workspace) => {
    const all = { ...solvent, method: 'gb', gbModel: 'obc2', precision: 'double', ...settings } as const;
    const {
      energies: e,
      total,
      gradient,
    } = evaluateTerms(workspace, await amberTerms(workspace, prepared, all), prepared.molecule.positions);
    const energies = {
      ...{ bond: e.bond, angle: e.angle, torsion: e.torsion },
      nonbonded: e.vdw + e.vdw14 + e.electrostatic + e.electrostatic14,
      ...{ gb_polar: e.gb, ace_nonpolar: e.nonpolar, solvation: e.gb + e.nonpolar, total },
    };
    return { energies, gradient };
  });
}

/** The Coulomb constant of OpenMM's GB differs from CODATA's by 2e-7. */
const TOLERANCES = { double: 1e-6, single: 1e-5 };

function expectAgreement(label: string, actual, expected, tolerance: number): void {
  const errors = Object.entries<number>(expected.energy).map(([name, energy]) => {
    return [name, Math.abs(actual.energies[name] - energy) / Math.max(1, Math.abs(energy))] as const;
  });
  errors.push(['gradient', relativeError(actual.gradient, expected.gradient.flat())]);
  console.log(label, errors.map(([name, error]) => `${name} ${error.toExponential(1)}`).join(', '));
  expect(errors.filter(([, error]) => !(error < tolerance))).toEqual([]);
}

describe.each(['crambin', 'ubiquitin'])('%s against stored OpenMM results', (name) => {
  const reference = JSON.parse(readFileSync(referencePath(`amoeba/cases/${name}/reference_amber_gb.json`), 'utf8'));

  it('in vacuum', async () => {
    const actual = await evaluate(await prepareAsItIs(pdbOf(name), 'obc2'), { method: 'vacuum' });
    expectAgreement(`${name} vacuum`, actual, reference.vacuum, TOLERANCES.double);
  });

  it.each(MODELS)('in %s', async (gbModel) => {
    const { energy, gradient, radius } = reference.models[gbModel];
    const prepared = await prepareAsItIs(pdbOf(name), gbModel);
    expect(Array.from(prepared.molecule.radii)).toEqual(radius);
    const alone = await Workspace.use(undefined, (workspace) =>
      solvateByGb(workspace, prepared.molecule, { ...solvent, gbModel, surfaceTension: 0 }),
    );
    const polar = { energy: { polar: energy.gb_polar }, gradient: gradient.gb_polar };
    expectAgreement(
      `${name} ${gbModel} alone`,
      { energies: alone, gradient: alone.gradient },
      polar,
      TOLERANCES.double,
    );
    for (const precision of ['double', 'single'] as const) {
      const actual = await evaluate(prepared, { gbModel, precision });
      expectAgreement(
        `${name} ${gbModel} ${precision}`,
        actual,
        { energy, gradient: gradient.total },
        TOLERANCES[precision],
      );
    }
  });
});

describe('against a run of OpenMM', () => {
  const folder = mkdtempSync(join(tmpdir(), 'kirkwood-amber-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  async function compare(label: string, path: string, gbModel: GbModel, salt: number) {
    const kappa = 0.73 * inverseDebyeLength({ ...solvent, salt });
    const command = [projectPath('bench/amber-openmm.py'), 'energy', path, gbModel, String(kappa)];
    const expected = JSON.parse(execFileSync('/usr/bin/python3', command, { encoding: 'utf8' }));
    const actual = await evaluate(await prepareAsItIs(path, gbModel), { gbModel, salt });
    expectAgreement(`${label} ${gbModel} ${salt} M`, actual, expected, TOLERANCES.double);
  }

  it.each([
    ['dna_catg', 'gbn2', 0.15],
    ['dna_catg', 'hct', 0],
    ['rna_1mis', 'gbn2', 0],
    ['rna_1mis', 'obc1', 1],
    ['helix20', 'gbn', 0.15],
    ['trpcage', 'obc2', 0.15],
    ['alanine_dipeptide', 'obc2', 0.15],
  ] as const)('%s in %s with %f M salt', (name, gbModel, salt) => compare(name, pdbOf(name), gbModel, salt));

  it('ions and water', async () => {
    const atoms = ['NA NA 0 0 0', 'CL CL 3 0 0', 'MG MG 0 4 0', 'O HOH 2 2 2', 'H1 HOH 2.9 2 2', 'H2 HOH 1.8 2 3'];
    const lines = atoms.map((atom, index) => {
      const [name, residue, ...position] = atom.split(' ');
      const place = position.map((value) => Number(value).toFixed(3).padStart(8)).join('');
      const element = (residue === 'HOH' ? name[0] : name).padStart(24);
      return `HETATM    ${index + 1}  ${name.padEnd(4)}${residue.padStart(3)} A   ${Math.min(index, 3) + 1}    ${place}${element}\n`;
    });
    writeFileSync(join(folder, 'ions.pdb'), lines.join(''));
    await compare('ions', join(folder, 'ions.pdb'), 'obc2', 0.15);
  });
});
