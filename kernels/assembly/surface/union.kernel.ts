import { nextRun, runEnd, runFirst, searchCells } from '../grid/cells';
import { getF64, getI32, setF32, setF64 } from '../runtime/memory';
import { firstOfTask, ownScratch } from '../runtime/thread';
import { addArcGradient } from './arc-gradient';
import { exposePatch } from './patch.kernel';
import { BURIED, keepShapingCaps } from './power-cell';
import { Arc, arcAt, Cap, capAt, Sphere, SphereUnion, sphereAt } from './records';

/** Room for the arcs and cap groups of all spheres and for the neighbours of one, and how much was needed. */
@unmanaged
export class UnionBudget {
  arcRoom: i32;
  capGroupRoom: i32;
  neighborRoom: i32;
  arcs: i32;
  capGroups: i32;
  crowded: i32;
}

/** Copies x, y, z and radius of each sphere from a packed array. */
export function placeSpheres(union: SphereUnion, packed: usize): void {
  for (let i = 0; i < union.count; i++) {
    const sphere = sphereAt(union, i);
    sphere.x = getF64(packed, 4 * i);
    sphere.y = getF64(packed, 4 * i + 1);
    sphere.z = getF64(packed, 4 * i + 2);
    sphere.radius = getF64(packed, 4 * i + 3);
  }
}

/** Å. Single precision could not tell which of two spheres that agree this well is nearer to a point. */
const SAME_SURFACE = 1e-4;

function isSwallowed(union: SphereUnion, index: i32): bool {
  const sphere = sphereAt(union, index);
  searchCells(union.cells, sphere.x, sphere.y, sphere.z, union.largestRadius - sphere.radius + SAME_SURFACE);
  while (nextRun(union.cells)) {
    for (let i = runFirst(), end = runEnd(); i < end; i++) {
      const other = sphereAt(union, i);
      if (other.radius === sphere.radius ? i >= index : other.radius < sphere.radius) continue;
      const x = other.x - sphere.x;
      const y = other.y - sphere.y;
      const z = other.z - sphere.z;
      const room = other.radius - sphere.radius + SAME_SURFACE;
      if (x * x + y * y + z * z < room * room) return true;
    }
  }
  return false;
}

/** Runs before `exposeSpheres`. */
export function markSwallowed(task: i32, tasks: i32, union: SphereUnion): void {
  for (let i = firstOfTask(task, tasks, union.count); i < firstOfTask(task + 1, tasks, union.count); i++) {
    sphereAt(union, i).swallowed = <i32>isSwallowed(union, i);
  }
}

/** Writes the caps that other spheres cover, without their sines, up to `room`, and returns their number; −1 if one covers all. */
function collectCaps(union: SphereUnion, index: i32, caps: usize, room: i32): i32 {
  const sphere = sphereAt(union, index);
  const radius = sphere.radius;
  let count = 0;
  searchCells(union.cells, sphere.x, sphere.y, sphere.z, radius + union.largestRadius);
  while (nextRun(union.cells)) {
    for (let i = runFirst(), end = runEnd(); i < end; i++) {
      const other = sphereAt(union, i);
      const x = other.x - sphere.x;
      const y = other.y - sphere.y;
      const z = other.z - sphere.z;
      const squared = x * x + y * y + z * z;
      const touching = radius + other.radius;
      if (squared >= touching * touching || i === index || other.swallowed) continue;
      const inverse = 1 / sqrt(squared);
      const cosine = ((squared + (radius - other.radius) * touching) * inverse) / (2 * radius);
      if (cosine <= -1) return -1;
      if (!(cosine < 1)) continue;
      if (count === room) return room;
      const cap = capAt(caps, count++);
      cap.axisX = x * inverse;
      cap.axisY = y * inverse;
      cap.axisZ = z * inverse;
      cap.cosine = cosine;
      cap.owner = i;
    }
  }
  return count;
}

