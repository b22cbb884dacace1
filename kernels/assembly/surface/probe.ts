// A point is solvent when a probe centre lies within one probe radius of it. Inside the accessible surface the nearest
// centre is the point's projection on an exposed patch or on an exposed arc, the arc's ends included.
import { dotAt, labelOfLeast, leastLane, mulAdd, squaredLength } from '../runtime/f32x4';
import { getI32 } from '../runtime/memory';
import { isPatchFilled, isProbeFilled } from './filled.kernel';
import {
  ARC_GROUP,
  BALL_GROUP,
  blockArcCount,
  blockArcs,
  blockAtomCount,
  blockAtoms,
  blockIndices,
  laneOf,
  SurfaceSearch,
} from './nearby';
import { sphereAt } from './records';

/** From the last point tested to the nearest atom's surface; negative inside it. */
export let clearance: f32 = 0;
/** The probe centre that reaches the last solvent point tested, if it was asked for. */
export let probeX: f32 = 0;
export let probeY: f32 = 0;
export let probeZ: f32 = 0;
/** The union's arc that the probe was last placed on, and where: 0 along it, −1 at its start, 1 at its end. */
export let probeArc = 0;
export let probeArcEnd = 0;

/** Sets `clearance` and returns the block's atom that gives it. */
// @inline
export function nearestAtom(x: f32, y: f32, z: f32): i32 {
  let least = f32x4.splat(Infinity);
  let nearest = i32x4.splat(0);
  let labels = i32x4(0, 1, 2, 3);
  const end = blockAtoms + <usize>((blockAtomCount + 3) >> 2) * BALL_GROUP;
  for (let group = blockAtoms; group < end; group += BALL_GROUP) {
    const dx = f32x4.sub(f32x4.splat(x), v128.load(group));
    const dy = f32x4.sub(f32x4.splat(y), v128.load(group, 16));
    const dz = f32x4.sub(f32x4.splat(z), v128.load(group, 32));
    const gap = f32x4.sub(f32x4.sqrt(squaredLength(dx, dy, dz)), v128.load(group, 48));
    nearest = i32x4.max_s(nearest, v128.and(labels, f32x4.lt(gap, least)));
    least = f32x4.pmin(least, gap);
    labels = i32x4.add(labels, i32x4.splat(4));
  }
  const overall = leastLane(least);
  clearance = f32x4.extract_lane(overall, 0);
  return labelOfLeast(least, overall, nearest);
}

/** Whether a probe can touch the block's atom on the line from its centre through the point. Sets the probe if so. */
export function touchesAtom(search: SurfaceSearch, atom: i32, x: f32, y: f32, z: f32): bool {
  const index = getI32(blockIndices, atom);
  const sphere = sphereAt(search.union, index);
  if (!sphere.exposed) return false;
  const lane = laneOf(blockAtoms, BALL_GROUP, atom);
  const dx = x - load<f32>(lane);
  const dy = y - load<f32>(lane, 16);
  const dz = z - load<f32>(lane, 32);
  const distance = sqrt(dx * dx + dy * dy + dz * dz);
  let covered = i32x4.splat(0);
  let group = search.union.capGroups + <usize>sphere.firstCapGroup * 64;
  for (const end = group + <usize>sphere.capGroupCount * 64; group < end; group += 64) {
    const along = dotAt(group, f32x4.splat(dx), f32x4.splat(dy), f32x4.splat(dz));
    covered = v128.or(covered, f32x4.gt(along, f32x4.mul(v128.load(group, 48), f32x4.splat(distance))));
  }
  if (v128.any_true(covered)) return false;
  if (search.filling && isPatchFilled(search.union, index, dx, dy, dz)) return false;
  const outward = <f32>sphere.radius / distance - 1;
  probeX = x + outward * dx;
  probeY = y + outward * dy;
  probeZ = z + outward * dz;
  return true;
}

