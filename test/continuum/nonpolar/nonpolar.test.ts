import { afterAll, describe, expect, it } from 'vitest';
import '../../../src/index-node.js';
import { Workspace } from '../../../kernels/workspace.js';
import { CAVITATION_MODELS, cavitationTerm } from '../../../src/continuum/nonpolar/cavitation.js';
import { dispersionTerm } from '../../../src/continuum/nonpolar/dispersion.js';
import { gaussvolCavity } from '../../../src/continuum/nonpolar/gaussvol-cavity.js';
import { unionCavity } from '../../../src/continuum/nonpolar/union-cavity.js';
import { measureSurfaces } from '../../../surfaces/measure.js';
import { buildSphereUnion } from '../../../surfaces/sphere-union.js';
import { evaluateTerms, expectGradient, jitteredPoints } from '../../support/energy-terms.js';

const workspace = await Workspace.open(2);
afterAll(() => workspace.release());

const inArena = (values: ArrayLike<number>) => workspace.array(Float64Array, values);
const pointOf = (positions: number[], atom: number) => positions.slice(3 * atom, 3 * atom + 3);
const distance = (a: number[], b: number[]) => Math.hypot(...a.map((value, axis) => value - b[axis]));
const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

const atomsOf = (count: number) => ({
  radii: Float64Array.from({ length: count }, (_, atom) => [1.9, 1.3, 1.7][atom % 3]),
  depths: Float64Array.from({ length: count }, (_, atom) => [0.1, 0.02, 0.11][atom % 3]),
  elements: Array.from({ length: count }, (_, atom) => ['C', 'H', 'O'][atom % 3]),
});

describe('dispersion', () => {
  /** The model by quadrature over shells, from each of which the other spheres take their part. */
  function plainDispersion(positions: number[], { radii, depths }: ReturnType<typeof atomsOf>) {
    const ofSite = (i: number, radius: number, depth: number) => {
      const minimum = (2 * (radii[i] ** 3 + radius ** 3)) / (radii[i] ** 2 + radius ** 2);
      const well = (4 * depths[i] * depth) / (Math.sqrt(depths[i]) + Math.sqrt(depth)) ** 2;
      const others = [...radii.keys()].filter((k) => k !== i);
      const distances = others.map((k) => distance(pointOf(positions, i), pointOf(positions, k)));
      const step = 4e-4;
      let energy = 0;
      for (let u = step / 2; u < 5; u += step) {
        const x = (minimum / 2 + 1.056) * Math.exp(u);
        const covered = distances.map((r, n) => ((0.75 * radii[others[n]]) ** 2 - (x - r) ** 2) / (4 * x * r));
        const open = 1 - sum(covered.map((part) => Math.min(Math.max(part, 0), 1)));
        const potential = x < minimum ? -1 : (minimum / x) ** 14 - 2 * (minimum / x) ** 7;
        energy += well * potential * open * 4 * Math.PI * x ** 3 * step;
      }
      return 0.033428 * energy;
    };
    return sum([...radii.keys()].map((i) => ofSite(i, 1.7025, 0.11) + 2 * ofSite(i, 1.3275, 0.0135)));
  }

  it.each([
    ['near and far pairs', jitteredPoints(9, 3), atomsOf(9)],
    [
      'a sphere that holds the start of the integral',
      [0, 0, 0, 0.5, 0, 0],
      { ...atomsOf(2), radii: Float64Array.of(1, 5) },
    ],
  ])('matches quadrature for %s', (_, positions, atoms) => {
    const { total } = evaluateTerms(workspace, [dispersionTerm(workspace, atoms)], positions);
    expect(total).toBeCloseTo(plainDispersion(positions, atoms), 5);
  });
});

describe('the union of spheres', () => {
  it('has the closed-form area and volume for two spheres', () => {
    const [area, volume] = unionCavity(workspace, Float64Array.of(2, 2)).measure(inArena([0, 0, 0, 1, 2, 2]));
    // Each loses a cap of height 0.5.
    expect(area).toBeCloseTo(2 * (16 * Math.PI - 2 * Math.PI), 6);
    expect(volume).toBeCloseTo(2 * ((32 * Math.PI) / 3 - (Math.PI * 0.25 * 5.5) / 3), 6);
  });

  const lattice = Array.from({ length: 64 }, (_, n) => [n & 3, (n >> 2) & 3, n >> 4].map((cell) => 2 * cell)).flat();
  const ring = Array.from({ length: 12 }, (_, n) =>
    [Math.cos, Math.sin, () => 0].map((f) => (n < 6 ? 1.4 : 2.5) * f((n * Math.PI) / 3)),
  ).flat();
  it.each([
    ['a dense cluster', jitteredPoints(300, 1.9)],
    ['a loose cluster', jitteredPoints(100, 4.5)],
    ['a cubic lattice', lattice],
    ['a flat ring', ring],
    ['a line', [0, 0, 0, 1, 0, 0, 2, 0, 0, 1e5, 0, 0]],
  ])('agrees with the surface that traces every cap, for %s', (name, positions) => {
    const count = positions.length / 3;
    const radii = name.includes('cluster')
      ? atomsOf(count).radii.map((radius) => radius + 1.4)
      : new Float64Array(count).fill(3);
    const expected = measureSurfaces(
      workspace,
      buildSphereUnion(workspace, { positions: inArena(positions), radii }, 0),
    ).accessible;
    const [area, volume] = unionCavity(workspace, radii).measure(inArena(positions));
    expect(area / expected.area).toBeCloseTo(1, 7);
    expect(volume / expected.volume).toBeCloseTo(1, 7);
  });
});

