// The density of Ye, Wang and Luo 2010 as Wei et al. 2019 give it: the sum over the atoms of a cubic spline in x, the distance from
// an atom's surface over the probe's diameter. It is 1 on a lone atom, and 0 from x = 1 on. Within the atom it goes on as a line.
import { Cells, nextRun, runEnd, runFirst, searchCells } from '../grid/cells';
import { GridFrame } from '../grid/frame';
import { addF32, addF64, getF64, getI32 } from '../runtime/memory';
import { firstOfTask } from '../runtime/thread';

@unmanaged
export class DensityAtoms {
  count: i32;
  /** f64: x, y, z and the radius of each, in the order of the cells. */
  spheres: usize;
  cells: Cells;
  largestRadius: f64;
  probeDiameter: f64;
  /** f64: four coefficients for each fifth of the spline, in the distance from that fifth's start. */
  spline: usize;
}

/** The derivatives of the latest atom's density by the distance. */
let slope = 0.0;
let bend = 0.0;

// @inline
function atomDensity(atoms: DensityAtoms, gap: f64): f64 {
  const scale = 1 / atoms.probeDiameter;
  const x = gap * scale;
  const piece = <i32>max(0.0, min(5 * x, 4.0));
  const t = x - 0.2 * <f64>piece;
  const c = atoms.spline + 32 * <usize>piece;
  const square = x < 0 ? 0 : load<f64>(c, 16);
  const cube = x < 0 ? 0 : load<f64>(c, 24);
  slope = scale * (load<f64>(c, 8) + t * (2 * square + 3 * t * cube));
  bend = scale * scale * (2 * square + 6 * t * cube);
  return load<f64>(c) + t * (load<f64>(c, 8) + t * (square + t * cube));
}

/** Adds the density to the nodes of one plane. */
export function addPlaneDensity(task: i32, atoms: DensityAtoms, grid: GridFrame, values: usize): void {
  const spacing: f64 = grid.spacing;
  for (let atom = 0; atom < atoms.count; atom++) {
    const at = atoms.spheres + 32 * <usize>atom;
    const reach = load<f64>(at, 24) + atoms.probeDiameter;
    const z = <f64>grid.z + spacing * task - load<f64>(at, 16);
    if (abs(z) >= reach) continue;
    const centerX = load<f64>(at) - grid.x;
    const centerY = load<f64>(at, 8) - grid.y;
    const lastJ = min(<i32>floor((centerY + reach) / spacing), grid.ny - 1);
    for (let j = max(<i32>ceil((centerY - reach) / spacing), 0); j <= lastJ; j++) {
      const y = spacing * j - centerY;
      const aside = y * y + z * z;
      if (aside >= reach * reach) continue;
      const half = sqrt(reach * reach - aside);
      const lastI = min(<i32>floor((centerX + half) / spacing), grid.nx - 1);
      for (let i = max(<i32>ceil((centerX - half) / spacing), 0); i <= lastI; i++) {
        const x = spacing * i - centerX;
        addF32(
          values,
          i + grid.nx * (j + grid.ny * task),
          <f32>atomDensity(atoms, sqrt(x * x + aside) - load<f64>(at, 24)),
        );
      }
    }
  }
}

/**
 * With `samples`, adds the density at a point, its gradient and its second derivatives xx, xy, xz, yy, yz, zz. Else adds `factor`
 * times each atom's part of that gradient to `gradient`.
 */
// @inline
function visitAtoms(
  atoms: DensityAtoms,
  point: usize,
  samples: usize,
  factor: f64,
  order: usize,
  gradient: usize,
): void {
  searchCells(
    atoms.cells,
    getF64(point, 0),
    getF64(point, 1),
    getF64(point, 2),
    atoms.largestRadius + atoms.probeDiameter,
  );
  while (nextRun(atoms.cells)) {
    for (let atom = runFirst(), end = runEnd(); atom < end; atom++) {
      const at = atoms.spheres + 32 * <usize>atom;
      const x = getF64(point, 0) - load<f64>(at);
      const y = getF64(point, 1) - load<f64>(at, 8);
      const z = getF64(point, 2) - load<f64>(at, 16);
      const reach = load<f64>(at, 24) + atoms.probeDiameter;
      const square = x * x + y * y + z * z;
      if (square >= reach * reach) continue;
      const distance = max(sqrt(square), 1e-9);
      const value = atomDensity(atoms, distance - load<f64>(at, 24));
      const radial = slope / distance;
      const target = samples ? samples + 8 : gradient + 24 * <usize>getI32(order, atom);
      addF64(target, 0, factor * radial * x);
      addF64(target, 1, factor * radial * y);
      addF64(target, 2, factor * radial * z);
      if (!samples) continue;
      const along = (bend - radial) / (distance * distance);
      addF64(samples, 0, value);
      addF64(samples, 4, along * x * x + radial);
      addF64(samples, 5, along * x * y);
      addF64(samples, 6, along * x * z);
      addF64(samples, 7, along * y * y + radial);
      addF64(samples, 8, along * y * z);
      addF64(samples, 9, along * z * z + radial);
    }
  }
}

/** Adds ten doubles for each point to `samples`. */
export function sampleDensity(
  task: i32,
  tasks: i32,
  atoms: DensityAtoms,
  count: i32,
  points: usize,
  samples: usize,
): void {
  for (let point = firstOfTask(task, tasks, count), end = firstOfTask(task + 1, tasks, count); point < end; point++)
    visitAtoms(atoms, points + 24 * <usize>point, samples + 80 * <usize>point, 1, 0, 0);
}

/** Adds to each atom the sum over the points of their `factors` times the gradient of its density there. */
export function addDensityGradients(
  atoms: DensityAtoms,
  count: i32,
  points: usize,
  factors: usize,
  order: usize,
  gradient: usize,
): void {
  for (let point = 0; point < count; point++)
    visitAtoms(atoms, points + 24 * <usize>point, 0, getF64(factors, point), order, gradient);
}
