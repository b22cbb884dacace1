import { taskCount } from '../kernels/tasks.js';
import type { Workspace } from '../kernels/workspace.js';
import { type Field, gridRecord } from './grid.js';

export interface Samples {
  readonly values: Float64Array;
  /** For each point, the share of the trilinear weights that fell on usable nodes. At 0 its value is 0. */
  readonly coverage: Float64Array;
}

/**
 * Interpolates a field in the arena from only the nodes whose mark is 0, exactly for quadratics where those surround
 * the point. Points lie at least one spacing inside the grid.
 */
export function interpolateUnmarked(
  workspace: Workspace,
  field: Field,
  marks: Uint8Array,
  points: Float64Array,
): Samples {
  return workspace.temporary((scratch) => {
    const count = points.length / 3;
    const scaled = scratch.array(Float64Array, points.length);
    for (let i = 0; i < points.length; i++) scaled[i] = (points[i] - field.origin[i % 3]) / field.spacing;
    const [values, coverage] = [scratch.array(Float64Array, count), scratch.array(Float64Array, count)];
    const tasks = taskCount(count, 512);
    const frame = gridRecord(scratch, field, field.origin);
    scratch.run('sampleUnmarked', tasks, tasks, frame, field.values, marks, count, scaled, values, coverage);
    return { values: values.slice(), coverage: coverage.slice() };
  });
}
