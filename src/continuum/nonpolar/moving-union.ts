import { CalculationError } from '../../../core/errors.js';
import { RecordArray } from '../../../kernels/records.js';
import { taskCount } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { patchBytes } from '../../../surfaces/sphere-union.js';

const SPHERES_PER_TASK = 32;
const CELLS_PER_SPHERE = 8;
/** With a probe of 1.4 Å, an atom of a protein has under 200. */
const MOST_NEIGHBORS = 1024;
/** Å. Each radius grows by a different part of this, so that no four spheres of a symmetric solute meet in a point. */
const TIE_BREAK = 1e-9;

/** Room for the union of spheres that move. `expose` sorts them at `positions`, and runs a kernel that traces their patches. */
export function movingUnion(workspace: Workspace, givenRadii: Float64Array) {
  const count = givenRadii.length;
  const distinct = givenRadii.map((radius, atom) => radius + TIE_BREAK * ((atom * atom * Math.SQRT2) % 1));
  const radii = workspace.array(Float64Array, distinct);
  const order = workspace.array(Int32Array, count);
  const starts = workspace.array(Int32Array, CELLS_PER_SPHERE * count + 1);
  const spheres = workspace.records('Sphere', count).view;
  const union = workspace.record('SphereUnion', {
    ...{ count, spheres, probeRadius: 0, arcs: null, capGroups: null },
    largestRadius: radii.reduce((largest, radius) => Math.max(largest, radius)),
    cells: workspace.record('Cells', { x: 0, y: 0, z: 0, size: 0, nx: 0, ny: 0, nz: 0, starts }),
  });
  const tasks = taskCount(count, SPHERES_PER_TASK);
  const room = Math.min(count + 1, MOST_NEIGHBORS);
  const bytes = patchBytes(room);
  const areaGradient = workspace.array(Float64Array, 3 * count);
  const work = workspace.record('UnionWork', {
    ...{ tasks, room, areaGradient, crowded: 0, arcOffset: bytes.caps, workOffset: bytes.caps + bytes.arcs },
    patches: workspace.scratch(bytes.caps + bytes.arcs + bytes.work),
    lists: workspace.scratch(workspace.call('unionListBytes', room)),
  });
  const state = new RecordArray('UnionWork', work);
  const cleared = [starts, spheres, areaGradient];
  function expose(positions: Float64Array, trace: () => void): void {
    for (const array of cleared) workspace.clear(array);
    state.write(0, 'crowded', 0);
    if (!workspace.call('sortIntoUnion', union, positions, radii, order, starts.length - 1)) {
      throw new CalculationError('a coordinate is not finite');
    }
    trace();
    if (state.read(0, 'crowded')) {
      throw new CalculationError(`an atom overlaps ${room - 1} others or more: are the coordinates in Å?`);
    }
  }
  return { union, work, order, tasks, expose };
}
