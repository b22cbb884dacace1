// The integrals of 1/r and of its derivative along the normal over a curved triangle, against its three linear functions, as
// seen from four points at once. A panel is x(u, v) = c₀ + c₁u + c₂v + c₃u² + c₄uv + c₅v².
import { leastLane, mulAdd, squaredLength, turn } from '../runtime/f32x4';
import { addScaled3, scale3, xOf, yOf, zOf } from '../runtime/vector3';

/** Six vectors of coefficients, then its middle with its longest edge in the fourth lane. */
export const PANEL: usize = 112;
/** A group of a rule: u, v and the weight, for each of four lanes. */
export const RULE_GROUP: usize = 48;
/** Scratch for one thread. */
export const PANEL_SCRATCH: usize = 18 * 16;

/** A piece of a panel is integrated whole if the points are this many of its longest edges from its middle. */
const CLEAR: f32 = 0.9;
const MOST_SPLITS = 5;

/** The integrals against 1, u and v of the double layer, then those of the single layer. */
export let double0 = f32x4.splat(0);
export let doubleU = f32x4.splat(0);
export let doubleV = f32x4.splat(0);
export let single0 = f32x4.splat(0);
export let singleU = f32x4.splat(0);
export let singleV = f32x4.splat(0);

/** The points that the panel was last evaluated at, and the vector area and the area of each. */
export let pointX = f32x4.splat(0);
export let pointY = f32x4.splat(0);
export let pointZ = f32x4.splat(0);
let areaX = f32x4.splat(0);
let areaY = f32x4.splat(0);
let areaZ = f32x4.splat(0);
export let area = f32x4.splat(0);

// The points that see the panel. All is measured from their own panel's first vertex, to keep the digits of short distances.
let seerX = f32x4.splat(0);
let seerY = f32x4.splat(0);
let seerZ = f32x4.splat(0);
let origin = f32x4.splat(0);
let coefficients: usize = 0;
let rule: usize = 0;

function loadPanel(panel: usize): void {
  for (let k: usize = 0; k < 6; k++) {
    const vector = k === 0 ? f32x4.sub(v128.load(panel), origin) : v128.load(panel + 16 * k);
    v128.store(coefficients + 16 * k, f32x4.splat(xOf(vector)));
    v128.store(coefficients + 16 * k, f32x4.splat(yOf(vector)), 96);
    v128.store(coefficients + 16 * k, f32x4.splat(zOf(vector)), 192);
  }
}

// @inline
function alongU(c: usize, u: v128, v: v128): v128 {
  return mulAdd(f32x4.add(u, u), v128.load(c, 48), mulAdd(v, v128.load(c, 64), v128.load(c, 16)));
}

// @inline
function alongV(c: usize, u: v128, v: v128): v128 {
  return mulAdd(f32x4.add(v, v), v128.load(c, 80), mulAdd(u, v128.load(c, 64), v128.load(c, 32)));
}

// @inline
function coordinate(c: usize, u: v128, v: v128): v128 {
  const byU = mulAdd(u, v128.load(c, 48), mulAdd(v, v128.load(c, 64), v128.load(c, 16)));
  return mulAdd(u, byU, mulAdd(v, mulAdd(v, v128.load(c, 80), v128.load(c, 32)), v128.load(c)));
}

// @inline
function evaluate(u: v128, v: v128, weight: v128): void {
  const c = coefficients;
  pointX = coordinate(c, u, v);
  pointY = coordinate(c + 96, u, v);
  pointZ = coordinate(c + 192, u, v);
  const ux = f32x4.mul(alongU(c, u, v), weight);
  const uy = f32x4.mul(alongU(c + 96, u, v), weight);
  const uz = f32x4.mul(alongU(c + 192, u, v), weight);
  const vx = alongV(c, u, v);
  const vy = alongV(c + 96, u, v);
  const vz = alongV(c + 192, u, v);
  areaX = f32x4.sub(f32x4.mul(uy, vz), f32x4.mul(uz, vy));
  areaY = f32x4.sub(f32x4.mul(uz, vx), f32x4.mul(ux, vz));
  areaZ = f32x4.sub(f32x4.mul(ux, vy), f32x4.mul(uy, vx));
  area = f32x4.sqrt(squaredLength(areaX, areaY, areaZ));
}

