import type { KernelRecord } from '../kernels/pointers.js';
import type { Workspace } from '../kernels/workspace.js';
import { type Box, centerOf, sidesOf } from './box.js';
import { type Vector, vectorOf } from './vector.js';

/** A regular grid. Node (i, j, k) lies at origin + spacing·(i, j, k) and has index i + nx·(j + ny·k). */
export interface Grid {
  /** Nodes along x, y and z. */
  readonly shape: Vector;
  /** Å. */
  readonly origin: Vector;
  /** Å. */
  readonly spacing: number;
}

/** A value at each node of a grid. */
export interface Field extends Grid {
  readonly values: Float32Array;
}

export const nodeCount = ([nx, ny, nz]: Vector): number => nx * ny * nz;

/** From a node's index to those of its six neighbours, in the order of a cut edge's three lowest bits. */
export const neighborSteps = ({ shape: [nx, ny] }: Grid): number[] => [1, -1, nx, -nx, nx * ny, -nx * ny];

/** x, y, z of each of these nodes in turn. */
export function nodePositions({ shape: [nx, ny], origin: [x, y, z], spacing }: Grid, nodes: Int32Array): Float64Array {
  const positions = new Float64Array(3 * nodes.length);
  for (let index = 0; index < nodes.length; index++) {
    const row = Math.floor(nodes[index] / nx);
    positions[3 * index] = x + spacing * (nodes[index] - row * nx);
    positions[3 * index + 1] = y + spacing * (row % ny);
    positions[3 * index + 2] = z + spacing * Math.floor(row / ny);
  }
  return positions;
}

/** From the first node to the last. */
export const boxOf = ({ shape, origin, spacing }: Grid): Box => ({
  low: origin,
  high: vectorOf((axis) => origin[axis] + spacing * (shape[axis] - 1)),
});

/** The smallest grid that covers `box` and has the same centre. */
export function gridAround(box: Box, spacing: number): Grid {
  const sides = sidesOf(box);
  const center = centerOf(box);
  const shape = vectorOf((axis) => Math.ceil(sides[axis] / spacing) + 1);
  return { shape, spacing, origin: vectorOf((axis) => center[axis] - (spacing * (shape[axis] - 1)) / 2) };
}

/** The field without `layers` nodes at both ends of each axis. */
export function cropField(field: Field, layers: Vector): Field {
  if (layers.every((count) => count === 0)) return field;
  const { spacing } = field;
  const shape = vectorOf((axis) => field.shape[axis] - 2 * layers[axis]);
  const values = new Float32Array(nodeCount(shape));
  for (let row = 0; row < shape[1] * shape[2]; row++) {
    const [j, k] = [layers[1] + (row % shape[1]), layers[2] + Math.floor(row / shape[1])];
    const first = layers[0] + field.shape[0] * (j + field.shape[1] * k);
    values.set(field.values.subarray(first, first + shape[0]), row * shape[0]);
  }
  return { shape, spacing, origin: vectorOf((axis) => field.origin[axis] + layers[axis] * spacing), values };
}

/** The grid for kernels, which measure from `center` to keep the digits of single precision. */
export function gridRecord(workspace: Workspace, grid: Grid, center: Vector): KernelRecord<'GridFrame'> {
  const [nx, ny, nz] = grid.shape;
  const [x, y, z] = vectorOf((axis) => grid.origin[axis] - center[axis]);
  return workspace.record('GridFrame', { nx, ny, nz, x, y, z, spacing: grid.spacing });
}
