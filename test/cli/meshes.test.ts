import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { bornEnergy } from '../support/analytic.js';
import { kirkwood, scratchFolder } from '../support/command.js';
import { pqrOf, relativeError } from '../support/spheres.js';

function withIons() {
  const folder = scratchFolder();
  const path = (name) => join(folder, name);
  writeFileSync(path('a.pqr'), pqrOf([[0, 0, 0, 2, 1]]));
  writeFileSync(path('b.pqr'), pqrOf([[20, 0, 0, 2, 1]]));
  return path;
}

it('surface writes a mesh that solvate reads', () => {
  const path = withIons();
  const { mesh } = JSON.parse(
    kirkwood(['surface', path('a.pqr'), '-o', path('a.vert'), '--density', '12', '--json']).stdout,
  );
  expect(mesh.files).toEqual([path('a.vert'), path('a.face')]);
  expect(relativeError(mesh.area, 16 * Math.PI)).toBeLessThan(0.01);
  const result = JSON.parse(
    kirkwood(['solvate', path('a.pqr'), '--method', 'bem', '--mesh', path('a.face'), '--json']).stdout,
  );
  expect(result.mesh.panels).toBe(mesh.triangles);
  expect(result.settings).not.toHaveProperty('mesh');
  expect(relativeError(result.energy.polar, bornEnergy(2))).toBeLessThan(0.005);
});

it.each([
  [['-o', 'a.xyz'], /must end in .ply, .obj, .stl, or .vert/],
  [['--density', '3'], /--density cannot be used without --output/],
  [['-o', 'a.ply', '--density', '0'], /--density\) must be a number from 0.1/],
])('surface refuses %j and writes nothing', (flags, message) => {
  const path = withIons();
  const { status, stderr } = kirkwood([
    'surface',
    path('a.pqr'),
    ...flags.map((flag) => (flag.startsWith('a.') ? path(flag) : flag)),
  ]);
  expect([status, existsSync(path('a.ply'))]).toEqual([2, false]);
  expect(stderr).toMatch(message);
});

it("forces gives two distant ions Coulomb's force in the solvent", () => {
  const path = withIons();
  const command = ['forces', path('a.pqr'), path('b.pqr'), '--density', '8'];
  const { bodies } = JSON.parse(kirkwood([...command, '--json']).stdout);
  expect(relativeError(bodies[1].force[0], 332.0637 / 78.3 / 400)).toBeLessThan(0.03);
  expect(kirkwood([...command, '--force-method', 'functional']).stdout).toMatch(/b\.pqr +dielectric/);
});
