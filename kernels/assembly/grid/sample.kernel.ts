import { getF32, getF64, setF64 } from '../runtime/memory';
import { firstOfTask } from '../runtime/thread';
import { GridFrame, strideOf } from './frame';

// The cell that holds the current point: its lowest node, and the point's place in it.
let lowest = 0;
let placeX = 0.0;
let placeY = 0.0;
let placeZ = 0.0;
let coverage = 0.0;

/** The trilinear mean of the values, or with a `stride` of their second differences, over the corners that have one. */
function cornerMean(grid: GridFrame, nodes: usize, marks: usize, stride: i32): f64 {
  let sum = 0.0;
  coverage = 0;
  for (let corner = 0; corner < 8; corner++) {
    const node = lowest + (corner & 1) + grid.nx * (((corner >> 1) & 1) + grid.ny * (corner >> 2));
    if (load<u8>(marks + node) | load<u8>(marks + node - stride) | load<u8>(marks + node + stride)) continue;
    const weight =
      (corner & 1 ? placeX : 1 - placeX) * (corner & 2 ? placeY : 1 - placeY) * (corner & 4 ? placeZ : 1 - placeZ);
    const value: f64 = getF32(nodes, node);
    sum += weight * (stride ? getF32(nodes, node - stride) - 2.0 * value + getF32(nodes, node + stride) : value);
    coverage += weight;
  }
  return coverage > 0 ? sum / coverage : 0;
}

/**
 * Interpolates at points, given in spacings from the first node, from only the nodes whose mark is 0: trilinearly,
 * less that rule's leading error t(1 − t)h²u″/2 along each axis. Writes the share of the weights that had such a node.
 */
export function sampleUnmarked(
  task: i32,
  tasks: i32,
  grid: GridFrame,
  nodes: usize,
  marks: usize,
  count: i32,
  points: usize,
  values: usize,
  coverages: usize,
): void {
  for (let point = firstOfTask(task, tasks, count); point < firstOfTask(task + 1, tasks, count); point++) {
    const x = getF64(points, 3 * point);
    const y = getF64(points, 3 * point + 1);
    const z = getF64(points, 3 * point + 2);
    lowest = <i32>x + grid.nx * (<i32>y + grid.ny * <i32>z);
    placeX = x - floor(x);
    placeY = y - floor(y);
    placeZ = z - floor(z);
    let value = cornerMean(grid, nodes, marks, 0);
    setF64(coverages, point, coverage);
    for (let axis = 0; axis < 3; axis++) {
      const place = axis === 0 ? placeX : axis === 1 ? placeY : placeZ;
      value -= (place * (1 - place) * cornerMean(grid, nodes, marks, strideOf(grid, axis))) / 2;
    }
    setF64(values, point, value);
  }
}
