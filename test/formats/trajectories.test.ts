import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { InputError } from '../../core/errors.js';
import { bytesSource } from '../../src/formats/trajectory/bytes-source.js';
import { joinTrajectories } from '../../src/formats/trajectory/join-trajectories.js';
import { openTrajectory } from '../../src/formats/trajectory/open-trajectory.js';
import type { Trajectory } from '../../src/formats/trajectory/trajectory.js';
import { boxOfCell } from '../../src/molecule/periodic-box.js';
import type { Cell } from '../../src/molecule/structure.js';
import { openFileSource } from '../../src/node/file-source.js';
import { largestGap } from '../support/periodic.js';
import { seededRandom } from '../support/spheres.js';
import { dcd, gro, inpcrd, mdcrd, netcdf, pdb, randomFrames, trr, xtc } from '../support/trajectory-files.js';

const ATOMS = 12;
const frames = randomFrames(3, ATOMS);
const cell = [40, 50, 60, 70, 80, 100] satisfies Cell;
const box = [...boxOfCell(cell)];
const cosine = (degrees: number) => Math.cos((degrees * Math.PI) / 180);

const open = (content: string | Uint8Array, atomCount: number | number[] = ATOMS, name = 'run') =>
  openTrajectory(bytesSource(name, Buffer.from(content)), { atomCount, cell });

async function expectFrames(trajectory: Trajectory, expected: number[][], edges?: number[]) {
  expect(trajectory.frameCount).toBe(expected.length);
  for (const [index, frame] of [...expected.entries()].reverse()) {
    const snapshot = await trajectory.read(index);
    // Single precision at 1,200 Å.
    expect(largestGap(snapshot.positions, frame)).toBeLessThan(2e-4);
    if (edges) expect(largestGap(snapshot.box ?? [], edges)).toBeLessThan(2e-4);
    else expect(snapshot.box).toBeUndefined();
  }
}

const WRITERS: Record<string, (frames: number[][]) => string | Buffer> = {
  'mdcrd with lengths': (all) => mdcrd(all, cell.slice(0, 3)),
  'mdcrd with angles': (all) => mdcrd(all, cell),
  'mdcrd of replica exchange': (all) => mdcrd(all, cell, 'REMD         1        1      500   300.00\n'),
  'PDB with models': (all) => pdb(all, cell),
  'PDB with END between frames': (all) => pdb(all, cell, ['', 'END\n']),
  gro: (all) => gro(all, box),
  'gro with five decimals': (all) => gro(all, box, 5),
  xtc: (all) => xtc(all, box),
  'xtc of 2023, with 71 bits an atom': (all) => xtc(all, box, { magic: 2023, precision: 80_000 }),
  trr: (all) => trr(all, box),
  'trr in double precision': (all) => trr(all, box, 8),
  'dcd with cosines': (all) => dcd(all, { cell: [40, cosine(100), 50, cosine(80), cosine(70), 60] }),
  'big-endian dcd with degrees': (all) => dcd(all, { cell: [40, 100, 50, 80, 70, 60], little: false }),
  'dcd of cpptraj': (all) => dcd(all, { cell, version: 21 }),
  'dcd with long markers': (all) => dcd(all, { cell: [40, 100, 50, 80, 70, 60], marker: 8 }),
  'classic NetCDF': (all) => netcdf(all, cell, { version: 1 }),
  'NetCDF with a scale factor': (all) => netcdf(all, cell, { scale: 0.5 }),
  'CDF-5': (all) => netcdf(all, cell, { version: 5 }),
};

describe.each(Object.entries(WRITERS))('%s', (_, write) => {
  const bytes = Buffer.from(write(frames));

  test('gives its frames in any order', async () => {
    const trajectory = await open(bytes, [500, ATOMS]);
    expect([trajectory.atomCount, trajectory.damage]).toEqual([ATOMS, undefined]);
    await expectFrames(trajectory, frames, box);
    await expect(trajectory.read(3)).rejects.toThrow('run: frame 4: the file has only 3 frames');
  });

  test('keeps the frames before a cut', async () => {
    const twoFrames = write(frames.slice(0, 2)).length;
    for (const share of [0.15, 0.3, 0.45]) {
      const trajectory = await open(bytes.subarray(0, twoFrames + Math.floor(share * (bytes.length - twoFrames))));
      expect(trajectory.damage?.message).toMatch(/^run: frame 3: the file is truncated/);
      await expectFrames(trajectory, frames.slice(0, 2), box);
    }
  });

  test('names both atom counts', async () => {
    await expect(open(bytes, 7)).rejects.toThrow(/frame 1: it has 12 atoms, but the topology has 7\. .* solvent/);
    await expect(open(bytes, 20)).rejects.toThrow(/it has 12 atoms, but the topology has 20\. .* without some/);
  });

  test('meets any cut or changed byte with an InputError or with finite numbers', async () => {
    const random = seededRandom(1);
    for (let trial = 0; trial < 30; trial++) {
      const at = Math.floor(bytes.length * random() ** 2);
      const spoilt = trial % 3 ? Buffer.from(bytes).fill(256 * random(), at, at + 1) : bytes.subarray(0, at);
      const outcome = await open(spoilt)
        .then((file) => Promise.all(Array.from({ length: file.frameCount }, (_, index) => file.read(index))))
        .catch((error) => error);
      if (outcome instanceof Error) expect(outcome).toBeInstanceOf(InputError);
      else for (const { positions } of outcome) expect(positions.filter(Number.isFinite).length).toBe(3 * ATOMS);
    }
  });
});

