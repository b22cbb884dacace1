// The nearest point of the solvent-excluded surface, and the atoms that hold it in place.
import { Cells } from '../grid/cells';
import { getI32, setF32, setI32 } from '../runtime/memory';
import {
  addScaled3,
  cross3,
  dot3,
  length3,
  loadPoint,
  scale3,
  storePoint,
  unit3,
  vector3,
  xOf,
  yOf,
  zOf,
} from '../runtime/vector3';
import { blockAtomCount, blockIndices, enterBlock, enterRegion, SurfaceSearch } from './nearby';
import {
  clearance,
  nearestAtom,
  probeArc,
  probeArcEnd,
  probeX,
  probeY,
  probeZ,
  touchesArc,
  touchesAtom,
} from './probe';
import { arcAt, sphereAt } from './records';

@unmanaged
export class Projection {
  /** The points' cell list, and their indices in its order. */
  cells: Cells;
  order: usize;
  /** How far inside and outside the surface a point may lie, Å. */
  depth: f32;
  height: f32;
  /** f64, three for each point: its position, which becomes that of its foot, and the outward normal there. */
  points: usize;
  normals: usize;
  /** u8: 1 where the foot was found. Without it, the first guess is taken, which may lie just beyond a cusp. */
  settled: usize;
  /** i32 and f32, three for each point, or absent: the spheres whose directions to the probe sum to the normal. */
  supports: usize;
  weights: usize;
}

/** Å. */
const SETTLED: f32 = 2e-4;
const MOST_STEPS = 8;
/** Keeps the weights finite where a probe is about to slip between its atoms. */
const DAMPING: f32 = 1e-3;

// The ball whose face is the nearest piece of the surface: an atom, or a probe on an arc.
let center = f32x4.splat(0);
let radius: f32 = 0;
let isProbe = false;
let contact = 0;

// @inline
function centerOf(search: SurfaceSearch, index: i32): v128 {
  const sphere = sphereAt(search.union, index);
  return vector3(<f32>sphere.x, <f32>sphere.y, <f32>sphere.z);
}

/** False if nothing is near. */
function findBall(search: SurfaceSearch, point: v128, depth: f32): bool {
  if (blockAtomCount === 0) return false;
  const probeRadius = <f32>search.union.probeRadius;
  const atom = nearestAtom(xOf(point), yOf(point), zOf(point));
  const isContact =
    probeRadius === 0 || clearance >= probeRadius || touchesAtom(search, atom, xOf(point), yOf(point), zOf(point));
  isProbe = !isContact && touchesArc(probeRadius + depth, xOf(point), yOf(point), zOf(point), true);
  contact = getI32(blockIndices, atom);
  center = isProbe ? vector3(probeX, probeY, probeZ) : centerOf(search, contact);
  radius = isProbe ? probeRadius : <f32>sphereAt(search.union, contact).radius - probeRadius;
  return isContact || isProbe;
}

// @inline
function ontoBall(point: v128): v128 {
  return addScaled3(center, unit3(f32x4.sub(point, center)), radius);
}

/** The nearest point of the circle in which the ball meets another. */
function ontoCrease(point: v128, otherCenter: v128, otherRadius: f32): v128 {
  const link = f32x4.sub(otherCenter, center);
  const distance = length3(link);
  const along = (distance * distance + radius * radius - otherRadius * otherRadius) / (2 * distance);
  if (!(abs(along) < radius)) return ontoBall(point);
  const axis = scale3(link, 1 / distance);
  const offset = f32x4.sub(point, center);
  const outward = unit3(addScaled3(offset, axis, -dot3(offset, axis)));
  return addScaled3(addScaled3(center, axis, along), outward, sqrt(radius * radius - along * along));
}

