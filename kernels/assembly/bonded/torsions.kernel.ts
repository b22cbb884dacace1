// Terms of torsions. src/forcefield/bonded/parameters.ts states each, and bonded-term.ts orders the values.
import { chainCross, measureTorsion, slopeOf } from './coordinates';
import {
  angleAt,
  arm,
  BondedTable,
  lengthAt,
  pull,
  pullAngle,
  pullTorsion,
  reach,
  sumRows,
  torsionAt,
  value,
} from './table';
import { cross } from './vector';

/** The cosine term of the row's torsion, and its slope. Values: amplitude, periodicity, cos and sin of the phase. */
function cosineTerm(): v128 {
  const direction = torsionAt(arm(0), 0);
  const cosine = f64x2.extract_lane(direction, 0);
  const sine = f64x2.extract_lane(direction, 1);
  // e^(i(nφ − phase)), by n rotations.
  let real = value(2);
  let imaginary = -value(3);
  for (let turns = <i32>value(1); turns > 0; turns--) {
    const next = real * cosine - imaginary * sine;
    imaginary = real * sine + imaginary * cosine;
    real = next;
  }
  return f64x2(value(0) * (1 + real), -value(0) * value(1) * imaginary);
}

/** Twists with the weight `change`, and returns the unweighted cosine term. */
function twistBy(change: f64): f64 {
  const term = cosineTerm();
  pullTorsion(arm(0), 0, change * f64x2.extract_lane(term, 1));
  return f64x2.extract_lane(term, 0);
}

function twistAndStretch(): f64 {
  const first = <i32>value(4);
  const change = lengthAt(arm(3), first, first + 1) - value(5);
  const term = twistBy(change);
  pull(arm(3), first, first + 1, term);
  return change * term;
}

function twistAndBend(): f64 {
  const first = <i32>value(4);
  const change = angleAt(arm(3), first) - value(5);
  const term = twistBy(change);
  pullAngle(arm(3), first, term);
  return change * term;
}

/** Sets `orbital` to the normal of the plane of atoms `first`, `first` + 1 and `origin`. */
function spanOrbital(orbital: usize, u: usize, v: usize, first: i32, origin: i32): void {
  reach(u, origin, first);
  reach(v, origin, first + 1);
  cross(orbital, 1, u, v);
}

function pullOrbital(orbital: usize, u: usize, v: usize, first: i32, origin: i32, factor: f64): void {
  chainCross(u, v, slopeOf(orbital));
  pull(u, origin, first, factor);
  pull(v, origin, first + 1, factor);
}

function twistOrbitals(): f64 {
  spanOrbital(arm(0), arm(3), arm(4), 0, 3);
  reach(arm(1), 2, 3);
  spanOrbital(arm(2), arm(5), arm(6), 4, 2);
  const direction = measureTorsion(arm(0));
  const sine = f64x2.extract_lane(direction, 1);
  const slope = 4 * value(0) * sine * f64x2.extract_lane(direction, 0);
  pullOrbital(arm(0), arm(3), arm(4), 0, 3, slope);
  pull(arm(1), 2, 3, slope);
  pullOrbital(arm(2), arm(5), arm(6), 4, 2, slope);
  return 2 * value(0) * sine * sine;
}

function twist(): f64 {
  return twistBy(1);
}

/** Values: stiffness, cos and sin of the ideal angle. */
function twistSpring(): f64 {
  const direction = torsionAt(arm(0), 0);
  const cosine = f64x2.extract_lane(direction, 0);
  const sine = f64x2.extract_lane(direction, 1);
  const change = Math.atan2(sine * value(1) - cosine * value(2), cosine * value(1) + sine * value(2));
  pullTorsion(arm(0), 0, 2 * value(0) * change);
  return value(0) * change * change;
}

export function sumHarmonicTorsions(table: BondedTable, positions: usize, gradient: usize): f64 {
  return sumRows(table, positions, gradient, twistSpring);
}

export function sumTorsions(table: BondedTable, positions: usize, gradient: usize): f64 {
  return sumRows(table, positions, gradient, twist);
}

export function sumStretchTorsions(table: BondedTable, positions: usize, gradient: usize): f64 {
  return sumRows(table, positions, gradient, twistAndStretch);
}

export function sumAngleTorsions(table: BondedTable, positions: usize, gradient: usize): f64 {
  return sumRows(table, positions, gradient, twistAndBend);
}

export function sumPiTorsions(table: BondedTable, positions: usize, gradient: usize): f64 {
  return sumRows(table, positions, gradient, twistOrbitals);
}
