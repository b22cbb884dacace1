// From sites to the mesh.
import { addAt, both, dot2, dot3, times, timesPlus } from '../multipole/lanes';
import { clearLanes } from '../multipole/sites';
import { getF64, getI32, setF64, setI32 } from '../runtime/memory';
import { firstOfTask, ownScratch } from '../runtime/thread';
import { copyVectors, transformColumns, transpose } from './fourier';
import { firstTerm, MOMENT_BYTES, multiplicityOf, ParticleMesh, splineOf, TERMS, termAt, weightOf } from './mesh';

/** Cardinal B-splines by their recursion. A derivative is the difference of the spline of one order less. */
function writeSpline(spline: usize, order: i32, offset: f64): void {
  for (let node = 0; node < order; node++)
    for (let n = 0; n < 4; n++) setF64(spline, 4 * node + n, <f64>(node + n === 0));
  for (let size = 2; size <= order; size++) {
    for (let node = size - 1; node >= 0; node--) {
      const own = spline + 32 * <usize>node;
      for (let n = 3; n > 0; n--) setF64(own, n, (node > 0 ? getF64(own - 32, n - 1) : 0) - getF64(own, n - 1));
      const before = node > 0 ? (offset + size - node - 1) * getF64(own - 32, 0) : 0;
      setF64(own, 0, (before + (1 - offset + node) * getF64(own, 0)) / (size - 1));
    }
  }
}

/** `reciprocal` has three rows that give fractional coordinates. */
export function placeSplines(task: i32, tasks: i32, mesh: ParticleMesh, positions: usize, reciprocal: usize): void {
  for (let site = firstOfTask(task, tasks, mesh.sites); site < firstOfTask(task + 1, tasks, mesh.sites); site++) {
    for (let axis = 0; axis < 3; axis++) {
      const count = axis === 0 ? mesh.nx : axis === 1 ? mesh.ny : mesh.nz;
      let fraction = 0.0;
      for (let n = 0; n < 3; n++) fraction += getF64(reciprocal, 3 * axis + n) * getF64(positions, 3 * site + n);
      const place = (fraction - floor(fraction)) * count;
      const corner = min(<i32>place, count - 1);
      setI32(mesh.corners, 3 * site + axis, corner);
      writeSpline(splineOf(mesh, site, axis), mesh.order, place - corner);
    }
  }
}

export function sortByPlane(mesh: ParticleMesh): void {
  const starts = mesh.planeStarts;
  for (let plane = 0; plane <= mesh.nz; plane++) setI32(starts, plane, 0);
  for (let site = 0; site < mesh.sites; site++) {
    const plane = getI32(mesh.corners, 3 * site + 2);
    setI32(starts, plane, getI32(starts, plane) + 1);
  }
  for (let plane = 1; plane <= mesh.nz; plane++)
    setI32(starts, plane, getI32(starts, plane) + getI32(starts, plane - 1));
  for (let site = 0; site < mesh.sites; site++) {
    const plane = getI32(mesh.corners, 3 * site + 2);
    setI32(starts, plane, getI32(starts, plane) - 1);
    setI32(mesh.sorted, getI32(starts, plane), site);
  }
}

/** `sources` has the terms of the degrees from `lowest` to `highest` for each site. */
export function loadMeshMoments(
  task: i32,
  tasks: i32,
  mesh: ParticleMesh,
  sources: usize,
  lowest: i32,
  highest: i32,
): void {
  const first = firstTerm(lowest);
  const width = firstTerm(highest + 1) - first;
  for (let site = firstOfTask(task, tasks, mesh.sites); site < firstOfTask(task + 1, tasks, mesh.sites); site++) {
    const moments = mesh.moments + MOMENT_BYTES * <usize>site;
    v128.store(moments, both(0));
    for (let degree = lowest; degree <= highest; degree++) {
      const start = firstTerm(degree);
      const end = firstTerm(degree + 1);
      for (let term = start; term < end; term++) {
        let sum = both(0);
        for (let n = start; n < end; n++) {
          const factor = multiplicityOf(n) * getF64(mesh.toCartesian, TERMS * n + term);
          sum = timesPlus(both(factor), termAt(sources, width * site + n - first), sum);
        }
        v128.store(moments + 16 * <usize>term, sum);
      }
    }
  }
}

