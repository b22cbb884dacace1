import { expect, test } from 'vitest';
import { writePdb } from '../../src/formats/write-pdb.js';
import { energy, mmpbsa, readStructure } from '../../src/index.js';
import { assemble } from '../../src/workflows/mmpbsa/assembly.js';
import { planMmpbsa } from '../../src/workflows/mmpbsa/plan.js';
import { openCase } from '../support/mmpbsa-cases.js';

const OPTIONS = { method: 'gk', salt: 0.15, threads: 1 };

// `energy` types a PDB file by its names, and `mmpbsa` a topology by its bonds.
test.each(['amber_tripeptides_multitraj', 'gmx_protein_peptide', 'gmx_protein_dna'])(
  '%s: AMOEBA gives the energy of each species',
  async (name) => {
    const { input, partners } = await openCase(name);
    const options = { ...partners, ...OPTIONS, endFrame: 1 };
    const [{ frames, warnings }, { job, read }] = [await mmpbsa(input, options), await planMmpbsa(input, options)];
    expect(warnings).toEqual([]);
    const { assembly, place } = assemble(job.bodies, job.division);
    for (const [role, positions] of Object.entries(place(await read(0)))) {
      const structure = readStructure(writePdb({ ...assembly.bodies[role].topology.structure, positions }));
      const { total, gk, vdw, multipole, polarization } = (await energy(structure, OPTIONS)).energy;
      const expected = { total, polar: gk, vdw, electrostatic: multipole, polarization };
      for (const [term, value] of Object.entries(expected))
        expect(frames[0].methods.gk[role][term]).toBeCloseTo(value, 6);
    }
  },
);

test('a ligand without AMOEBA parameters is named', async () => {
  const { input, partners } = await openCase('gmx_protein_ligand');
  await expect(mmpbsa(input, { ...partners, ...OPTIONS })).rejects.toThrow(
    /no parameters for 36X B 148; .*--amoeba-ligand/,
  );
});
