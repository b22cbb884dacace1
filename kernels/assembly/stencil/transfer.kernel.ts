// Between a grid and the next coarser one, whose free node I stands for the free nodes 2I − 1 and 2I on each axis.
import { evenLanes, oddLanes } from '../runtime/f32x4';
import { getF32, setF32 } from '../runtime/memory';
import { ownScratch } from '../runtime/thread';
import { Conductances, firstPlane, indexOfColor, neighborSum, parityOf, RED, rowOffset, Stencil } from './layout';

/** The sum of `array` over a box of nodes, ends included. */
// @inline
function boxSum(fine: Conductances, array: usize, i0: i32, i1: i32, j0: i32, j1: i32, k0: i32, k1: i32): f32 {
  let sum: f32 = 0;
  for (let k = k0; k <= k1; k++) {
    for (let j = j0; j <= j1; j++) {
      const row = fine.nx * (j + fine.ny * k);
      sum += getF32(array, row + i0);
      if (i1 > i0) sum += getF32(array, row + i1);
    }
  }
  return sum;
}

/** One coarse plane. An edge is `weight` times the sum of the fine edges between two groups; a shunt is their sum. */
export function coarsenPlane(task: i32, fine: Conductances, coarse: Conductances, weight: f32): void {
  const k1 = min(2 * task, fine.nz - 2);
  const k0 = 2 * task - 1;
  for (let j = 0; j < coarse.ny - 1; j++) {
    const j1 = min(2 * j, fine.ny - 2);
    const j0 = 2 * j - 1;
    for (let i = 0; i < coarse.nx - 1; i++) {
      const i1 = min(2 * i, fine.nx - 2);
      const i0 = 2 * i - 1;
      const node = i + coarse.nx * (j + coarse.ny * task);
      if (j && task) setF32(coarse.x, node, weight * boxSum(fine, fine.x, i1, i1, j0, j1, k0, k1));
      if (i && task) setF32(coarse.y, node, weight * boxSum(fine, fine.y, i0, i1, j1, j1, k0, k1));
      if (i && j) setF32(coarse.z, node, weight * boxSum(fine, fine.z, i0, i1, j0, j1, k1, k1));
      if (fine.shunt && i && j && task) setF32(coarse.shunt, node, boxSum(fine, fine.shunt, i0, i1, j0, j1, k0, k1));
    }
  }
}

/** Adds one red row of E·black to `sums`. */
// @inline
function addRedResidual(fine: Stencil, j: i32, k: i32, black: usize, sums: usize): void {
  const rowBytes = rowOffset(fine, 1, 0);
  const planeBytes = rowOffset(fine, 0, 1);
  const index = indexOfColor(fine, RED);
  const blocks = fine.blocks;
  const left = black + 4 * parityOf(RED, j, k) - 4;
  let sum = sums;
  for (let at = rowOffset(fine, j, k), end = at + rowBytes; at < end; at += 16, sum += 16) {
    const block = blocks + load<usize>(index + (at >> 2));
    v128.store(sum, f32x4.add(v128.load(sum), neighborSum(block, left + at, black + at, rowBytes, planeBytes)));
  }
}

/**
 * Sums E·black over each group. That is the whole residual after a red and a black half-sweep from zero. The scratch
 * holds 8 bytes for each coarse slot, and 64 more.
 */
export function restrictResidual(
  task: i32,
  tasks: i32,
  fine: Stencil,
  coarse: Stencil,
  black: usize,
  coarseRed: usize,
  coarseBlack: usize,
  scratch: usize,
): void {
  const sums = ownScratch(scratch) + 16;
  const rowBytes = rowOffset(coarse, 1, 0);
  for (let k = firstPlane(task, tasks, coarse.nz); k < firstPlane(task + 1, tasks, coarse.nz); k++) {
    for (let j = 1; j < coarse.ny - 1; j++) {
      for (let at: usize = 0; at < 2 * rowBytes + 32; at += 16) v128.store(sums - 16 + at, f32x4.splat(0));
      for (let fineK = 2 * k - 1; fineK <= min(2 * k, fine.nz - 2); fineK++) {
        for (let fineJ = 2 * j - 1; fineJ <= min(2 * j, fine.ny - 2); fineJ++)
          addRedResidual(fine, fineJ, fineK, black, sums);
      }
      const swapped = parityOf(RED, j, k);
      const firsts = (swapped ? coarseBlack : coarseRed) + rowOffset(coarse, j, k);
      const seconds = (swapped ? coarseRed : coarseBlack) + rowOffset(coarse, j, k);
      for (let at: usize = 0; at < rowBytes; at += 16) {
        const before = v128.load(sums - 16 + 2 * at);
        const low = v128.load(sums + 2 * at);
        const high = v128.load(sums + 2 * at, 16);
        v128.store(firsts + at, v128.shuffle<f32>(before, oddLanes(low, high), 3, 4, 5, 6));
        v128.store(seconds + at, evenLanes(low, high));
      }
    }
  }
}

/** Gives each red node its group's coarse value: added to `base` if that is given. The scratch is as above. */
export function prolongToRed(
  task: i32,
  tasks: i32,
  fine: Stencil,
  coarse: Stencil,
  coarseRed: usize,
  coarseBlack: usize,
  base: usize,
  red: usize,
  scratch: usize,
): void {
  const values = ownScratch(scratch);
  const fineRowBytes = rowOffset(fine, 1, 0);
  for (let k = firstPlane(task, tasks, coarse.nz); k < firstPlane(task + 1, tasks, coarse.nz); k++) {
    for (let j = 1; j < coarse.ny - 1; j++) {
      const swapped = parityOf(RED, j, k);
      const firsts = (swapped ? coarseBlack : coarseRed) + rowOffset(coarse, j, k);
      const seconds = (swapped ? coarseRed : coarseBlack) + rowOffset(coarse, j, k);
      for (let at: usize = 0; at * 2 < fineRowBytes; at += 16) {
        const even = v128.load(seconds + at);
        const odd = v128.load(firsts + at, 4);
        v128.store(values + 2 * at, v128.shuffle<f32>(even, odd, 0, 4, 1, 5));
        v128.store(values + 2 * at, v128.shuffle<f32>(even, odd, 2, 6, 3, 7), 16);
      }
      for (let fineK = 2 * k - 1; fineK <= min(2 * k, fine.nz - 2); fineK++) {
        for (let fineJ = 2 * j - 1; fineJ <= min(2 * j, fine.ny - 2); fineJ++) {
          const row = rowOffset(fine, fineJ, fineK);
          for (let at: usize = 0; at < fineRowBytes; at += 16) {
            const value = v128.load(values + at);
            v128.store(red + row + at, base ? f32x4.add(value, v128.load(base + row + at)) : value);
          }
        }
      }
    }
  }
}
