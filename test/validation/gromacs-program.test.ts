// Topologies that pdb2gmx and grompp write, against OpenMM's reading of them. Needs Debian's gromacs.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { readGromacs, vacuumEnergies } from '../support/gromacs.js';
import { referencePath } from '../support/reference-data.js';

const OPENMM = `
import json, openmm as mm
from openmm import app, unit
system = app.GromacsTopFile('whole.top').createSystem(removeCMMotion=False)
positions = app.GromacsGroFile('conf.gro').positions
for group, force in enumerate(system.getForces()):
  force.setForceGroup(group)
  # OpenMM counts a dihedral type twice if the force field repeats it, as charmm27 does. grompp does not.
  seen = set()
  for row in range(force.getNumTorsions() if isinstance(force, mm.PeriodicTorsionForce) else 0):
    torsion = force.getTorsionParameters(row)
    if str(torsion) in seen: force.setTorsionParameters(row, *torsion[:6], 0)
    seen.add(str(torsion))
context = mm.Context(system, mm.VerletIntegrator(1), mm.Platform.getPlatformByName('Reference'))
context.setPositions(positions)
energy = lambda group: context.getState(getEnergy=True, groups={group}).getPotentialEnergy()
print(json.dumps({
  'positions': [x for atom in positions.value_in_unit(unit.angstrom) for x in atom],
  'energies': [[type(force).__name__, energy(group).value_in_unit(unit.kilocalorie_per_mole)]
               for group, force in enumerate(system.getForces())]}))`;

/** OpenMM's forces, and the terms that they add up to. */
const TERMS: Record<string, string[]> = {
  HarmonicBondForce: ['bond', 'ureyBradley'],
  HarmonicAngleForce: ['angle'],
  'PeriodicTorsionForce RBTorsionForce': ['torsion', 'improperTorsion'],
  CustomTorsionForce: ['harmonicImproper'],
  CMAPTorsionForce: ['torsionTorsion'],
  'NonbondedForce CustomNonbondedForce CustomBondForce': ['vdw', 'vdw14', 'electrostatic', 'electrostatic14'],
};

const root = mkdtempSync(join(tmpdir(), 'kirkwood-gromacs-'));
afterAll(() => rmSync(root, { recursive: true }));

/** Sets up a complex of two chains, and gives its folder. */
function setUp(options: string): string {
  const cwd = mkdtempSync(join(root, 'run-'));
  const run = (program: string, words: string) => execFileSync(program, words.split(' '), { cwd, stdio: 'pipe' });
  const lines = readFileSync(referencePath('mmpbsa/gmx_protein_peptide/reference.pdb'), 'utf8').split('\n');
  const heavy = lines.filter((line) => /^ATOM.{8} [CNOS]/.test(line));
  writeFileSync(join(cwd, 'in.pdb'), heavy.join('\n').replaceAll('HID', 'HIS'));
  writeFileSync(join(cwd, 'grompp.mdp'), 'nsteps=0\n');
  run('gmx', `pdb2gmx -f in.pdb -water tip4p -o open.gro ${options}`);
  run('gmx', 'editconf -f open.gro -box 8 -o conf.gro');
  run('gmx', 'grompp -o single.tpr -maxwarn 3');
  run('gmx_d', 'grompp -o double.tpr -pp whole.top -maxwarn 3');
  return cwd;
}

const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

describe.skipIf(spawnSync('gmx_d', ['--version']).status !== 0)('topologies from pdb2gmx', () => {
  it.each(['-ff amber99sb-ildn -heavyh', '-ff charmm27', '-ff oplsaa'])(
    "%s gives OpenMM's energies",
    async (options) => {
      const cwd = setUp(options);
      const { energies, positions } = JSON.parse(
        execFileSync('/usr/bin/python3', ['-c', OPENMM], { cwd, encoding: 'utf8' }),
      );
      for (const name of ['topol.top', 'whole.top', 'single.tpr', 'double.tpr']) {
        const file = readGromacs(join(cwd, name));
        const { atoms } = file.structure;
        expect(file.isCharmm).toBe(options.includes('charmm'));
        expect(atoms.elements).toEqual(atoms.names.map((atom) => atom[0]));
        const actual = await vacuumEnergies(file.take(new Uint8Array(atoms.count).fill(1)), positions);
        const errors = Object.entries(TERMS).map(([forces, terms]) => {
          const expected = energies.filter(([force]) => forces.split(' ').includes(force)).map(([, energy]) => energy);
          return [terms[0], Math.abs(sum(terms.map((term) => actual[term] ?? 0)) - sum(expected))] as const;
        });
        console.log(options, name, errors.map(([term, error]) => `${term} ${error.toExponential(0)}`).join(', '));
        expect(errors.filter(([, error]) => !(error < 1e-3))).toEqual([]);
      }
    },
  );

  it('keeps the elements and bonds of hydrogens that are virtual sites', () => {
    const cwd = setUp('-ff amber99sb-ildn -vsite h');
    for (const name of ['topol.top', 'single.tpr']) {
      const { atoms, bonds } = readGromacs(join(cwd, name)).structure;
      expect(atoms.elements).toEqual(atoms.names.map((atom) => (atom[0] === 'M' ? '' : atom[0])));
      const degrees = atoms.names.map((_, atom) => bonds.filter((end) => end === atom).length);
      expect(new Set(degrees.filter((_, atom) => ['H', ''].includes(atoms.elements[atom])))).toEqual(new Set([1]));
    }
  });
});
