import { describe, expect, it } from 'vitest';
import { Workspace } from '../../kernels/workspace.js';
import { bondedTerm } from '../../src/forcefield/bonded/bonded-term.js';
import type { BondedParameters } from '../../src/forcefield/bonded/parameters.js';
import { evaluateTerms, expectGradient, jitteredPoints } from '../support/energy-terms.js';

type Point = number[];
const plus = (a: Point, b: Point, factor = 1) => a.map((value, axis) => value + factor * b[axis]);
const minus = (a: Point, b: Point) => plus(a, b, -1);
const dot = (a: Point, b: Point) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: Point, b: Point) => [1, 2, 0].map((u) => a[u] * b[(u + 1) % 3] - a[(u + 1) % 3] * b[u]);
const unit = (a: Point) => a.map((value) => value / Math.hypot(...a));
const length = (a: Point, b: Point) => Math.hypot(...minus(a, b));
const angle = (a: Point, b: Point, c: Point) => Math.acos(dot(unit(minus(a, b)), unit(minus(c, b))));
const normal = (a: Point, b: Point, origin: Point) => unit(cross(minus(a, origin), minus(b, origin)));

function torsion(a: Point, b: Point, c: Point, d: Point): number {
  const [t, u] = [cross(minus(b, a), minus(c, b)), cross(minus(c, b), minus(d, c))];
  return Math.atan2(dot(cross(t, u), unit(minus(c, b))), dot(t, u));
}

const anharmonic = [-0.8, 0.18, -0.13, 0.24];
const spring = (d: number) => 40 * d ** 2 * (1 - 0.8 * d + 0.18 * d ** 2 - 0.13 * d ** 3 + 0.24 * d ** 4);
const cosine = (x: number) => 1.5 * (1 + Math.cos(3 * x - 0.4));
const first = (count: number) => [0, 1, 2, 3, 4, 5].slice(0, count);
const springs = (count: number) => ({ atoms: first(count), stiffness: [40], ideal: [1.2], anharmonic });
const cosines = (count: number) => ({ atoms: first(count), amplitude: [1.5], periodicity: [3], phase: [0.4] });

/** Each kind of term with its defining formula. */
const CASES: [string, BondedParameters, (...points: Point[]) => number][] = [
  ['bond', { bond: springs(2) }, (a, b) => spring(length(a, b) - 1.2)],
  ['ureyBradley', { ureyBradley: springs(2) }, (a, b) => spring(length(a, b) - 1.2)],
  ['angle', { angle: springs(3) }, (a, b, c) => spring(angle(a, b, c) - 1.2)],
  ['angle', { fourierAngle: cosines(3) }, (a, b, c) => cosine(angle(a, b, c))],
  [
    'angle',
    { inPlaneAngle: springs(4) },
    (a, b, c, d) => spring(angle(a, plus(b, normal(a, c, d), dot(normal(a, c, d), minus(d, b))), c) - 1.2),
  ],
  [
    'stretchBend',
    {
      stretchBend: {
        ...{ atoms: first(3), angle: [2] },
        ...{ firstStiffness: [7], secondStiffness: [4], firstLength: [1], secondLength: [1.4] },
      },
    },
    (a, b, c) => (7 * (length(a, b) - 1) + 4 * (length(c, b) - 1.4)) * (angle(a, b, c) - 2),
  ],
  ...(['allinger', 'wilson'] as const).map((plane): (typeof CASES)[number] => [
    'outOfPlaneBend',
    { outOfPlaneBend: { ...springs(4), plane } },
    (a, b, c, d) => spring(Math.abs(Math.asin(dot(normal(a, c, plane === 'wilson' ? b : d), unit(minus(d, b)))))),
  ]),
  ['torsion', { torsion: cosines(4) }, (a, b, c, d) => cosine(torsion(a, b, c, d))],
  ['improperTorsion', { improperTorsion: cosines(4) }, (a, b, c, d) => cosine(torsion(a, b, c, d))],
  ...[-3, 0.5, 3].map((ideal): (typeof CASES)[number] => [
    'harmonicImproper',
    { harmonicImproper: { atoms: first(4), stiffness: [40], ideal: [ideal] } },
    (a, b, c, d) => 40 * Math.acos(Math.cos(torsion(a, b, c, d) - ideal)) ** 2,
  ]),
  [
    'piTorsion',
    { piTorsion: cosines(6) },
    (a, b, c, d, e, f) => 1.5 * (1 - Math.cos(2 * torsion(plus(c, normal(a, b, d)), c, d, plus(d, normal(e, f, c))))),
  ],
  [
    'stretchTorsion',
    { stretchTorsion: { ...cosines(4), part: [2], ideal: [1.1] } },
    (a, b, c, d) => (length(c, d) - 1.1) * cosine(torsion(a, b, c, d)),
  ],
  [
    'angleTorsion',
    { angleTorsion: { ...cosines(4), part: [1], ideal: [1.9] } },
    (a, b, c, d) => (angle(b, c, d) - 1.9) * cosine(torsion(a, b, c, d)),
  ],
];

