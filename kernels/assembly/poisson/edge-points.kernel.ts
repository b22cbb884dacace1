import { GridFrame } from '../grid/frame';
import { addF32, getF32, getI32, setF32, setI32 } from '../runtime/memory';
import { firstOfTask } from '../runtime/thread';
import { Points } from '../summation/points';
import { axisOf, EdgePoints, Medium, signOf, soluteNode, solventNode } from './cut-edges';

/** Numbers the nodes at the ends of cut edges, fills `ends` and lists the nodes. `numbers` has a 0 for each node. */
export function numberEdgeEnds(medium: Medium, numbers: usize, ends: usize, nodes: usize): i32 {
  let count = 0;
  for (let end = 0; end < 2 * medium.edgeCount; end++) {
    const node = end & 1 ? solventNode(medium, end >> 1) : soluteNode(medium, end >> 1);
    const known = getI32(numbers, node);
    setI32(nodes, count, node);
    count += <i32>(known === 0);
    setI32(numbers, node, select(known, count, known));
    setI32(ends, end, select(known, count, known) - 1);
  }
  return count;
}

// @inline
function placeNode(grid: GridFrame, node: i32, points: Points, point: i32): void {
  const row = node / grid.nx;
  setF32(points.x, point, grid.x + grid.spacing * <f32>(node - row * grid.nx));
  setF32(points.y, point, grid.y + grid.spacing * <f32>(row % grid.ny));
  setF32(points.z, point, grid.z + grid.spacing * <f32>(row / grid.ny));
}

/** Sets the first `count` points to the positions of the listed nodes. */
export function placeNodes(task: i32, tasks: i32, grid: GridFrame, count: i32, nodes: usize, points: Points): void {
  const end = firstOfTask(task + 1, tasks, count);
  for (let point = firstOfTask(task, tasks, count); point < end; point++)
    placeNode(grid, getI32(nodes, point), points, point);
}

export function placeCrossings(task: i32, tasks: i32, medium: Medium, at: EdgePoints): void {
  const points = at.points;
  const end = firstOfTask(task + 1, tasks, medium.edgeCount);
  for (let edge = firstOfTask(task, tasks, medium.edgeCount); edge < end; edge++) {
    const axis = axisOf(medium, edge);
    const step = medium.grid.spacing * <f32>signOf(medium, edge) * getF32(medium.fractions, edge);
    placeNode(medium.grid, soluteNode(medium, edge), points, at.nodeCount + edge);
    addF32(axis === 0 ? points.x : axis === 1 ? points.y : points.z, at.nodeCount + edge, step);
  }
}
