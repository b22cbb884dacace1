import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { servePage } from '../../src/node/page-server.js';
import { composeScene } from '../../src/workflows/view/compose.js';
import { samplerOf, thinned } from '../../src/workflows/view/map-sampling.js';
import { packScene, unpackScene } from '../../src/workflows/view/scene.js';
import { kirkwood, scratchFolder, serveView } from '../support/command.js';
import { expectNear } from '../support/figures.js';
import { pqrOf } from '../support/spheres.js';

const ION = pqrOf([[1, 2, 3, 2, 1]]);

const statusOf = (address: string, options) =>
  new Promise((resolve, reject) =>
    request(address, options, (response) => resolve(response.resume().statusCode))
      .on('error', reject)
      .end(),
  );

test("an ion's surface has the potential of one probe radius further out", async () => {
  const scene = await composeScene([{ name: 'folder/ion.pqr', content: ION }], { spacing: 0.4 });
  // 560.46 Å is the Bjerrum length of vacuum at 298.15 K.
  for (const value of scene.surface.values) expectNear(value / (560.46 / (78.3 * 3.4)), 1, 0.01);
  expect(scene.title).toBe('ion.pqr');
  expect(unpackScene(packScene(scene, (bytes) => Buffer.from(bytes).toString('base64')))).toEqual(scene);
});

test('a map is sampled between its nodes, and thinned in register', () => {
  const linear = (x, y, z) => x + 10 * y + 100 * z;
  const values = Float32Array.from({ length: 7 * 8 * 9 }, (_, n) =>
    linear(1 + 0.5 * (n % 7), 2 + (Math.floor(n / 7) % 8), 3 + 2 * Math.floor(n / 56)),
  );
  const map = { shape: [7, 8, 9], origin: [1, 2, 3], spacing: [0.5, 1, 2], values };
  expect(thinned(map, 100).shape).toEqual([4, 4, 5]);
  for (const one of [map, thinned(map, 100)]) expectNear(samplerOf(one)([2.2, 7.9, 4.1]), linear(2.2, 7.9, 4.1), 1e-9);
  expect(samplerOf(map)([0.9, 3, 4])).toBeNaN();
});

test('the server listens on loopback, and serves only its page and only under its own name', async () => {
  const { server } = await servePage('page', 0);
  expect(server.address().address).toBe('127.0.0.1');
  server.close();
  const address = await serveView([]);
  expect(await (await fetch(address)).text()).toMatch(/^<!doctype html>/);
  for (const path of ['/package.json', '/../package.json', '/index.html', '//'])
    expect(await statusOf(address, { path })).toBe(404);
  expect(await statusOf(address, { method: 'POST' })).toBe(405);
  expect(await statusOf(address, { headers: { host: 'other.test' } })).toBe(403);
  expect(kirkwood(['view', '--port', new URL(address).port])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('in use'),
  });
});

test('a page is one file that holds the scene, and a failure writes none', () => {
  const folder = scratchFolder();
  const [page, map] = ['page.html', 'map.dx'].map((name) => join(folder, name));
  expect(kirkwood(['view', '-', '-o', page], 'ATOM x').status).toBe(2);
  expect(existsSync(page)).toBe(false);
  expect(kirkwood(['view', '-', '-o', page, '--spacing', '0.5'], ION).stdout).toMatch(/Polar +-8/);
  expect(unpackScene(/id="scene">(.*?)<\/script>/.exec(readFileSync(page, 'utf8'))[1]).atoms.labels).toHaveLength(1);
  writeFileSync(
    map,
    'object 1 class gridpositions counts 2 2 2\norigin 0 0 0\ndelta 3 0 0\ndelta 0 3 0\ndelta 0 0 3\nobject 3 class array data follows\n1 2 3 4 5 6 7 8\n',
  );
  expect(kirkwood(['view', '-', map, '-o', page], ION).stderr).toMatch(/of the surface lies outside the map/);
  for (const [flags, message] of [
    [[map, '--salt', '0.1', '-o', page], /--salt cannot be used with a map/],
    [[map, map, '-o', page], /one structure, one OpenDX map/],
    [['--salt', '0.1', '-o', page], /without a file/],
    [['-o', map], /written as .html/],
    [['-o', page, '--port', '8000'], /starts no server/],
  ])
    expect(kirkwood(['view', ...flags])).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
