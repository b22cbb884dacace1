// The attraction between atoms and a uniform solvent, as the flux of r·g(|r|) through a union of spheres (Floris and
// Tomasi 1989). Beyond σ, g = a/r¹² − b/r⁶. Within σ the attraction is 0, so g falls as 1/r³.
//
// At the point with the normal n on a sphere of radius R, whose centre lies at d from the atom, s = r² = d² + R² + 2R d·n
// and r·n = (s + R² − d²)/2R. So the integrand depends on d·n alone, and a far patch acts through the moments of n.
import { mulAdd, squaredLength, sumLanes } from '../runtime/f32x4';
import { addF32, getF32, getF32x4, setF32, setF32x4, splatF32 } from '../runtime/memory';
import { firstOfTask, ownScratch } from '../runtime/thread';
import { layColumns, Points } from '../summation/points';
import { exposePatch } from '../surface/patch.kernel';
import { BURIED } from '../surface/power-cell';
import { capAt, Sphere, SphereUnion, sphereAt } from '../surface/records';
import { findCaps, UnionWork } from './moving-union.kernel';

@unmanaged
export class SurfaceDispersion {
  tasks!: i32;
  /** In the union's frame, with σ² as values. Their count is a multiple of 4. */
  atoms!: Points;
  /** a and b of each atom. */
  repulsions!: usize;
  attractions!: usize;
  /** An atom is far from a sphere at this distance from its surface, which exceeds every σ. */
  reach!: f32;
  /** Evenly spread on the unit sphere. Their count is a multiple of 4. */
  dots!: Points;
  /** For each thread, 96 bytes and 16 for each of 4 more than the dots. */
  scratch!: usize;
  /** For each task, the flux of each atom. They must be zero at first. */
  fluxes!: usize;
}

/** The mean and the covariance of the normal over a patch. */
@unmanaged
class Spread {
  x: f32;
  y: f32;
  z: f32;
  xx: f32;
  xy: f32;
  xz: f32;
  yy: f32;
  yz: f32;
  zz: f32;
}

/** Lists the dots that no cap covers. */
function keepExposedDots(dots: Points, caps: usize, capCount: i32, kept: Points): void {
  let count = 0;
  for (let dot = 0; dot < dots.count; dot += 4) {
    const x = getF32x4(dots.x, dot);
    const y = getF32x4(dots.y, dot);
    const z = getF32x4(dots.z, dot);
    let open = 15;
    for (let i = 0; i < capCount && open; i++) {
      const cap = capAt(caps, i);
      const across = mulAdd(y, f32x4.splat(<f32>cap.axisY), f32x4.mul(z, f32x4.splat(<f32>cap.axisZ)));
      open &= i32x4.bitmask(f32x4.lt(mulAdd(x, f32x4.splat(<f32>cap.axisX), across), f32x4.splat(<f32>cap.cosine)));
    }
    for (; open; open &= open - 1) {
      setF32(kept.x, count, getF32(dots.x, dot + ctz(open)));
      setF32(kept.y, count, getF32(dots.y, dot + ctz(open)));
      setF32(kept.z, count++, getF32(dots.z, dot + ctz(open)));
    }
  }
  kept.count = count;
}

/** Over the dots of a patch, by their weights. */
function meanOf(patch: Points, first: usize, second: usize): f32 {
  let sum = f32x4.splat(0);
  for (let i = 0; i < patch.count; i += 4) {
    const value = second ? f32x4.mul(getF32x4(first, i), getF32x4(second, i)) : getF32x4(first, i);
    sum = mulAdd(value, getF32x4(patch.values, i), sum);
  }
  return <f32>sumLanes(sum);
}

function covariance(patch: Points, first: usize, second: usize): f32 {
  return meanOf(patch, first, second) - meanOf(patch, first, 0) * meanOf(patch, second, 0);
}

/**
 * Gives the dots weights that sum to 1, and pads them. The mean normal is exact, and stands for a patch that is too small
 * for two dots.
 */
