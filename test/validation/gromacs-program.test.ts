// Topologies that pdb2gmx and grompp write, against the energies of mdrun. Needs Debian's gromacs.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { KILOJOULES } from '../../src/molecule/units.js';
import { readGromacs, vacuumEnergies } from '../support/gromacs.js';
import { referencePath } from '../support/reference-data.js';

/** Cutoffs beyond the size of the molecule, without shifts. */
const SETTINGS = `nsteps=0\ncontinuation=yes\nverlet-buffer-tolerance=-1\nrlist=6\nrvdw=6\nrcoulomb=6
coulombtype=cut-off\ncoulomb-modifier=none\nvdw-modifier=none\n`;

const TERMS: Record<string, string[]> = {
  'Bond': ['bond'],
  'Angle U-B': ['angle', 'ureyBradley'],
  'Proper Ryckaert Per.': ['torsion', 'improperTorsion'],
  'Improper': ['harmonicImproper'],
  'CMAP': ['torsionTorsion'],
  'LJ-14': ['vdw14'],
  'Coulomb-14': ['electrostatic14'],
  'LJ': ['vdw'],
  'Coulomb': ['electrostatic'],
};

const root = mkdtempSync(join(tmpdir(), 'kirkwood-gromacs-'));
afterAll(() => rmSync(root, { recursive: true }));

function simulate(options: string) {
  const cwd = mkdtempSync(join(root, 'run-'));
  const run = (program: string, words: string, input = '') =>
    execFileSync(program, words.split(' '), { cwd, input, stdio: 'pipe' });
  const lines = readFileSync(referencePath('mmpbsa/gmx_protein_peptide/reference.pdb'), 'utf8').split('\n');
  const heavy = lines.filter((line) => /^ATOM.{8} [CNOS]/.test(line));
  writeFileSync(join(cwd, 'in.pdb'), heavy.join('\n').replaceAll('HID', 'HIS'));
  writeFileSync(join(cwd, 'grompp.mdp'), SETTINGS);
  run('gmx_d', `pdb2gmx -f in.pdb -water tip4p -o open.gro ${options}`);
  run('gmx_d', 'editconf -f open.gro -box 13 -o conf.gro');
  run('gmx', 'grompp -o single.tpr -maxwarn 2');
  run('gmx_d', 'grompp -o double.tpr -pp whole.top -maxwarn 2');
  run('gmx_d', 'mdrun -s double.tpr -nt 1 -c confout.g96');
  run('gmx_d', 'energy -dp', '1 2 3 4 5 6 7 8 9 10 11 12\n');
  const table = readFileSync(join(cwd, 'energy.xvg'), 'utf8').trim();
  const values = table.slice(table.lastIndexOf('\n')).trim().split(/\s+/).slice(1);
  const energies = [...table.matchAll(/^@ s(\d+) legend "([^ "]+?)(?:-Bell.)?[ "]/gm)].map(
    ([, column, name]) => [name, Number(values[column]) / KILOJOULES] as const,
  );
  const atoms = readFileSync(join(cwd, 'confout.g96'), 'utf8').split('POSITION\n')[1].split('\nEND')[0].split('\n');
  const positions = atoms.flatMap((line) => line.trim().split(/\s+/).slice(-3)).map((field) => 10 * Number(field));
  return { cwd, energies, positions };
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

describe.skipIf(spawnSync('gmx_d', ['--version']).status !== 0)('topologies from pdb2gmx', () => {
  it.each(['-ff amber99sb-ildn -heavyh', '-ff charmm27', '-ff oplsaa'])('%s gives the energies of mdrun', async (options) => {
    const { cwd, energies, positions } = simulate(options);
    for (const name of ['topol.top', 'whole.top', 'single.tpr', 'double.tpr']) {
      const file = readGromacs(join(cwd, name));
      const { atoms } = file.structure;
      expect(file.isCharmm).toBe(options.includes('charmm'));
      expect(atoms.elements).toEqual(atoms.names.map((atom) => atom[0]));
      const actual = await vacuumEnergies(file.take(new Uint8Array(atoms.count).fill(1)), positions);
      const errors = Object.entries(TERMS).map(([theirs, ours]) => {
        const expected = sum(energies.filter(([term]) => theirs.split(' ').includes(term)).map(([, value]) => value));
        return [theirs, Math.abs(sum(ours.map((term) => actual[term] ?? 0)) - expected)] as const;
      });
      console.log(options, name, errors.map(([term, error]) => `${term} ${error.toExponential(0)}`).join(', '));
      expect(errors.filter(([, error]) => !(error < 1e-3))).toEqual([]);
    }
  });
});
