// The exposed part of one sphere, measured by integrals along its boundary, which need no topology.
import { traceArcs } from './arcs';
import { reduceCaps } from './caps';
import { Arc, arcAt, capAt, Sphere } from './records';

/**
 * −∫ p·(u × du)/(1 + p·u) along the arc, where p is opposite to the unit vector (x, y, z). By Stokes' theorem the sum
 * over a closed boundary is the solid angle on its exposed side, less 4π if (x, y, z) lies on that side.
 */
function boundaryIntegral(arc: Arc, x: f64, y: f64, z: f64): f64 {
  const along = -(x * arc.axisX + y * arc.axisY + z * arc.axisZ);
  const middle = -arc.sine * (x * arc.middleX + y * arc.middleY + z * arc.middleZ);
  const tangentX = arc.axisY * arc.middleZ - arc.axisZ * arc.middleY;
  const tangentY = arc.axisZ * arc.middleX - arc.axisX * arc.middleZ;
  const tangentZ = arc.axisX * arc.middleY - arc.axisY * arc.middleX;
  const tangent = -arc.sine * (x * tangentX + y * tangentY + z * tangentZ);
  // The integrand is a Poisson kernel less a constant.
  const base = 1 + arc.cosine * along + abs(arc.cosine + along) + middle * arc.halfCosine;
  const atEnd = Math.atan2(middle * arc.halfSine - tangent * arc.halfCosine, base + tangent * arc.halfSine);
  const atStart = Math.atan2(-middle * arc.halfSine - tangent * arc.halfCosine, base - tangent * arc.halfSine);
  return 2 * (arc.cosine * arc.halfAngle - copysign(1.0, arc.cosine + along) * (arc.halfAngle - atEnd + atStart));
}

export function arcIntegral(arcs: usize, index: i32, x: f64, y: f64, z: f64): f64 {
  return boundaryIntegral(arcAt(arcs, index), x, y, z);
}

/**
 * Finds what `count` caps leave of `sphere`: its arcs, solid angle and moment. Returns the number of caps that
 * matter, now first in `caps`. `caps` has one spare slot; `arcs` and `work` are as for `traceArcs`.
 */
export function exposePatch(sphere: Sphere, caps: usize, count: i32, arcs: usize, work: usize): i32 {
  const kept = reduceCaps(caps, count);
  sphere.arcCount = kept > 0 ? traceArcs(caps, kept, arcs, work) : 0;
  sphere.exposed = <i32>(kept === 0 || sphere.arcCount > 0);
  sphere.solidAngle = kept === 0 ? 4 * Math.PI : 0;
  sphere.momentX = 0;
  sphere.momentY = 0;
  sphere.momentZ = 0;
  const buried = capAt(caps, 0);
  for (let i = 0; i < sphere.arcCount; i++) {
    const arc = arcAt(arcs, i);
    arc.solidAngle = boundaryIntegral(arc, buried.axisX, buried.axisY, buried.axisZ);
    sphere.solidAngle += arc.solidAngle;
    // ∫ u dΩ = ½ ∮ u × du
    const axial = -arc.sine * arc.sine * arc.halfAngle;
    const radial = arc.cosine * arc.sine * arc.halfSine;
    sphere.momentX += axial * arc.axisX + radial * arc.middleX;
    sphere.momentY += axial * arc.axisY + radial * arc.middleY;
    sphere.momentZ += axial * arc.axisZ + radial * arc.middleZ;
  }
  return kept;
}