/** Adds the evaluated points: each to the seer of its lane, and with 4 `turns` to all. */
// @inline
function addPoints(firstU: v128, firstV: v128, turns: i32): void {
  let u = firstU;
  let v = firstV;
  let x = pointX;
  let y = pointY;
  let z = pointZ;
  let nx = areaX;
  let ny = areaY;
  let nz = areaZ;
  let size = area;
  for (let left = turns; left > 0; left--) {
    const dx = f32x4.sub(seerX, x);
    const dy = f32x4.sub(seerY, y);
    const dz = f32x4.sub(seerZ, z);
    const inverse = f32x4.div(f32x4.splat(1), f32x4.sqrt(f32x4.pmax(squaredLength(dx, dy, dz), f32x4.splat(1e-12))));
    const flux = f32x4.mul(
      mulAdd(dx, nx, mulAdd(dy, ny, f32x4.mul(dz, nz))),
      f32x4.mul(inverse, f32x4.mul(inverse, inverse)),
    );
    const potential = f32x4.mul(size, inverse);
    double0 = f32x4.add(double0, flux);
    doubleU = mulAdd(flux, u, doubleU);
    doubleV = mulAdd(flux, v, doubleV);
    single0 = f32x4.add(single0, potential);
    singleU = mulAdd(potential, u, singleU);
    singleV = mulAdd(potential, v, singleV);
    u = turn(u);
    v = turn(v);
    x = turn(x);
    y = turn(y);
    z = turn(z);
    nx = turn(nx);
    ny = turn(ny);
    nz = turn(nz);
    size = turn(size);
  }
}

// @inline
function nearestSeer(point: v128): f32 {
  const dx = f32x4.sub(seerX, f32x4.splat(xOf(point)));
  const dy = f32x4.sub(seerY, f32x4.splat(yOf(point)));
  return xOf(leastLane(squaredLength(dx, dy, f32x4.sub(seerZ, f32x4.splat(zOf(point))))));
}

/** The piece with a right angle at (u, v) and the legs `side`, which is negative for one that stands on its head. */
function addPiece(panel: usize, u: f32, v: f32, side: f32, splits: i32): void {
  const middleU = u + side / 3;
  const middleV = v + side / 3;
  const byU = addScaled3(
    addScaled3(v128.load(panel, 16), v128.load(panel, 48), middleU),
    v128.load(panel, 64),
    middleV,
  );
  const byV = scale3(addScaled3(v128.load(panel, 32), v128.load(panel, 80), middleV), middleV);
  const middle = addScaled3(f32x4.add(f32x4.sub(v128.load(panel), origin), byV), byU, middleU);
  const clear = CLEAR * side * load<f32>(panel, 108);
  if (splits < MOST_SPLITS && nearestSeer(middle) < clear * clear) {
    const half = side / 2;
    addPiece(panel, u, v, half, splits + 1);
    addPiece(panel, u + half, v, half, splits + 1);
    addPiece(panel, u, v + half, half, splits + 1);
    addPiece(panel, u + half, v + half, -half, splits + 1);
    return;
  }
  const us = mulAdd(v128.load(rule), f32x4.splat(side), f32x4.splat(u));
  const vs = mulAdd(v128.load(rule, 16), f32x4.splat(side), f32x4.splat(v));
  evaluate(us, vs, f32x4.mul(v128.load(rule, 32), f32x4.splat(side * side)));
  addPoints(us, vs, 4);
}

function clearIntegrals(): void {
  double0 = doubleU = doubleV = single0 = singleU = singleV = f32x4.splat(0);
}

/** Makes the points of `plainRule` on a panel the seers, and leaves them evaluated. */
export function lookFrom(panel: usize, plainRule: usize, scratch: usize): void {
  coefficients = scratch;
  rule = plainRule;
  origin = v128.load(panel);
  loadPanel(panel);
  evaluate(v128.load(rule), v128.load(rule, 16), v128.load(rule, 32));
  seerX = pointX;
  seerY = pointY;
  seerZ = pointZ;
}

export function integrateOther(panel: usize): void {
  clearIntegrals();
  loadPanel(panel);
  addPiece(panel, 0, 0, 1, 0);
}

/** The seers' own panel, by a rule whose lanes are polar about their own seers. */
export function integrateOwn(panel: usize, polarRule: usize, groups: i32): void {
  clearIntegrals();
  loadPanel(panel);
  for (let group = polarRule; group < polarRule + <usize>groups * RULE_GROUP; group += RULE_GROUP) {
    evaluate(v128.load(group), v128.load(group, 16), v128.load(group, 32));
    addPoints(v128.load(group), v128.load(group, 16), 1);
  }
}
