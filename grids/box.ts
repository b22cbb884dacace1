import { type Vector, vectorOf } from './vector.js';

export interface Box {
  readonly low: Vector;
  readonly high: Vector;
}

/** The smallest box around points, or around spheres if `radii` are given. */
export function boundingBox(positions: ArrayLike<number>, radii?: ArrayLike<number>): Box {
  const low: [number, number, number] = [Infinity, Infinity, Infinity];
  const high: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let point = 0; 3 * point < positions.length; point++) {
    const radius = radii ? radii[point] : 0;
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[3 * point + axis];
      if (value - radius < low[axis]) low[axis] = value - radius;
      if (value + radius > high[axis]) high[axis] = value + radius;
    }
  }
  return { low, high };
}

export const centerOf = ({ low, high }: Box): Vector => vectorOf((axis) => (low[axis] + high[axis]) / 2);

export const sidesOf = ({ low, high }: Box): Vector => vectorOf((axis) => high[axis] - low[axis]);

export const widen = ({ low, high }: Box, margin: number): Box => ({
  low: vectorOf((axis) => low[axis] - margin),
  high: vectorOf((axis) => high[axis] + margin),
});