const surface = (phi: number, psi: number) => Math.sin(phi + 0.3) * Math.cos(2 * psi - 1) + Math.sin(psi);

function surfaceTerm(chiralAtom: number): BondedParameters {
  const axis = (steps: number) => Array.from({ length: steps + 1 }, (_, step) => Math.PI * ((2 * step) / steps - 1));
  const energies = axis(24).flatMap((phi) => axis(36).map((psi) => surface(phi, psi)));
  const grids = [
    { firstAngles: [-1, 1], secondAngles: [-1, 1], energies: [0, 0, 0, 0] },
    { firstAngles: axis(24), secondAngles: axis(36), energies },
  ];
  return { torsionTorsion: { atoms: first(5), grid: [1], chiralAtom: [chiralAtom], grids } };
}

const workspace = await Workspace.open(1);
const positions = jitteredPoints(6, 1.5);
const mirrored = positions.map((value) => -value);
const pointsOf = (flat: number[]) => first(6).map((atom) => flat.slice(3 * atom, 3 * atom + 3));
const evaluate = (parameters: BondedParameters, at: number[]) =>
  evaluateTerms(workspace, [bondedTerm(workspace, parameters)], at);

describe('bonded terms', () => {
  it.each(CASES)('%s follows its formula (%#)', (name, parameters, formula) => {
    for (const at of [positions, mirrored]) {
      const { energies, gradient } = evaluate(parameters, at);
      expect(energies).toEqual({ [name]: expect.closeTo(formula(...pointsOf(at)), 9) });
      expectGradient(gradient, at, (moved) => formula(...pointsOf(moved)));
    }
  });

  it('interpolates a smooth surface over two torsions', () => {
    for (const at of [positions, mirrored]) {
      const [a, b, c, d, e] = pointsOf(at);
      const { total, gradient } = evaluate(surfaceTerm(-1), at);
      expect(total).toBeCloseTo(surface(torsion(a, b, c, d), torsion(b, c, d, e)), 3);
      expectGradient(gradient, at, (moved) => evaluate(surfaceTerm(-1), moved).total);
    }
  });

  it('gives both hands of a chiral centre the energy of the one with positive volume', () => {
    const [, b, c, d, , x] = pointsOf(positions);
    const positive = dot(minus(x, c), cross(minus(b, c), minus(d, c))) > 0 ? positions : mirrored;
    for (const at of [positions, mirrored]) {
      const { total, gradient } = evaluate(surfaceTerm(5), at);
      expect(total).toBeCloseTo(evaluate(surfaceTerm(-1), positive).total, 12);
      expectGradient(gradient, at, (moved) => evaluate(surfaceTerm(5), moved).total, { stride: 4 });
    }
  });

  it('stays finite when the atoms lie on a line', () => {
    const line = first(6).flatMap((atom) => [0.7 * atom, 0.9 * atom, 1.1 * atom]);
    for (const parameters of [...CASES.map((entry) => entry[1]), surfaceTerm(5)]) {
      const { total, gradient } = evaluate(parameters, line);
      expect(Math.max(...[total, ...gradient].map(Math.abs))).toBeLessThan(1e4);
    }
  });

  it('adds the kinds of angle together, and names a term without rows', () => {
    const parts = [{ angle: springs(3) }, { inPlaneAngle: springs(4) }];
    const { energies } = evaluate({ ...parts[0], ...parts[1], piTorsion: { atoms: [], amplitude: [] } }, positions);
    const [plain, inPlane] = parts.map((part) => evaluate(part, positions).total);
    expect(energies).toEqual({ angle: plain + inPlane, piTorsion: 0 });
  });
});
