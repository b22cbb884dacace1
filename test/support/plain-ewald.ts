// Ewald's sum for multipoles as it is written, with no mesh and no list.
import { determinant, reciprocalOf } from '../../grids/matrix.js';

/** The powers of x, y and z in each moment, and how often it occurs in its tensor. */
const POWERS = ['000', '100', '010', '001', '200', '110', '101', '020', '011', '002'].map((text) =>
  [...text].map(Number),
);
const COUNTS = [1, 1, 1, 1, 1, 2, 2, 1, 2, 1];

/** (1/r d/dr)ⁿ of erf(βr)/r, by the series of Boys's function. */
function smeared(n, beta, square) {
  const t = beta * beta * square;
  let sum = 0;
  for (let odd = 2 * n + 1, term = Math.exp(-t) / odd; term > 1e-18 * sum; odd += 2, term *= (2 * t) / odd) sum += term;
  return ((2 * beta) / Math.sqrt(Math.PI)) * (-2 * beta * beta) ** n * sum;
}

const bare = (n, square) => (n === 0 ? 1 / Math.sqrt(square) : (-(2 * n - 1) * bare(n - 1, square)) / square);

/** A Cartesian derivative from the radial ones, by the recursion of McMurchie and Davidson. */
function derivative(powers, n, offset, radial) {
  const axis = powers.findIndex((power) => power > 0);
  if (axis < 0) return radial[n];
  const lower = (by) => derivative(powers.with(axis, powers[axis] - by), n + 1, offset, radial);
  return offset[axis] * lower(1) + (powers[axis] > 1 ? (powers[axis] - 1) * lower(2) : 0);
}

function pairEnergy(first, second, offset, radial) {
  let energy = 0;
  for (const [a, own] of POWERS.entries())
    for (const [b, other] of POWERS.entries()) {
      const strength = (a > 0 && a < 4 ? -1 : 1) * COUNTS[a] * first[a] * COUNTS[b] * second[b];
      if (strength)
        energy +=
          strength *
          derivative(
            own.map((power, axis) => power + other[axis]),
            0,
            offset,
            radial,
          );
    }
  return energy;
}

const around = (reach) => {
  const steps = Array.from({ length: 2 * reach + 1 }, (_, n) => n - reach);
  return steps.flatMap((i) => steps.flatMap((j) => steps.map((k) => [i, j, k])));
};
const combine = (rows, counts) =>
  [0, 1, 2].map((axis) => counts.reduce((sum, count, row) => sum + count * rows[3 * row + axis], 0));
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** e²/Å for one cell of at most about 8 Å, with conducting surroundings and a background against any net charge. */
export function plainEwald(box, positions, multipoles, beta = 0.6) {
  const atoms = Array.from({ length: positions.length / 3 }, (_, n) => ({
    place: positions.slice(3 * n, 3 * n + 3),
    moments: multipoles.slice(10 * n, 10 * n + 10),
  }));
  const volume = determinant(box);
  let energy = (-Math.PI * atoms.reduce((sum, { moments }) => sum + moments[0], 0) ** 2) / (2 * volume * beta * beta);
  for (const shift of around(3).map((counts) => combine(box, counts)))
    for (const one of atoms)
      for (const other of atoms) {
        const offset = shift.map((value, axis) => value + other.place[axis] - one.place[axis]);
        const square = dot(offset, offset);
        if (beta * beta * square > 36) continue;
        const radial = [0, 1, 2, 3, 4].map((n) => (square > 0 ? bare(n, square) : 0) - smeared(n, beta, square));
        energy += pairEnergy(one.moments, other.moments, offset, radial) / 2;
      }
  const reciprocal = reciprocalOf(box).map((value) => 2 * Math.PI * value);
  for (const wave of around(10).map((counts) => combine(reciprocal, counts))) {
    if (dot(wave, wave) === 0) continue;
    let [real, imaginary] = [0, 0];
    for (const { place, moments } of atoms) {
      const term = (n) =>
        COUNTS[n] * moments[n] * wave[0] ** POWERS[n][0] * wave[1] ** POWERS[n][1] * wave[2] ** POWERS[n][2];
      const [even, odd] = [
        term(0) - term(4) - term(5) - term(6) - term(7) - term(8) - term(9),
        term(1) + term(2) + term(3),
      ];
      real += even * Math.cos(dot(wave, place)) - odd * Math.sin(dot(wave, place));
      imaginary += even * Math.sin(dot(wave, place)) + odd * Math.cos(dot(wave, place));
    }
    energy +=
      ((2 * Math.PI) / volume) *
      (Math.exp(-dot(wave, wave) / (4 * beta * beta)) / dot(wave, wave)) *
      (real ** 2 + imaginary ** 2);
  }
  return energy;
}