/** Adds what a site gives the plane of its node `layer` along z. */
// @inline
function spreadSite(mesh: ParticleMesh, site: i32, layer: i32, plane: usize, degree: i32): void {
  const order = mesh.order;
  const c = mesh.moments + MOMENT_BYTES * <usize>site;
  const alongX = splineOf(mesh, site, 0);
  const alongY = splineOf(mesh, site, 1);
  const z0 = weightOf(splineOf(mesh, site, 2), layer, 0);
  const z1 = weightOf(splineOf(mesh, site, 2), layer, 1);
  const z2 = weightOf(splineOf(mesh, site, 2), layer, 2);
  let plain = times(termAt(c, 0), z0);
  let byX = times(termAt(c, 1), z0);
  let byY = times(termAt(c, 2), z0);
  if (degree > 0) plain = timesPlus(termAt(c, 3), z1, plain);
  if (degree > 1) {
    plain = timesPlus(termAt(c, 9), z2, plain);
    byX = timesPlus(termAt(c, 6), z1, byX);
    byY = timesPlus(termAt(c, 8), z1, byY);
  }
  const rowBytes = 16 * <usize>(mesh.nx + order - 1);
  let row = plane + rowBytes * <usize>getI32(mesh.corners, 3 * site + 1) + 16 * <usize>getI32(mesh.corners, 3 * site);
  for (let j = 0; j < order; j++, row += rowBytes) {
    const y0 = weightOf(alongY, j, 0);
    const y1 = weightOf(alongY, j, 1);
    let t0 = degree > 0 ? dot2(plain, y0, byY, y1) : times(plain, y0);
    let t1 = times(byX, y0);
    const t2 = times(times(termAt(c, 4), z0), y0);
    if (degree > 1) {
      t0 = timesPlus(times(termAt(c, 7), z0), weightOf(alongY, j, 2), t0);
      t1 = timesPlus(times(termAt(c, 5), z0), y1, t1);
    }
    for (let i = 0; i < order; i++) {
      const x0 = weightOf(alongX, i, 0);
      if (degree === 0) addAt(row + 16 * <usize>i, times(t0, x0));
      else if (degree === 1) addAt(row + 16 * <usize>i, dot2(t0, x0, t1, weightOf(alongX, i, 1)));
      else addAt(row + 16 * <usize>i, dot3(t0, x0, t1, weightOf(alongX, i, 1), t2, weightOf(alongX, i, 2)));
    }
  }
}

/** Adds the rows and columns that reach past the cell to those that they repeat. */
function foldPlane(mesh: ParticleMesh, padded: usize, out: usize): void {
  const nx = mesh.nx;
  const width = nx + mesh.order - 1;
  for (let at: usize = 0; at < 16 * <usize>(width * (mesh.order - 1)); at += 16)
    addAt(padded + at, v128.load(padded + 16 * <usize>(width * mesh.ny) + at));
  for (let j = 0; j < mesh.ny; j++) {
    const row = padded + 16 * <usize>(width * j);
    for (let i = nx; i < width; i++) addAt(row + 16 * <usize>(i - nx), termAt(row, i));
    copyVectors(out + 16 * <usize>(nx * j), row, nx);
  }
}

/** Spreads the moments up to `degree` on one plane, and transforms it along y and x. */
export function spreadPlane(task: i32, mesh: ParticleMesh, degree: i32): void {
  const first = ownScratch(mesh.scratch);
  const second = first + <usize>mesh.areaBytes;
  clearLanes(second, 16 * <usize>((mesh.nx + mesh.order - 1) * (mesh.ny + mesh.order - 1)));
  for (let layer = 0; layer < mesh.order; layer++) {
    const corner = (task - layer + mesh.nz) % mesh.nz;
    for (let at = getI32(mesh.planeStarts, corner); at < getI32(mesh.planeStarts, corner + 1); at++) {
      if (degree === 0) spreadSite(mesh, getI32(mesh.sorted, at), layer, second, 0);
      else if (degree === 1) spreadSite(mesh, getI32(mesh.sorted, at), layer, second, 1);
      else spreadSite(mesh, getI32(mesh.sorted, at), layer, second, 2);
    }
  }
  foldPlane(mesh, second, first);
  const byY = transformColumns(mesh.ny, mesh.nx, mesh.roots + 16 * <usize>mesh.nx, -1, first, second);
  const turned = first + second - byY;
  transpose(mesh.ny, mesh.nx, byY, turned);
  const count = mesh.nx * mesh.ny;
  copyVectors(
    mesh.spectrum + 16 * <usize>(task * count),
    transformColumns(mesh.nx, mesh.ny, mesh.roots, -1, turned, byY),
    count,
  );
}
