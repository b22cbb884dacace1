// The area and volume of a union of spheres with their gradients, sphere by sphere. No arc is stored.

import { nextRun, runEnd, runFirst, searchCells } from '../grid/cells';
import { getF64, getI32, setF64, setI32 } from '../runtime/memory';
import { firstOfTask, ownScratch } from '../runtime/thread';
import { addArcGradient, addVector } from '../surface/arc-gradient';
import { exposePatch } from '../surface/patch.kernel';
import { BURIED, CELL_BYTES, keepShapingCaps } from '../surface/power-cell';
import { arcAt, capAt, Sphere, SphereUnion, sphereAt } from '../surface/records';

/** What `exposeUnion` needs beside the union. */
@unmanaged
export class UnionWork {
  tasks!: i32;
  /** Most neighbours of a sphere; `crowded` is set if one has as many. */
  room!: i32;
  crowded!: i32;
  /** Where the arcs and the tracer's work area lie in a thread's `patches`, which begins with the caps. */
  arcOffset!: i32;
  workOffset!: i32;
  patches!: usize;
  /** `unionListBytes` for each thread. */
  lists!: usize;
  /** The gradient of the area for each sphere. It must be zero at first. */
  areaGradient!: usize;
}

export function unionListBytes(room: i32): i32 {
  return <i32>CELL_BYTES + 4 * (room + 1);
}

/** Lists the spheres that overlap one, up to `room`. */
function listNeighbors(union: SphereUnion, index: i32, list: usize, room: i32): i32 {
  const sphere = sphereAt(union, index);
  const spheres = union.spheres;
  const ownX = sphere.x;
  const ownY = sphere.y;
  const ownZ = sphere.z;
  const radius = sphere.radius;
  let count = 0;
  searchCells(union.cells, ownX, ownY, ownZ, radius + union.largestRadius);
  while (nextRun(union.cells)) {
    for (let i = runFirst(), end = runEnd(); i < end && count < room; i++) {
      const other = changetype<Sphere>(spheres + <usize>i * offsetof<Sphere>());
      const x = other.x - ownX;
      const y = other.y - ownY;
      const z = other.z - ownZ;
      const touching = radius + other.radius;
      setI32(list, count, i);
      count += <i32>(x * x + y * y + z * z < touching * touching);
    }
  }
  return count;
}

/** Writes the cap of each neighbour, without its sine, and returns their number, or BURIED. */
function writeCaps(union: SphereUnion, index: i32, list: usize, neighbors: i32, caps: usize): i32 {
  const sphere = sphereAt(union, index);
  const radius = sphere.radius;
  const perDiameter = 0.5 / radius;
  let count = 0;
  for (let k = 0; k < neighbors; k++) {
    const other = sphereAt(union, getI32(list, k));
    const x = other.x - sphere.x;
    const y = other.y - sphere.y;
    const z = other.z - sphere.z;
    const squared = x * x + y * y + z * z;
    const inverse = 1 / sqrt(squared);
    const cosine = (squared + (radius - other.radius) * (radius + other.radius)) * inverse * perDiameter;
    if (cosine <= -1) return BURIED;
    const cap = capAt(caps, count);
    cap.axisX = x * inverse;
    cap.axisY = y * inverse;
    cap.axisZ = z * inverse;
    cap.cosine = cosine;
    cap.owner = getI32(list, k);
    // The sphere itself gives no number, and so no cap.
    count += <i32>(cosine < 1);
  }
  return count;
}

/** Writes the caps that shape a sphere's exposed part and returns their number, or BURIED. */
export function findCaps(union: SphereUnion, work: UnionWork, index: i32, caps: usize): i32 {
  const cell = ownScratch(work.lists);
  const list = cell + CELL_BYTES;
  const neighbors = listNeighbors(union, index, list, work.room);
  if (neighbors === work.room) work.crowded = 1;
  const given = work.crowded ? BURIED : writeCaps(union, index, list, neighbors, caps);
  return given === BURIED ? BURIED : keepShapingCaps(caps, given, cell);
}

export function exposeUnion(task: i32, union: SphereUnion, work: UnionWork): void {
  const caps = ownScratch(work.patches);
  const arcs = caps + <usize>work.arcOffset;
  for (let i = firstOfTask(task, work.tasks, union.count); i < firstOfTask(task + 1, work.tasks, union.count); i++) {
    const sphere = sphereAt(union, i);
    const count = findCaps(union, work, i, caps);
    if (count === BURIED) continue;
    exposePatch(sphere, caps, count, arcs, caps + <usize>work.workOffset);
    for (let k = 0; k < sphere.arcCount; k++) {
      const arc = arcAt(arcs, k);
      addArcGradient(sphere, sphereAt(union, arc.neighbor), arc, work.areaGradient + 24 * <usize>i);
    }
  }
}

/** Writes the area and the volume, V = ⅓ ∮ x·n dA, to `measures`. */
export function measureUnion(union: SphereUnion, measures: usize): void {
  const origin = sphereAt(union, 0);
  let area: f64 = 0;
  let volume: f64 = 0;
  for (let i = 0; i < union.count; i++) {
    const sphere = sphereAt(union, i);
    const square = sphere.radius * sphere.radius;
    const offset =
      (sphere.x - origin.x) * sphere.momentX +
      (sphere.y - origin.y) * sphere.momentY +
      (sphere.z - origin.z) * sphere.momentZ;
    area += square * sphere.solidAngle;
    volume += (square * (offset + sphere.radius * sphere.solidAngle)) / 3;
  }
  setF64(measures, 0, area);
  setF64(measures, 1, volume);
}

/** Adds the gradient of `byArea` A + `byVolume` V. dV/dc is the integral of the normal over the exposed patch. */
export function addUnionGradient(
  union: SphereUnion,
  work: UnionWork,
  order: usize,
  byArea: f64,
  byVolume: f64,
  gradient: usize,
): void {
  for (let i = 0; i < union.count; i++) {
    const sphere = sphereAt(union, i);
    const target = gradient + 24 * <usize>getI32(order, i);
    const ofArea = work.areaGradient + 24 * <usize>i;
    addVector(target, byVolume * sphere.radius * sphere.radius, sphere.momentX, sphere.momentY, sphere.momentZ);
    addVector(target, byArea, getF64(ofArea, 0), getF64(ofArea, 1), getF64(ofArea, 2));
  }
}