function storeCapGroups(union: SphereUnion, sphere: Sphere, caps: usize, count: i32): void {
  for (let i = 0; i < 4 * sphere.capGroupCount; i++) {
    const cap = capAt(caps, min(i, count - 1));
    const at = 16 * (sphere.firstCapGroup + (i >> 2)) + (i & 3);
    setF32(union.capGroups, at, <f32>cap.axisX);
    setF32(union.capGroups, at + 4, <f32>cap.axisY);
    setF32(union.capGroups, at + 8, <f32>cap.axisZ);
    setF32(union.capGroups, at + 12, <f32>cap.cosine);
  }
}

/** Finds the exposed patch of each sphere. Results that exceed the budget are counted but not stored. */
export function exposeSpheres(task: i32, tasks: i32, union: SphereUnion, budget: UnionBudget, scratch: usize): void {
  const room = budget.neighborRoom;
  const caps = ownScratch(scratch);
  const arcs = caps + <usize>(room + 1) * offsetof<Cap>();
  const work = arcs + <usize>(6 * room) * offsetof<Arc>();
  const counters = changetype<usize>(budget);
  for (let i = firstOfTask(task, tasks, union.count); i < firstOfTask(task + 1, tasks, union.count); i++) {
    const sphere = sphereAt(union, i);
    const count = sphere.swallowed ? -1 : collectCaps(union, i, caps, room);
    if (count === room) budget.crowded = 1;
    if (budget.crowded) return;
    if (count < 0) continue;
    const shaping = keepShapingCaps(caps, count, arcs);
    if (shaping === BURIED) continue;
    const kept = exposePatch(sphere, caps, shaping, arcs, work);
    if (!sphere.exposed) continue;

    sphere.capGroupCount = (kept + 3) >> 2;
    sphere.firstArc = atomic.add<i32>(counters + offsetof<UnionBudget>('arcs'), sphere.arcCount);
    sphere.firstCapGroup = atomic.add<i32>(counters + offsetof<UnionBudget>('capGroups'), sphere.capGroupCount);
    if (sphere.firstArc + sphere.arcCount > budget.arcRoom) continue;
    if (sphere.firstCapGroup + sphere.capGroupCount > budget.capGroupRoom) continue;
    storeCapGroups(union, sphere, caps, kept);
    for (let k = 0; k < sphere.arcCount; k++) arcAt(arcs, k).sphere = i;
    memory.copy(changetype<usize>(arcAt(union.arcs, sphere.firstArc)), arcs, <usize>sphere.arcCount * offsetof<Arc>());
  }
}

/** Writes the area of each sphere's patches that are not filled. `order` gives its index in `areas`. */
export function collectAreas(union: SphereUnion, order: usize, areas: usize): void {
  for (let i = 0; i < union.count; i++) {
    const sphere = sphereAt(union, i);
    let solidAngle = sphere.arcCount === 0 && !sphere.filled ? sphere.solidAngle : 0.0;
    for (let k = sphere.firstArc; k < sphere.firstArc + sphere.arcCount; k++) {
      if (!arcAt(union.arcs, k).filled) solidAngle += arcAt(union.arcs, k).solidAngle;
    }
    setF64(areas, getI32(order, i), sphere.radius * sphere.radius * max(solidAngle, 0));
  }
}

/** Adds the gradient of the sum of those areas, three doubles for each given sphere. */
export function collectAreaGradient(union: SphereUnion, order: usize, gradient: usize): void {
  for (let i = 0; i < union.count; i++) {
    const sphere = sphereAt(union, i);
    for (let k = sphere.firstArc; k < sphere.firstArc + sphere.arcCount; k++) {
      const arc = arcAt(union.arcs, k);
      if (!arc.filled)
        addArcGradient(sphere, sphereAt(union, arc.neighbor), arc, gradient + 24 * <usize>getI32(order, i));
    }
  }
}
