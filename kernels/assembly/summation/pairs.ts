// Direct sums between short lists.
import { expOfNegative, squaredLength } from '../runtime/f32x4';
import { getF32x4, setF32x4, splatF32 } from '../runtime/memory';
import { Points } from './points';

// @inline
function pairTerm(charge: v128, dx: v128, dy: v128, dz: v128, floor: v128): v128 {
  return f32x4.div(charge, f32x4.sqrt(f32x4.pmax(squaredLength(dx, dy, dz), floor)));
}

/** Adds Σ q/max(r, core) over the sources to each target, and to the padding up to a multiple of 4 targets. */
export function addCoulomb(sources: Points, targets: Points, core: f32): void {
  const floor = f32x4.splat(core * core);
  const count = sources.count;
  const xs = sources.x;
  const ys = sources.y;
  const zs = sources.z;
  const charges = sources.values;
  for (let target = 0; target < targets.count; target += 4) {
    const x = getF32x4(targets.x, target);
    const y = getF32x4(targets.y, target);
    const z = getF32x4(targets.z, target);
    let sum = f32x4.splat(0);
    for (let i = 0; i < count; i++) {
      const dx = f32x4.sub(x, splatF32(xs, i));
      const dy = f32x4.sub(y, splatF32(ys, i));
      const dz = f32x4.sub(z, splatF32(zs, i));
      sum = f32x4.add(sum, pairTerm(splatF32(charges, i), dx, dy, dz, floor));
    }
    setF32x4(targets.values, target, f32x4.add(getF32x4(targets.values, target), sum));
  }
}

/** Sets each target, padding included, to Σ q e^(−κ(r − shift))/r. */
export function setScreenedCoulomb(sources: Points, targets: Points, kappa: f32, shift: f32): void {
  for (let target = 0; target < targets.count; target += 4) {
    let sum = f32x4.splat(0);
    for (let i = 0; i < sources.count; i++) {
      const dx = f32x4.sub(getF32x4(targets.x, target), splatF32(sources.x, i));
      const dy = f32x4.sub(getF32x4(targets.y, target), splatF32(sources.y, i));
      const dz = f32x4.sub(getF32x4(targets.z, target), splatF32(sources.z, i));
      const distance = f32x4.sqrt(squaredLength(dx, dy, dz));
      let term = f32x4.div(splatF32(sources.values, i), distance);
      if (kappa > 0)
        term = f32x4.mul(term, expOfNegative(f32x4.mul(f32x4.sub(distance, f32x4.splat(shift)), f32x4.splat(kappa))));
      sum = f32x4.add(sum, term);
    }
    setF32x4(targets.values, target, sum);
  }
}
