// Polynomial interpolation in a cube, on a tensor grid of Chebyshev points: the proxies.
import { mulAdd, sumLanes } from '../runtime/f32x4';
import { getF32, getF32x4, setF32, setF32x4, splatF32 } from '../runtime/memory';
import { Points } from './points';

@unmanaged
export class Cube {
  x: f32;
  y: f32;
  z: f32;
  half: f32;
}

/** Chebyshev points on [−1, 1], and for each the reciprocal of Π (its distance to the others). */
@unmanaged
export class Interpolation {
  order: i32;
  nodes: usize;
  weights: usize;
}

export function placeProxies(rule: Interpolation, cube: Cube, proxies: Points): void {
  let proxy = 0;
  for (let k = 0; k < rule.order; k++) {
    for (let j = 0; j < rule.order; j++) {
      for (let i = 0; i < rule.order; i++, proxy++) {
        setF32(proxies.x, proxy, cube.x + cube.half * getF32(rule.nodes, i));
        setF32(proxies.y, proxy, cube.y + cube.half * getF32(rule.nodes, j));
        setF32(proxies.z, proxy, cube.z + cube.half * getF32(rule.nodes, k));
        setF32(proxies.values, proxy, 0);
      }
    }
  }
  proxies.count = proxy;
}

/** Writes each Lagrange polynomial at four coordinates. */
// @inline
function lagrange(rule: Interpolation, coordinates: v128, center: f32, half: f32, out: usize): void {
  const t = f32x4.mul(f32x4.sub(coordinates, f32x4.splat(center)), f32x4.splat(1 / half));
  let product = f32x4.splat(1);
  for (let i = 0; i < rule.order; i++) {
    setF32x4(out, 4 * i, f32x4.mul(product, splatF32(rule.weights, i)));
    product = f32x4.mul(product, f32x4.sub(t, splatF32(rule.nodes, i)));
  }
  product = f32x4.splat(1);
  for (let i = rule.order - 1; i >= 0; i--) {
    setF32x4(out, 4 * i, f32x4.mul(product, getF32x4(out, 4 * i)));
    product = f32x4.mul(product, f32x4.sub(t, splatF32(rule.nodes, i)));
  }
}

// @inline
function writeBasis(rule: Interpolation, cube: Cube, points: Points, first: i32, basis: usize): void {
  lagrange(rule, getF32x4(points.x, first), cube.x, cube.half, basis);
  lagrange(rule, getF32x4(points.y, first), cube.y, cube.half, basis + 16 * rule.order);
  lagrange(rule, getF32x4(points.z, first), cube.z, cube.half, basis + 32 * rule.order);
}

/** Adds the proxies' interpolant to each point's value. `work` has 48 bytes for each order. */
export function interpolate(rule: Interpolation, cube: Cube, proxies: Points, points: Points, work: usize): void {
  const order = rule.order;
  for (let first = 0; first < points.count; first += 4) {
    writeBasis(rule, cube, points, first, work);
    let values = proxies.values;
    let sum = getF32x4(points.values, first);
    for (let k = 0; k < order; k++) {
      let plane = f32x4.splat(0);
      for (let j = 0; j < order; j++, values += 4 * order) {
        let line = f32x4.splat(0);
        for (let i = 0; i < order; i++) line = mulAdd(getF32x4(work, 4 * i), splatF32(values, i), line);
        plane = mulAdd(getF32x4(work, 4 * (order + j)), line, plane);
      }
      sum = mulAdd(getF32x4(work, 4 * (2 * order + k)), plane, sum);
    }
    setF32x4(points.values, first, sum);
  }
}

/** The transpose: moves the points' charges to the proxies. `work` has 16 more bytes for each proxy. */
export function anterpolate(rule: Interpolation, cube: Cube, proxies: Points, points: Points, work: usize): void {
  const order = rule.order;
  const lanes = work + 48 * order;
  memory.fill(lanes, 0, 16 * proxies.count);
  for (let first = 0; first < points.count; first += 4) {
    writeBasis(rule, cube, points, first, work);
    let sums = lanes;
    for (let k = 0; k < order; k++) {
      const plane = f32x4.mul(getF32x4(work, 4 * (2 * order + k)), getF32x4(points.values, first));
      for (let j = 0; j < order; j++, sums += 16 * order) {
        const line = f32x4.mul(getF32x4(work, 4 * (order + j)), plane);
        for (let i = 0; i < order; i++)
          setF32x4(sums, 4 * i, mulAdd(getF32x4(work, 4 * i), line, getF32x4(sums, 4 * i)));
      }
    }
  }
  for (let proxy = 0; proxy < proxies.count; proxy++)
    setF32(proxies.values, proxy, <f32>sumLanes(getF32x4(lanes, 4 * proxy)));
}