/** Solves normal = Σ w u, where u points from each atom to the probe. A third direction only completes the basis. */
function writeSupports(search: SurfaceSearch, job: Projection, index: i32, normal: v128): void {
  const arc = arcAt(search.union.arcs, probeArc);
  const first = isProbe ? arc.sphere : contact;
  const second = isProbe ? arc.neighbor : first;
  const owner = !isProbe || probeArcEnd === 0 ? -1 : probeArcEnd < 0 ? arc.startOwner : arc.endOwner;
  let weights = vector3(1, 0, 0);
  if (isProbe) {
    const a = unit3(f32x4.sub(center, centerOf(search, first)));
    const b = unit3(f32x4.sub(center, centerOf(search, second)));
    const c = unit3(owner < 0 ? cross3(a, b) : f32x4.sub(center, centerOf(search, owner)));
    const volume = dot3(a, cross3(b, c));
    const third: f32 = owner < 0 ? 0 : dot3(normal, cross3(a, b));
    const minors = vector3(dot3(normal, cross3(b, c)), dot3(normal, cross3(c, a)), third);
    weights = scale3(minors, volume / max(volume * volume, DAMPING));
  }
  setI32(job.supports, 3 * index, first);
  setI32(job.supports, 3 * index + 1, second);
  setI32(job.supports, 3 * index + 2, owner < 0 ? first : owner);
  setF32(job.weights, 3 * index, xOf(weights));
  setF32(job.weights, 3 * index + 1, yOf(weights));
  setF32(job.weights, 3 * index + 2, zOf(weights));
}

/** A foot that another ball covers lies beyond a cusp, and moves to the crease between the two. */
function projectPoint(search: SurfaceSearch, job: Projection, index: i32, start: v128): void {
  if (!findBall(search, start, job.depth)) return;
  let foot = ontoBall(start);
  for (let step = 0; job.settled; step++) {
    const lastCenter = center;
    const lastRadius = radius;
    const isNear = length3(f32x4.sub(foot, start)) <= job.depth;
    if (step === MOST_STEPS || !isNear || !findBall(search, foot, job.depth)) return;
    if (abs(length3(f32x4.sub(foot, center)) - radius) < SETTLED) break;
    foot = ontoCrease(foot, lastCenter, lastRadius);
  }
  const normal = unit3(isProbe ? f32x4.sub(center, foot) : f32x4.sub(foot, center));
  if (job.settled) store<u8>(job.settled + index, 1);
  if (job.supports) writeSupports(search, job, index, normal);
  storePoint(job.points, index, foot);
  storePoint(job.normals, index, normal);
}

/** A task is a cell, whose eight corners are the blocks. `octants` has a byte for each point. */
export function projectPoints(task: i32, search: SurfaceSearch, job: Projection, octants: usize): void {
  const cells = job.cells;
  const first = getI32(cells.starts, task);
  const end = getI32(cells.starts, task + 1);
  if (first === end) return;
  const half = <f32>cells.size / 2;
  const steps = vector3(
    <f32>(task % cells.nx),
    <f32>((task / cells.nx) % cells.ny),
    <f32>(task / (cells.nx * cells.ny)),
  );
  const middle = addScaled3(vector3(<f32>cells.x + half, <f32>cells.y + half, <f32>cells.z + half), steps, 2 * half);
  let used = 0;
  for (let slot = first; slot < end; slot++) {
    const octant = i32x4.bitmask(f32x4.gt(loadPoint(job.points, getI32(job.order, slot)), middle));
    store<u8>(octants + slot, octant);
    used |= 1 << octant;
  }
  const reach = max(<f32>search.union.probeRadius, job.height);
  enterRegion(search, xOf(middle), yOf(middle), zOf(middle), half + job.depth, reach);
  for (; used; used &= used - 1) {
    const octant = ctz(used);
    const sides = vector3(<f32>(octant & 1) - 0.5, <f32>((octant >> 1) & 1) - 0.5, <f32>(octant >> 2) - 0.5);
    const block = addScaled3(middle, sides, half);
    enterBlock(search, xOf(block), yOf(block), zOf(block), half / 2 + job.depth, reach);
    for (let slot = first; slot < end; slot++) {
      const index = getI32(job.order, slot);
      if (<i32>load<u8>(octants + slot) === octant) projectPoint(search, job, index, loadPoint(job.points, index));
    }
  }
}
