// The immersed interface method. Near a point of the surface the whole potential is a quadratic on each side, and the jump conditions
// give the outer from the inner. A row Σ γ (u − u₀) over 26 neighbours is ε∇²u for all nine such pairs. With γ ≥ 0 it keeps the maximum
// principle (Deng, Ito and Li 2003). Lengths are in spacings.

import { Medium } from '../poisson/cut-edges';
import { addF64, getF32, getF64, getI32, setF32, setF64 } from '../runtime/memory';
import { firstOfTask, ownScratch } from '../runtime/thread';
import {
  addScaled3,
  cross3,
  dot3,
  length3,
  loadPoint,
  scale3,
  unit3,
  vector3,
  xOf,
  yOf,
  zOf,
} from '../runtime/vector3';
import {
  addBasis,
  addToDiagonal,
  basis,
  clearEquations,
  dotTerms,
  solution,
  solveEquations,
  TERMS,
} from './normal-equations';

@unmanaged
export class ImmersedRows {
  medium: Medium;
  count: i32;
  /** i32: the nodes with a cut edge. */
  nodes: usize;
  /** f64: three for the step from each to its point of the surface, and ten for the density's derivatives there. */
  feet: usize;
  samples: usize;
  /** A more concave surface is regulated. 0 for never. */
  largestCurvature: f32;
  /** f32, 27 for each: the regular stencil's weights, to which this adds what γ differs from them. */
  regular: usize;
  changes: usize;
  /** f32, ten for each: the row's weights of 1, x, y, z, xx, xy, xz, yy, yz and zz about its point, at the solute nodes. */
  moments: usize;
  /** u8 for each: bit 1 if it is regulated, and bit 2 if it is left out: its quadric misses, or no γ ≥ 0 meets the conditions. */
  kinds: usize;
}

const STENCIL = 27;
const MIDDLE = 13;
const MOST_STEPS = 30;
/** The conditions give way by this times their multipliers, those on curvatures first. */
const SOFTNESS = 1e-9;
const CURVATURE_SOFTNESS = 1e-5;
const MISSED = 0.02;
/** The quadric at a point does not stand for the surface if it puts a neighbour this far on the wrong side. */
const MISPLACED: f32 = 0.1;

// One thread's 4 kB of scratch: the pairs of quadratics at each neighbour, how freely its γ changes, and γ.
const FREEDOMS: usize = 80 * STENCIL;
const GAMMAS: usize = FREEDOMS + 8 * STENCIL;
const MULTIPLIERS: usize = GAMMAS + 8 * STENCIL;
const EQUATIONS: usize = 2688;

// The normal, and the principal directions with their curvatures, which are negative where the solute is convex.
let normal = f32x4.splat(0);
let first = f32x4.splat(0);
let second = f32x4.splat(0);
let firstCurvature: f32 = 0;
let secondCurvature: f32 = 0;

// @inline
function stepTo(neighbor: i32): v128 {
  return vector3(<f32>((neighbor % 3) - 1), <f32>(((neighbor / 3) % 3) - 1), <f32>(neighbor / 9 - 1));
}

function bilinear(sample: usize, a: v128, b: v128): f32 {
  const xy = <f32>getF64(sample, 5);
  const xz = <f32>getF64(sample, 6);
  const yz = <f32>getF64(sample, 8);
  const rows = vector3(
    dot3(vector3(<f32>getF64(sample, 4), xy, xz), b),
    dot3(vector3(xy, <f32>getF64(sample, 7), yz), b),
    dot3(vector3(xz, yz, <f32>getF64(sample, 9)), b),
  );
  return dot3(a, rows);
}

/** Returns whether the curvatures were regulated: by Wei's rule both become the smaller in size, and at most the probe's. */
function findFrame(sample: usize, spacing: f32, largestCurvature: f32): bool {
  const gradient = loadPoint(sample + 8, 0);
  normal = scale3(unit3(gradient), -1);
  const a = unit3(cross3(normal, abs(xOf(normal)) < 0.6 ? vector3(1, 0, 0) : vector3(0, 1, 0)));
  const b = cross3(normal, a);
  const angle = Mathf.atan2(2 * bilinear(sample, a, b), bilinear(sample, a, a) - bilinear(sample, b, b)) / 2;
  first = addScaled3(scale3(a, Mathf.cos(angle)), b, Mathf.sin(angle));
  second = cross3(normal, first);
  const scale = spacing / max<f32>(length3(gradient), 1e-9);
  firstCurvature = scale * bilinear(sample, first, first);
  secondCurvature = scale * bilinear(sample, second, second);
  if (largestCurvature === 0 || firstCurvature <= largestCurvature) return false;
  firstCurvature = secondCurvature = min(
    abs(secondCurvature) < firstCurvature ? secondCurvature : firstCurvature,
    largestCurvature,
  );
  return true;
}

