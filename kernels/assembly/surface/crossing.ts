import { labelOfLeast, leastLane, squaredLength } from '../runtime/f32x4';
import { BALL_GROUP, blockAtomCount, blockAtoms, SurfaceSearch } from './nearby';
import { isSolvent, probeX, probeY, probeZ, touchesAtom } from './probe';

/** Å. The iteration converges quadratically, so the error is far below its last step. */
const LAST_STEP: f32 = 2e-3;
const MAX_STEPS = 200;

let hitDistance: f32 = 0;

/** The block's atom that a ray along an axis meets first. Sets `hitDistance`, which is infinite if there is none. */
function firstAtomHit(x: f32, y: f32, z: f32, axis: i32, sign: f32): i32 {
  const start = f32x4.splat(axis === 0 ? x : axis === 1 ? y : z);
  let least = f32x4.splat(Infinity);
  let first = i32x4.splat(0);
  let labels = i32x4(0, 1, 2, 3);
  const end = blockAtoms + <usize>((blockAtomCount + 3) >> 2) * BALL_GROUP;
  for (let group = blockAtoms; group < end; group += BALL_GROUP) {
    const dx = f32x4.sub(f32x4.splat(x), v128.load(group));
    const dy = f32x4.sub(f32x4.splat(y), v128.load(group, 16));
    const dz = f32x4.sub(f32x4.splat(z), v128.load(group, 32));
    const radius = v128.load(group, 48);
    const ahead = f32x4.mul(f32x4.sub(v128.load(group + 16 * axis), start), f32x4.splat(sign));
    const aside = f32x4.sub(squaredLength(dx, dy, dz), f32x4.mul(ahead, ahead));
    // A miss makes the root NaN, and the comparison false.
    const distance = f32x4.sub(ahead, f32x4.sqrt(f32x4.sub(f32x4.mul(radius, radius), aside)));
    const closer = v128.and(f32x4.lt(distance, least), f32x4.gt(ahead, f32x4.splat(0)));
    first = i32x4.max_s(first, v128.and(labels, closer));
    least = v128.bitselect(distance, least, closer);
    labels = i32x4.add(labels, i32x4.splat(4));
  }
  const overall = leastLane(least);
  hitDistance = max<f32>(f32x4.extract_lane(overall, 0), 0);
  return labelOfLeast(least, overall, first);
}

/** How far a ray from a solvent point runs along an axis before it leaves the solvent, at most `limit`. */
export function distanceToSurface(
  search: SurfaceSearch,
  x: f32,
  y: f32,
  z: f32,
  axis: i32,
  sign: f32,
  limit: f32,
): f32 {
  const unitX: f32 = axis === 0 ? sign : 0;
  const unitY: f32 = axis === 1 ? sign : 0;
  const unitZ: f32 = axis === 2 ? sign : 0;
  const probeRadius = <f32>search.union.probeRadius;
  const atom = firstAtomHit(x, y, z, axis, sign);
  const end = min(hitDistance, limit);
  if (probeRadius === 0) return end;
  if (hitDistance <= limit && touchesAtom(search, atom, x + end * unitX, y + end * unitY, z + end * unitZ)) return end;

  // Each step runs to the far side of the nearest probe, which is solvent throughout.
  let distance: f32 = 0;
  for (let steps = 0; steps < MAX_STEPS && distance < end; steps++) {
    const pointX = x + distance * unitX;
    const pointY = y + distance * unitY;
    const pointZ = z + distance * unitZ;
    if (!isSolvent(search, pointX, pointY, pointZ, true)) break;
    const dx = probeX - pointX;
    const dy = probeY - pointY;
    const dz = probeZ - pointZ;
    const ahead = dx * unitX + dy * unitY + dz * unitZ;
    const step = ahead + sqrt(max<f32>(0, probeRadius * probeRadius + ahead * ahead - (dx * dx + dy * dy + dz * dz)));
    distance += step;
    if (step < LAST_STEP) break;
  }
  return max<f32>(0, min(distance, end));
}
