import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { bytesSource, md, mmpbsa, readStructureFile, readTopology, solvate } from '../../src/index-node.js';
import { launchChromium } from '../support/chromium.js';
import { projectPath } from '../support/command.js';
import { relativeGap } from '../support/forces.js';
import { dumbbellFrames, dumbbellTopology, mdcrdOf, PARTNER_MASKS } from '../support/mmpbsa-runs.js';

async function serveProject() {
  const server = createServer(async ({ url }, response) => {
    const body =
      url === '/' ? '<!doctype html><link rel="icon" href="data:,">' : await readFile(projectPath(url.slice(1)));
    response.writeHead(200, { 'content-type': url.endsWith('.js') ? 'text/javascript' : 'text/html' }).end(body);
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  onTestFinished(() => void server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}

async function openPage() {
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(await serveProject());
  return page;
}

test("a plain page, with no threads and no isolation headers, gives Node's energy", async () => {
  const page = await openPage();
  const options = { select: '::D', salt: 0.15 };
  const result = await page.evaluate(`(async () => {
    const { readStructure, solvate } = await import('/dist/index.js');
    const structure = readStructure(await (await fetch('/examples/1tii.pdb')).text());
    const { energy, settings } = await solvate(structure, ${JSON.stringify(options)});
    return { energy, threads: settings.threads, isolated: crossOriginIsolated };
  })()`);
  const { energy } = await solvate(await readStructureFile(projectPath('examples/1tii.pdb')), options);
  expect(result).toMatchObject({ threads: 1, isolated: false, energy: { total: expect.closeTo(energy.total, 2) } });
});

test("a page gives Node's forces by boundary elements", async () => {
  const page = await openPage();
  const options = { select: '::D&:;1-3', method: 'bem', density: 2, salt: 0.15, forces: true };
  const forces = await page.evaluate(`(async () => {
    const { readStructure, solvate } = await import('/dist/index.js');
    const structure = readStructure(await (await fetch('/examples/1tii.pdb')).text());
    return [...(await solvate(structure, ${JSON.stringify(options)})).forces];
  })()`);
  const inNode = await solvate(await readStructureFile(projectPath('examples/1tii.pdb')), options);
  expect(relativeGap(forces, inNode.forces)).toBeLessThan(0.01);
});

test("a page aborts a run of dynamics and resumes it, and Node goes on from the page's checkpoint", async () => {
  const page = await openPage();
  const options = { select: '::D&:;1-3', steps: 20, frameInterval: 0.01, seed: 1 };
  const { steps, checkpoint } = await page.evaluate(`(async () => {
    const { md, readStructure } = await import('/dist/index.js');
    const structure = readStructure(await (await fetch('/examples/1tii.pdb')).text());
    const [controller, steps, checkpoints] = [new AbortController(), [], []];
    const onFrame = ({ step }) => steps.push(step) === 2 && controller.abort();
    const options = { ...${JSON.stringify(options)}, onFrame, onCheckpoint: (bytes) => checkpoints.push(bytes) };
    await md(structure, { ...options, signal: controller.signal }).catch(() => steps.push('aborted'));
    const { checkpoint } = await md(structure, { ...options, resume: checkpoints.at(-1) });
    return { steps, checkpoint: [...checkpoint] };
  })()`);
  expect(steps).toEqual([0, 5, 'aborted', 10, 15, 20]);
  const structure = await readStructureFile(projectPath('examples/1tii.pdb'));
  const longer = await md(structure, { ...options, steps: 30, resume: Uint8Array.from(checkpoint) });
  expect(longer).toMatchObject({ resumedAt: 20, frames: 7 });
});

test("a page computes Node's binding energies from a topology and a trajectory in memory", async () => {
  const page = await openPage();
  const [topology, frames] = [dumbbellTopology(), mdcrdOf(dumbbellFrames(2))];
  const inPage = await page.evaluate(`(async () => {
    const { bytesSource, mmpbsa, readTopology } = await import('/dist/index.js');
    const trajectories = [bytesSource('a.mdcrd', new TextEncoder().encode(${JSON.stringify(frames)}))];
    const input = { topology: readTopology(${JSON.stringify(topology)}), trajectories };
    return (await mmpbsa(input, ${JSON.stringify(PARTNER_MASKS)})).frames[1].delta;
  })()`);
  const input = { topology: readTopology(topology), trajectories: [bytesSource('a.mdcrd', Buffer.from(frames))] };
  const { gbTotal, pbTotal } = (await mmpbsa(input, PARTNER_MASKS)).frames[1].delta;
  expect(inPage).toMatchObject({ gbTotal: expect.closeTo(gbTotal, 3), pbTotal: expect.closeTo(pbTotal, 3) });
});
