// The solvent-excluded surface on a grid. A task is a region of 4 × 4 × 4 blocks, and a block a cube of at most 8 nodes a side.
import { GridFrame, strideOf } from '../grid/frame';
import { getF64, getI32, setF32, setI32 } from '../runtime/memory';
import { distanceToSurface } from './crossing';
import { blockAtomCount, enterBlock, enterRegion, SurfaceSearch } from './nearby';
import { clearance, isSolvent } from './probe';

const BLOCKS = 4;
/** Å added to every cube, against rounding. */
const SLACK: f32 = 1e-3;

// The current block's nodes run from low up to high.
let lowI = 0;
let lowJ = 0;
let lowK = 0;
let highI = 0;
let highJ = 0;
let highK = 0;

/** Moves to a block of the task's region. False if it lies beyond the grid. */
function selectBlock(grid: GridFrame, side: i32, task: i32, block: i32): bool {
  const regionsX = (grid.nx - 1) / (BLOCKS * side) + 1;
  const regionsY = (grid.ny - 1) / (BLOCKS * side) + 1;
  lowI = side * (BLOCKS * (task % regionsX) + (block & 3));
  lowJ = side * (BLOCKS * ((task / regionsX) % regionsY) + ((block >> 2) & 3));
  lowK = side * (BLOCKS * (task / (regionsX * regionsY)) + (block >> 4));
  highI = min(lowI + side, grid.nx);
  highJ = min(lowJ + side, grid.ny);
  highK = min(lowK + side, grid.nz);
  return lowI < highI && lowJ < highJ && lowK < highK;
}

/** Collects what is near the cube of `span` spacings that starts at the current block's first node. */
function enterCube(search: SurfaceSearch, grid: GridFrame, span: i32, reach: f32, region: bool): void {
  const half = (grid.spacing * <f32>span) / 2;
  const x = grid.x + grid.spacing * <f32>lowI + half;
  const y = grid.y + grid.spacing * <f32>lowJ + half;
  const z = grid.z + grid.spacing * <f32>lowK + half;
  if (region) enterRegion(search, x, y, z, half + SLACK, reach);
  else enterBlock(search, x, y, z, half + SLACK, reach);
}

/**
 * Writes 0 at solute nodes. A solvent node gets 1 + 254·s, where s is the share of its cell that lies farther than
 * `layer` from every atom.
 */
export function markNodes(
  task: i32,
  search: SurfaceSearch,
  grid: GridFrame,
  side: i32,
  layer: f32,
  marks: usize,
): void {
  const spacing = grid.spacing;
  const ramp = max<f32>(min(spacing, 2 * layer), 1e-6);
  const reach = max(<f32>search.union.probeRadius, layer + ramp / 2);
  selectBlock(grid, side, task, 0);
  enterCube(search, grid, BLOCKS * side - 1, reach, true);
  for (let block = 0; block < BLOCKS * BLOCKS * BLOCKS; block++) {
    if (!selectBlock(grid, side, task, block)) continue;
    enterCube(search, grid, side - 1, reach, false);
    const open = blockAtomCount === 0 && !search.filling;
    for (let k = lowK; k < highK; k++) {
      for (let j = lowJ; j < highJ; j++) {
        const row = marks + <usize>(grid.nx * (j + grid.ny * k));
        for (let i = lowI; i < highI; i++) {
          let mark = 255;
          if (!open) {
            const x = grid.x + spacing * <f32>i;
            const solvent = isSolvent(search, x, grid.y + spacing * <f32>j, grid.z + spacing * <f32>k, false);
            if (!solvent) mark = 0;
            else if (clearance < layer + ramp / 2) mark = max(1, <i32>(128.5 + (254 * (clearance - layer)) / ramp));
          }
          store<u8>(row + i, mark);
        }
      }
    }
  }
}

/** Counts the solvent nodes whose cells lie partly within the layer, and with `nodes` given lists them. */
export function listRampNodes(marks: usize, count: i32, nodes: usize): i32 {
  let found = 0;
  for (let first = 0; first < count; first += 16) {
    const onRamp = i8x16.lt_u(i8x16.sub(v128.load(marks + first), i8x16.splat(2)), i8x16.splat(<i8>253));
    for (let bits = i8x16.bitmask(onRamp); bits && first + ctz(bits) < count; bits &= bits - 1, found++)
      if (nodes) setI32(nodes, found, first + ctz(bits));
  }
  return found;
}

