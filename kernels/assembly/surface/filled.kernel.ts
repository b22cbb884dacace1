// Whether a probe position belongs to a filled cavity.
import { nextRun, runEnd, runFirst, searchCells } from '../grid/cells';
import { arcAt, SphereUnion, sphereAt } from './records';

/**
 * The arc of a sphere that is nearest to the direction (x, y, z), or −1 if it has none. For an exposed direction that
 * arc bounds the same patch.
 */
export function nearestArc(union: SphereUnion, index: i32, x: f64, y: f64, z: f64): i32 {
  const sphere = sphereAt(union, index);
  let nearest = -1;
  let greatest = -Infinity;
  for (let i = sphere.firstArc; i < sphere.firstArc + sphere.arcCount; i++) {
    const arc = arcAt(union.arcs, i);
    const along = x * arc.axisX + y * arc.axisY + z * arc.axisZ;
    const middle = x * arc.middleX + y * arc.middleY + z * arc.middleZ;
    const radial = sqrt(max(0.0, x * x + y * y + z * z - along * along));
    const aside = sqrt(max(0.0, radial * radial - middle * middle));
    const inPlane = middle >= radial * arc.halfCosine ? radial : middle * arc.halfCosine + aside * arc.halfSine;
    const closeness = along * arc.cosine + inPlane * arc.sine;
    if (closeness > greatest) {
      greatest = closeness;
      nearest = i;
    }
  }
  return nearest;
}

/** For the exposed point of a sphere in the direction (x, y, z). */
export function isPatchFilled(union: SphereUnion, index: i32, x: f64, y: f64, z: f64): i32 {
  const arc = nearestArc(union, index, x, y, z);
  return arc < 0 ? sphereAt(union, index).filled : arcAt(union.arcs, arc).filled;
}

// The last answer on this thread, which holds throughout the empty ball around its point.
let lastX = 0.0;
let lastY = 0.0;
let lastZ = 0.0;
let lastClearance = 0.0;
let lastFilled = 0;

export function forgetLastProbe(): void {
  lastClearance = 0;
}

/** For a point outside all spheres, from which the nearest sphere is in plain sight. */
export function isProbeFilled(union: SphereUnion, x: f64, y: f64, z: f64): i32 {
  const moved = (x - lastX) * (x - lastX) + (y - lastY) * (y - lastY) + (z - lastZ) * (z - lastZ);
  if (sqrt(moved) < lastClearance) return lastFilled;
  let nearest = 0;
  let clearance = Infinity;
  for (let searched = 0.0; searched < clearance; ) {
    searched = min(2 * searched + 1, clearance);
    searchCells(union.cells, x, y, z, searched + union.largestRadius);
    while (nextRun(union.cells)) {
      for (let i = runFirst(), end = runEnd(); i < end; i++) {
        const sphere = sphereAt(union, i);
        if (!sphere.exposed) continue;
        const dx = x - sphere.x;
        const dy = y - sphere.y;
        const dz = z - sphere.z;
        const gap = sqrt(dx * dx + dy * dy + dz * dz) - sphere.radius;
        if (gap >= clearance) continue;
        clearance = gap;
        nearest = i;
      }
    }
  }
  const sphere = sphereAt(union, nearest);
  lastX = x;
  lastY = y;
  lastZ = z;
  lastClearance = clearance;
  lastFilled = isPatchFilled(union, nearest, x - sphere.x, y - sphere.y, z - sphere.z);
  return lastFilled;
}
