// Whole runs against Amber, OpenMM and the published results of MMPBSA.py, gmx_MMPBSA, g_mmpbsa and CaFE.

import { describe, expect, it } from 'vitest';
import { mmpbsa } from '../../src/index.js';
import { readStructureFile } from '../../src/index-node.js';
import { expectNear } from '../support/figures.js';
import {
  CASES,
  casePath,
  caseReferences,
  caseSimulation,
  caseText,
  GB_MODELS,
  openCase,
  runCase,
} from '../support/mmpbsa-cases.js';

const KILOJOULES = 4.184;

describe('frame 1', () => {
  it.each(Object.keys(CASES))('of %s has the energies of Amber and OpenMM', async (name) => {
    const { computed, published } = caseReferences(name);
    const own = computed.openmm.gb?.[0];
    const amber = computed.amber_sff?.gb?.find(({ igb, radii }) => igb === own?.igb && radii === own?.radii);
    const settings = own && {
      ...{ gbModel: GB_MODELS[own.igb], salt: own.saltcon },
      ...{ soluteDielectric: own.intdiel, solventDielectric: own.extdiel, ...(own.igb === 8 && { radii: 'mbondi3' }) },
    };
    const [{ delta }] = (await runCase(name, { method: 'gb', endFrame: 1, ...settings })).frames;
    const coulomb = computed.openmm.delta_elec[0] / (own?.intdiel ?? 1);
    expectNear(delta.vdw, computed.openmm.delta_vdw[0], 0.01, `${name} vdw`);
    expectNear(delta.electrostatic, coulomb, Math.max(0.01, 5e-5 * Math.abs(coulomb)), `${name} electrostatic`);
    if (own) expectNear(delta.gb, (amber ?? own).EGB.delta[0], 0.05, `${name} gb`);
    if (published?.gb) expectNear(delta.gbNonpolar, published.gb.delta.ESURF[0], 0.3, `${name} ESURF`);
  });

  it("of gmx_protein_ligand has every published term, from its users' input file", async () => {
    const { published } = caseReferences('gmx_protein_ligand');
    const { frames } = await runCase('gmx_protein_ligand', {}, { input: 'mmpbsa.in', topology: 'topol.top' });
    const rows = { BOND: 'bond', ANGLE: 'angle', DIHED: 'dihedral', VDWAALS: 'vdw', EEL: 'electrostatic' };
    const more = { '1-4 VDW': 'vdw14', '1-4 EEL': 'electrostatic14', EGB: 'polar', ESURF: 'nonpolar' };
    expect(frames).toHaveLength(10);
    for (const role of ['complex', 'receptor', 'ligand'])
      for (const [row, term] of Object.entries({ ...rows, ...more }))
        expectNear(
          frames[0].methods.gb[role][term],
          published.gb[role][row][0],
          row === 'ESURF' ? 0.3 : 0.02,
          `${role} ${row}`,
        );
  });
});

describe('whole trajectories', () => {
  it("match g_mmpbsa's mechanics in each frame", async () => {
    const { published } = caseReferences('gmx_hiv_protease');
    const { frames } = await runCase('gmx_hiv_protease', { method: 'gb', soluteDielectric: 2 });
    expect(frames).toHaveLength(21);
    frames.forEach(({ delta }, frame) => {
      expectNear(delta.vdw, published.delta_vdw[frame] / KILOJOULES, 0.01);
      expectNear(delta.electrostatic, published.delta_elec[frame] / KILOJOULES, 0.01);
    });
  });

  it("match CaFE's means", async () => {
    const { delta_mean: means } = caseReferences('charmm_avidin_biotin').published;
    const { delta } = (await runCase('charmm_avidin_biotin', { method: 'gb' })).summary;
    expectNear(delta.vdw.mean, means.Vdw, 0.01, 'CaFE vdw');
    expectNear(delta.electrostatic.mean, means.Elec, 0.01, 'CaFE electrostatic');
  });

  // A trr and the GB sums hold single precision, and split.xtc was rounded to 0.01 Å again after its shift.
  it.each([
    ['gmx_protein_ligand', 'split.trr', 0.001],
    ['gmx_protein_ligand', 'split.xtc', 0.05],
    ['gmx_hiv_protease', 'split_triclinic.trr', 0.002],
  ])('of %s give the same energies from %s', async (name, trajectory, tolerance) => {
    const split = await runCase(name, { method: 'gb' }, { trajectory });
    const whole = await runCase(name, { method: 'gb', endFrame: split.frames.length });
    expect(split.warnings).toEqual(whole.warnings);
    const gaps = split.frames.flatMap(({ delta }, frame) =>
      ['vdw', 'electrostatic', 'gb', 'gbNonpolar'].map((term) =>
        Math.abs(delta[term] - whole.frames[frame].delta[term]),
      ),
    );
    expectNear(Math.max(...gaps), 0, tolerance, trajectory);
  });

  it("match MMPBSA.py's three trajectories, with the masks found from the topologies", async () => {
    const name = 'amber_tripeptides_multitraj';
    const [complex, receptor, ligand] = await Promise.all(
      ['complex', 'receptor', 'ligand'].map((role) =>
        caseSimulation(name, `${role}_solvated.prmtop`, `${role}_solvated.mdcrd`),
      ),
    );
    const options = { method: 'gb', salt: 0.15, solventDielectric: 80 };
    const { summary } = await mmpbsa({ ...complex, receptor, ligand }, options);
    const { gb_delta_mean: means } = caseReferences(name).published;
    // MMPBSA.py rounds each fitted frame to 0.001 Å, which moves the stiff terms.
    const rows = { BOND: 'bond', ANGLE: 'angle', DIHED: 'dihedral', VDWAALS: 'vdw', EEL: 'electrostatic', EGB: 'gb' };
    for (const [row, term] of Object.entries(rows))
      expectNear(summary.delta[term].mean, means[row], row === 'ANGLE' ? 0.1 : 0.05, row);
  });

  it("match MMPBSA.py's quasi-harmonic entropy, which it takes from the complex's frames alone", async () => {
    const name = 'amber_tripeptides_multitraj';
    const { entropy, warnings } = await runCase(name, { method: 'gb', entropy: 'quasi-harmonic' });
    expectNear(entropy.quasiHarmonic.delta.total, caseReferences(name).published.quasi_harmonic_TS_delta, 0.05, 'TΔS');
    expect(warnings.join()).toContain('has not converged');
  });
});

