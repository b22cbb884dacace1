// A quadratic through the nodes on one side of a surface, by weighted least squares around a point of it. Lengths are in spacings.

import { GridFrame } from '../grid/frame';
import { getF32, getF64, getI32, setF32, setF64, setI32 } from '../runtime/memory';
import { dot3, vector3, xOf, yOf, zOf } from '../runtime/vector3';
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

/** The terms are 1; x, y, z; x², y², z²; xy, xz, yz. */
export const GRADIENT = 1;
export const SQUARES = 4;

/** A half ball of this radius has three layers of nodes, in whichever direction it faces. */
const RADIUS: f32 = 2.9;
/** Of the cube around the first node that holds all others. */
const SIDE = 9;
/** Where the nodes cannot tell a term, this share of the total weight holds it at 0. */
const RIDGE = 1e-6;
/** Nodes that barely tell a term give it large weights, which slow the solver. Such a fit is made again with a firmer hold. */
const MOST_GAIN: f32 = 4;
const FIRM_RIDGE = 0.1;

// One thread's 8 kB of scratch.
const SEEN: usize = 0;
const NODES: usize = 768;
const CELLS: usize = NODES + 512;
const OFFSETS: usize = CELLS + 512;
const EQUATIONS: usize = OFFSETS + 2048;

let scratch: usize = 0;
let count = 0;
let isSolute = false;

// @inline
function addNode(node: i32, cell: i32, offset: v128): void {
  setI32(scratch + NODES, count, node);
  setI32(scratch + CELLS, count, cell);
  v128.store(scratch + OFFSETS + 16 * <usize>count, offset);
  count++;
}

/**
 * Collects the free nodes near the point that can be reached from `start` without crossing the surface, and returns their
 * number. `offset` leads from the point to `start`.
 */
export function floodSide(grid: GridFrame, marks: usize, start: i32, offset: v128, ownScratch: usize): i32 {
  scratch = ownScratch;
  for (let at: usize = 0; at < NODES; at += 16) v128.store(scratch + SEEN + at, i32x4.splat(0));
  isSolute = load<u8>(marks + start) === 0;
  const row = start / grid.nx;
  const first = f32x4.sub(vector3(<f32>(start - row * grid.nx), <f32>(row % grid.ny), <f32>(row / grid.ny)), offset);
  const last = vector3(<f32>grid.nx - 1.5, <f32>grid.ny - 1.5, <f32>grid.nz - 1.5);
  const middle = (SIDE * SIDE * SIDE) >> 1;
  count = 0;
  store<u8>(scratch + SEEN + middle, 1);
  addNode(start, middle, offset);
  for (let next = 0; next < count; next++) {
    const from = v128.load(scratch + OFFSETS + 16 * <usize>next);
    for (let way = 0; way < 6; way++) {
      const sign = 1 - 2 * (way & 1);
      const cell = getI32(scratch + CELLS, next) + sign * (way < 2 ? 1 : way < 4 ? SIDE : SIDE * SIDE);
      if (load<u8>(scratch + SEEN + cell)) continue;
      store<u8>(scratch + SEEN + cell, 1);
      const step = <f32>sign;
      const to = f32x4.add(from, way < 2 ? vector3(step, 0, 0) : way < 4 ? vector3(0, step, 0) : vector3(0, 0, step));
      const place = f32x4.add(first, to);
      const isFixed = i32x4.bitmask(v128.or(f32x4.lt(place, f32x4.splat(0.5)), f32x4.gt(place, last))) & 7;
      if (isFixed || dot3(to, to) > RADIUS * RADIUS) continue;
      const node = getI32(scratch + NODES, next) + sign * (way < 2 ? 1 : way < 4 ? grid.nx : grid.nx * grid.ny);
      if ((load<u8>(marks + node) === 0) === isSolute) addNode(node, cell, to);
    }
  }
  return count;
}

/** Writes the terms at a collected node, and returns its weight. */
// @inline
function writeBasis(index: i32): f64 {
  const offset = v128.load(scratch + OFFSETS + 16 * <usize>index);
  const x: f64 = xOf(offset);
  const y: f64 = yOf(offset);
  const z: f64 = zOf(offset);
  v128.store(basis(), f64x2(1, x));
  v128.store(basis(), f64x2(y, z), 16);
  v128.store(basis(), f64x2(x * x, y * y), 32);
  v128.store(basis(), f64x2(z * z, x * y), 48);
  v128.store(basis(), f64x2(x * z, y * z), 64);
  const spread = 0.5 + x * x + y * y + z * z;
  return 1 / (spread * spread * spread);
}

/**
 * Writes the collected nodes, with the weights that give `factors` dotted with three of the fit's coefficients from `first` on.
 * Returns the share by which they may miss that for a quadratic, because the nodes do not determine it.
 */
export function writeFitWeights(first: i32, factors: v128, nodes: usize, weights: usize): f64 {
  const missed = fitWith(RIDGE, first, factors, nodes, weights);
  let gain: f32 = 0;
  for (let index = 0; index < count; index++) gain += abs(getF32(weights, index));
  return gain > (first === GRADIENT ? MOST_GAIN : 4 * MOST_GAIN)
    ? fitWith(FIRM_RIDGE, first, factors, nodes, weights)
    : missed;
}

function fitWith(share: f64, first: i32, factors: v128, nodes: usize, weights: usize): f64 {
  clearEquations(scratch + EQUATIONS);
  let total = 0.0;
  for (let index = 0; index < count; index++) {
    const weight = writeBasis(index);
    addBasis(weight);
    total += weight;
  }
  // The reaction potential is harmonic in the solute, which gives the curvature across a sheet too thin for nodes to tell it.
  if (isSolute) {
    for (let term = 0; term < TERMS; term++) setF64(basis(), term, <f64>(term >= SQUARES && term < SQUARES + 3));
    addBasis(total);
  }
  const ridge = share * total;
  for (let term = 1; term < TERMS; term++) addToDiagonal(term, term < SQUARES ? ridge / 100 : ridge);
  setF64(solution(), first, xOf(factors));
  setF64(solution(), first + 1, yOf(factors));
  setF64(solution(), first + 2, zOf(factors));
  solveEquations();
  for (let index = 0; index < count; index++) {
    const weight = writeBasis(index);
    setI32(nodes, index, getI32(scratch + NODES, index));
    setF32(weights, index, <f32>(weight * dotTerms(basis(), solution())));
  }
  let missed = 0.0;
  for (let term = SQUARES; term < TERMS; term++) missed = max(missed, ridge * abs(getF64(solution(), term)));
  return missed;
}
