import { InputError } from '../core/errors.js';
import { boundingBox, centerOf } from '../grids/box.js';
import { buildCellList } from '../grids/cell-list.js';
import type { Vector } from '../grids/vector.js';
import type { KernelRecord } from '../kernels/pointers.js';
import { type RecordArray, recordSize } from '../kernels/records.js';
import { taskCount } from '../kernels/tasks.js';
import type { Workspace } from '../kernels/workspace.js';

export interface Spheres {
  readonly positions: Float64Array;
  /** Spheres of radius 0 are left out. */
  readonly radii: Float64Array;
}

/** Spheres enlarged by a probe radius, with the patches and arcs of their union: the accessible surface. */
export interface SphereUnion {
  readonly probeRadius: number;
  /** Spheres and arcs are measured from here. */
  readonly center: Vector;
  /** For each sphere of the union, its index among the given ones. */
  readonly order: Int32Array;
  readonly spheres: RecordArray<'Sphere'>;
  /** Each arc is listed for both of its spheres. Their order varies with the threads: reach them by sphere. */
  readonly arcs: RecordArray<'Arc'>;
  readonly arcCount: number;
  readonly record: KernelRecord<'SphereUnion'>;
}

/** Most neighbours of one sphere. With a probe of 1.4 Å, an atom of a protein has under 200. */
const MAX_NEIGHBORS = 4096;
const SPHERES_PER_TASK = 32;
/** Å. Each radius grows by a different part of this, so that no four spheres of a symmetric solute meet in a point. */
const TIE_BREAK = 1e-8;

/** Bytes of scratch for the caps, arcs and intervals of one sphere. */
export const patchBytes = (caps: number) => ({
  caps: (caps + 1) * recordSize('Cap'),
  arcs: 6 * caps * recordSize('Arc'),
  work: 80 * caps,
});

function sortSpheres(workspace: Workspace, { positions, radii }: Spheres, probeRadius: number) {
  const present = new Int32Array(radii.length);
  const centers = new Float64Array(positions.length);
  let count = 0;
  let largest = 0;
  for (let i = 0; i < radii.length; i++) {
    if (radii[i] === 0) continue;
    for (let axis = 0; axis < 3; axis++) centers[3 * count + axis] = positions[3 * i + axis];
    present[count++] = i;
    largest = Math.max(largest, radii[i]);
  }
  const largestRadius = largest + probeRadius + TIE_BREAK;
  const center = centerOf(boundingBox(positions));
  const cells = buildCellList(workspace, centers.subarray(0, 3 * count), largestRadius, center);
  const order = cells.order.map((index) => present[index]);
  const packed = workspace.array(Float64Array, 4 * count);
  for (let slot = 0; slot < count; slot++) {
    const i = order[slot];
    for (let axis = 0; axis < 3; axis++) packed[4 * slot + axis] = positions[3 * i + axis] - center[axis];
    packed[4 * slot + 3] = radii[i] + probeRadius + TIE_BREAK * ((Math.imul(i * i + i, 0x9e3779b1) >>> 0) / 2 ** 32);
  }
  return { center, order, packed, largestRadius, cells: cells.record };
}

export function buildSphereUnion(workspace: Workspace, given: Spheres, probeRadius: number): SphereUnion {
  const { center, order, packed, largestRadius, cells } = sortSpheres(workspace, given, probeRadius);
  const count = order.length;
  const tasks = taskCount(count, SPHERES_PER_TASK);
  // Enough for a protein. If it is not, the kernel says what is needed and runs again.
  let room = { arcRoom: 12 * count, capGroupRoom: 8 * count, neighborRoom: 256 };
  for (;;) {
    const attempt = workspace.child();
    const spheres = attempt.records('Sphere', count);
    const arcs = attempt.records('Arc', room.arcRoom);
    const capGroups = attempt.array(Float32Array, 16 * room.capGroupRoom);
    const layout = { probeRadius, largestRadius, count, cells, capGroups, spheres: spheres.view, arcs: arcs.view };
    const record = attempt.record('SphereUnion', layout);
    const budget = attempt.records('UnionBudget', 1);
    budget.set(0, { ...room, arcs: 0, capGroups: 0, crowded: 0 });
    const bytes = patchBytes(room.neighborRoom);
    attempt.call('placeSpheres', record, packed);
    attempt.run('markSwallowed', tasks, tasks, record);
    attempt.run(
      'exposeSpheres',
      tasks,
      tasks,
      record,
      budget.view,
      attempt.scratch(bytes.caps + bytes.arcs + bytes.work),
    );

    const used = budget.get(0);
    if (!used.crowded && used.arcs <= room.arcRoom && used.capGroups <= room.capGroupRoom) {
      return { probeRadius, center, order, spheres, arcs, arcCount: used.arcs, record };
    }
    attempt.release();
    if (used.crowded && room.neighborRoom >= MAX_NEIGHBORS) {
      throw new InputError(`an atom overlaps ${MAX_NEIGHBORS} others or more: are coordinates and radii both in Å?`);
    }
    room = used.crowded
      ? { ...room, neighborRoom: 4 * room.neighborRoom }
      : { ...room, arcRoom: used.arcs, capGroupRoom: used.capGroups };
  }
}

/** The exposed area of each of the `count` given spheres once enlarged, without filled cavities, in Å². */
export function exposedAreas(workspace: Workspace, union: SphereUnion, count: number): Float64Array {
  return workspace.temporary((scratch) => {
    const areas = scratch.array(Float64Array, count);
    scratch.call('collectAreas', union.record, scratch.array(Int32Array, union.order), areas);
    return areas.slice();
  });
}

/** Adds `factor` times the gradient of the sum of those areas. */
export function addAreaGradient(
  workspace: Workspace,
  union: SphereUnion,
  factor: number,
  gradient: Float64Array,
): void {
  workspace.temporary((scratch) => {
    const slopes = scratch.array(Float64Array, gradient.length);
    scratch.call('collectAreaGradient', union.record, scratch.array(Int32Array, union.order), slopes);
    for (let n = 0; n < slopes.length; n++) gradient[n] += factor * slopes[n];
  });
}

/** The area of the given spheres themselves that the probe touches: about half of a protein's excluded surface, in Å². */
export function contactArea(workspace: Workspace, union: SphereUnion, radii: Float64Array): number {
  return exposedAreas(workspace, union, radii.length).reduce(
    (sum, area, atom) => sum + (area && area * (radii[atom] / (radii[atom] + union.probeRadius)) ** 2),
    0,
  );
}
