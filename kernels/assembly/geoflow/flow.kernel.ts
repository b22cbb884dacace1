// The flow ∂S/∂t = |∇S| (∇·(∇S/|∇S|) + V) of Chen, Baker and Wei 2010, by central differences. Lengths are in spacings.
// Both kinds of step change S by a multiple of the same rate, cut off at 0 and 1, so they rest at the same S.
import { GridFrame, strideOf } from '../grid/frame';
import { getF32, getI32, setF32 } from '../runtime/memory';
import { firstOfTask } from '../runtime/thread';

@unmanaged
export class Flow {
  grid: GridFrame;
  count: i32;
  /** i32: the nodes that move. */
  band: usize;
  /** u8 for each node of the grid: 1 in the band. */
  zones: usize;
  /** f32 for each node of the grid: S, its next change, and scratch. */
  shares: usize;
  changes: usize;
  factors: usize;
  /** f32 for each node of the band: V. */
  drives: usize;
}

/** Keeps the direction of ∇S defined where S is flat. */
const FLAT: f32 = 1e-8;

// @inline
function slopeAt(values: usize, node: i32, stride: i32): f32 {
  return (getF32(values, node + stride) - getF32(values, node - stride)) / 2;
}

// @inline
function bendAt(values: usize, node: i32, stride: i32): f32 {
  return getF32(values, node + stride) + getF32(values, node - stride) - 2 * getF32(values, node);
}

// @inline
function twistAt(values: usize, node: i32, first: i32, second: i32): f32 {
  return (slopeAt(values, node + first, second) - slopeAt(values, node - first, second)) / 2;
}

// @inline
function squaredSlope(values: usize, node: i32, grid: GridFrame): f32 {
  const x = slopeAt(values, node, 1);
  const y = slopeAt(values, node, grid.nx);
  const z = slopeAt(values, node, grid.nx * grid.ny);
  return x * x + y * y + z * z;
}

// @inline
function boundedChange(share: f32, change: f32): f32 {
  return max(-share, min(change, 1 - share));
}

/** V = `bases` + `factor` |∇φ|² + `ionFactor` φ². */
export function driveFlow(flow: Flow, bases: usize, potential: usize, factor: f32, ionFactor: f32): void {
  for (let index = 0; index < flow.count; index++) {
    const node = getI32(flow.band, index);
    const own = getF32(potential, node);
    setF32(
      flow.drives,
      index,
      getF32(bases, index) + factor * squaredSlope(potential, node, flow.grid) + ionFactor * own * own,
    );
  }
}

/** The changes of one explicit step. A strong drive shortens it, so that S moves by less than a spacing. */
export function findFlowChanges(task: i32, tasks: i32, flow: Flow, step: f32): void {
  const shares = flow.shares;
  const row = flow.grid.nx;
  const plane = row * flow.grid.ny;
  for (
    let index = firstOfTask(task, tasks, flow.count), end = firstOfTask(task + 1, tasks, flow.count);
    index < end;
    index++
  ) {
    const node = getI32(flow.band, index);
    const x = slopeAt(shares, node, 1);
    const y = slopeAt(shares, node, row);
    const z = slopeAt(shares, node, plane);
    const square = x * x + y * y + z * z;
    const bends =
      (square - x * x) * bendAt(shares, node, 1) +
      (square - y * y) * bendAt(shares, node, row) +
      (square - z * z) * bendAt(shares, node, plane);
    const twists =
      x * y * twistAt(shares, node, 1, row) +
      x * z * twistAt(shares, node, 1, plane) +
      y * z * twistAt(shares, node, row, plane);
    const drive = getF32(flow.drives, index);
    const rate = (bends - 2 * twists) / (square + FLAT) + sqrt(square) * drive;
    setF32(flow.changes, node, boundedChange(getF32(shares, node), (step * rate) / (1 + step * abs(drive))));
  }
}

/** Solves (1 − step·v δ²/2) x = changes along each run of the band on one axis, where v is 1 less the normal's square along it. */
export function sweepFlowChanges(task: i32, tasks: i32, flow: Flow, axis: i32, step: f32): void {
  const stride = strideOf(flow.grid, axis);
  const changes = flow.changes;
  for (
    let index = firstOfTask(task, tasks, flow.count), end = firstOfTask(task + 1, tasks, flow.count);
    index < end;
    index++
  ) {
    const first = getI32(flow.band, index);
    if (load<u8>(flow.zones + first - stride) === 1) continue;
    let node = first;
    let factor: f32 = 0;
    let change: f32 = 0;
    for (; load<u8>(flow.zones + node) === 1; node += stride) {
      const slope = slopeAt(flow.shares, node, stride);
      const coupling = (step / 2) * (1 - (slope * slope) / (squaredSlope(flow.shares, node, flow.grid) + FLAT));
      const pivot: f32 = 1 / (1 + coupling * (2 - factor));
      factor = coupling * pivot;
      change = (getF32(changes, node) + coupling * change) * pivot;
      setF32(flow.factors, node, factor);
      setF32(changes, node, change);
    }
    for (node -= 2 * stride; node >= first; node -= stride) {
      change = getF32(changes, node) + getF32(flow.factors, node) * change;
      setF32(changes, node, change);
    }
  }
}

export function applyFlowChanges(task: i32, tasks: i32, flow: Flow): void {
  for (
    let index = firstOfTask(task, tasks, flow.count), end = firstOfTask(task + 1, tasks, flow.count);
    index < end;
    index++
  ) {
    const node = getI32(flow.band, index);
    const share = getF32(flow.shares, node);
    setF32(flow.shares, node, share + boundedChange(share, getF32(flow.changes, node)));
  }
}

/** Σ |∇S| over the free nodes. */
export function sumFlowSlopes(flow: Flow): f64 {
  const grid = flow.grid;
  let sum = 0.0;
  for (let k = 1; k < grid.nz - 1; k++)
    for (let j = 1; j < grid.ny - 1; j++)
      for (let i = 1; i < grid.nx - 1; i++)
        sum += sqrt(squaredSlope(flow.shares, i + grid.nx * (j + grid.ny * k), grid));
  return sum;
}