function weighDots(sphere: Sphere, patch: Points, spread: Spread): void {
  spread.x = <f32>(sphere.momentX / sphere.solidAngle);
  spread.y = <f32>(sphere.momentY / sphere.solidAngle);
  spread.z = <f32>(sphere.momentZ / sphere.solidAngle);
  const dots = patch.count > 1 ? patch.count : 0;
  setF32x4(patch.x, dots, f32x4.splat(spread.x));
  setF32x4(patch.y, dots, f32x4.splat(spread.y));
  setF32x4(patch.z, dots, f32x4.splat(spread.z));
  patch.count = max(dots, 1);
  for (let i = 0; i < patch.count; i++) setF32(patch.values, i, 1 / <f32>patch.count);
  setF32x4(patch.values, patch.count, f32x4.splat(0));
  spread.xx = covariance(patch, patch.x, patch.x);
  spread.xy = covariance(patch, patch.x, patch.y);
  spread.xz = covariance(patch, patch.x, patch.z);
  spread.yy = covariance(patch, patch.y, patch.y);
  spread.yz = covariance(patch, patch.y, patch.z);
  spread.zz = covariance(patch, patch.z, patch.z);
}

/** The mean of (s + R² − d²) g over the dots, for one atom. */
function nearMean(plan: SurfaceDispersion, atom: i32, sphere: Sphere, patch: Points): f32 {
  const radius = <f32>sphere.radius;
  const x = <f32>sphere.x - getF32(plan.atoms.x, atom);
  const y = <f32>sphere.y - getF32(plan.atoms.y, atom);
  const z = <f32>sphere.z - getF32(plan.atoms.z, atom);
  const squared = x * x + y * y + z * z;
  const base = f32x4.splat(squared + radius * radius);
  const shift = f32x4.splat(radius * radius - squared);
  const alongX = f32x4.splat(2 * radius * x);
  const alongY = f32x4.splat(2 * radius * y);
  const alongZ = f32x4.splat(2 * radius * z);
  const edge = splatF32(plan.atoms.values, atom);
  const a = splatF32(plan.repulsions, atom);
  const b = splatF32(plan.attractions, atom);
  let sum = f32x4.splat(0);
  for (let i = 0; i < patch.count; i += 4) {
    const across = mulAdd(alongY, getF32x4(patch.y, i), mulAdd(alongZ, getF32x4(patch.z, i), base));
    const s = mulAdd(alongX, getF32x4(patch.x, i), across);
    // With ρ = max(r, σ), g = (a/ρ⁶ − b)/(ρ r)³.
    const outer = f32x4.pmax(s, edge);
    const both = f32x4.mul(s, outer);
    const sixth = f32x4.mul(outer, f32x4.mul(outer, outer));
    const g = f32x4.div(f32x4.sub(a, f32x4.mul(b, sixth)), f32x4.mul(sixth, f32x4.mul(both, f32x4.sqrt(both))));
    sum = mulAdd(f32x4.mul(g, f32x4.add(s, shift)), getF32x4(patch.values, i), sum);
  }
  return <f32>sumLanes(sum);
}

