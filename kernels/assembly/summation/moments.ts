// Direct sums with the dipoles and quadrupoles of a short list of atoms.
import { mulAdd, squaredLength } from '../runtime/f32x4';
import { getF32x4, getI32, setF32x4, splatF32 } from '../runtime/memory';
import { Points } from './points';

/** Values of a multipole: q, μ (x, y, z), Q (xx, xy, xz, yy, yz, zz). A potential's derivatives follow the same order. */
export const MOMENTS = 10;

// @inline
function inverseDistance(dx: v128, dy: v128, dz: v128, core: f32): v128 {
  return f32x4.div(f32x4.splat(1), f32x4.sqrt(f32x4.pmax(squaredLength(dx, dy, dz), f32x4.splat(core * core))));
}

/** Adds μ·d/r³ + 3 d·Q·d/r⁵ to each target. `indices` gives each atom's place in `multipoles`. */
export function addMomentPotentials(
  atoms: Points,
  indices: usize,
  multipoles: usize,
  targets: Points,
  core: f32,
): void {
  for (let target = 0; target < targets.count; target += 4) {
    let sum = getF32x4(targets.values, target);
    for (let i = 0; i < atoms.count; i++) {
      const moments = multipoles + 4 * MOMENTS * getI32(indices, i);
      const dx = f32x4.sub(getF32x4(targets.x, target), splatF32(atoms.x, i));
      const dy = f32x4.sub(getF32x4(targets.y, target), splatF32(atoms.y, i));
      const dz = f32x4.sub(getF32x4(targets.z, target), splatF32(atoms.z, i));
      const inverse = inverseDistance(dx, dy, dz, core);
      const squared = f32x4.mul(inverse, inverse);
      const dipole = mulAdd(
        splatF32(moments, 1),
        dx,
        mulAdd(splatF32(moments, 2), dy, f32x4.mul(splatF32(moments, 3), dz)),
      );
      const mixedX = mulAdd(splatF32(moments, 5), dy, f32x4.mul(splatF32(moments, 6), dz));
      const mixedY = f32x4.mul(splatF32(moments, 8), dz);
      const rowX = mulAdd(splatF32(moments, 4), dx, f32x4.add(mixedX, mixedX));
      const rowY = mulAdd(splatF32(moments, 7), dy, f32x4.add(mixedY, mixedY));
      const quadrupole = mulAdd(rowX, dx, mulAdd(rowY, dy, f32x4.mul(f32x4.mul(splatF32(moments, 9), dz), dz)));
      sum = mulAdd(mulAdd(quadrupole, f32x4.mul(squared, f32x4.splat(3)), dipole), f32x4.mul(squared, inverse), sum);
    }
    setF32x4(targets.values, target, sum);
  }
}

// @inline
function accumulate(sums: usize, moment: i32, a: v128, b: v128): void {
  setF32x4(sums, 4 * moment, mulAdd(a, b, getF32x4(sums, 4 * moment)));
}

/** Writes the potential of the sources at four atoms from `first` on, with its gradient: four vectors. */
export function sumGradients(sources: Points, atoms: Points, first: i32, core: f32, sums: usize): void {
  const x = getF32x4(atoms.x, first);
  const y = getF32x4(atoms.y, first);
  const z = getF32x4(atoms.z, first);
  let potential = f32x4.splat(0);
  let slopeX = potential;
  let slopeY = potential;
  let slopeZ = potential;
  for (let i = 0; i < sources.count; i++) {
    const dx = f32x4.sub(splatF32(sources.x, i), x);
    const dy = f32x4.sub(splatF32(sources.y, i), y);
    const dz = f32x4.sub(splatF32(sources.z, i), z);
    const inverse = inverseDistance(dx, dy, dz, core);
    const term = f32x4.mul(splatF32(sources.values, i), inverse);
    const cube = f32x4.mul(term, f32x4.mul(inverse, inverse));
    potential = f32x4.add(potential, term);
    slopeX = mulAdd(cube, dx, slopeX);
    slopeY = mulAdd(cube, dy, slopeY);
    slopeZ = mulAdd(cube, dz, slopeZ);
  }
  setF32x4(sums, 0, potential);
  setF32x4(sums, 4, slopeX);
  setF32x4(sums, 8, slopeY);
  setF32x4(sums, 12, slopeZ);
}

/** Writes the potential of the sources at four atoms from `first` on, with its derivatives: MOMENTS vectors. */
export function sumDerivatives(sources: Points, atoms: Points, first: i32, core: f32, sums: usize): void {
  memory.fill(sums, 0, 16 * MOMENTS);
  let cubes = f32x4.splat(0);
  for (let i = 0; i < sources.count; i++) {
    const dx = f32x4.sub(splatF32(sources.x, i), getF32x4(atoms.x, first));
    const dy = f32x4.sub(splatF32(sources.y, i), getF32x4(atoms.y, first));
    const dz = f32x4.sub(splatF32(sources.z, i), getF32x4(atoms.z, first));
    const inverse = inverseDistance(dx, dy, dz, core);
    const squared = f32x4.mul(inverse, inverse);
    const cube = f32x4.mul(f32x4.mul(splatF32(sources.values, i), inverse), squared);
    const fifth = f32x4.mul(cube, f32x4.mul(squared, f32x4.splat(3)));
    cubes = f32x4.add(cubes, cube);
    accumulate(sums, 0, splatF32(sources.values, i), inverse);
    accumulate(sums, 1, cube, dx);
    accumulate(sums, 2, cube, dy);
    accumulate(sums, 3, cube, dz);
    accumulate(sums, 4, f32x4.mul(fifth, dx), dx);
    accumulate(sums, 5, f32x4.mul(fifth, dx), dy);
    accumulate(sums, 6, f32x4.mul(fifth, dx), dz);
    accumulate(sums, 7, f32x4.mul(fifth, dy), dy);
    accumulate(sums, 8, f32x4.mul(fifth, dy), dz);
    accumulate(sums, 9, f32x4.mul(fifth, dz), dz);
  }
  accumulate(sums, 4, cubes, f32x4.splat(-1));
  accumulate(sums, 7, cubes, f32x4.splat(-1));
  accumulate(sums, 9, cubes, f32x4.splat(-1));
}
