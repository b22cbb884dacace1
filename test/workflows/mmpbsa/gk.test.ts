import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { energy, mmpbsa, readTinker } from '../../../src/index.js';
import { kirkwood, scratchFolder } from '../../support/command.js';
import { openDumbbells } from '../../support/mmpbsa-reports.js';
import { dumbbellFrame, mmpbsaArguments, PARTNER_MASKS, writeDumbbells } from '../../support/mmpbsa-runs.js';
import { PRM } from '../../support/tinker.js';

const keyOf = (type = 401, charge = 0) => `parameters absent.prm
atom ${type} ${type} C "dumbbell" 6 12.011 1
vdw ${type} 3.82 0.101
bond ${type} ${type} 323 1.5247
polarize ${type} 1.334 0.39 ${type}
multipole ${type} ${type} ${charge}
  0 0 0.3
  -0.2
  0 -0.2
  0 0 0.4
`;

function xyzOf(positions: number[], type = 401) {
  const atoms = Array.from({ length: positions.length / 3 }, (_, atom) =>
    [atom + 1, 'C', ...positions.slice(3 * atom, 3 * atom + 3).map((x) => x.toFixed(3)), type, (atom ^ 1) + 1].join(
      ' ',
    ),
  );
  return `${atoms.length}\n${atoms.join('\n')}\n`;
}

const MOLECULE = dumbbellFrame(0).slice(0, 6);

const ligandOf = (type?: number, charge?: number) => ({
  xyz: { name: 'dumbbell.xyz', content: xyzOf(MOLECULE, type) },
  key: { name: 'dumbbell.key', content: keyOf(type, charge) },
});

const run = async (amoebaLigands: object[], options = {}) =>
  mmpbsa({ ...(await openDumbbells(1)), amoebaLigands }, { ...PARTNER_MASKS, method: 'gk', threads: 1, ...options });

test("the key beside a ligand's xyz gives the energies of the three species", async () => {
  const folder = scratchFolder();
  const [xyz, output] = [join(folder, 'dumbbell.xyz'), join(folder, 'run')];
  const values = { ...writeDumbbells(folder, 2), output, method: 'gk', salt: 0.1, threads: 1, 'amoeba-ligand': xyz };
  const args = [...mmpbsaArguments(values), '--json'];
  writeFileSync(xyz, xyzOf(MOLECULE));
  expect(kirkwood(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/dumbbell\.xyz.*\.key file/) });
  writeFileSync(join(folder, 'dumbbell.key'), keyOf());
  const { frames, warnings } = JSON.parse(kirkwood(args).stdout);
  const positions = dumbbellFrame(1);
  const species = { complex: positions, receptor: positions.slice(0, 18), ligand: positions.slice(18) };
  for (const [role, own] of Object.entries(species)) {
    const input = readTinker({ xyz: xyzOf(own), key: keyOf(), parameters: PRM });
    const expected = (await energy(input, { method: 'gk', salt: 0.1, threads: 1 })).energy;
    expect(frames[1].methods.gk[role].total).toBeCloseTo(expected.total, 4);
    expect(frames[1].methods.gk[role].polar).toBeCloseTo(expected.gk, 4);
  }
  expect(warnings.join()).not.toContain('net charge');
  const report = readFileSync(join(output, 'FINAL_RESULTS_MMPBSA.dat'), 'utf8');
  expect(report).toMatch(/dumbbell\.key.*\nGENERALIZED KIRKWOOD:\n.*\nEPOLZ .*\nEGK /s);
});

test("a key whose charge is not the topology's gets a warning", async () => {
  const { warnings } = await run([ligandOf(401, 0.5)]);
  expect(warnings).toContain('the complex has a net charge of +4 in AMOEBA, and of 0 in its topology');
});

test('what AMOEBA cannot compute is refused with the way out', async () => {
  await expect(run([])).rejects.toThrow(/no parameters for DUM.*--amoeba-ligand/);
  await expect(run([ligandOf()], { method: 'gb' })).rejects.toThrow('cannot be used without the method gk');
  await expect(run([ligandOf()], { decomposition: 'residue' })).rejects.toThrow('cannot be decomposed');
  await expect(run([ligandOf(7)])).rejects.toThrow(/dumbbell\.key.*atom type 7 already belongs.*from 401/);
});
