// The sum over the waves m of G |S|²/2, with G = exp(−π²m²/β²)/(πV m²).
import { both, times } from '../multipole/lanes';
import { addF64, getF64, setF64 } from '../runtime/memory';
import { ownScratch } from '../runtime/thread';
import { copyVectors, transformColumns, transpose } from './fourier';
import { ParticleMesh, termAt } from './mesh';
import { addOuter } from './pair-list';

// @inline
function signed(index: i32, count: i32): f64 {
  return 2 * index > count ? index - count : index;
}

// @inline
function waveAlong(mesh: ParticleMesh, reciprocal: usize, axis: i32, i: i32, j: i32, k: i32): f64 {
  const first = signed(i, mesh.nx) * getF64(reciprocal, axis);
  return first + signed(j, mesh.ny) * getF64(reciprocal, 3 + axis) + signed(k, mesh.nz) * getF64(reciprocal, 6 + axis);
}

/** For one x. The wave 0 gets what a uniform background that offsets the net charge adds. `damping` is π²/β². */
export function fillInfluence(task: i32, mesh: ParticleMesh, reciprocal: usize, damping: f64, volume: f64): void {
  const unit = getF64(mesh.corrections, task) / (Math.PI * volume);
  for (let k = 0, at = task * mesh.ny * mesh.nz; k < mesh.nz; k++) {
    for (let j = 0; j < mesh.ny; j++, at++) {
      const x = waveAlong(mesh, reciprocal, 0, task, j, k);
      const y = waveAlong(mesh, reciprocal, 1, task, j, k);
      const z = waveAlong(mesh, reciprocal, 2, task, j, k);
      const square = x * x + y * y + z * z;
      const factor = unit * getF64(mesh.corrections, mesh.nx + j) * getF64(mesh.corrections, mesh.nx + mesh.ny + k);
      setF64(mesh.influence, at, square > 0 ? (factor * Math.exp(-damping * square)) / square : -factor * damping);
    }
  }
}

/** For one x: transforms along z, multiplies, and transforms back. Unless `waves` is null, it receives the transformed sources. */
export function convolveSlice(task: i32, mesh: ParticleMesh, waves: usize): void {
  const first = ownScratch(mesh.scratch);
  const second = first + <usize>mesh.areaBytes;
  const ny = mesh.ny;
  const count = ny * mesh.nz;
  const roots = mesh.roots + 16 * <usize>(mesh.nx + ny);
  const slice = mesh.spectrum + 16 * <usize>(task * ny);
  const planeBytes = 16 * <usize>(mesh.nx * ny);
  for (let k = 0; k < mesh.nz; k++) copyVectors(first + 16 * <usize>(k * ny), slice + planeBytes * <usize>k, ny);
  const sources = transformColumns(mesh.nz, ny, roots, -1, first, second);
  if (waves) copyVectors(waves + 16 * <usize>(task * count), sources, count);
  for (let n = 0; n < count; n++)
    v128.store(sources + 16 * <usize>n, times(termAt(sources, n), both(getF64(mesh.influence, task * count + n))));
  const potentials = transformColumns(mesh.nz, ny, roots, 1, sources, first + second - sources);
  for (let k = 0; k < mesh.nz; k++) copyVectors(slice + planeBytes * <usize>k, potentials + 16 * <usize>(k * ny), ny);
}

/** Transforms one plane back along x and y. */
export function finishPlane(task: i32, mesh: ParticleMesh): void {
  const first = ownScratch(mesh.scratch);
  const second = first + <usize>mesh.areaBytes;
  const nx = mesh.nx;
  const ny = mesh.ny;
  const extra = mesh.order - 1;
  const byX = transformColumns(nx, ny, mesh.roots, 1, mesh.spectrum + 16 * <usize>(task * nx * ny), second);
  transpose(nx, ny, byX, first);
  const values = transformColumns(ny, nx, mesh.roots + 16 * <usize>nx, 1, first, second);
  for (let j = 0; j < ny + extra; j++) {
    const out = mesh.potentials + 16 * <usize>((task * (ny + extra) + j) * (nx + extra));
    copyVectors(out, values + 16 * <usize>((j % ny) * nx), nx);
    copyVectors(out + 16 * <usize>nx, out, extra);
  }
}

/**
 * For one x, adds to its nine `virials` the derivative of G by a strain, for the energy of the first set less that of the second.
 * With Z = S₁ + i S₂, |S₁|² − |S₂|² is the real part of Z(m) Z(−m).
 */
export function sumWaveVirial(
  task: i32,
  mesh: ParticleMesh,
  waves: usize,
  reciprocal: usize,
  damping: f64,
  virials: usize,
): void {
  const out = virials + 72 * <usize>task;
  let total = 0.0;
  for (let k = 0, at = task * mesh.ny * mesh.nz; k < mesh.nz; k++) {
    const opposite = (((mesh.nx - task) % mesh.nx) * mesh.nz + ((mesh.nz - k) % mesh.nz)) * mesh.ny;
    for (let j = 0; j < mesh.ny; j++, at++) {
      const product = times(termAt(waves, at), termAt(waves, opposite + (j > 0 ? mesh.ny - j : 0)));
      const energy =
        (getF64(mesh.influence, at) * (f64x2.extract_lane(product, 0) - f64x2.extract_lane(product, 1))) / 2;
      total += energy;
      if (at === 0) continue;
      const x = waveAlong(mesh, reciprocal, 0, task, j, k);
      const y = waveAlong(mesh, reciprocal, 1, task, j, k);
      const z = waveAlong(mesh, reciprocal, 2, task, j, k);
      const factor = 2 * energy * (1 / (x * x + y * y + z * z) + damping);
      addOuter(out, x, y, z, factor * x, factor * y, factor * z);
    }
  }
  for (let n = 0; n < 9; n += 4) addF64(out, n, -total);
}
