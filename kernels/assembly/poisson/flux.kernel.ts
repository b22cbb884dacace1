// Near a charge, the difference of G along an edge misses the flux through the edge's face, and the sum over all cut
// edges then misses Gauss's law by an amount that depends on where the grid lies. This adds what is missing.
import { Cells, nextRun, runEnd, runFirst, searchCells } from '../grid/cells';
import { mulAdd, squaredLength, sumLanes } from '../runtime/f32x4';
import { getF32, getF32x4, getI32, setF32 } from '../runtime/memory';
import { firstOfTask, ownScratch } from '../runtime/thread';
import { layColumns, Points } from '../summation/points';
import { axisOf, EdgePoints, Medium, signOf } from './cut-edges';

/** In spacings: charges within EXACT get the solid angle, those within REACH its series, and the rest nothing. */
const EXACT: f32 = 2;
const REACH: f32 = 6;
/** In spacings: edges whose solute nodes lie this near the first of their run share a list of atoms. */
const RUN_REACH: f32 = 3.5;

// @inline
function cornerAngle(x: f32, y: f32, z: f32): f32 {
  return Mathf.atan2(y * z, abs(x) * sqrt(x * x + y * y + z * z));
}

/** For a unit charge and a unit spacing. (x, y, z) leads from the charge to the edge's middle, x along the edge. */
function exactExcess(x: f32, y: f32, z: f32, core: f32): f32 {
  const upper = cornerAngle(x, y + 0.5, z + 0.5) - cornerAngle(x, y + 0.5, z - 0.5);
  const lower = cornerAngle(x, y - 0.5, z + 0.5) - cornerAngle(x, y - 0.5, z - 0.5);
  const near = max(sqrt((x - 0.5) * (x - 0.5) + y * y + z * z), core);
  const far = max(sqrt((x + 0.5) * (x + 0.5) + y * y + z * z), core);
  return copysign(upper - lower, x) - (far - near) / (near * far);
}

/** Lists the charged atoms that can reach a run of edges, in spacings from the point (x, y, z). */
function pickCharges(atoms: Points, cells: Cells, x: f32, y: f32, z: f32, spacing: f32, picked: Points): void {
  const reach = REACH + RUN_REACH + 0.5;
  const scale: f32 = 1 / spacing;
  let count = 0;
  searchCells(cells, x, y, z, reach * spacing);
  while (nextRun(cells)) {
    for (let i = runFirst(), end = runEnd(); i < end; i++) {
      const dx = (getF32(atoms.x, i) - x) * scale;
      const dy = (getF32(atoms.y, i) - y) * scale;
      const dz = (getF32(atoms.z, i) - z) * scale;
      setF32(picked.x, count, dx);
      setF32(picked.y, count, dy);
      setF32(picked.z, count, dz);
      setF32(picked.values, count, getF32(atoms.values, i) * scale);
      count += <i32>(dx * dx + dy * dy + dz * dz < reach * reach) & <i32>(getF32(atoms.values, i) !== 0);
    }
  }
  picked.count = count;
  for (; count & 3; count++) {
    setF32(picked.x, count, 4 * reach);
    setF32(picked.y, count, 0);
    setF32(picked.z, count, 0);
    setF32(picked.values, count, 0);
  }
}

/** For the edge up an axis whose middle is at (along, first, second), on that axis and the two after it. */
function excessOfEdge(picked: Points, axis: i32, along: f32, first: f32, second: f32, core: f32): f32 {
  const alongs = axis === 0 ? picked.x : axis === 1 ? picked.y : picked.z;
  const firsts = axis === 0 ? picked.y : axis === 1 ? picked.z : picked.x;
  const seconds = axis === 0 ? picked.z : axis === 1 ? picked.x : picked.y;
  let series = f32x4.splat(0);
  let exact: f32 = 0;
  for (let i = 0; i < picked.count; i += 4) {
    const x = f32x4.sub(f32x4.splat(along), getF32x4(alongs, i));
    const y = f32x4.sub(f32x4.splat(first), getF32x4(firsts, i));
    const squared = squaredLength(x, y, f32x4.sub(f32x4.splat(second), getF32x4(seconds, i)));
    const close = f32x4.lt(squared, f32x4.splat(EXACT * EXACT));
    // h³/12 · ∂³(1/r)/∂x³ = x (9r² − 15x²)/(12 r⁷)
    const top = f32x4.mul(x, mulAdd(f32x4.mul(x, x), f32x4.splat(-1.25), f32x4.mul(squared, f32x4.splat(0.75))));
    const bottom = f32x4.mul(f32x4.mul(squared, squared), f32x4.mul(squared, f32x4.sqrt(squared)));
    const counted = v128.andnot(f32x4.lt(squared, f32x4.splat(REACH * REACH)), close);
    series = mulAdd(v128.and(f32x4.div(top, bottom), counted), getF32x4(picked.values, i), series);
    for (let lanes = i32x4.bitmask(close); lanes; lanes &= lanes - 1) {
      const atom = i + ctz(lanes);
      const excess = exactExcess(
        along - getF32(alongs, atom),
        first - getF32(firsts, atom),
        second - getF32(seconds, atom),
        core,
      );
      exact += getF32(picked.values, atom) * excess;
    }
  }
  return exact + <f32>sumLanes(series);
}

/** Fills `at.fluxExcess`. `core` is that of the Coulomb sum, in spacings. The scratch has 16 bytes an atom and 160 more. */
export function correctFluxes(
  task: i32,
  tasks: i32,
  medium: Medium,
  at: EdgePoints,
  atoms: Points,
  cells: Cells,
  core: f32,
  scratch: usize,
): void {
  const spacing = medium.grid.spacing;
  const points = at.points;
  const picked = changetype<Points>(ownScratch(scratch));
  layColumns(picked, ownScratch(scratch) + 32, (<usize>(atoms.count + 8)) << 2);
  let anchorX: f32 = Infinity;
  let anchorY: f32 = 0;
  let anchorZ: f32 = 0;
  const end = firstOfTask(task + 1, tasks, medium.edgeCount);
  for (let edge = firstOfTask(task, tasks, medium.edgeCount); edge < end; edge++) {
    const point = getI32(at.ends, 2 * edge);
    let x = (getF32(points.x, point) - anchorX) / spacing;
    let y = (getF32(points.y, point) - anchorY) / spacing;
    let z = (getF32(points.z, point) - anchorZ) / spacing;
    if (x * x + y * y + z * z > RUN_REACH * RUN_REACH) {
      // Edges are listed in rising order within their blocks, so the run's other nodes tend to lie above its first.
      x = y = z = -1.5;
      anchorX = getF32(points.x, point) - x * spacing;
      anchorY = getF32(points.y, point) - y * spacing;
      anchorZ = getF32(points.z, point) - z * spacing;
      pickCharges(atoms, cells, anchorX, anchorY, anchorZ, spacing, picked);
    }
    const axis = axisOf(medium, edge);
    const sign = <f32>signOf(medium, edge);
    const along = (axis === 0 ? x : axis === 1 ? y : z) + sign / 2;
    const first = axis === 0 ? y : axis === 1 ? z : x;
    const second = axis === 0 ? z : axis === 1 ? x : y;
    setF32(at.fluxExcess, edge, sign * excessOfEdge(picked, axis, along, first, second, core));
  }
}
