import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readStructureFile, solvate } from '../../src/index-node.js';
import { kirkwood, scratchFolder } from '../support/command.js';
import { referencePath } from '../support/reference-data.js';

test.each([
  ['1aki.pdb', 8],
  ['1ubi.pdb', 0],
])('%s solves as it is, with net charge %i', (name, netCharge) => {
  const result = JSON.parse(kirkwood(['solvate', referencePath(`structures/${name}`), '--json']).stdout);
  expect(result.netCharge).toBe(netCharge);
  expect(result.energy.polarError).toBeLessThan(-0.01 * result.energy.polar);
});

const READ_MAP = `
import gridData, json, sys
map = gridData.Grid(sys.argv[1])
print(json.dumps([map.grid.shape, list(map.origin), list(map.delta), float(map.grid[11, 23, 37])]))`;

test('gridData reads the map', async () => {
  const [protein, map] = [referencePath('pb/proteins/1ajj.pqr'), join(scratchFolder(), 'map.dx')];
  expect(kirkwood(['solvate', protein, '--potential', map]).status).toBe(0);
  const [shape, origin, delta, value] = JSON.parse(
    execFileSync('/usr/bin/python3', ['-c', READ_MAP, map], { encoding: 'utf8' }),
  );
  const { potential } = await solvate(await readStructureFile(protein), { potential: true });
  expect([shape, delta]).toEqual([potential.shape, [0.5, 0.5, 0.5]]);
  expect(origin).toEqual(potential.origin.map((coordinate) => expect.closeTo(coordinate, 5)));
  expect(value).toBeCloseTo(potential.values[11 + shape[0] * (23 + shape[1] * 37)], 5);
});
