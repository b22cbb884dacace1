import { type Grid, nodePositions } from '../../grids/grid.js';
import type { GridCut } from '../excluded-surface.js';
import { cubeTriangles } from './cube-cases.js';

/** Where each cut edge meets the surface: x, y, z in turn. */
export function crossingsOf(grid: Grid, { edges, fractions }: GridCut): Float64Array {
  const { spacing } = grid;
  const points = nodePositions(
    grid,
    edges.map((edge) => edge >> 3),
  );
  for (let edge = 0; edge < edges.length; edge++) {
    points[3 * edge + ((edges[edge] >> 1) & 3)] += (edges[edge] & 1 ? -spacing : spacing) * fractions[edge];
  }
  return points;
}

/** Triangles whose vertices are the cut edges. They form a closed, oriented manifold if the outermost nodes are solvent. */
export function marchCubes({ shape: [nx, ny] }: Grid, { marks, edges }: GridCut): Int32Array {
  const strides = [1, nx, nx * ny];
  const corners = Int32Array.from({ length: 8 }, (_, c) => (c & 1) + nx * ((c >> 1) & 1) + nx * ny * (c >> 2));
  const vertexOf = new Map<number, number>();
  for (let vertex = 0; vertex < edges.length; vertex++) {
    const axis = (edges[vertex] >> 1) & 3;
    vertexOf.set(3 * ((edges[vertex] >> 3) - (edges[vertex] & 1) * strides[axis]) + axis, vertex);
  }
  const isDone = new Uint8Array(marks.length);
  const triangles: number[] = [];
  for (const key of vertexOf.keys()) {
    const axis = key % 3;
    for (let around = 0; around < 4; around++) {
      const cube = (key - axis) / 3 - (around & 1) * strides[(axis + 1) % 3] - (around >> 1) * strides[(axis + 2) % 3];
      if (isDone[cube]) continue;
      isDone[cube] = 1;
      let solute = 0;
      for (let corner = 0; corner < 8; corner++) if (marks[cube + corners[corner]] === 0) solute |= 1 << corner;
      for (const edge of cubeTriangles(solute))
        triangles.push(vertexOf.get(3 * (cube + corners[Math.floor(edge / 3)]) + (edge % 3)) ?? -1);
    }
  }
  return Int32Array.from(triangles);
}