/** Adds the pairs at a node, by the inner derivative that is 1: none; ξ, η, τ; ξξ, ηη, ττ; ξη, ξτ, ητ. `ratio` is 1 inside. */
function addPairs(offset: v128, ratio: f64, sign: f64, out: usize): void {
  const x: f64 = dot3(offset, normal);
  const y: f64 = dot3(offset, first);
  const z: f64 = dot3(offset, second);
  const jump = 1 - ratio;
  const sag = (firstCurvature * (y * y - x * x) + secondCurvature * (z * z - x * x)) / 2;
  addF64(out, 1, sign * (ratio * x + jump * sag));
  addF64(out, 2, sign * y * (1 + jump * firstCurvature * x));
  addF64(out, 3, sign * z * (1 + jump * secondCurvature * x));
  addF64(out, 4, (sign * ratio * x * x) / 2);
  addF64(out, 5, (sign * (y * y - jump * x * x)) / 2);
  addF64(out, 6, (sign * (z * z - jump * x * x)) / 2);
  addF64(out, 7, sign * ratio * x * y);
  addF64(out, 8, sign * ratio * x * z);
  addF64(out, 9, sign * y * z);
}

// @inline
function freeGamma(scratch: usize, regular: usize, neighbor: i32): f64 {
  return (
    getF32(regular, neighbor) +
    getF64(scratch + FREEDOMS, neighbor) * dotTerms(scratch + 80 * <usize>neighbor, scratch + MULTIPLIERS)
  );
}

// @inline
function softnessOf(term: i32): f64 {
  return term < 4 ? SOFTNESS : CURVATURE_SOFTNESS;
}

// @inline
function targetOf(term: i32, dielectric: f64): f64 {
  return term >= 4 && term < 7 ? dielectric : 0;
}

/** The concave dual of the quadratic program, whose maximum gives γ = max(0, regular + freedom · pairs·multipliers). */
function dualValue(scratch: usize, regular: usize, dielectric: f64): f64 {
  let value = 0.0;
  for (let term = 0; term < TERMS; term++) {
    const multiplier = getF64(scratch + MULTIPLIERS, term);
    value += multiplier * (targetOf(term, dielectric) - (softnessOf(term) * multiplier) / 2);
  }
  for (let neighbor = 0; neighbor < STENCIL; neighbor++) {
    const gamma = neighbor === MIDDLE ? 0 : max(freeGamma(scratch, regular, neighbor), 0);
    setF64(scratch + GAMMAS, neighbor, gamma);
    if (gamma > 0) value -= (gamma * gamma) / (2 * getF64(scratch + FREEDOMS, neighbor));
  }
  return value;
}

/** Finds the γ ≥ 0 nearest the regular ones, by Newton's method on the dual. Returns how far it misses a condition. */
function solveProgram(scratch: usize, regular: usize, dielectric: f64): f64 {
  const multipliers = scratch + MULTIPLIERS;
  memory.fill(multipliers, 0, 8 * TERMS);
  let value = dualValue(scratch, regular, dielectric);
  for (let step = 0; step < MOST_STEPS; step++) {
    clearEquations(scratch + EQUATIONS);
    for (let term = 0; term < TERMS; term++) {
      addToDiagonal(term, softnessOf(term));
      setF64(solution(), term, targetOf(term, dielectric) - softnessOf(term) * getF64(multipliers, term));
    }
    for (let neighbor = 0; neighbor < STENCIL; neighbor++) {
      const gamma = getF64(scratch + GAMMAS, neighbor);
      if (gamma === 0 && step > 0) continue;
      memory.copy(basis(), scratch + 80 * <usize>neighbor, 80);
      addBasis(getF64(scratch + FREEDOMS, neighbor));
      for (let term = 0; term < TERMS; term++) addF64(solution(), term, -gamma * getF64(basis(), term));
    }
    if (sqrt(dotTerms(solution(), solution())) < 1e-7 * dielectric) break;
    solveEquations();
    const before = value;
    for (let length = 1.0, taken = 0.0; length > 1e-9 && !(value > before); taken = length, length /= 4) {
      for (let term = 0; term < TERMS; term++) addF64(multipliers, term, (length - taken) * getF64(solution(), term));
      value = dualValue(scratch, regular, dielectric);
    }
  }
  let missed = 0.0;
  for (let term = 1; term < TERMS; term++) {
    let sum = -targetOf(term, dielectric);
    for (let neighbor = 0; neighbor < STENCIL; neighbor++)
      sum += getF64(scratch + GAMMAS, neighbor) * getF64(scratch, TERMS * neighbor + term);
    missed = max(missed, abs(sum) / dielectric);
  }
  return missed;
}

