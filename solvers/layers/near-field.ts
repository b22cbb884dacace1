import { buildCellList } from '../../grids/cell-list.js';
import type { Vector } from '../../grids/vector.js';
import type { KernelRecord } from '../../kernels/pointers.js';
import { countsToOffsets, taskCount } from '../../kernels/tasks.js';
import type { Workspace } from '../../kernels/workspace.js';
import { squaredDistance } from '../../surfaces/mesh/mesh.js';
import type { Panels } from '../../surfaces/mesh/panels.js';
import { addScaled } from '../vectors.js';
import { coreOf } from './lump-sum.js';
import type { LumpTree } from './lump-tree.js';
import { PLAIN_GROUP, polarGroups } from './panel-rules.js';

const ROWS_PER_TASK = 512;
/** Single-precision values of a panel in `kernels/assembly/layers/panel-integrals.ts`. */
const PANEL = 28;

/** The panels for the kernel, and the longest edge at each vertex. */
function packPanels(workspace: Workspace, { mesh: { vertices, triangles }, coefficients }: Panels, center: Vector) {
  const packed = workspace.array(Float32Array, (PANEL * triangles.length) / 3);
  const longestEdges = new Float64Array(vertices.length / 3);
  for (let first = 0, at = 0; first < triangles.length; first += 3, at += PANEL) {
    for (let k = 0; k < 6; k++)
      for (let axis = 0; axis < 3; axis++)
        packed[at + 4 * k + axis] = coefficients[6 * first + 3 * k + axis] - (k === 0 ? center[axis] : 0);
    for (let corner = 0; corner < 3; corner++) {
      const a = triangles[first + corner];
      const b = triangles[first + ((corner + 1) % 3)];
      const length = Math.sqrt(squaredDistance(vertices, a, b));
      packed[at + PANEL - 1] = Math.max(packed[at + PANEL - 1], length);
      longestEdges[a] = Math.max(longestEdges[a], length);
      longestEdges[b] = Math.max(longestEdges[b], length);
    }
  }
  return { packed, longestEdges };
}

function cornersByVertex(workspace: Workspace, triangles: Int32Array, count: number) {
  const cornerStarts = workspace.array(Int32Array, count + 1);
  for (let corner = 0; corner < triangles.length; corner++) cornerStarts[triangles[corner]]++;
  const corners = workspace.array(Int32Array, countsToOffsets(cornerStarts));
  const next = cornerStarts.slice();
  for (let corner = 0; corner < triangles.length; corner++) corners[next[triangles[corner]]++] = corner;
  return { cornerStarts, corners };
}

/** What turns the sum over lumps into Galerkin's integrals where vertices are near: a sparse matrix for each layer. */
export class NearField {
  private readonly pairs: KernelRecord<'NearVertices'>;
  private readonly columns: Int32Array;
  private readonly entries: Readonly<Record<'single' | 'double', Float32Array>>;
  private readonly input: Float64Array;
  private readonly output: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    panels: Panels,
    tree: LumpTree,
    center: Vector,
    nearEdges: number,
  ) {
    const { lumps, order, layout } = tree;
    const count = order.length;
    const tasks = taskCount(count, ROWS_PER_TASK);
    const scratch = workspace.child();
    const { packed, longestEdges } = packPanels(scratch, panels, center);
    const reaches = scratch.array(
      Float64Array,
      longestEdges.map((length) => nearEdges * length),
    );
    const largestReach = reaches.reduce((most, reach) => Math.max(most, reach));
    const cells = buildCellList(scratch, layout.lumps.centers, largestReach / 2, [0, 0, 0]);
    const [centers, normals, areas] = [layout.lumps.centers, lumps.normals, lumps.areas].map((values) =>
      scratch.array(Float64Array, values),
    );
    const starts = workspace.array(Int32Array, count + 1);
    const pairs = workspace.record('NearVertices', {
      ...{ count, centers, normals, areas, reaches, largestReach, starts },
      ...{ cells: cells.record, cellOrder: scratch.array(Int32Array, cells.order) },
    });
    workspace.run('listNearVertices', tasks, tasks, pairs, null);
    const columns = workspace.array(Int32Array, countsToOffsets(starts));
    workspace.run('listNearVertices', tasks, tasks, pairs, columns);
    centers.set(lumps.centers);

    const [singles, doubles] = [0, 1].map(() => workspace.array(Float32Array, columns.length));
    const { triangles } = panels.mesh;
    const ranks = scratch.array(Int32Array, count);
    for (let rank = 0; rank < count; rank++) ranks[order[rank]] = rank;
    const polar = polarGroups();
    const integrals = scratch.record('NearIntegrals', {
      ...{ pairs, columns, singles, doubles, core: coreOf(tree), panels: packed, order, ranks },
      ...{ triangles: scratch.array(Int32Array, triangles), ...cornersByVertex(scratch, triangles, count) },
      ...{ plainRule: scratch.array(Float32Array, PLAIN_GROUP), polarRule: scratch.array(Float32Array, polar.flat()) },
      ...{ polarGroups: polar.length, scratch: scratch.scratch(320 + 36 * count + (4 * triangles.length) / 3) },
    });
    workspace.run('integrateNear', tasks, tasks, integrals);
    scratch.release();
    this.pairs = pairs;
    this.columns = columns;
    this.entries = { single: singles, double: doubles };
    [this.input, this.output] = [0, 1].map(() => workspace.array(Float64Array, count));
  }

  /** Adds the matrix of a layer, or its transpose, times `density`. */
  add(layer: 'single' | 'double', density: Float64Array, sums: Float64Array, transposed = false): void {
    const { workspace, input, output } = this;
    input.set(density);
    workspace.clear(output);
    workspace.call('addNearProduct', this.pairs, this.columns, this.entries[layer], Number(transposed), input, output);
    addScaled(sums, 1 / (4 * Math.PI), output);
  }
}
