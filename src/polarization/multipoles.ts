import { MULTIPOLE_SIZE } from '../molecule/continuum.js';

/** Debye in one e·Å. */
export const DEBYE = 4.803206802;

/** How often each stored number occurs in its tensor. */
export const MULTIPLICITY = [1, 1, 1, 1, 1, 2, 2, 1, 2, 1];

/** q φ + μ·∇φ + Q:∇∇φ of one atom, in e²/Å. */
export function energyInPotential(multipoles: Float64Array, potentials: Float64Array, atom: number): number {
  let energy = 0;
  for (let n = 0, at = MULTIPOLE_SIZE * atom; n < MULTIPOLE_SIZE; n++, at++) {
    energy += MULTIPLICITY[n] * multipoles[at] * potentials[at];
  }
  return energy;
}

/** The same of all atoms. */
export function totalEnergyIn(multipoles: Float64Array, potentials: Float64Array): number {
  return multipoles.reduce(
    (energy, moment, n) => energy + MULTIPLICITY[n % MULTIPOLE_SIZE] * moment * potentials[n],
    0,
  );
}

/** Adds the fields that `PairField.sumFields` wrote to both sets of `fields`. */
export function addFieldsOf(sums: Float64Array, fields: Float64Array): void {
  for (let atom = 0; 6 * atom < fields.length; atom++) {
    for (let n = 0; n < 6; n++) fields[6 * atom + n] += sums[4 * atom + 1 + (n >> 1)];
  }
}

/** Writes what `PairField.sumFields` does, from the multipoles' own potentials. */
export function writeSums(multipoles: Float64Array, potentials: Float64Array, sums: Float64Array): void {
  for (let atom = 0; 4 * atom < sums.length; atom++) {
    sums[4 * atom] = energyInPotential(multipoles, potentials, atom) / 2;
    for (let axis = 1; axis < 4; axis++) sums[4 * atom + axis] = -potentials[MULTIPOLE_SIZE * atom + axis];
  }
}

/** The energy that `PairField.sumFields` wrote, e²/Å. */
export function energyOf(sums: Float64Array): number {
  let energy = 0;
  for (let at = 0; at < sums.length; at += 4) energy += sums[at];
  return energy;
}

/** Copies set 0 or 1 out of an array in which two sets alternate. */
export function takeSet(paired: Float64Array, set: number, out: Float64Array): void {
  for (let n = 0; n < out.length; n++) out[n] = paired[2 * n + set];
}

/** Adds `values` to set 0 or 1 of an array in which two sets alternate. */
export function addToSet(values: Float64Array, set: number, paired: Float64Array): void {
  for (let n = 0; n < values.length; n++) paired[2 * n + set] += values[n];
}