/** Adds the flux through one patch to each atom. For a far atom, the mean of f(s) is f(s̄) + ½ f″(s̄) var s. */
function addPatch(plan: SurfaceDispersion, sphere: Sphere, patch: Points, spread: Spread, fluxes: usize): void {
  const radius = <f32>sphere.radius;
  const weight = <f32>(sphere.solidAngle * sphere.radius) / 2;
  const square = f32x4.splat(radius * radius);
  const diameter = f32x4.splat(2 * radius);
  const farSquare = f32x4.splat((radius + plan.reach) * (radius + plan.reach));
  const atoms = plan.atoms;
  const moments = changetype<usize>(spread);
  for (let atom = 0; atom < atoms.count; atom += 4) {
    const x = f32x4.sub(f32x4.splat(<f32>sphere.x), getF32x4(atoms.x, atom));
    const y = f32x4.sub(f32x4.splat(<f32>sphere.y), getF32x4(atoms.y, atom));
    const z = f32x4.sub(f32x4.splat(<f32>sphere.z), getF32x4(atoms.z, atom));
    const squared = squaredLength(x, y, z);
    const along = mulAdd(x, splatF32(moments, 0), mulAdd(y, splatF32(moments, 1), f32x4.mul(z, splatF32(moments, 2))));
    const inverse = f32x4.div(f32x4.splat(1), mulAdd(diameter, along, f32x4.add(squared, square)));
    const mixedX = mulAdd(y, splatF32(moments, 4), f32x4.mul(z, splatF32(moments, 5)));
    const mixedY = f32x4.mul(z, splatF32(moments, 7));
    const rowX = mulAdd(x, splatF32(moments, 3), f32x4.add(mixedX, mixedX));
    const rowY = mulAdd(y, splatF32(moments, 6), f32x4.add(mixedY, mixedY));
    const variance = mulAdd(x, rowX, mulAdd(y, rowY, f32x4.mul(f32x4.mul(z, z), splatF32(moments, 8))));
    // With k = (R² − d²)/s and v = 3 var s/s², the terms are (1 + k + v (1 + 2k))/s² and (1 + k + v (5 + 7k))/s⁵.
    const second = f32x4.mul(inverse, inverse);
    const v = f32x4.mul(f32x4.mul(variance, second), f32x4.mul(square, f32x4.splat(12)));
    const k = f32x4.mul(f32x4.sub(square, squared), inverse);
    const plain = f32x4.add(k, f32x4.splat(1));
    const pull = f32x4.mul(getF32x4(plan.attractions, atom), mulAdd(v, f32x4.add(plain, k), plain));
    const steep = mulAdd(v, mulAdd(k, f32x4.splat(7), f32x4.splat(5)), plain);
    const push = f32x4.mul(f32x4.mul(getF32x4(plan.repulsions, atom), steep), f32x4.mul(second, inverse));
    const near = f32x4.lt(squared, farSquare);
    const mean = v128.andnot(f32x4.mul(second, f32x4.sub(push, pull)), near);
    setF32x4(fluxes, atom, mulAdd(mean, f32x4.splat(weight), getF32x4(fluxes, atom)));
    for (let lanes = i32x4.bitmask(near); lanes; lanes &= lanes - 1) {
      addF32(fluxes, atom + ctz(lanes), weight * nearMean(plan, atom + ctz(lanes), sphere, patch));
    }
  }
}

/** A patch below this solid angle adds nothing, and its mean normal is lost in rounding. */
const LEAST_ANGLE = 1e-7;

export function sumSurfaceFluxes(task: i32, union: SphereUnion, work: UnionWork, plan: SurfaceDispersion): void {
  const caps = ownScratch(work.patches);
  const patch = changetype<Points>(ownScratch(plan.scratch));
  const spread = changetype<Spread>(ownScratch(plan.scratch) + 32);
  layColumns(patch, ownScratch(plan.scratch) + 96, (<usize>(plan.dots.count + 4)) << 2);
  const fluxes = plan.fluxes + ((<usize>(task * plan.atoms.count)) << 2);
  for (let i = firstOfTask(task, plan.tasks, union.count); i < firstOfTask(task + 1, plan.tasks, union.count); i++) {
    const sphere = sphereAt(union, i);
    const count = findCaps(union, work, i, caps);
    if (count === BURIED) continue;
    const kept = exposePatch(sphere, caps, count, caps + <usize>work.arcOffset, caps + <usize>work.workOffset);
    if (sphere.solidAngle < LEAST_ANGLE) continue;
    keepExposedDots(plan.dots, caps, kept, patch);
    weighDots(sphere, patch, spread);
    addPatch(plan, sphere, patch, spread, fluxes);
  }
}
