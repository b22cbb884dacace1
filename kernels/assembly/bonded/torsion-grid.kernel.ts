// Bicubic surfaces over two torsions. Among the table's constants, a grid is its first angles, its second angles, and
// then for each knot E, ∂E/∂φ, ∂E/∂ψ and ∂²E/∂φ∂ψ. A row's values are the grid's start and its two counts of angles.
import { arm, BondedTable, constant, pullTorsion, reach, sumRows, torsionAt, value } from './table';
import { cross, dot } from './vector';

/** −1 for the mirror image. Without a chiral atom the sixth atom is the centre itself, and the volume is 0. */
function handedness(): f64 {
  reach(arm(0), 2, 1);
  reach(arm(1), 2, 3);
  reach(arm(2), 2, 5);
  cross(arm(3), 1, arm(0), arm(1));
  return dot(arm(2), arm(3)) < 0 ? -1 : 1;
}

function signedTorsion(out: usize, first: i32, sign: f64): f64 {
  const direction = torsionAt(out, first);
  return sign * Math.atan2(f64x2.extract_lane(direction, 1), f64x2.extract_lane(direction, 0));
}

function intervalOf(angle: f64, axis: i32, count: i32): i32 {
  let interval = 0;
  while (interval < count - 2 && constant(axis + interval + 1) <= angle) interval++;
  return interval;
}

/** The cubic with values a, b and slopes da, db at the angle at `knot` and the next: its value and slope at `angle`. */
function hermite(angle: f64, knot: i32, a: f64, da: f64, b: f64, db: f64): v128 {
  const width = constant(knot + 1) - constant(knot);
  const t = (angle - constant(knot)) / width;
  const chord = (b - a) / width;
  const square = 3 * chord - 2 * da - db;
  const cube = da + db - 2 * chord;
  return f64x2(a + width * t * (da + t * (square + t * cube)), da + t * (2 * square + 3 * t * cube));
}

/** Interpolates along ψ between the knot whose E or ∂E/∂φ is at `at` and the next. */
function alongSecond(psi: f64, knot: i32, at: i32): v128 {
  return hermite(psi, knot, constant(at), constant(at + 2), constant(at + 4), constant(at + 6));
}

function twistTwice(): f64 {
  const firstAxis = <i32>value(0);
  const secondAxis = firstAxis + <i32>value(1);
  const columns = <i32>value(2);
  const sign = handedness();
  const phi = signedTorsion(arm(0), 0, sign);
  const psi = signedTorsion(arm(3), 1, sign);
  const i = intervalOf(phi, firstAxis, <i32>value(1));
  const j = intervalOf(psi, secondAxis, columns);
  const low = secondAxis + columns + 4 * (i * columns + j);
  const a = alongSecond(psi, secondAxis + j, low);
  const da = alongSecond(psi, secondAxis + j, low + 1);
  const b = alongSecond(psi, secondAxis + j, low + 4 * columns);
  const db = alongSecond(psi, secondAxis + j, low + 4 * columns + 1);
  const energy = hermite(phi, firstAxis + i, valueOf(a), valueOf(da), valueOf(b), valueOf(db));
  const byPsi = hermite(phi, firstAxis + i, rateOf(a), rateOf(da), rateOf(b), rateOf(db));
  pullTorsion(arm(0), 0, sign * rateOf(energy));
  pullTorsion(arm(3), 1, sign * valueOf(byPsi));
  return valueOf(energy);
}

// @inline
function valueOf(cubic: v128): f64 {
  return f64x2.extract_lane(cubic, 0);
}

// @inline
function rateOf(cubic: v128): f64 {
  return f64x2.extract_lane(cubic, 1);
}

export function sumTorsionTorsions(table: BondedTable, positions: usize, gradient: usize): f64 {
  return sumRows(table, positions, gradient, twistTwice);
}
