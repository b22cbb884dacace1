import { addF64 } from '../runtime/memory';
import { Arc, Sphere } from './records';

// @inline
export function addVector(target: usize, scale: f64, x: f64, y: f64, z: f64): void {
  addF64(target, 0, scale * x);
  addF64(target, 1, scale * y);
  addF64(target, 2, scale * z);
}

/**
 * Moving the sphere (c, R) shifts its arc with the sphere (c′, R′), at distance d, on both of them:
 * dA/dc = ∫ (R (p − c′) − R′ (p − c))/d dφ over the points p of the arc.
 */
export function addArcGradient(own: Sphere, other: Sphere, arc: Arc, target: usize): void {
  const distance = (other.x - own.x) * arc.axisX + (other.y - own.y) * arc.axisY + (other.z - own.z) * arc.axisZ;
  const excess = (own.radius - other.radius) / distance;
  const diameter = 2 * own.radius;
  addVector(target, diameter * arc.halfAngle * (excess * arc.cosine - 1), arc.axisX, arc.axisY, arc.axisZ);
  addVector(target, diameter * excess * arc.sine * arc.halfSine, arc.middleX, arc.middleY, arc.middleZ);
}
