import { buildCellList } from '../../../grids/cell-list.js';
import { taskCount } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { LcpoType } from './lcpo-types.js';

/** The probe that the factors were fitted for, Å. */
const LCPO_PROBE = 1.4;
const SPHERES_PER_TASK = 256;
const NEIGHBOR_COLUMNS = 6;

type Types = readonly (LcpoType | undefined)[];

/** Each atom's area in Å², which can be negative: in the whole solute, and in its own partner alone. */
export interface BoundAndFree {
  readonly bound: Float64Array;
  readonly free: Float64Array;
}

/** Accessible areas by linear combinations of pairwise overlaps. */
export class Lcpo {
  /** With the probe, Å. 0 for an atom that takes no part. */
  readonly radii: Float64Array;
  private readonly present: Int32Array;
  private readonly factors: Float64Array;

  /** `partners` tells the side of each atom, and its type once the sides have parted. */
  constructor(
    private readonly workspace: Workspace,
    types: Types,
    private readonly partners?: { readonly sides: Uint8Array; readonly types: Types },
  ) {
    this.radii = Float64Array.from(types, (type) => (type ? type[0] + LCPO_PROBE : 0));
    this.present = Int32Array.from(types.keys()).filter((atom) => types[atom]);
    this.factors = workspace.array(Float64Array, 8 * types.length);
    types.forEach((type, atom) => {
      if (type) this.factors.set([...type.slice(1), ...(partners?.types[atom] ?? type).slice(1)], 8 * atom);
    });
  }

  areas(positions: Float64Array): BoundAndFree {
    const { radii, present, partners } = this;
    const count = present.length;
    const centers = new Float64Array(3 * count);
    let largestRadius = LCPO_PROBE;
    for (let index = 0; index < count; index++) {
      for (let axis = 0; axis < 3; axis++) centers[3 * index + axis] = positions[3 * present[index] + axis];
      largestRadius = Math.max(largestRadius, radii[present[index]]);
    }
    return this.workspace.temporary((scratch) => {
      const { order, record: cells } = buildCellList(scratch, centers, largestRadius, [0, 0, 0]);
      const atoms = scratch.array(Int32Array, count);
      const sides = scratch.array(Int32Array, count);
      const spheres = scratch.array(Float64Array, 4 * count);
      for (let slot = 0; slot < count; slot++) {
        const atom = present[order[slot]];
        atoms[slot] = atom;
        sides[slot] = partners ? partners.sides[atom] : 0;
        for (let axis = 0; axis < 3; axis++) spheres[4 * slot + axis] = positions[3 * atom + axis];
        spheres[4 * slot + 3] = radii[atom];
      }
      const room = scratch.scratch(4 * NEIGHBOR_COLUMNS * (count + 4));
      const set = scratch.record('OverlapSpheres', { count, largestRadius, cells, spheres, sides, scratch: room });
      const both = scratch.array(Float64Array, 2 * radii.length);
      const tasks = taskCount(count, SPHERES_PER_TASK);
      scratch.run('estimateAreas', tasks, tasks, set, atoms, this.factors, both);
      return { bound: radii.map((_, atom) => both[2 * atom]), free: radii.map((_, atom) => both[2 * atom + 1]) };
    });
  }
}
