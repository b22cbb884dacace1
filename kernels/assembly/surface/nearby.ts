// The atoms and arcs that can matter in a small cube, laid out for SIMD. They are found in two steps: a region is
// filled from the cell list, and each block of the region from the region.
import { nextRun, runEnd, runFirst, searchCells } from '../grid/cells';
import { squaredGapToCube } from '../runtime/f32x4';
import { getI32, setI32 } from '../runtime/memory';
import { ownScratch } from '../runtime/thread';
import { forgetLastProbe } from './filled.kernel';
import { arcAt, Sphere, SphereUnion, sphereAt } from './records';

/** What a search of the solvent-excluded surface works with. */
@unmanaged
export class SurfaceSearch {
  union: SphereUnion;
  /** 1 if any cavity is filled. */
  filling: i32;
  /** Atoms and arcs that a region may hold: a multiple of 4. */
  room: i32;
  /** Set when a region held more. */
  crowded: i32;
  /** 208 bytes a thread for each unit of room. */
  scratch: usize;
}

/** Four balls: x, y, z, radius. */
export const BALL_GROUP: usize = 64;
/** Four arcs: centre (3), radius, axis (3), cosine of the half angle, middle (3), its sine, tangent (3), index. */
export const ARC_GROUP: usize = 256;

/** Where unused lanes lie. */
const FAR: f32 = 1e9;

let regionAtoms: usize = 0;
let regionIndices: usize = 0;
let regionAtomCount = 0;
let regionArcBounds: usize = 0;
let regionArcs: usize = 0;
let regionArcCount = 0;

export let blockAtoms: usize = 0;
/** The sphere behind each of the block's atoms. */
export let blockIndices: usize = 0;
export let blockAtomCount = 0;
export let blockArcs: usize = 0;
export let blockArcCount = 0;

/** The address of an item's first value in a list of groups of four. */
// @inline
export function laneOf(groups: usize, groupBytes: usize, item: i32): usize {
  return groups + <usize>(item >> 2) * groupBytes + ((<usize>(item & 3)) << 2);
}

// @inline
function storeAcross(lane: usize, x: f32, y: f32, z: f32, w: f32): void {
  store<f32>(lane, x);
  store<f32>(lane, y, 16);
  store<f32>(lane, z, 32);
  store<f32>(lane, w, 48);
}

function padGroups(groups: usize, groupBytes: usize, count: i32): void {
  for (let item = count; item & 3; item++) {
    const lane = laneOf(groups, groupBytes, item);
    for (let at: usize = 0; at < groupBytes; at += 64) storeAcross(lane + at, at === 0 ? FAR : 0, 0, 0, 0);
  }
}

// @inline
function touchesCube(x: f64, y: f64, z: f64, radius: f64, half: f64): bool {
  const gapX = abs(x) - half;
  const gapY = abs(y) - half;
  const gapZ = abs(z) - half;
  // (g + |g|)·g is twice the square of a positive gap, and 0 otherwise.
  return (gapX + abs(gapX)) * gapX + (gapY + abs(gapY)) * gapY + (gapZ + abs(gapZ)) * gapZ <= 2 * radius * radius;
}

/** A bit for each of four balls that comes within `reach` of the cube. */
// @inline
function touchingLanes(group: usize, x: f32, y: f32, z: f32, half: f32, reach: f32): i32 {
  const gaps = squaredGapToCube(v128.load(group), v128.load(group, 16), v128.load(group, 32), x, y, z, half);
  const radius = f32x4.add(v128.load(group, 48), f32x4.splat(reach));
  return i32x4.bitmask(f32x4.le(gaps, f32x4.mul(radius, radius)));
}

function addRegionArc(search: SurfaceSearch, sphere: Sphere, index: i32, x: f64, y: f64, z: f64, half: f64): void {
  const arc = arcAt(search.union.arcs, index);
  const radius = sphere.radius * arc.sine;
  const centerX = sphere.x + sphere.radius * arc.cosine * arc.axisX;
  const centerY = sphere.y + sphere.radius * arc.cosine * arc.axisY;
  const centerZ = sphere.z + sphere.radius * arc.cosine * arc.axisZ;
  // A short arc lies in the ball on its chord.
  const shift = arc.halfCosine > 0 ? radius * arc.halfCosine : 0;
  const bound = arc.halfCosine > 0 ? radius * arc.halfSine : radius;
  const boundX = centerX + shift * arc.middleX;
  const boundY = centerY + shift * arc.middleY;
  const boundZ = centerZ + shift * arc.middleZ;
  if (!touchesCube(boundX - x, boundY - y, boundZ - z, bound + search.union.probeRadius, half)) return;
  if (regionArcCount === search.room) {
    search.crowded = 1;
    return;
  }
  storeAcross(laneOf(regionArcBounds, BALL_GROUP, regionArcCount), <f32>boundX, <f32>boundY, <f32>boundZ, <f32>bound);
  const tangentX = arc.axisY * arc.middleZ - arc.axisZ * arc.middleY;
  const tangentY = arc.axisZ * arc.middleX - arc.axisX * arc.middleZ;
  const tangentZ = arc.axisX * arc.middleY - arc.axisY * arc.middleX;
  const at = regionArcs + <usize>regionArcCount * 64;
  regionArcCount++;
  v128.store(at, f32x4(<f32>centerX, <f32>centerY, <f32>centerZ, <f32>radius));
  v128.store(at, f32x4(<f32>arc.axisX, <f32>arc.axisY, <f32>arc.axisZ, <f32>arc.halfCosine), 16);
  v128.store(at, f32x4(<f32>arc.middleX, <f32>arc.middleY, <f32>arc.middleZ, <f32>arc.halfSine), 32);
  v128.store(at, f32x4(<f32>tangentX, <f32>tangentY, <f32>tangentZ, 0), 48);
  store<i32>(at, index, 60);
}

