// Terms of lengths and angles. src/forcefield/bonded/parameters.ts states each, and bonded-term.ts orders the values.
import { chainCross, inverseOrZero, measureAngle, slopeOf } from './coordinates';
import { angleAt, arm, BondedTable, constant, lengthAt, pull, pullAngle, reach, sumRows, value } from './table';
import { addScaled, cross, dot } from './vector';

// @inline
function springEnergy(d: f64): f64 {
  return value(0) * d * d * (1 + d * (constant(0) + d * (constant(1) + d * (constant(2) + d * constant(3)))));
}

// @inline
function springSlope(d: f64): f64 {
  const series = 3 * constant(0) + d * (4 * constant(1) + d * (5 * constant(2) + d * 6 * constant(3)));
  return value(0) * d * (2 + d * series);
}

function stretch(): f64 {
  const change = lengthAt(arm(0), 0, 1) - value(1);
  pull(arm(0), 0, 1, springSlope(change));
  return springEnergy(change);
}

function bend(): f64 {
  const change = angleAt(arm(0), 0) - value(1);
  pullAngle(arm(0), 0, springSlope(change));
  return springEnergy(change);
}

/** Sets `normal` to that of the plane of atoms 0, 2 and `origin`, with arms 0 and 1. */
function spanPlane(normal: usize, origin: i32): void {
  reach(arm(0), origin, 0);
  reach(arm(1), origin, 2);
  cross(normal, 1, arm(0), arm(1));
}

function pullPlane(slope: usize, origin: i32, factor: f64): void {
  chainCross(arm(0), arm(1), slope);
  pull(arm(0), origin, 0, factor);
  pull(arm(1), origin, 2, factor);
}

function bendInPlane(): f64 {
  const normal = arm(2);
  const u = arm(3);
  const v = arm(4);
  spanPlane(normal, 3);
  reach(u, 1, 0);
  reach(v, 1, 2);
  const height = dot(u, normal) * inverseOrZero(dot(normal, normal));
  addScaled(u, u, -height, normal);
  addScaled(v, v, -height, normal);
  const change = measureAngle(u, v, arm(5)) - value(1);
  const slope = springSlope(change);
  pullAngle(u, 0, slope);
  // The slopes of u and v lie in the plane, so a change of height does no work.
  addScaled(slopeOf(normal), slopeOf(u), 1, slopeOf(v));
  pullPlane(slopeOf(normal), 3, -height * slope);
  return springEnergy(change);
}

/** The second value is the place of the plane's third atom. */
function bendOutOfPlane(): f64 {
  const origin = <i32>value(1);
  const normal = arm(2);
  const bond = arm(3);
  spanPlane(normal, origin);
  if (inverseOrZero(dot(normal, normal)) === 0) return 0;
  reach(bond, 1, 3);
  const tilt = measureAngle(normal, bond, arm(4)) - Math.PI / 2;
  const slope = Math.sign(tilt) * springSlope(Math.abs(tilt));
  pull(bond, 1, 3, slope);
  pullPlane(slopeOf(normal), origin, slope);
  return springEnergy(Math.abs(tilt));
}

function bendByCosine(): f64 {
  const argument = value(1) * angleAt(arm(0), 0) - value(2);
  pullAngle(arm(0), 0, -value(0) * value(1) * Math.sin(argument));
  return value(0) * (1 + Math.cos(argument));
}

function stretchAndBend(): f64 {
  const change = angleAt(arm(0), 0) - value(4);
  const stretches = value(0) * (lengthAt(arm(3), 1, 0) - value(2)) + value(1) * (lengthAt(arm(4), 1, 2) - value(3));
  pullAngle(arm(0), 0, stretches);
  pull(arm(3), 1, 0, value(0) * change);
  pull(arm(4), 1, 2, value(1) * change);
  return stretches * change;
}

export function sumStretches(table: BondedTable, positions: usize, gradient: usize): f64 {
  return sumRows(table, positions, gradient, stretch);
}

export function sumBends(table: BondedTable, positions: usize, gradient: usize): f64 {
  return sumRows(table, positions, gradient, bend);
}

export function sumInPlaneBends(table: BondedTable, positions: usize, gradient: usize): f64 {
  return sumRows(table, positions, gradient, bendInPlane);
}

export function sumOutOfPlaneBends(table: BondedTable, positions: usize, gradient: usize): f64 {
  return sumRows(table, positions, gradient, bendOutOfPlane);
}

export function sumFourierBends(table: BondedTable, positions: usize, gradient: usize): f64 {
  return sumRows(table, positions, gradient, bendByCosine);
}

export function sumStretchBends(table: BondedTable, positions: usize, gradient: usize): f64 {
  return sumRows(table, positions, gradient, stretchAndBend);
}
