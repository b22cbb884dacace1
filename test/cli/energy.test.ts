import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { energy, readTinkerFiles } from '../../src/index-node.js';
import { kirkwood, projectPath, scratchFolder } from '../support/command.js';
import { dipeptidePath, KEY, PRM, XYZ } from '../support/tinker.js';

const expected = await energy(await readTinkerFiles(dipeptidePath('xyz')), { forces: true });

function folderWith(files: Record<string, string>) {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'params'));
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return (name: string) => join(folder, name);
}

describe('kirkwood energy', () => {
  it("prints the library's energies and one force for each atom", () => {
    const { stdout, stderr } = kirkwood([
      'energy',
      dipeptidePath('xyz'),
      '--key',
      dipeptidePath('key'),
      '--forces',
      '--json',
    ]);
    const result = JSON.parse(stdout);
    expect([stderr, result.energy, result.forces.length]).toEqual(['', expected.energy, 25]);
    expect(result.forces.flat()).toEqual(Array.from(expected.forces ?? []));
  });

  it('prints a report, from standard input too', () => {
    const { stdout } = kirkwood(
      ['energy', '-', '--parameters', dipeptidePath('prm'), '--method', 'gk', '--forces'],
      XYZ,
    );
    expect(stdout).toMatch(new RegExp(`total +${expected.energy.total.toFixed(4)} kcal/mol\n\nForces`));
  });

  it('prepares a structure, and ties its forces to the input', () => {
    const flags = ['--select', '::D&:;1-3', '--forcefield', 'amoeba', '--forces', '--json'];
    const result = JSON.parse(kirkwood(['energy', projectPath('examples/1tii.pdb'), ...flags]).stdout);
    expect(result.energy.gk).toBeLessThan(0);
    expect([result.forces.length, result.inputAtoms.length]).toEqual([result.atoms, result.atoms]);
  });

  it('exits with 2 for bad input and with 1 for dipoles that do not converge', () => {
    const path = folderWith({ 'a.xyz': XYZ });
    expect(kirkwood(['energy', path('a.xyz')])).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringMatching(/found no force field/),
    });
    expect(kirkwood(['energy', dipeptidePath('xyz'), '--dipole-iterations', '1'])).toMatchObject({
      status: 1,
      stdout: '',
    });
  });
});

describe('the search for files', () => {
  it.each([
    ['NAME.key', 'a.xyz', { 'a.key': KEY, 'tinker.key': 'ewald', 'dipeptide.prm': PRM }],
    [
      'tinker.key, and a name without .prm',
      'a.xyz_2',
      { 'tinker.key': KEY.replace('dipeptide.prm', 'params/b'), 'params/b.prm': PRM },
    ],
    ['NAME.prm', 'a.b.xyz', { 'a.b.key': KEY.replace(/^parameters.*/, ''), 'a.b.prm': PRM }],
    [
      'a key that holds the force field',
      'a.xyz',
      { 'a.key': PRM.replace(/^.*\n.*/, '') + KEY.replace('dipeptide.prm', 'none') },
    ],
  ])('finds %s', async (_, name, files) => {
    const input = await readTinkerFiles(folderWith({ ...files, [name]: XYZ })(name));
    expect((await energy(input)).energy).toEqual(expected.energy);
  });

  it('names the line of a parameter file that is not there', () =>
    expect(readTinkerFiles(folderWith({ 'a.xyz': XYZ, 'a.key': KEY })('a.xyz'))).rejects.toThrow(
      /a.key, line 1: cannot find the parameter file "dipeptide.prm"/,
    ));
});