function claimScratch(search: SurfaceSearch): void {
  const room = <usize>search.room;
  regionAtoms = ownScratch(search.scratch);
  regionIndices = regionAtoms + 16 * room;
  regionArcBounds = regionIndices + 4 * room;
  regionArcs = regionArcBounds + 16 * room;
  blockAtoms = regionArcs + 64 * room;
  blockIndices = blockAtoms + 16 * room;
  blockArcs = blockIndices + 4 * room;
}

/** Collects the atoms within `reach`, at least the probe radius, of a cube, and the arcs within a probe radius. */
export function enterRegion(search: SurfaceSearch, x: f32, y: f32, z: f32, half: f32, reach: f32): void {
  const union = search.union;
  const probe = union.probeRadius;
  const beyond = max(<f64>reach - probe, probe);
  claimScratch(search);
  forgetLastProbe();
  regionAtomCount = 0;
  regionArcCount = 0;
  searchCells(union.cells, x, y, z, <f64>half + union.largestRadius + beyond);
  while (nextRun(union.cells)) {
    for (let i = runFirst(), end = runEnd(); i < end; i++) {
      const sphere = sphereAt(union, i);
      if (!touchesCube(sphere.x - x, sphere.y - y, sphere.z - z, sphere.radius + beyond, half)) continue;
      if (sphere.swallowed) continue;
      if (regionAtomCount === search.room) {
        search.crowded = 1;
        break;
      }
      const lane = laneOf(regionAtoms, BALL_GROUP, regionAtomCount);
      storeAcross(lane, <f32>sphere.x, <f32>sphere.y, <f32>sphere.z, <f32>(sphere.radius - probe));
      setI32(regionIndices, regionAtomCount++, i);
      for (let k = sphere.firstArc; probe > 0 && k < sphere.firstArc + sphere.arcCount; k++) {
        const arc = arcAt(union.arcs, k);
        if (arc.neighbor > i && !arc.filled) addRegionArc(search, sphere, k, x, y, z, half);
      }
    }
  }
  padGroups(regionAtoms, BALL_GROUP, regionAtomCount);
  padGroups(regionArcBounds, BALL_GROUP, regionArcCount);
}

/** Narrows the region to a cube inside it. */
export function enterBlock(search: SurfaceSearch, x: f32, y: f32, z: f32, half: f32, reach: f32): void {
  let count = 0;
  for (let first = 0; first < regionAtomCount; first += 4) {
    const group = laneOf(regionAtoms, BALL_GROUP, first);
    for (let hits = touchingLanes(group, x, y, z, half, reach); hits; hits &= hits - 1) {
      const from = group + 4 * ctz(hits);
      const to = laneOf(blockAtoms, BALL_GROUP, count);
      storeAcross(to, load<f32>(from), load<f32>(from, 16), load<f32>(from, 32), load<f32>(from, 48));
      setI32(blockIndices, count++, getI32(regionIndices, first + ctz(hits)));
    }
  }
  blockAtomCount = count;
  padGroups(blockAtoms, BALL_GROUP, count);

  const probe = <f32>search.union.probeRadius;
  count = 0;
  for (let first = 0; (blockAtomCount > 0 || search.filling) && first < regionArcCount; first += 4) {
    const group = laneOf(regionArcBounds, BALL_GROUP, first);
    for (let hits = touchingLanes(group, x, y, z, half, probe); hits; hits &= hits - 1) {
      const from = regionArcs + <usize>(first + ctz(hits)) * 64;
      const to = laneOf(blockArcs, ARC_GROUP, count++);
      storeAcross(to, load<f32>(from), load<f32>(from, 4), load<f32>(from, 8), load<f32>(from, 12));
      storeAcross(to + 64, load<f32>(from, 16), load<f32>(from, 20), load<f32>(from, 24), load<f32>(from, 28));
      storeAcross(to + 128, load<f32>(from, 32), load<f32>(from, 36), load<f32>(from, 40), load<f32>(from, 44));
      storeAcross(to + 192, load<f32>(from, 48), load<f32>(from, 52), load<f32>(from, 56), load<f32>(from, 60));
    }
  }
  blockArcCount = count;
  padGroups(blockArcs, ARC_GROUP, count);
}
