import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readStructureFile, solvate } from '../../src/index-node.js';
import { kirkwood, projectPath, scratchFolder } from '../support/command.js';
import { expectNear } from '../support/figures.js';

const SCRIPT = `
import json
from pymol import cmd
cmd.load("protein.pqr")
cmd.load("map.dx")
atoms = cmd.get_model("protein").atom
field, (low, high) = cmd.get_volume_field("map"), cmd.get_extent("map")
def value(point):
    return float(field[tuple(round((point[n] - low[n]) / (high[n] - low[n]) * (field.shape[n] - 1)) for n in range(3))])
json.dump({"atoms": [[*a.coord, a.partial_charge, a.elec_radius] for a in atoms], "low": low, "high": high,
           "values": [value(a.coord) for a in atoms]}, open("seen.json", "w"))
`;

test('PyMOL loads the PQR and the map in register', async () => {
  const folder = scratchFolder();
  const [pqr, dx] = ['protein.pqr', 'map.dx'].map((name) => join(folder, name));
  kirkwood(['prepare', projectPath('examples/1tii.pdb'), '--select', '::D', '-o', pqr]);
  kirkwood(['solvate', pqr, '--potential', dx]);
  writeFileSync(join(folder, 'look.py'), SCRIPT);
  execFileSync('/usr/bin/python3', ['-m', 'pymol', '-cqk', 'look.py'], { cwd: folder });
  const seen = JSON.parse(readFileSync(join(folder, 'seen.json'), 'utf8'));
  const { molecule, potential } = await solvate(await readStructureFile(pqr), { potential: true });
  const { origin, spacing, shape, values } = potential;
  const rowOf = (atom) => [
    ...molecule.positions.subarray(3 * atom, 3 * atom + 3),
    molecule.charges[atom],
    molecule.radii[atom],
  ];
  const sorted = (rows) => rows.map((row) => row.map((value) => (value + 1e-5).toFixed(3)).join()).sort();
  expect(sorted(seen.atoms)).toEqual(sorted(Array.from(molecule.radii, (_, atom) => rowOf(atom))));
  for (const axis of [0, 1, 2]) {
    expectNear(seen.low[axis], origin[axis], 1e-4, 'low corner');
    expectNear(seen.high[axis], origin[axis] + spacing * (shape[axis] - 1), 1e-4, 'high corner');
  }
  // Beside a nucleus the potential changes greatly from node to node, so a shift or a swap of axes would show.
  const nodeOf = (point) =>
    [2, 1, 0].reduce((node, axis) => node * shape[axis] + Math.round((point[axis] - origin[axis]) / spacing), 0);
  const agreeing = seen.atoms.filter((atom, n) => Math.abs(seen.values[n] / values[nodeOf(atom)] - 1) < 1e-4);
  expectNear(agreeing.length / seen.atoms.length, 1, 0.005, 'atoms at which PyMOL has our value');
});
