import { expect, test } from 'vitest';
import { interpolateUnmarked } from '../../grids/interpolation.js';
import { Workspace } from '../../kernels/workspace.js';

const grid = { shape: [7, 8, 9], origin: [-1, 2, 0.5], spacing: 0.5 } as const;
const quadratic = (x: number, y: number, z: number) => 1 + x - 2 * y * z + x * x - 3 * z * z + 0.5 * y * y;
const nodes = Array.from({ length: 7 * 8 * 9 }, (_, n) =>
  [n % 7, Math.floor(n / 7) % 8, Math.floor(n / 56)].map((i, axis) => grid.origin[axis] + i / 2),
);

test('a quadratic is reproduced', () =>
  Workspace.use(1, (workspace) => {
    const values = workspace.array(
      Float32Array,
      nodes.map((node) => quadratic(...node)),
    );
    const point = [0.31, 3.62, 2.17];
    const samples = interpolateUnmarked(
      workspace,
      { ...grid, values },
      workspace.array(Uint8Array, 504),
      Float64Array.from(point),
    );
    expect(samples.values[0]).toBeCloseTo(quadratic(...point), 4);
    expect(samples.coverage[0]).toBeCloseTo(1, 12);
  }));

test('marked nodes are never read', () =>
  Workspace.use(1, (workspace) => {
    const marks = workspace.array(
      Uint8Array,
      nodes.map(([x]) => Number(x > 0.2)),
    );
    const values = workspace.array(
      Float32Array,
      nodes.map(([x]) => (x > 0.2 ? Number.NaN : 5)),
    );
    const samples = interpolateUnmarked(
      workspace,
      { ...grid, values },
      marks,
      Float64Array.of(0.125, 3.6, 2.1, 1.1, 3.6, 2.1),
    );
    expect([...samples.values]).toEqual([expect.closeTo(5), 0]);
    expect([...samples.coverage]).toEqual([expect.closeTo(0.75), 0]);
  }));
