import { NeighborSearch } from '../../../grids/neighbor-search.js';
import { pointAt } from '../../../grids/vector.js';
import type { Meshed } from './boundaries.js';

/** A vertex's x, y and z, and its two values. */
const ROW = 5;

/** Two values at the vertices of the last mesh: their count, then a row for each. Its size is fixed, and more are left out. */
export class MeshMemory {
  readonly values: Float64Array;

  constructor(capacity: number) {
    this.values = new Float64Array(1 + ROW * Math.ceil(capacity));
  }

  store({ panels: { mesh } }: Meshed, blocks: readonly Float64Array[]): void {
    const { values } = this;
    values[0] = Math.min(mesh.vertices.length / 3, (values.length - 1) / ROW);
    for (let vertex = 0; vertex < values[0]; vertex++)
      values.set([...pointAt(mesh.vertices, vertex), blocks[0][vertex], blocks[1]?.[vertex] ?? 0], 1 + ROW * vertex);
  }

  /** At each vertex, the mean of the old values within an edge length, weighted as by their linear functions. */
  recall({ panels: { mesh }, edgeLength }: Meshed): Float64Array[] | undefined {
    const rows = this.values.subarray(1);
    const count = this.values[0];
    if (count === 0) return undefined;
    const search = new NeighborSearch(2 * edgeLength, count);
    for (let old = 0; old < count; old++) search.add(old, pointAt(rows, old, ROW));
    const [first, second] = [0, 1].map(() => new Float64Array(mesh.vertices.length / 3));
    for (let vertex = 0; vertex < first.length; vertex++) {
      const point = pointAt(mesh.vertices, vertex);
      let total = Number.EPSILON;
      for (const old of search.within(point, edgeLength)) {
        const at = ROW * old;
        const weight =
          edgeLength -
          Math.sqrt((rows[at] - point[0]) ** 2 + (rows[at + 1] - point[1]) ** 2 + (rows[at + 2] - point[2]) ** 2);
        total += weight;
        first[vertex] += weight * rows[at + 3];
        second[vertex] += weight * rows[at + 4];
      }
      first[vertex] /= total;
      second[vertex] /= total;
    }
    return [first, second];
  }
}
