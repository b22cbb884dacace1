// From the mesh to the sites.
import { addAt, both, minus, times, timesPlus } from '../multipole/lanes';
import { clearLanes } from '../multipole/sites';
import { addF64, getF64, getI32 } from '../runtime/memory';
import { firstOfTask, ownScratch } from '../runtime/thread';
import { firstTerm, multiplicityOf, ParticleMesh, splineOf, TERMS, termAt, weightOf } from './mesh';

/** What to read from the mesh. */
@unmanaged
export class MeshReading {
  /** Two sets of the terms of these degrees, for each site. */
  sources: usize;
  lowest: i32;
  highest: i32;
  /** Gains `factor` times the same terms of the potential, less each source's own, for the first set or for both. */
  potentials: usize;
  sets: i32;
  factor: f64;
  /** β. */
  coefficient: f64;
  /** Null, or for the energy of the first set less that of the second: three for each site, and nine for each task. */
  gradient: usize;
  virials: usize;
}

/** Adds the derivatives by xᵃ, yᵇ and any power of z. */
// @inline
function addLayer(out: usize, value: v128, a: i32, b: i32, spline: usize, layer: i32, degree: i32): void {
  for (let c = 0; c <= degree - a - b; c++) {
    const term = firstTerm(a + b + c) + (((b + c) * (b + c + 1)) >> 1) + c;
    addAt(out + 16 * <usize>term, times(value, weightOf(spline, layer, c)));
  }
}

/** The derivatives along the mesh up to `degree`. Those named u have the powers of x and y. */
// @inline
function interpolate(mesh: ParticleMesh, site: i32, out: usize, degree: i32): void {
  const order = mesh.order;
  const alongX = splineOf(mesh, site, 0);
  const alongY = splineOf(mesh, site, 1);
  const alongZ = splineOf(mesh, site, 2);
  const rowBytes = 16 * <usize>(mesh.nx + order - 1);
  const corner = rowBytes * <usize>getI32(mesh.corners, 3 * site + 1) + 16 * <usize>getI32(mesh.corners, 3 * site);
  clearLanes(out, 16 * <usize>firstTerm(degree + 1));
  for (let layer = 0, plane = getI32(mesh.corners, 3 * site + 2); layer < order; layer++, plane++) {
    if (plane === mesh.nz) plane = 0;
    let row = mesh.potentials + rowBytes * <usize>(plane * (mesh.ny + order - 1)) + corner;
    let u00 = both(0);
    let u10 = u00;
    let u01 = u00;
    let u20 = u00;
    let u11 = u00;
    let u02 = u00;
    let u30 = u00;
    let u21 = u00;
    let u12 = u00;
    let u03 = u00;
    for (let j = 0; j < order; j++, row += rowBytes) {
      let t0 = both(0);
      let t1 = t0;
      let t2 = t0;
      let t3 = t0;
      for (let i = 0; i < order; i++) {
        const value = termAt(row, i);
        t0 = timesPlus(value, weightOf(alongX, i, 0), t0);
        t1 = timesPlus(value, weightOf(alongX, i, 1), t1);
        if (degree === 1) continue;
        t2 = timesPlus(value, weightOf(alongX, i, 2), t2);
        t3 = timesPlus(value, weightOf(alongX, i, 3), t3);
      }
      u00 = timesPlus(t0, weightOf(alongY, j, 0), u00);
      u10 = timesPlus(t1, weightOf(alongY, j, 0), u10);
      u01 = timesPlus(t0, weightOf(alongY, j, 1), u01);
      if (degree === 1) continue;
      u20 = timesPlus(t2, weightOf(alongY, j, 0), u20);
      u11 = timesPlus(t1, weightOf(alongY, j, 1), u11);
      u02 = timesPlus(t0, weightOf(alongY, j, 2), u02);
      u30 = timesPlus(t3, weightOf(alongY, j, 0), u30);
      u21 = timesPlus(t2, weightOf(alongY, j, 1), u21);
      u12 = timesPlus(t1, weightOf(alongY, j, 2), u12);
      u03 = timesPlus(t0, weightOf(alongY, j, 3), u03);
    }
    addLayer(out, u00, 0, 0, alongZ, layer, degree);
    addLayer(out, u10, 1, 0, alongZ, layer, degree);
    addLayer(out, u01, 0, 1, alongZ, layer, degree);
    if (degree === 1) continue;
    addLayer(out, u20, 2, 0, alongZ, layer, degree);
    addLayer(out, u11, 1, 1, alongZ, layer, degree);
    addLayer(out, u02, 0, 2, alongZ, layer, degree);
    addLayer(out, u30, 3, 0, alongZ, layer, degree);
    addLayer(out, u21, 2, 1, alongZ, layer, degree);
    addLayer(out, u12, 1, 2, alongZ, layer, degree);
    addLayer(out, u03, 0, 3, alongZ, layer, degree);
  }
}

