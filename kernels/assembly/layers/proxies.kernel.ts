// Between the points of a cell and its Chebyshev points: cubic interpolation with its gradient, and the transpose of both.
import { mulAdd, sumLanes, turn } from '../runtime/f32x4';
import { addF32, getI32 } from '../runtime/memory';
import { vector3, xOf, yOf, zOf } from '../runtime/vector3';
import {
  BLOCK_POINTS,
  blockOf,
  CHARGE,
  COLUMN,
  DIPOLE,
  isLeaf,
  NORMAL_X,
  PointBlocks,
  SLOPE,
  VALUE,
  X,
  Y,
  Z,
} from './blocks';

/** cos(π(i + ½)/4). */
// @inline
function nodes(): v128 {
  return f32x4(0.9238795, 0.38268343, -0.38268343, -0.9238795);
}

// The four Lagrange polynomials are ¼ + ½ Σ T_k(node) T_k(t), with k from 1 to 3.
// @inline
function chebyshevSum(first: f32, second: f32, third: f32): v128 {
  const halfSecond = f32x4(0.35355339, -0.35355339, -0.35355339, 0.35355339);
  const halfThird = f32x4(0.19134172, -0.46193977, 0.46193977, -0.19134172);
  return mulAdd(
    nodes(),
    f32x4.splat(first / 2),
    mulAdd(halfSecond, f32x4.splat(second), f32x4.mul(halfThird, f32x4.splat(third))),
  );
}

// @inline
function basis(t: f32): v128 {
  return f32x4.add(f32x4.splat(0.25), chebyshevSum(t, 2 * t * t - 1, t * (4 * t * t - 3)));
}

// @inline
function basisSlope(t: f32, factor: f32): v128 {
  return chebyshevSum(factor, 4 * t * factor, (12 * t * t - 3) * factor);
}

// @inline
function vectorAt(column: usize): v128 {
  return vector3(load<f32>(column), load<f32>(column, COLUMN), load<f32>(column, 2 * COLUMN));
}

// @inline
function first(lanes: v128): v128 {
  return v128.shuffle<f32>(lanes, lanes, 0, 0, 0, 0);
}

export function placeChebyshevPoints(task: i32, tree: PointBlocks): void {
  if (isLeaf(tree, task)) return;
  const box = tree.boxes + 32 * <usize>task;
  const block = blockOf(tree, task);
  let zs = mulAdd(nodes(), v128.load32_splat(box, 24), v128.load32_splat(box, 8));
  let ys = mulAdd(nodes(), v128.load32_splat(box, 20), v128.load32_splat(box, 4));
  for (let row: usize = 0; row < 16; row++, ys = turn(ys)) {
    v128.store(block + 16 * row, mulAdd(nodes(), v128.load32_splat(box, 16), v128.load32_splat(box)), X);
    v128.store(block + 16 * row, first(ys), Y);
    v128.store(block + 16 * row, first(zs), Z);
    if ((row & 3) === 3) zs = turn(zs);
  }
}

function gatherLeaf(leaf: usize, box: usize, proxies: usize): void {
  const inverse = f32x4.div(f32x4.splat(1), v128.load(box, 16));
  for (let point = leaf; point < leaf + COLUMN; point += 4) {
    const t = f32x4.mul(f32x4.sub(vectorAt(point + X), v128.load(box)), inverse);
    const dipole = f32x4.mul(f32x4.mul(vectorAt(point + NORMAL_X), inverse), v128.load32_splat(point, DIPOLE));
    const alongX = basis(xOf(t));
    const sourceX = mulAdd(alongX, v128.load32_splat(point, CHARGE), basisSlope(xOf(t), xOf(dipole)));
    let alongY = basis(yOf(t));
    let slopeY = basisSlope(yOf(t), yOf(dipole));
    let alongZ = basis(zOf(t));
    let slopeZ = basisSlope(zOf(t), zOf(dipole));
    for (let line = proxies; line < proxies + 64; line += 16, alongY = turn(alongY), slopeY = turn(slopeY)) {
      const plain = f32x4.mul(alongX, first(alongY));
      const source = mulAdd(sourceX, first(alongY), f32x4.mul(alongX, first(slopeY)));
      for (let row = line; row < line + COLUMN; row += 64, alongZ = turn(alongZ), slopeZ = turn(slopeZ))
        v128.store(row, mulAdd(source, first(alongZ), mulAdd(plain, first(slopeZ), v128.load(row))));
    }
  }
}

function gatherCell(tree: PointBlocks, cell: i32, box: usize, proxies: usize): void {
  if (isLeaf(tree, cell)) gatherLeaf(blockOf(tree, cell), box, proxies);
  else {
    gatherCell(tree, cell + 1, box, proxies);
    gatherCell(tree, getI32(tree.secondChildren, cell), box, proxies);
  }
}

/** Gives the Chebyshev points of a cell the charges that look from afar like the charges and dipoles within. */
export function gatherSources(task: i32, tree: PointBlocks): void {
  if (isLeaf(tree, task) || !load<u8>(tree.used + task)) return;
  const proxies = blockOf(tree, task) + CHARGE;
  for (let row = proxies; row < proxies + COLUMN; row += 16) v128.store(row, f32x4.splat(0));
  gatherCell(tree, task, tree.boxes + 32 * <usize>task, proxies);
}

function spreadToLeaf(leaf: usize, box: usize, proxies: usize): void {
  const inverse = f32x4.div(f32x4.splat(1), v128.load(box, 16));
  for (let index = 0; index < BLOCK_POINTS; index++) {
    const point = leaf + 4 * <usize>index;
    const t = f32x4.mul(f32x4.sub(vectorAt(point + X), v128.load(box)), inverse);
    const normal = f32x4.mul(vectorAt(point + NORMAL_X), inverse);
    let alongY = basis(yOf(t));
    let slopeY = basisSlope(yOf(t), yOf(normal));
    let alongZ = basis(zOf(t));
    let slopeZ = basisSlope(zOf(t), zOf(normal));
    let values = f32x4.splat(0);
    let slopes = f32x4.splat(0);
    for (let line = proxies; line < proxies + 64; line += 16, alongY = turn(alongY), slopeY = turn(slopeY)) {
      let plain = f32x4.splat(0);
      let rise = f32x4.splat(0);
      for (let row = line; row < line + COLUMN; row += 64, alongZ = turn(alongZ), slopeZ = turn(slopeZ)) {
        plain = mulAdd(v128.load(row), first(alongZ), plain);
        rise = mulAdd(v128.load(row), first(slopeZ), rise);
      }
      values = mulAdd(plain, first(alongY), values);
      slopes = mulAdd(plain, first(slopeY), mulAdd(rise, first(alongY), slopes));
    }
    const alongX = basis(xOf(t));
    addF32(point + VALUE, 0, <f32>sumLanes(f32x4.mul(values, alongX)));
    addF32(point + SLOPE, 0, <f32>sumLanes(mulAdd(slopes, alongX, f32x4.mul(values, basisSlope(xOf(t), xOf(normal))))));
  }
}

/** Adds to the points of a leaf what the cells above it have received. */
export function spreadValues(task: i32, tree: PointBlocks): void {
  if (!isLeaf(tree, task)) return;
  for (let cell = task; cell > 0; ) {
    cell = getI32(tree.parents, cell);
    if (load<u8>(tree.used + cell))
      spreadToLeaf(blockOf(tree, task), tree.boxes + 32 * <usize>cell, blockOf(tree, cell) + VALUE);
  }
}
