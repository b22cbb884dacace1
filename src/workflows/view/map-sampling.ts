import { nodeCount } from '../../../grids/grid.js';
import { type Vector, vectorOf } from '../../../grids/vector.js';
import { spacingsOf, type VolumeMap } from '../../formats/map-values.js';

/** Returns what interpolates a map trilinearly, and gives NaN outside it. */
export function samplerOf(map: VolumeMap): (point: Vector) => number {
  const { shape, origin, values } = map;
  const spacings = spacingsOf(map);
  return (point) => {
    const place = vectorOf((axis) => (point[axis] - origin[axis]) / spacings[axis]);
    if (!place.every((value, axis) => value > -1e-3 && value < shape[axis] - 1 + 1e-3)) return Number.NaN;
    const [i, j, k] = vectorOf((axis) => Math.max(0, Math.min(Math.floor(place[axis]), shape[axis] - 2)));
    const alongX = (node: number) => values[node] + (place[0] - i) * (values[node + 1] - values[node]);
    const alongY = (node: number) => alongX(node) + (place[1] - j) * (alongX(node + shape[0]) - alongX(node));
    const node = i + shape[0] * (j + shape[1] * k);
    return alongY(node) + (place[2] - k) * (alongY(node + shape[0] * shape[1]) - alongY(node));
  };
}

/** Every n-th node along each axis, for the least n that leaves at most `most`. */
export function thinned(map: VolumeMap, most: number): VolumeMap {
  const shapeAt = (stride: number) => vectorOf((axis) => Math.floor((map.shape[axis] - 1) / stride) + 1);
  let stride = 1;
  while (nodeCount(shapeAt(stride)) > most && Math.min(...shapeAt(stride + 1)) > 1) stride++;
  if (stride === 1) return map;
  const shape = shapeAt(stride);
  const values = new Float32Array(nodeCount(shape));
  for (let row = 0; row < shape[1] * shape[2]; row++) {
    const first = stride * map.shape[0] * ((row % shape[1]) + map.shape[1] * Math.floor(row / shape[1]));
    for (let i = 0; i < shape[0]; i++) values[row * shape[0] + i] = map.values[first + stride * i];
  }
  return { origin: map.origin, shape, spacing: vectorOf((axis) => stride * spacingsOf(map)[axis]), values };
}
