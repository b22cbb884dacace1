// Points near the solvent-excluded surface: their feet on it, and the atoms that move it there.

import { buildCellList } from '../grids/cell-list.js';
import type { Vector } from '../grids/vector.js';
import { RecordArray } from '../kernels/records.js';
import type { Workspace } from '../kernels/workspace.js';
import { type ExcludedSurface, searchSurface } from './excluded-surface.js';

/** Å. */
const CELL_SIDE = 4;

/** How far inside the surface the points may lie, and how far outside if that is more than a probe radius, in Å. */
export interface Reach {
  readonly depth: number;
  readonly height?: number;
}

/** Three numbers for each point. A point with nothing in reach stays, and has a normal of 0. */
export interface Feet {
  readonly feet: Float64Array;
  readonly normals: Float64Array;
}

/**
 * The surface at a foot moves outwards by Σ w u·δa when its atoms move by δa, where u points from an atom to the probe and
 * the normal is Σ w u. A contact patch has one such atom, a saddle two and a concave patch three.
 */
export interface Supports extends Feet {
  /** Three for each point; an unused one has the weight 0. */
  readonly atoms: Int32Array;
  readonly weights: Float32Array;
}

interface Outputs {
  readonly settled: Uint8Array | null;
  readonly supports: Int32Array | null;
  readonly weights: Float32Array | null;
}

function shift(points: Float64Array, [x, y, z]: Vector, sign: number, out: Float64Array): Float64Array {
  for (let n = 0; n < points.length; n += 3) {
    out[n] = points[n] + sign * x;
    out[n + 1] = points[n + 1] + sign * y;
    out[n + 2] = points[n + 2] + sign * z;
  }
  return out;
}

function project(
  scratch: Workspace,
  surface: ExcludedSurface,
  given: Float64Array,
  reach: Reach,
  outputs: Outputs,
): Feet {
  const { center } = surface.union;
  const { order, record: cells } = buildCellList(scratch, given, CELL_SIDE, center);
  const shape = new RecordArray('Cells', cells).get(0);
  const [points, normals] = [0, 1].map(() => scratch.array(Float64Array, given.length));
  const job = scratch.record('Projection', {
    ...{ cells, order: scratch.array(Int32Array, order), points, normals, ...outputs },
    ...{ depth: reach.depth, height: reach.height ?? 0 },
  });
  const octants = scratch.array(Uint8Array, order.length);
  searchSurface(scratch, surface, (search) => {
    shift(given, center, -1, points);
    scratch.run('projectPoints', shape.nx * shape.ny * shape.nz, search, job, octants);
  });
  const feet = shift(points, center, 1, new Float64Array(given.length));
  return { feet, normals: normals.slice() };
}

/** The nearest points of the surface. `settled` is 0 for a point that has none within `depth`. */
export function projectOnSurface(
  workspace: Workspace,
  surface: ExcludedSurface,
  points: Float64Array,
  depth: number,
): Feet & { readonly settled: Uint8Array } {
  return workspace.temporary((scratch) => {
    const settled = scratch.array(Uint8Array, points.length / 3);
    const feet = project(scratch, surface, points, { depth }, { settled, supports: null, weights: null });
    return { ...feet, settled: settled.slice() };
  });
}

export function supportsOf(
  workspace: Workspace,
  surface: ExcludedSurface,
  points: Float64Array,
  reach: Reach,
): Supports {
  return workspace.temporary((scratch) => {
    const supports = scratch.array(Int32Array, points.length);
    const weights = scratch.array(Float32Array, points.length);
    const feet = project(scratch, surface, points, reach, { settled: null, supports, weights });
    const { order } = surface.union;
    const atoms = new Int32Array(supports.length);
    for (let n = 0; n < atoms.length; n++) atoms[n] = order[supports[n]];
    return { ...feet, atoms, weights: weights.slice() };
  });
}

/** Adds the gradient of an energy that rises by `slopes` for each Å that the surface moves outwards at a point. */
export function addSurfaceGradient(
  { union }: ExcludedSurface,
  { feet, normals, atoms, weights }: Supports,
  slopes: Float64Array,
  positions: Float64Array,
  gradient: Float64Array,
): void {
  const { probeRadius } = union;
  for (let point = 0, at = 0; point < slopes.length; point++, at += 3) {
    for (let support = at; support < at + 3; support++) {
      if (weights[support] === 0) continue;
      const atom = 3 * atoms[support];
      const x = feet[at] + probeRadius * normals[at] - positions[atom];
      const y = feet[at + 1] + probeRadius * normals[at + 1] - positions[atom + 1];
      const z = feet[at + 2] + probeRadius * normals[at + 2] - positions[atom + 2];
      const factor = (slopes[point] * weights[support]) / Math.sqrt(x * x + y * y + z * z);
      gradient[atom] += factor * x;
      gradient[atom + 1] += factor * y;
      gradient[atom + 2] += factor * z;
    }
  }
}