describe('text', () => {
  const SAVED: Record<string, (text: string) => string | Buffer> = {
    CRLF: (text) => text.replaceAll('\n', '\r\n'),
    CR: (text) => text.replaceAll('\n', '\r'),
    'a byte-order mark': (text) => `\ufeff${text}`,
    'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    tabs: (text) => text.replace(/ +/g, '\t'),
    'trailing blanks': (text) => text.replace(/[1-5]\n/g, (end) => `${end[0]}  \n`),
    'no last line end': (text) => text.trimEnd(),
    'blank last lines': (text) => `${text}\n \n`,
    gzip: (text) => gzipSync(text),
  };
  test.each(Object.entries(SAVED))('may be saved with %s', async (_, save) => {
    const narrow = frames.map((frame) => frame.map((value) => value % 99));
    for (const text of [mdcrd(narrow, cell), pdb(narrow, cell), gro(narrow, box), inpcrd(narrow[0], cell)]) {
      const trajectory = await open(save(text));
      expect(trajectory.damage).toBeUndefined();
      await expectFrames(trajectory, text.includes('E+02') ? narrow.slice(0, 1) : narrow, box);
    }
  });

  test.each([
    ['********', /frame 2: the y coordinate of atom 5 is "\*{8}": it was too large/],
    ['     NaN', /frame 2: the y coordinate of atom 5 is "NaN", not a number/],
  ])('names the atom that holds %s', async (field, message) => {
    const marked = frames.map((frame, index) => (index === 1 ? frame.with(13, 777) : frame));
    for (const text of [mdcrd(marked), pdb(marked, cell), gro(marked, box)]) {
      const trajectory = await open(text.replace(/ 777\.000| {2}77\.700/, field));
      await expect(trajectory.read(1)).rejects.toThrow(message);
      expect((await trajectory.read(2)).positions[0]).toBeCloseTo(frames[2][0], 9);
    }
  });
});