function toCartesian(mesh: ParticleMesh, highest: i32, along: usize, out: usize): void {
  for (let degree = 0; degree <= highest; degree++) {
    const start = firstTerm(degree);
    const end = firstTerm(degree + 1);
    for (let term = start; term < end; term++) {
      let sum = both(0);
      for (let n = start; n < end; n++)
        sum = timesPlus(both(getF64(mesh.toCartesian, TERMS * term + n)), termAt(along, n), sum);
      v128.store(out + 16 * <usize>term, sum);
    }
  }
}

/** The term with one more power of an axis. */
// @inline
function raised(term: i32, axis: i32): i32 {
  const table = memory.data<u8>([
    1, 2, 3, 4, 5, 6, 5, 7, 8, 6, 8, 9, 10, 11, 12, 11, 13, 14, 12, 14, 15, 13, 16, 17, 14, 17, 18, 15, 18, 19,
  ]);
  return load<u8>(table + 3 * term + axis);
}

// @inline
function firstLessSecond(source: v128, potential: v128): f64 {
  const product = times(source, potential);
  return f64x2.extract_lane(product, 0) - f64x2.extract_lane(product, 1);
}

/** Moments stay fixed in space while a strain turns the mesh's derivatives, which adds to the virial. Sources start at degree 0. */
function addSlopes(reading: MeshReading, sources: usize, potentials: usize, gradient: usize, virial: usize): void {
  for (let term = 0; term < firstTerm(reading.highest + 1); term++) {
    const factor = reading.factor * multiplicityOf(term);
    for (let axis = 0; axis < 3; axis++)
      addF64(gradient, axis, factor * firstLessSecond(termAt(sources, term), termAt(potentials, raised(term, axis))));
  }
  for (let term = 0; term < firstTerm(reading.highest); term++)
    for (let n = 0; n < 9; n++) {
      const product = firstLessSecond(termAt(sources, raised(term, n / 3)), termAt(potentials, raised(term, n % 3)));
      addF64(virial, n, term > 0 ? -2 * product : -product);
    }
}

export function readMesh(task: i32, tasks: i32, mesh: ParticleMesh, reading: MeshReading): void {
  const along = ownScratch(mesh.scratch);
  const potentials = along + 16 * TERMS;
  const first = firstTerm(reading.lowest);
  const width = firstTerm(reading.highest + 1) - first;
  const degree = reading.highest + <i32>(reading.gradient !== 0);
  // A Gaussian's own φ, ∇φ and ∇∇φ are its moments times b₀, b₁ and 2 b₂ at r = 0.
  const ownCharge = (2 * reading.coefficient) / sqrt(Math.PI);
  const ratio = 2 * reading.coefficient * reading.coefficient;
  for (let site = firstOfTask(task, tasks, mesh.sites); site < firstOfTask(task + 1, tasks, mesh.sites); site++) {
    if (degree <= 1) interpolate(mesh, site, along, 1);
    else interpolate(mesh, site, along, 3);
    toCartesian(mesh, degree, along, potentials);
    const sources = reading.sources + 16 * <usize>(width * site);
    if (reading.gradient)
      addSlopes(reading, sources, potentials, reading.gradient + 24 * <usize>site, reading.virials + 72 * <usize>task);
    for (let n = 0; n < width; n++) {
      const own = ownCharge * (first + n === 0 ? 1 : first + n < 4 ? ratio / 3 : 0.4 * ratio * ratio);
      const value = times(
        both(reading.factor),
        minus(termAt(potentials, first + n), times(both(own), termAt(sources, n))),
      );
      if (reading.sets === 2) addAt(reading.potentials + 16 * <usize>(width * site + n), value);
      else addF64(reading.potentials, width * site + n, f64x2.extract_lane(value, 0));
    }
  }
}
