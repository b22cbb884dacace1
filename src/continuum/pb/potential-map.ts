import type { Field } from '../../../grids/grid.js';
import { taskCount } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { CoulombSum } from '../../../solvers/coulomb-sum.js';
import { allocatePoints } from '../../../solvers/points.js';
import { BOLTZMANN, COULOMB } from '../../molecule/units.js';
import { CORE } from './charge-coupling.js';
import type { PoissonSolution, PoissonSystem } from './poisson-system.js';

/** A map shows each value, where an energy averages many, so it takes a finer sum. */
const MAP_ACCURACY = { order: 6, separation: 0.75 };

/** The whole potential at every node, in kT/e. */
export function potentialMap(workspace: Workspace, system: PoissonSystem, { field, farField }: PoissonSolution): Field {
  const { medium, atoms, box, settings } = system;
  const { marks } = medium.cut;
  farField.impose(field.values);
  const values = field.values.slice();
  workspace.temporary((scratch) => {
    let count = 0;
    for (let node = 0; node < marks.length; node++) if (marks[node] === 0) count++;
    const nodes = scratch.array(Int32Array, count);
    for (let node = 0, next = 0; node < marks.length; node++) if (marks[node] === 0) nodes[next++] = node;
    const points = allocatePoints(scratch, count);
    const tasks = taskCount(count, 16384);
    scratch.run('placeNodes', tasks, tasks, medium.frame, count, nodes, points.record);
    new CoulombSum(scratch, { atoms, points, box, core: CORE * field.spacing }, MAP_ACCURACY).toPoints();
    for (let i = 0; i < count; i++) values[nodes[i]] += points.values[i];
  });
  const unit = COULOMB / (BOLTZMANN * settings.temperature);
  for (let node = 0; node < values.length; node++) values[node] *= unit;
  return { ...field, values };
}
