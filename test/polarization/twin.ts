// The polarizable solute in plain loops, with derivatives taken by differences.
import { addScaled, dot, length, pointAt, scale, subtract, vectorOf } from '../../grids/vector.js';
import type { PolarizableParameters } from '../../src/polarization/parameters.js';
import { COULOMB_CONSTANT } from '../support/analytic.js';

/** The factors g₀, g₁ and g₂ of a pair at a distance. */
export type Radial = (i: number, k: number, r: number) => number[];

const AXES = [0, 1, 2];
const unit = (axis: number) => vectorOf((n) => Number(n === axis));
const dipoleOf = (moments: number[]) => pointAt(moments, 1, 1);
const rowsOf = ([, , , , xx, xy, xz, yy, yz, zz]: number[]) => [
  [xx, xy, xz],
  [xy, yy, yz],
  [xz, yz, zz],
];
const turned = (moments: number[], d) => vectorOf((axis) => dot(rowsOf(moments)[axis], d));
const asMultipole = (dipole) => [0, ...dipole, 0, 0, 0, 0, 0, 0];
const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

/** A fourth-order central difference. */
const along = (f, axis: number) => (d) => {
  const at = (steps: number) => f(addScaled(d, unit(axis), 0.005 * steps));
  return (8 * (at(1) - at(-1)) - at(2) + at(-2)) / 0.06;
};

/** q φ + μ·∇φ + Q:∇∇φ of the receiver at the offset d from the source. */
function oneWay(source: number[], receiver: number[], d, radial: (r: number) => number[]): number {
  const potential = (at) =>
    dot(radial(length(at)), [source[0], dot(dipoleOf(source), at), dot(turned(source, at), at)]);
  const term = (moment: number, f) => (moment === 0 ? 0 : moment * f(d));
  const slopes = AXES.map((a) => along(potential, a));
  const curved = AXES.flatMap((a) => AXES.map((b) => term(rowsOf(receiver)[a][b], along(slopes[a], b))));
  return term(receiver[0], potential) + sum(AXES.map((a) => term(receiver[1 + a], slopes[a]))) + sum(curved);
}

/** The field of a multipole at the offset d, with Thole's damping for the given a/√(αα). */
function dampedField(source: number[], d, damping: number) {
  const r = length(d);
  const x = Number.isFinite(damping) ? damping * r ** 3 : 1000;
  const [third, fifth, seventh] = [1, 1 + x, 1 + x + 0.6 * x * x].map((terms) => 1 - terms * Math.exp(-x));
  const [b1, b2, b3] = [third / r ** 3, (3 * fifth) / r ** 5, (15 * seventh) / r ** 7];
  const radial = b1 * source[0] + b2 * dot(dipoleOf(source), d) + b3 * dot(turned(source, d), d);
  return addScaled(addScaled(scale(d, radial), dipoleOf(source), -b1), turned(source, d), -2 * b2);
}

/** For a chain, in which bonds and links between groups of three follow from the atoms' numbers. */
function scalesOf({ scales }: PolarizableParameters, i: number, k: number) {
  const [step, links] = [Math.abs(i - k) - 1, Math.abs(Math.floor(i / 3) - Math.floor(k / 3))];
  const polar = (links === 0 ? scales.polarIntra : scales.polar)[step];
  return { multipole: scales.multipole[step], polar, direct: scales.direct[links], mutual: scales.mutual[links] };
}

/** The permanent energy, the energy of polarization and reaction, and the dipoles of a `randomChain`. */
export function twinOfChain(solute: PolarizableParameters, global: Float64Array, positions: number[], radial?: Radial) {
  const { polarizabilities, thole, polarization } = solute;
  const atoms = [...thole.keys()];
  const permanent = atoms.map((atom) => [...global.subarray(10 * atom, 10 * atom + 10)]);
  const offset = (i: number, k: number) => subtract(pointAt(positions, k), pointAt(positions, i));
  const overPairs = (term) => sum(atoms.flatMap((i) => atoms.map((k) => term(i, k))));
  const reaction = (i: number, k: number, a: number[], b: number[]) => {
    if (!radial) return 0;
    const pair = (r: number) => radial(i, k, r);
    return (oneWay(a, b, offset(i, k), pair) + oneWay(b, a, offset(k, i), pair)) / 2;
  };
  const field = (i: number, source: number[], k: number, mask: string) => {
    const response = vectorOf((axis) => -reaction(i, k, source, asMultipole(unit(axis))));
    if (i === k) return response;
    const damping = Math.min(thole[i], thole[k]) / Math.sqrt(polarizabilities[i] * polarizabilities[k]);
    return addScaled(response, dampedField(source, offset(i, k), damping), scalesOf(solute, i, k)[mask] ?? 1);
  };
  const [direct, polar] = ['direct', 'polar'].map((mask) =>
    atoms.flatMap((k) => atoms.reduce((total, i) => addScaled(total, field(i, permanent[i], k, mask), 1), [0, 0, 0])),
  );
  const columns = atoms.flatMap((i) =>
    AXES.map((a) => atoms.flatMap((k) => field(i, asMultipole(unit(a)), k, 'mutual'))),
  );
  const dipoles = direct.map(() => 0);
  for (let sweep = 0; sweep < { none: 0, direct: 1, mutual: 100 }[polarization]; sweep++) {
    for (const n of dipoles.keys()) {
      const induced = polarization === 'mutual' ? sum(columns.map((column, m) => column[n] * dipoles[m])) : 0;
      dipoles[n] = polarizabilities[Math.floor(n / 3)] * (direct[n] + induced);
    }
  }
  const vacuum = (r: number) => [1 / r, 1 / r ** 3, 3 / r ** 5];
  const coulomb = (i: number, k: number) =>
    i < k ? (scalesOf(solute, i, k).multipole ?? 1) * oneWay(permanent[i], permanent[k], offset(i, k), vacuum) : 0;
  const solvated = overPairs((i, k) => reaction(i, k, permanent[i], permanent[k]));
  return {
    multipole: COULOMB_CONSTANT * overPairs(coulomb),
    response: (COULOMB_CONSTANT / 2) * (solvated - sum(dipoles.map((dipole, n) => dipole * polar[n]))),
    dipoles,
  };
}