describe('GaussVol', () => {
  type Gaussian = { center: number[]; exponent: number; volume: number };

  function product(a: Gaussian, b: Gaussian): Gaussian {
    const exponent = a.exponent + b.exponent;
    const g = (a.exponent * b.exponent) / exponent;
    const center = a.center.map((value, axis) => (a.exponent * value + b.exponent * b.center[axis]) / exponent);
    const volume = a.volume * b.volume * (g / Math.PI) ** 1.5 * Math.exp(-g * distance(a.center, b.center) ** 2);
    return { center, exponent, volume };
  }

  /** The switched volumes of `siblings`, less those of all overlaps below them. */
  function plainVolume(siblings: { overlap: Gaussian; atom: Gaussian }[]): number {
    const volumes = siblings.map(({ overlap }, index) => {
      const children = siblings.slice(index + 1).map(({ atom }) => ({ atom, overlap: product(overlap, atom) }));
      const kept = children
        .filter((child) => child.overlap.volume > 0.01)
        .sort((a, b) => a.overlap.volume - b.overlap.volume);
      const u = Math.min((overlap.volume - 0.01) / 0.09, 1);
      return overlap.volume * (10 * u ** 3 - 15 * u ** 4 + 6 * u ** 5) - plainVolume(kept);
    });
    return sum(volumes);
  }

  it('matches the plain recursion', () => {
    const [positions, { radii }] = [jitteredPoints(40, 1.8), atomsOf(40)];
    const atoms = Array.from(radii, (radius, atom) => ({
      center: pointOf(positions, atom),
      exponent: 2.2269859253 / radius ** 2,
      volume: (4 * Math.PI * radius ** 3) / 3,
    }));
    const [, volume] = gaussvolCavity(workspace, radii).measure(inArena(positions));
    expect(volume).toBeCloseTo(plainVolume(atoms.map((atom) => ({ atom, overlap: atom }))), 8);
  });

  it('gives a lone atom the area of its sphere, but for the forward difference', () => {
    const [area] = gaussvolCavity(workspace, Float64Array.of(2)).measure(inArena([1, 2, 3]));
    expect(area).toBeCloseTo(((4 * Math.PI) / 3) * ((2.005 ** 3 - 8) / 0.005), 7);
  });
});

const TERMS = {
  dispersion: (space: Workspace, count: number) => dispersionTerm(space, atomsOf(count)),
  spheres: (space: Workspace, count: number) => cavitationTerm(space, atomsOf(count), CAVITATION_MODELS.spheres),
  gaussvol: (space: Workspace, count: number) => cavitationTerm(space, atomsOf(count), CAVITATION_MODELS.gaussvol),
};

describe.each(Object.entries(TERMS))('the %s term', (_, termOf) => {
  // The middle size lies within the crossover from volume to area.
  it.each([3, 45, 400])('has the gradient of its energy for %i atoms', (count) => {
    const term = termOf(workspace, count);
    const positions = jitteredPoints(count, 2.7).map((value) => value - 1.2 * Math.cbrt(count));
    const at = (moved: number[]) => evaluateTerms(workspace, [term], moved);
    expectGradient(at(positions).gradient, positions, (moved) => at(moved).total, {
      stride: count > 100 ? 97 : 4,
      tolerance: 1e-5,
    });
  });

  it('gives the same bits on any number of threads', async () => {
    const on = (threads: number) =>
      Workspace.use(threads, (space) => evaluateTerms(space, [termOf(space, 500)], jitteredPoints(500, 2.3)));
    expect(await on(3)).toEqual(await on(1));
  });
});

it.each(['spheres', 'gaussvol'] as const)('the %s term refuses atoms piled on each other', (name) => {
  const term = TERMS[name](workspace, 1200);
  expect(() => evaluateTerms(workspace, [term], jitteredPoints(1200, 0.1))).toThrow(/coordinates in Å/);
});
