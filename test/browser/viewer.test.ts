import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { readOpenDx, readStructure } from '../../src/index-node.js';
import { downloaded, fileDrop, launchChromium } from '../support/chromium.js';
import { kirkwood, projectPath, scratchFolder, serveView } from '../support/command.js';
import { expectNear } from '../support/figures.js';
import { pqrOf } from '../support/spheres.js';

const PROTEIN = readFileSync(projectPath('examples/1tii.pdb'), 'utf8');
const EMPTY_PAGE = pathToFileURL(projectPath('dist/viewer/index.html')).href;
/** A cation on the left of the picture, and an anion on its right. */
const PAIR = pqrOf([
  [-2, 0, 0, 2, 1],
  [2, 0, 0, 2, -1],
]);

const browser = await launchChromium();
afterAll(() => browser.close());

/** The test fails if the page logs an error, opens a dialog or asks for any other address. */
async function open(address: string) {
  const page = await browser.newPage({ viewport: { width: 1100, height: 760 } });
  const faults = [];
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page
    .context()
    .on(
      'request',
      (request) => /^(?:blob|data):/.test(request.url()) || request.url() === address || faults.push(request.url()),
    );
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(address);
  return page;
}

const ended = (page, status = 'Done.') => page.getByRole('status').getByText(status).waitFor({ timeout: 100_000 });

async function drop(page, files, status?: string) {
  await (await fileDrop(page, files))();
  await ended(page, status);
}

async function savedPage(files: Record<string, string>, ...flags: string[]) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const run = kirkwood([
    'view',
    ...Object.keys(files).map((name) => join(folder, name)),
    '-o',
    join(folder, 'page.html'),
    ...flags,
  ]);
  expect(run.status, run.stderr).toBe(0);
  return open(pathToFileURL(join(folder, 'page.html')).href);
}

/** How many pixels of the exported picture are red, blue, green and ochre, left and right of its middle and above its legend. */
async function colorsOf(page) {
  const { bytes } = await downloaded(page, '#save-png');
  return page.evaluate(`(async () => {
    const image = await createImageBitmap(new Blob([Uint8Array.from(atob('${bytes.toString('base64')}'), (letter) => letter.charCodeAt(0))]));
    const context = new OffscreenCanvas(image.width, image.height).getContext('2d');
    context.drawImage(image, 0, 0);
    const { data } = context.getImageData(0, 0, image.width, image.height - 80);
    const counts = { red: [0, 0], blue: [0, 0], green: [0, 0], ochre: [0, 0] };
    for (let at = 0; at < data.length; at += 4) {
      const [r, g, b] = data.subarray(at, at + 3);
      const kind = b > r + 25 && b > g ? 'blue' : g > r + 40 ? 'green' : r > b + 25 ? (g > b + 15 ? 'ochre' : 'red') : '';
      if (kind) counts[kind][Number((at / 4) % image.width > image.width / 2)]++;
    }
    return counts;
  })()`);
}

async function pointAt(page, x: number) {
  await page.hover('#view', { position: { x, y: 380 } });
  return page.locator('#pointed:visible').textContent();
}

test("a dropped PDB file gives the command's energy, while the page keeps running", async () => {
  const page = await open(EMPTY_PAGE);
  await page.fill('[name=salt]', '0.15');
  await page.fill('[name=soluteDielectric]', '2');
  await page.evaluate(
    "window.turns = []; setInterval(() => turns.push(document.getElementById('progress').value), 20)",
  );
  await drop(page, { '1tii.pdb': PROTEIN });
  // Timers ran in many phases of the calculation, so it did not hold the page's thread.
  expect(new Set(await page.evaluate('turns')).size).toBeGreaterThan(10);
  const inPage = JSON.parse((await downloaded(page, '#save-json')).bytes.toString());
  const command = JSON.parse(
    kirkwood(['solvate', '-', '--salt', '0.15', '--solute-dielectric', '2', '--json'], PROTEIN).stdout,
  );
  expectNear(inPage.energy.total / command.energy.total, 1, 1e-4, 'page against command');
  expect(await page.textContent('#summary')).toContain(command.energy.polar.toFixed(2));
  const pqr = await downloaded(page, '#save-pqr');
  expect([pqr.name, readStructure(pqr.bytes).atoms.count]).toEqual(['1tii.pqr', command.atoms]);
});