/** The squared distance from a point to each of four arcs. */
// @inline
function arcDistances(group: usize, x: f32, y: f32, z: f32): v128 {
  const dx = f32x4.sub(f32x4.splat(x), v128.load(group));
  const dy = f32x4.sub(f32x4.splat(y), v128.load(group, 16));
  const dz = f32x4.sub(f32x4.splat(z), v128.load(group, 32));
  const radius = v128.load(group, 48);
  const halfCosine = v128.load(group, 112);
  const middle = dotAt(group + 128, dx, dy, dz);
  const aside = f32x4.abs(dotAt(group + 192, dx, dy, dz));
  const radial = f32x4.sqrt(mulAdd(middle, middle, f32x4.mul(aside, aside)));
  const towardEnd = mulAdd(middle, halfCosine, f32x4.mul(aside, v128.load(group, 176)));
  const beside = f32x4.gt(middle, f32x4.mul(radial, halfCosine));
  const inPlane = v128.bitselect(radial, towardEnd, beside);
  return mulAdd(radius, f32x4.sub(radius, f32x4.add(inPlane, inPlane)), squaredLength(dx, dy, dz));
}

function placeProbeOnArc(arc: i32, x: f32, y: f32, z: f32): void {
  const lane = laneOf(blockArcs, ARC_GROUP, arc);
  const dx = x - load<f32>(lane);
  const dy = y - load<f32>(lane, 16);
  const dz = z - load<f32>(lane, 32);
  const halfCosine = load<f32>(lane, 112);
  const halfSine = load<f32>(lane, 176);
  const middle = dx * load<f32>(lane, 128) + dy * load<f32>(lane, 144) + dz * load<f32>(lane, 160);
  const aside = dx * load<f32>(lane, 192) + dy * load<f32>(lane, 208) + dz * load<f32>(lane, 224);
  const radial = sqrt(middle * middle + aside * aside);
  const beside = radial > 0 && middle > radial * halfCosine;
  probeArc = load<i32>(lane, 240);
  probeArcEnd = beside ? 0 : aside < 0 ? -1 : 1;
  const forward = load<f32>(lane, 48) * (beside ? middle / radial : halfCosine);
  const sideways = load<f32>(lane, 48) * (beside ? aside / radial : copysign(halfSine, aside));
  probeX = load<f32>(lane) + forward * load<f32>(lane, 128) + sideways * load<f32>(lane, 192);
  probeY = load<f32>(lane, 16) + forward * load<f32>(lane, 144) + sideways * load<f32>(lane, 208);
  probeZ = load<f32>(lane, 32) + forward * load<f32>(lane, 160) + sideways * load<f32>(lane, 224);
}

/** Whether an arc of the block lies within `reach` of the point. */
// @inline
export function touchesArc(reach: f32, x: f32, y: f32, z: f32, wantProbe: bool): bool {
  const limit = f32x4.splat(reach * reach);
  let least = limit;
  let nearest = i32x4.splat(0);
  let labels = i32x4(0, 1, 2, 3);
  const end = blockArcs + <usize>((blockArcCount + 3) >> 2) * ARC_GROUP;
  for (let group = blockArcs; group < end; group += ARC_GROUP) {
    const squared = arcDistances(group, x, y, z);
    nearest = i32x4.max_s(nearest, v128.and(labels, f32x4.lt(squared, least)));
    least = f32x4.pmin(least, squared);
    labels = i32x4.add(labels, i32x4.splat(4));
  }
  if (!v128.any_true(f32x4.lt(least, limit))) return false;
  if (wantProbe) placeProbeOnArc(labelOfLeast(least, leastLane(least), nearest), x, y, z);
  return true;
}

/** For a point in the current block. */
// @inline
export function isSolvent(search: SurfaceSearch, x: f32, y: f32, z: f32, wantProbe: bool): bool {
  const probeRadius = <f32>search.union.probeRadius;
  const atom = nearestAtom(x, y, z);
  if (clearance < 0) return false;
  if (clearance < probeRadius) {
    if (touchesAtom(search, atom, x, y, z)) return true;
  } else if (!search.filling || !isProbeFilled(search.union, x, y, z)) {
    probeX = x;
    probeY = y;
    probeZ = z;
    return true;
  }
  return touchesArc(probeRadius, x, y, z, wantProbe);
}
