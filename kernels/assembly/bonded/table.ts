// The rows of one kind of bonded term, and what all kinds do with a row.
import { getF64, getI32, setF64 } from '../runtime/memory';
import { ARM, measureAngle, measureLength, measureTorsion, slopeOf } from './coordinates';
import { addScaled, VECTOR } from './vector';

@unmanaged
export class BondedTable {
  rows!: i32;
  atomsInRow!: i32;
  valuesInRow!: i32;
  atoms!: usize;
  values!: usize;
  /** Numbers common to all rows. */
  constants!: usize;
  /** Scratch for eight arms. */
  arms!: usize;
  /** Takes the energy of each row. May be null. */
  energies!: usize;
}

// The row in hand. Module variables belong to one thread.
let atoms: usize = 0;
let values: usize = 0;
let constants: usize = 0;
let arms: usize = 0;
let positions: usize = 0;
let gradient: usize = 0;

/** Adds up `energyOfRow` over the table. `gradientArray` may be null. */
export function sumRows(table: BondedTable, positionArray: usize, gradientArray: usize, energyOfRow: () => f64): f64 {
  constants = table.constants;
  arms = table.arms;
  positions = positionArray;
  gradient = gradientArray;
  let energy: f64 = 0;
  for (let row = 0; row < table.rows; row++) {
    atoms = table.atoms + <usize>(4 * row * table.atomsInRow);
    values = table.values + <usize>(8 * row * table.valuesInRow);
    const own = energyOfRow();
    if (table.energies) setF64(table.energies, row, own);
    energy += own;
  }
  return energy;
}

// @inline
export function value(column: i32): f64 {
  return getF64(values, column);
}

// @inline
export function constant(index: i32): f64 {
  return getF64(constants, index);
}

// @inline
export function arm(index: i32): usize {
  return arms + <usize>index * ARM;
}

/** Sets an arm to the vector between two atoms, given by their places in the row. */
// @inline
export function reach(out: usize, from: i32, to: i32): void {
  const head = positions + <usize>getI32(atoms, to) * VECTOR;
  addScaled(out, head, -1, positions + <usize>getI32(atoms, from) * VECTOR);
}

/** Adds `factor` times the slope of an arm to the gradient of the atoms at its ends. */
// @inline
export function pull(source: usize, from: i32, to: i32, factor: f64): void {
  if (gradient === 0) return;
  const head = gradient + <usize>getI32(atoms, to) * VECTOR;
  const tail = gradient + <usize>getI32(atoms, from) * VECTOR;
  addScaled(head, head, factor, slopeOf(source));
  addScaled(tail, tail, -factor, slopeOf(source));
}

// @inline
export function lengthAt(out: usize, from: i32, to: i32): f64 {
  reach(out, from, to);
  return measureLength(out);
}

/** The angle of the three atoms from place `first` on. It takes two arms, and a third as scratch. */
export function angleAt(out: usize, first: i32): f64 {
  reach(out, first + 1, first);
  reach(out + ARM, first + 1, first + 2);
  return measureAngle(out, out + ARM, out + 2 * ARM);
}

export function pullAngle(source: usize, first: i32, factor: f64): void {
  pull(source, first + 1, first, factor);
  pull(source + ARM, first + 1, first + 2, factor);
}

/** The cosine and sine of the torsion of the four atoms from place `first` on. It takes three arms. */
export function torsionAt(out: usize, first: i32): v128 {
  for (let bond = 0; bond < 3; bond++) reach(out + <usize>bond * ARM, first + bond, first + bond + 1);
  return measureTorsion(out);
}

export function pullTorsion(source: usize, first: i32, factor: f64): void {
  for (let bond = 0; bond < 3; bond++) pull(source + <usize>bond * ARM, first + bond, first + bond + 1, factor);
}