describe('decompositions', () => {
  it.each([
    ['residue', 'all', 1],
    ['residue', 'within 4', 4],
    ['pair', 'within 3', 4],
  ])(
    'by %s of %s sum to the totals at a solute dielectric of %d',
    async (decomposition, residues, soluteDielectric) => {
      const input = {
        name: 'input',
        text: '&gb\n/\n&pb\n inp=2, radiopt=0\n/\n&decomp\n idecomp=2, dec_verbose=3\n/\n',
      };
      const opened = await openCase('gmx_protein_peptide');
      const options = { ...opened.partners, endFrame: 1, salt: 0.15, decomposition, residues, soluteDielectric };
      const result = await mmpbsa({ ...opened.input, input }, options);
      const gaps = ['gb', 'pb'].flatMap((method) =>
        ['complex', 'receptor', 'ligand', 'delta'].flatMap((table) => {
          const { total, sidechain, backbone } = result.decomposition[method][table];
          const terms = result.summary.methods[method][table];
          const sum = (rows, column) => rows.reduce((sum, row) => sum + row[column].mean, 0);
          return [
            sum(total, 'total') - terms.total.mean,
            sum(total, 'polar') - terms.polar.mean,
            sum(total, 'electrostatic') - terms.electrostatic.mean - terms.electrostatic14.mean,
            sum([...sidechain, ...backbone], 'total') - terms.total.mean,
          ];
        }),
      );
      expectNear(Math.max(...gaps.map(Math.abs)), 0, 1e-6, `sum by ${decomposition}`);
    },
  );
});

describe('alanine scans', () => {
  const name = 'amber_er_raloxifene';
  const expected = caseReferences(name).computed_mutant_D231A;
  const expectMutant = ({ mutants: [{ residue, frames }] }) => {
    expect(residue).toMatchObject({ name: 'ASP', position: 231 });
    expectNear(frames[0].delta.vdw, expected.openmm.delta_vdw[0], 0.01, 'mutant vdw');
    expectNear(frames[0].delta.electrostatic, expected.openmm.delta_elec[0], 0.01, 'mutant electrostatic');
    expectNear(frames[0].delta.gb, expected.amber_sff.gb[0].EGB.delta[0], 0.05, 'mutant gb');
  };

  it("take MMPBSA.py's mutant topology", async () => {
    const { input, partners } = await openCase(name, { input: 'published/alanine/mmpbsa.in' });
    const { topology: mutantTopology } = await caseSimulation(name, 'com.mutant.prmtop');
    expectMutant(await mmpbsa({ ...input, mutantTopology }, partners));
  });

  it('build the same mutant themselves', async () => {
    expectMutant(await runCase(name, { method: 'gb', salt: 0.1, scan: '231', endFrame: 1 }));
  });

  it("follow gmx_MMPBSA's chain letters and dielectrics", async () => {
    const { input, partners } = await openCase('gmx_protein_peptide');
    const reference = await readStructureFile(casePath('gmx_protein_peptide', 'reference.pdb'));
    const files = { input: caseText('gmx_protein_peptide', 'mmpbsa_alanine.in'), reference };
    const { mutants, settings } = await mmpbsa({ ...input, ...files }, { ...partners, endFrame: 2 });
    expect(mutants.map(({ residue }) => [residue.chain, residue.number, residue.name])).toEqual([['R', 23, 'TYR']]);
    expect(settings.gb.soluteDielectric).toBe(3);
  });
});
