export type Vector = readonly [x: number, y: number, z: number];

export const vectorOf = (component: (axis: number) => number): Vector => [component(0), component(1), component(2)];

/** Point `index` of an array that holds `stride` numbers for each point, x, y and z first. */
export const pointAt = (points: ArrayLike<number>, index: number, stride = 3): Vector => [
  points[stride * index],
  points[stride * index + 1],
  points[stride * index + 2],
];

export const subtract = (a: Vector, b: Vector): Vector => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];

export const scale = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];

/** a + factor·b */
export const addScaled = (a: Vector, b: Vector, factor: number): Vector => [
  a[0] + factor * b[0],
  a[1] + factor * b[1],
  a[2] + factor * b[2],
];

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const length = (a: Vector): number => Math.sqrt(dot(a, a));

export const normalize = (a: Vector): Vector => scale(a, 1 / length(a));
