import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'playwright-core';
import { servePage } from '../src/node/page-server.js';
import { fileDrop, launchChromium } from '../test/support/chromium.js';
import { measureProcess, printTable } from './measure.js';

const [PROTEIN, PAGE] = ['examples/1tii.pdb', 'dist/viewer/index.html'];

/** From the drop to the energy and to the picture, and the longest that the page's timers waited until the picture came. */
const WATCH = `window.watched = new Promise((resolve) => document.addEventListener('drop', () => {
  const start = performance.now();
  let [last, stall, energy] = [start, 0, 0];
  const timer = setInterval(() => {
    const now = performance.now();
    [stall, last] = [Math.max(stall, now - last), now];
    if (!energy && document.getElementById('summary').textContent) energy = now - start;
    if (document.getElementById('status').textContent !== 'Done.') return;
    clearInterval(timer);
    resolve({ energy, picture: now - start, stall });
  }, 10);
})); 0`;

async function timePage(browser: Browser, address: string) {
  const page = await browser.newPage();
  await page.goto(address);
  const drop = await fileDrop(page, { '1tii.pdb': readFileSync(PROTEIN, 'utf8') });
  await page.evaluate(WATCH);
  await drop();
  const times = await page.evaluate<Record<'energy' | 'picture' | 'stall', number>>('watched');
  await page.close();
  return times;
}

/** A PDB file dropped on a new page, beside the command. */
export async function run(): Promise<void> {
  const command = measureProcess([process.execPath, 'dist/cli.cjs', 'solvate', PROTEIN], 5).seconds;
  const [browser, { server, address }] = [await launchChromium(), await servePage(readFileSync(PAGE, 'utf8'), 0)];
  const rows = [];
  for (const [name, place] of Object.entries({
    'A file, one thread': pathToFileURL(PAGE).href,
    'Served, all cores': address,
  })) {
    const runs = [await timePage(browser, place), await timePage(browser, place), await timePage(browser, place)];
    const { energy, picture, stall } = runs.sort((a, b) => a.energy - b.energy)[1];
    rows.push({
      ...{ Page: name, 'Command, s': command.toFixed(2), 'Energy, s': (energy / 1000).toFixed(2) },
      ...{
        'Over the command': (energy / 1000 / command).toFixed(1),
        'Picture, s': (picture / 1000).toFixed(1),
        'Longest stall, ms': stall.toFixed(0),
      },
    });
  }
  await browser.close();
  server.close();
  printTable(rows);
}