test('a served page computes on several threads, can be cancelled, and then computes again', async () => {
  const page = await open(await serveView([]));
  await (await fileDrop(page, { '1tii.pdb': PROTEIN }))();
  await page.click('#cancel');
  await ended(page, 'Cancelled.');
  expect(await page.isDisabled('#save-json')).toBe(true);
  await drop(page, { 'pair.pqr': PAIR });
  const { settings } = JSON.parse((await downloaded(page, '#save-json')).bytes.toString());
  expect(settings.threads).toBe(await page.evaluate('navigator.hardwareConcurrency'));
  const { values } = readOpenDx((await downloaded(page, '#save-map')).bytes);
  expect(values.some((value) => value > 10) && values.some((value) => value < -10)).toBe(true);
});

test("errors appear in the command's words, and the next job clears them", async () => {
  const page = await open(EMPTY_PAGE);
  const bad = PAIR.replace('-2', 'x2');
  await drop(page, { 'standard input': bad }, 'Failed.');
  expect(`${await page.textContent('#error')}\n`).toBe(kirkwood(['solvate', '-'], bad).stderr);
  await page.fill('[name=salt]', '0,15');
  await drop(page, { 'pair.pqr': PAIR }, 'Failed.');
  expect(`${await page.textContent('#error')}\n`).toBe(kirkwood(['solvate', '-', '--salt', '0,15'], PAIR).stderr);
  await page.fill('[name=salt]', '0.15');
  await page.click('#compute');
  await ended(page);
  expect(await page.isVisible('#error')).toBe(false);
});

test('a saved page shows each sign where it belongs, and its controls change the picture', async () => {
  const page = await savedPage({ 'pair.pqr': PAIR }, '--forces');
  await page.fill('#range', '1');
  const { red, blue } = await colorsOf(page);
  expect(Math.min(blue[0], red[1])).toBeGreaterThan(20_000);
  expect(blue[1] + red[0]).toBe(0);
  expect(await pointAt(page, 200)).toMatch(/ 1\n\d.\d\d kT\/e$/);
  await page.fill('#range', '100');
  expect((await colorsOf(page)).blue[0]).toBe(0);
  await page.fill('#opacity', '0');
  expect((await colorsOf(page)).green[0]).toBeGreaterThan(500);
  await page.uncheck('#forces');
  await page.check('#isosurfaces');
  expect((await colorsOf(page)).red[1]).toBeGreaterThan(20_000);
  await page.uncheck('#isosurfaces');
  await page.selectOption('#axis', '1');
  expect(await pointAt(page, 560)).toMatch(/^-\d+.\d\d kT\/e$/);
  await page.check('#atoms');
  expect(await pointAt(page, 560)).toMatch(/ 2\n.* kcal\/mol\/Å$/);
});

test('membrane planes are drawn', async () => {
  const page = await savedPage({ 'pair.pqr': PAIR }, '--membrane-thickness', '3', '--spacing', '0.5');
  expect((await colorsOf(page)).ochre[0]).toBeGreaterThan(2000);
  await page.uncheck('#membrane');
  expect((await colorsOf(page)).ochre[0]).toBe(0);
});

test('an existing map opens alone, and colours a structure that is dropped with it', async () => {
  const path = join(scratchFolder(), 'flipped.dx');
  kirkwood(
    ['solvate', '-', '--potential', path, '--spacing', '0.5'],
    pqrOf([
      [-2, 0, 0, 2, -3],
      [2, 0, 0, 2, 3],
    ]),
  );
  const page = await savedPage({ 'flipped.dx': readFileSync(path, 'utf8') });
  expect((await colorsOf(page)).red[0]).toBeGreaterThan(5000);
  expect(await page.isDisabled('#save-pqr')).toBe(true);
  await page.uncheck('#isosurfaces');
  await page.selectOption('#axis', '');
  await drop(page, { 'pair.pqr': PAIR, 'flipped.dx': readFileSync(path, 'utf8') });
  expect((await colorsOf(page)).blue).toEqual([0, expect.toSatisfy((count) => count > 20_000)]);
});

test('markup in the names of files, residues and atoms stays text', async () => {
  const name = '<img src=x onerror=alert(1)>$&.pqr';
  const text = 'ATOM 1 <b>x </script><i> 1 0 0 0 1 2\n';
  for (const page of [await savedPage({ [name]: text }), await open(EMPTY_PAGE)]) {
    if (page.url() === EMPTY_PAGE) await drop(page, { [name]: text });
    expect(await page.textContent('#title')).toBe(name);
    expect(await pointAt(page, 380)).toMatch(/^<b>x of <\/script><i> 1/i);
    await drop(page, { [name]: 'ATOM <b>' }, 'Failed.');
    expect(await page.textContent('#error')).toContain(name);
    expect(await page.locator('img, b, i').count()).toBe(0);
  }
});