/** A bit for each of 16 nodes that is solute. */
// @inline
function soluteBits(marks: usize): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(marks), i8x16.splat(0)));
}

/**
 * Counts the edges that lead up an axis from the current block's nodes and have solute at one end only. With `edges`
 * given, lists each from `first` on as 8·(its solute node) + 2·axis + (1 if the solvent node lies below).
 */
function listBlockEdges(grid: GridFrame, marks: usize, edges: usize, first: i32): i32 {
  const nx = grid.nx;
  const plane = nx * grid.ny;
  const inBlock = (1 << (highI - lowI)) - 1;
  const alongX = highI === nx ? inBlock >> 1 : inBlock;
  let count = 0;
  for (let k = lowK; k < highK; k++) {
    for (let j = lowJ; j < highJ; j++) {
      const node = lowI + nx * j + plane * k;
      const here = soluteBits(marks + node);
      const cutX = (here ^ (here >> 1)) & alongX;
      const cutY = j + 1 < grid.ny ? (here ^ soluteBits(marks + node + nx)) & inBlock : 0;
      const cutZ = k + 1 < grid.nz ? (here ^ soluteBits(marks + node + plane)) & inBlock : 0;
      let cuts = cutX | (cutY << 8) | (cutZ << 16);
      if (!edges) count += popcnt(cuts);
      for (; edges && cuts; cuts &= cuts - 1) {
        const axis = ctz(cuts) >> 3;
        const offset = ctz(cuts) & 7;
        const below = ~(here >> offset) & 1;
        setI32(edges, first + count++, 8 * (node + offset + below * strideOf(grid, axis)) + 2 * axis + below);
      }
    }
  }
  return count;
}

export function countCutEdges(task: i32, grid: GridFrame, side: i32, marks: usize, counts: usize): void {
  let count = 0;
  for (let block = 0; block < BLOCKS * BLOCKS * BLOCKS; block++) {
    if (selectBlock(grid, side, task, block)) count += listBlockEdges(grid, marks, 0, 0);
  }
  setI32(counts, task, count);
}

function soluteFraction(search: SurfaceSearch, grid: GridFrame, edge: i32): f32 {
  const axis = (edge >> 1) & 3;
  const node = (edge >> 3) + (edge & 1 ? -1 : 1) * strideOf(grid, axis);
  const row = node / grid.nx;
  const x = grid.x + grid.spacing * <f32>(node - row * grid.nx);
  const y = grid.y + grid.spacing * <f32>(row % grid.ny);
  const z = grid.z + grid.spacing * <f32>(row / grid.ny);
  return 1 - distanceToSurface(search, x, y, z, axis, edge & 1 ? 1 : -1, grid.spacing) / grid.spacing;
}

/** Lists the region's cut edges from `offsets[task]` on, with the fraction of each that is solute. */
export function crossCutEdges(
  task: i32,
  search: SurfaceSearch,
  grid: GridFrame,
  side: i32,
  marks: usize,
  offsets: usize,
  edges: usize,
  fractions: usize,
): void {
  let next = getI32(offsets, task);
  if (next === getI32(offsets, task + 1)) return;
  const reach = <f32>search.union.probeRadius;
  selectBlock(grid, side, task, 0);
  enterCube(search, grid, BLOCKS * side, reach, true);
  for (let block = 0; block < BLOCKS * BLOCKS * BLOCKS; block++) {
    if (!selectBlock(grid, side, task, block)) continue;
    const end = next + listBlockEdges(grid, marks, edges, next);
    if (end > next) enterCube(search, grid, side, reach, false);
    for (; next < end; next++) setF32(fractions, next, soluteFraction(search, grid, getI32(edges, next)));
  }
}

/** Writes 1 if the task's point is solute, and 0 otherwise. */
export function markPoint(task: i32, search: SurfaceSearch, points: usize, marks: usize): void {
  const x = <f32>getF64(points, 3 * task);
  const y = <f32>getF64(points, 3 * task + 1);
  const z = <f32>getF64(points, 3 * task + 2);
  const reach = <f32>search.union.probeRadius;
  enterRegion(search, x, y, z, SLACK, reach);
  enterBlock(search, x, y, z, SLACK, reach);
  store<u8>(marks + task, isSolvent(search, x, y, z, false) ? 0 : 1);
}
