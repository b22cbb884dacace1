import { type Field, neighborSteps } from '../grids/grid.js';
import type { GridCut } from './excluded-surface.js';

/**
 * The surface on which a field has the value `level`, with the solute above it, by linear interpolation along the edges. The
 * outermost nodes count as solvent. Solvent nodes keep their `marks`, if any are given.
 */
export function cutLevel(field: Field, level: number, given?: Uint8Array): GridCut {
  const {
    shape: [nx, ny, nz],
    values,
  } = field;
  const marks = given ?? new Uint8Array(values.length).fill(255);
  const inside: number[] = [];
  for (let k = 1; k < nz - 1; k++) {
    for (let j = 1; j < ny - 1; j++) {
      for (let node = nx * (j + ny * k) + 1, end = node + nx - 2; node < end; node++) {
        marks[node] = values[node] > level ? 0 : marks[node] || 1;
        if (marks[node] === 0) inside.push(node);
      }
    }
  }
  const steps = neighborSteps(field);
  const [edges, fractions]: number[][] = [[], []];
  for (const node of inside) {
    for (let way = 0; way < 6; way++) {
      const other = node + steps[way];
      if (marks[other] === 0) continue;
      edges.push(8 * node + way);
      fractions.push((values[node] - level) / (values[node] - Math.min(values[other], level)));
    }
  }
  return { marks, edges: Int32Array.from(edges), fractions: Float32Array.from(fractions) };
}

/** The solvent nodes of all closed pockets that hold at most `mostNodes`. */
export function smallPockets(field: Field, { marks, edges }: GridCut, mostNodes: number): number[] {
  const steps = neighborSteps(field);
  // The number of the search that reached each node. One that meets an earlier search is in a large region.
  const searches = new Int32Array(marks.length);
  const found: number[] = [];
  for (let search = 1; search <= edges.length; search++) {
    const start = (edges[search - 1] >> 3) + steps[edges[search - 1] & 7];
    if (searches[start]) continue;
    const nodes = [start];
    searches[start] = search;
    let isClosed = true;
    for (let next = 0; isClosed && next < nodes.length; next++) {
      for (const step of steps) {
        const node = nodes[next] + step;
        if (marks[node] === 0 || searches[node] === search) continue;
        if (searches[node] !== 0 || nodes.length >= mostNodes) isClosed = false;
        if (!isClosed) break;
        nodes.push(node);
        searches[node] = search;
      }
    }
    if (isClosed) for (const node of nodes) found.push(node);
  }
  return found;
}
