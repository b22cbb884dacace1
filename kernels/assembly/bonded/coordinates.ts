// Internal coordinates as functions of arms. An arm is a vector, followed by the slope of the last coordinate that was
// measured from it. Where a direction is undefined, as for a straight angle, the slope is zero.
import { addScaled, cross, dot, scale, VECTOR } from './vector';

/** Bytes of one arm. */
export const ARM: usize = 2 * VECTOR;
/** Squared lengths below this count as zero. */
const TINY: f64 = 1e-24;

// @inline
export function slopeOf(arm: usize): usize {
  return arm + VECTOR;
}

// @inline
export function inverseOrZero(squared: f64): f64 {
  return squared > TINY ? 1 / squared : 0;
}

// @inline
export function measureLength(arm: usize): f64 {
  const length = Math.sqrt(dot(arm, arm));
  scale(slopeOf(arm), inverseOrZero(length), arm);
  return length;
}

/** The angle between two arms. `normal` is scratch for one vector. */
export function measureAngle(u: usize, v: usize, normal: usize): f64 {
  cross(normal, 1, u, v);
  const squared = dot(normal, normal);
  const area = Math.sqrt(squared);
  const inverse = area * inverseOrZero(squared);
  cross(slopeOf(u), inverse * inverseOrZero(dot(u, u)), u, normal);
  cross(slopeOf(v), inverse * inverseOrZero(dot(v, v)), normal, v);
  return Math.atan2(area, dot(u, v));
}

/** The cosine and sine of the torsion along three arms that lie side by side from `first` on, head to tail. */
export function measureTorsion(first: usize): v128 {
  const axis = first + ARM;
  const last = axis + ARM;
  const t = slopeOf(first);
  const u = slopeOf(last);
  cross(t, 1, first, axis);
  cross(u, 1, axis, last);
  const inverseT = inverseOrZero(dot(t, t));
  const inverseU = inverseOrZero(dot(u, u));
  const squared = dot(axis, axis);
  const length = Math.sqrt(squared);
  const norm = Math.sqrt(inverseT * inverseU);
  const direction = norm > 0 ? f64x2(dot(t, u) * norm, length * dot(first, u) * norm) : f64x2(1, 0);
  scale(t, norm > 0 ? length * inverseT : 0, t);
  scale(u, norm > 0 ? length * inverseU : 0, u);
  const inverse = inverseOrZero(squared);
  scale(slopeOf(axis), -dot(first, axis) * inverse, t);
  addScaled(slopeOf(axis), slopeOf(axis), -dot(last, axis) * inverse, u);
  return direction;
}

/** Sets the slopes of arms u and v from the slope with respect to u × v. */
export function chainCross(u: usize, v: usize, slope: usize): void {
  cross(slopeOf(u), 1, v, slope);
  cross(slopeOf(v), 1, slope, u);
}
