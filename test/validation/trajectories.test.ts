import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openTrajectory } from '../../src/formats/trajectory/open-trajectory.js';
import { boxOfCell } from '../../src/molecule/periodic-box.js';
import type { Cell } from '../../src/molecule/structure.js';
import { openFileSource } from '../../src/node/file-source.js';
import { referencePath } from '../support/reference-data.js';

interface FrameReference {
  xyz: number[][];
  mean_xyz: number[];
  box: Cell | null;
}
interface ReaderReference {
  atoms: number;
  frames: number;
  atom_numbers: number[];
  first: FrameReference;
  last: FrameReference;
}

const path = (file: string) => referencePath(`mmpbsa/${file}`);
const readers: Record<string, ReaderReference> = JSON.parse(readFileSync(path('references.json'), 'utf8')).readers;

const largestGap = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  Array.from(a).reduce((most, value, i) => Math.max(most, Math.abs(value - b[i])), 0);

describe('trajectories as MDAnalysis reads them', () => {
  test.each(Object.entries(readers))('%s', async (file, reference) => {
    const source = await openFileSource(path(file));
    const trajectory = await openTrajectory(source, { atomCount: reference.atoms });
    expect([trajectory.frameCount, trajectory.damage]).toEqual([reference.frames, undefined]);
    for (const [index, expected] of [
      [reference.frames - 1, reference.last],
      [0, reference.first],
    ] as const) {
      const { positions, box } = await trajectory.read(index);
      const picked = reference.atom_numbers.flatMap((atom) => [...positions.subarray(3 * atom - 3, 3 * atom)]);
      const mean = [0, 0, 0];
      for (const [i, value] of positions.entries()) mean[i % 3] += value / reference.atoms;
      // The references have three or four decimals.
      expect(largestGap(picked, expected.xyz.flat())).toBeLessThan(6e-4);
      expect(largestGap(mean, expected.mean_xyz)).toBeLessThan(2e-4);
      if (expected.box) expect(largestGap(boxOfCell(expected.box), box ?? [])).toBeLessThan(2e-3);
      else expect(box).toBeUndefined();
    }
    source.close();
  });
});