describe('mdcrd', () => {
  test('is told apart with and without a box, for every length of the last line', async () => {
    for (let atoms = 3; atoms <= 22; atoms++) {
      for (const all of [randomFrames(1, atoms), randomFrames(4, atoms)]) {
        await expectFrames(await open(mdcrd(all), [1000, atoms]), all);
        await expectFrames(await open(mdcrd(all, cell.slice(0, 3)), [1000, atoms]), all, box);
        await expectFrames(await open(mdcrd(all, cell), [1000, atoms]), all, box);
      }
    }
  });

  test('whose lines are all full is cut or refused by the topology', async () => {
    const all = randomFrames(3, 20);
    expect((await open(mdcrd(all).slice(0, -30), 20)).damage?.message).toMatch(/frame 3: the file is truncated/);
    await expect(open(mdcrd(all), 23)).rejects.toThrow(/multiple of ten, which does not fit the topology's 23 atoms/);
  });

  test('may be files joined with their titles, but not of different systems', async () => {
    await expectFrames(await open(mdcrd(frames) + mdcrd(frames)), [...frames, ...frames]);
    const { damage } = await open(mdcrd(frames) + mdcrd(randomFrames(2, 15)));
    expect(damage?.message).toMatch(/frame 4: the line with atom 11 holds 10 numbers, not the 6/);
  });

  test('is truncated if its last number is', async () => {
    expect((await open(mdcrd(frames).slice(0, -2))).damage?.message).toMatch(/frame 3: .* after 35 of the frame's 36/);
  });
});

describe('single formats', () => {
  const [first, second] = frames;

  test('a restart may hold velocities and a cell', async () => {
    await expectFrames(await open(inpcrd(first)), [first]);
    await expectFrames(await open(inpcrd(first, second)), [first]);
    await expectFrames(await open(inpcrd(first, second, cell)), [first], box);
    await expectFrames(await open(netcdf([first], cell, { restart: true })), [first], box);
    expect((await open(inpcrd(first).slice(0, -4))).damage?.message).toMatch(/frame 1: the file is truncated/);
  });

  test('a streamed NetCDF file is counted by its size', async () => {
    await expectFrames(await open(netcdf(frames, cell, { stated: -1 })), frames, box);
  });

  test('a small xtc holds plain numbers, and a box of zeros is none', async () => {
    const all = randomFrames(2, 9);
    await expectFrames(await open(xtc(all, Array(9).fill(0)), 9), all);
  });

  test('fixed atoms of a dcd keep their first places', async () => {
    const free = [1, 4, 5];
    const all = frames.map((frame) => frame.map((value, i) => (free.includes(Math.floor(i / 3)) ? value : first[i])));
    await expectFrames(await open(dcd(all, { free, version: 0 })), all);
  });

  test("CHARMM's cell is a symmetric matrix", async () => {
    const trajectory = await open(dcd(frames, { cell: [48, -9, 49, -8, -7, 50], version: 36 }));
    await expectFrames(trajectory, frames, [48, -9, -8, -9, 49, -7, -8, -7, 50]);
  });

  test('a change of atoms or a lost mark is damage', async () => {
    const changed = await open(Buffer.concat([xtc(frames, box), xtc(randomFrames(1, 15), box)]));
    expect(changed.damage?.message).toMatch(/frame 4: it has 15 atoms, but frame 1 has 12/);
    const zeroed = await open(Buffer.concat([trr(frames, box), Buffer.alloc(500)]));
    expect(zeroed.damage?.message).toMatch(/frame 4: the file is damaged/);
  });

  test('a coordinate that is not finite is named', async () => {
    const trajectory = await open(trr([first, second.with(8, Number.NaN)], box));
    await expect(trajectory.read(1)).rejects.toThrow('frame 2: the z coordinate of atom 3 is NaN');
  });

  test.each([
    [Buffer.from('\x89HDF\r\n\x1a\n', 'latin1'), /NetCDF-4.*nccopy/],
    ['%VERSION  VERSION_STAMP\n', /a topology, not a trajectory/],
    [Buffer.from([1, 2, 3, 4, 5, 6]), /no trajectory in a known format/],
    ['', /empty/],
  ])('other content is named (%#)', (content, message) => expect(open(content)).rejects.toThrow(message));
});

describe('files in a row', () => {
  test('end at the first damage', async () => {
    const parts = [xtc(frames, box), mdcrd(frames, cell).slice(0, -99), trr(frames, box)];
    const joined = joinTrajectories(await Promise.all(parts.map((part, index) => open(part, ATOMS, `part${index}`))));
    await expectFrames(joined, [...frames, ...frames.slice(0, 2)], box);
    expect(joined.damage?.message).toMatch(/^part1: frame 3: the file is truncated/);
  });

  test('must hold the same atoms', async () => {
    const list = [await open(mdcrd(frames)), await open(mdcrd(randomFrames(1, 5)), 5, 'other')];
    expect(() => joinTrajectories(list)).toThrow(/other: frame 1: it has 5 atoms, but run has 12/);
  });
});

describe('files on disk', () => {
  const folder = mkdtempSync(join(tmpdir(), 'frames-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const many = randomFrames(40, 400);
  const text = mdcrd(many);
  const packed = gzipSync(text, { level: 1 });

  async function withFile(content: string | Uint8Array, use: (trajectory: Trajectory) => Promise<void>) {
    writeFileSync(join(folder, 'run'), content);
    const source = await openFileSource(join(folder, 'run'));
    await use(await openTrajectory(source, { atomCount: 400 })).finally(source.close);
  }

  test('are read plain or gzipped', async () => {
    for (const content of [text, packed]) await withFile(content, (trajectory) => expectFrames(trajectory, many));
  });

  test('keep the frames before a cut in the gzip data', () =>
    withFile(packed.subarray(0, -100), async (trajectory) => {
      expect(trajectory.damage?.message).toMatch(/frame 40: the file is truncated/);
      await expectFrames(trajectory, many.slice(0, 39));
    }));

  test('are refused if missing, a folder, or of a wrong checksum', async () => {
    await expect(openFileSource(join(folder, 'none'))).rejects.toThrow('no such file');
    await expect(openFileSource(folder)).rejects.toThrow('it is a folder');
    const spoilt = Buffer.from(packed).fill(0, packed.length - 8, packed.length - 4);
    await expect(withFile(spoilt, async () => {})).rejects.toThrow('the gzip data are damaged');
  });
});
