import type { Workspace } from '../../../kernels/workspace.js';
import type { Cavity } from './cavity.js';
import { movingUnion } from './moving-union.js';

/** The exact union of spheres, with its inner voids. */
export function unionCavity(workspace: Workspace, radii: Float64Array): Cavity {
  const { union, work, order, tasks, expose } = movingUnion(workspace, radii);
  const measures = workspace.array(Float64Array, 2);
  return {
    measure(positions) {
      expose(positions, () => workspace.run('exposeUnion', tasks, union, work));
      workspace.call('measureUnion', union, measures);
      return measures;
    },
    addGradient(byArea, byVolume, gradient) {
      workspace.call('addUnionGradient', union, work, order, byArea, byVolume, gradient);
    },
  };
}