/** How far a point lies outside the quadric that stands for the surface. */
function heightOver(offset: v128): f32 {
  const y = dot3(offset, first);
  const z = dot3(offset, second);
  return dot3(offset, normal) - (firstCurvature * y * y + secondCurvature * z * z) / 2;
}

function addMoments(offset: v128, weight: f32, moments: usize): void {
  const weighted = scale3(offset, weight);
  v128.store(moments, f32x4.add(v128.load(moments), f32x4(weight, xOf(weighted), yOf(weighted), zOf(weighted))));
  const withX = f32x4.replace_lane(scale3(weighted, xOf(offset)), 3, yOf(weighted) * yOf(offset));
  v128.store(moments, f32x4.add(v128.load(moments, 16), withX), 16);
  setF32(moments, 8, getF32(moments, 8) + yOf(weighted) * zOf(offset));
  setF32(moments, 9, getF32(moments, 9) + zOf(weighted) * zOf(offset));
}

function layRow(rows: ImmersedRows, row: i32, scratch: usize): void {
  const medium = rows.medium;
  const grid = medium.grid;
  const isRegulated = findFrame(rows.samples + 80 * <usize>row, grid.spacing, rows.largestCurvature);
  const foot = loadPoint(rows.feet, row);
  const marks = medium.marks + getI32(rows.nodes, row);
  const regular = rows.regular + 4 * STENCIL * <usize>row;
  const ratio: f64 = medium.soluteDielectric / medium.solventDielectric;
  const isSolute = load<u8>(marks) === 0;
  let solutes = 0;
  let misplaced: f32 = 0;
  memory.fill(scratch, 0, FREEDOMS);
  for (let neighbor = 0; neighbor < STENCIL; neighbor++) {
    const step = stepTo(neighbor);
    const isInside = load<u8>(marks + <i32>xOf(step) + grid.nx * (<i32>yOf(step) + grid.ny * <i32>zOf(step))) === 0;
    solutes |= (<i32>isInside) << neighbor;
    misplaced = max(misplaced, heightOver(f32x4.sub(step, foot)) * (isInside ? 1 : -1));
    addPairs(f32x4.sub(step, foot), isInside ? 1 : ratio, 1, scratch + 80 * <usize>neighbor);
    addPairs(scale3(foot, -1), isSolute ? 1 : ratio, -1, scratch + 80 * <usize>neighbor);
    const square: f64 = max<f32>(dot3(step, step), 1);
    const stiffness = isInside ? 1 : isSolute ? 1 / ratio : 1 / (ratio * ratio);
    setF64(scratch + FREEDOMS, neighbor, stiffness / (square * square));
  }
  const isLaid = misplaced <= MISPLACED && solveProgram(scratch, regular, medium.soluteDielectric) <= MISSED;
  store<u8>(rows.kinds + row, <i32>isRegulated | (isLaid ? 0 : 2));
  if (!isLaid) return;
  const moments = rows.moments + 40 * <usize>row;
  for (let neighbor = 0; neighbor < STENCIL; neighbor++) {
    const gamma = <f32>getF64(scratch + GAMMAS, neighbor);
    setF32(rows.changes, STENCIL * row + neighbor, gamma - getF32(regular, neighbor));
    if ((solutes >> neighbor) & 1) addMoments(f32x4.sub(stepTo(neighbor), foot), gamma, moments);
    if (isSolute) addMoments(scale3(foot, -1), -gamma, moments);
  }
}

export function layImmersedRows(task: i32, tasks: i32, rows: ImmersedRows, scratch: usize): void {
  const end = firstOfTask(task + 1, tasks, rows.count);
  for (let row = firstOfTask(task, tasks, rows.count); row < end; row++) layRow(rows, row, ownScratch(scratch));
}

/** Adds Σ weight (u − u₀) to the residual at each row's node. Row r has the entries from `starts[r]` up to the next. */
export function addRowFlows(
  task: i32,
  tasks: i32,
  count: i32,
  nodes: usize,
  starts: usize,
  columns: usize,
  weights: usize,
  u: usize,
  residual: usize,
): void {
  for (let row = firstOfTask(task, tasks, count), end = firstOfTask(task + 1, tasks, count); row < end; row++) {
    const node = getI32(nodes, row);
    const own = getF32(u, node);
    let sum = getF32(residual, node);
    for (let at = getI32(starts, row); at < getI32(starts, row + 1); at++)
      sum += getF32(weights, at) * (getF32(u, getI32(columns, at)) - own);
    setF32(residual, node, sum);
  }
}
