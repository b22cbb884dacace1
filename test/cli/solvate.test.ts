import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bornEnergy } from '../support/analytic.js';
import { kirkwood, projectPath, scratchFolder } from '../support/command.js';
import { relativeError } from '../support/spheres.js';

const ION = 'ATOM      1  NA  NA      1       0.000   0.000   0.000  1.0000 2.0000\n';
const EXAMPLE = projectPath('examples/1tii.pdb');

function fileWith(name: string, content: string | Uint8Array) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

test('the JSON has the fixed fields, with the flags and defaults that were used', () => {
  const { status, stdout, stderr } = kirkwood(
    ['solvate', '-', '--json', '--solute-dielectric', '2', '--salt', '0.1'],
    ION,
  );
  expect([status, stderr]).toEqual([0, '']);
  const result = JSON.parse(stdout);
  expect(result).toMatchObject({ atoms: 1, netCharge: 1, warnings: [], units: { energy: 'kcal/mol' } });
  expect(result.settings).toMatchObject({
    method: 'fd',
    solventDielectric: 78.3,
    temperature: 298.15,
    probeRadius: 1.4,
    ionRadius: 2,
  });
  expect(relativeError(result.energy.polar, bornEnergy(2, { soluteDielectric: 2, salt: 0.1 }))).toBeLessThan(1e-3);
  expect(result.energy.nonpolar).toBeCloseTo(0.005 * 4 * Math.PI * 3.4 ** 2, 6);
});

test('a chain of the example gives a report, a map, and tables that sum to the total', () => {
  const [map, atoms, residues] = ['a.dx', 'atoms.csv', 'residues.csv'].map((name) => join(scratchFolder(), name));
  const files = ['--potential', map, '--per-atom', atoms, '--per-residue', residues];
  const { status, stdout } = kirkwood(['solvate', EXAMPLE, '--select', '::D', '--spacing', '1', ...files]);
  expect(status).toBe(0);
  const total = Number(stdout.match(/^Total +(\S+) kcal\/mol/m)[1]);
  for (const table of [atoms, residues]) {
    const rows = readFileSync(table, 'utf8').trim().split('\n').slice(1);
    expect(rows.reduce((sum, row) => sum + Number(row.split(',').at(-1)), 0)).toBeCloseTo(total, 1);
  }
  expect(readFileSync(map, 'utf8')).toMatch(/^# Potential in kT\/e.*gridpositions.*component "data" value 3\n$/s);
});

const lines = readFileSync(EXAMPLE, 'utf8')
  .split('\n')
  .filter((line) => line.startsWith('ATOM'))
  .slice(0, 30);

test.each([
  ['empty', 'a.pdb', '', /a\.pdb.*empty/],
  ['binary', 'a.pdb', Uint8Array.from({ length: 500 }, (_, i) => (i * 37) % 256), /a\.pdb.*binary/],
  ['truncated', 'a.pdb', lines.join('\n').slice(0, -40), /line 30/],
  ['NaN', 'a.pqr', ION + ION.replace('0.000', '  NaN'), /line 2.*NaN/],
  ['negative radius', 'a.pqr', ION.replace(' 2.0000', ' -2.0000'), /line 1.*radius/],
  ['unknown residue', 'a.pdb', lines.join('\n').replaceAll('GLY', 'XYZ'), /line 1.*XYZ|XYZ.*line 1/s],
])('a file that is %s gets status 2 and leaves nothing behind', (_, name, content, message) => {
  const folder = scratchFolder();
  const { status, stdout, stderr } = kirkwood([
    'solvate',
    fileWith(name, content),
    '--potential',
    join(folder, 'a.dx'),
  ]);
  expect([status, stdout, readdirSync(folder)]).toEqual([2, '', []]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test.each([
  [['--spacing', 'fine'], 2, /--spacing.*not "fine"/],
  [['--no-such-flag'], 2, /unknown option/],
  [['--potential', '/no/such/folder/a.dx'], 2, /cannot write/],
  [['--spacing', '0.01'], 1, /not enough memory/],
  [['--max-iterations', '1'], 1, /did not converge/],
])('%j gets status %i and no result', (flags, expected, message) => {
  const { status, stdout, stderr } = kirkwood(['solvate', '-', ...flags], ION);
  expect([status, stdout]).toEqual([expected, '']);
  expect(stderr).toMatch(message);
});

test('an output never replaces the input', () => {
  const input = fileWith('a.pqr', ION);
  expect(kirkwood(['solvate', input, '--potential', input]).status).toBe(2);
  expect(existsSync(input) && readFileSync(input, 'utf8')).toBe(ION);
});

test('surface measures a file that has radii alone', () => {
  const { excluded, accessible, cavities } = JSON.parse(
    kirkwood(['surface', fileWith('a.xyzr', '0 0 0 2\n'), '--json']).stdout,
  );
  expect([excluded.volume, accessible.area, cavities]).toEqual([
    expect.closeTo((32 * Math.PI) / 3),
    expect.closeTo(4 * Math.PI * 3.4 ** 2),
    0,
  ]);
});
