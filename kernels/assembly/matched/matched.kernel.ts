// Matched interface and boundary. Along a cut edge, from its solute node at t = 0 to its solvent node at 1, each side is a parabola:
//   p = u₀ + α t + c⁻ t(t − 1)/2 inside,        s = u₁ − β (1 − t) + c⁺ t(t − 1)/2 outside.
// So u₀ + α and u₁ − β are the fictitious values. At the crossing θ they meet the two jump conditions
//   s − p = a,        ε₂ s′ − ε₁ p′ = j + (ε₂ − ε₁) T,
// where T is the part along the edge of the outside's gradient within the surface. A curvature c comes from the fictitious value and
// the two nodes before it, or from a fit where the line is cut twice.
import { strideOf } from '../grid/frame';
import { axisOf, dielectricOf, Medium, signOf, soluteNode, solventNode } from '../poisson/cut-edges';
import { addF32, getF32, getI32, setF32, setI32 } from '../runtime/memory';
import { firstOfTask, ownScratch } from '../runtime/thread';
import { addScaled3, dot3, loadPoint, scale3, vector3 } from '../runtime/vector3';
import { floodSide, GRADIENT, SQUARES, writeFitWeights } from './one-sided-fit';

@unmanaged
export class MatchedRows {
  medium: Medium;
  /** A sparse matrix with three rows for each cut edge: T, and what the nodes give c⁻ and c⁺. */
  starts: usize;
  nodes: usize;
  weights: usize;
  /** u8 for each edge: bits 1 and 2 for a fitted c⁻ and c⁺, and bit 4 if a fit fell back to a lower order. */
  kinds: usize;
  /** f32 for each edge: a and j. */
  valueJumps: usize;
  fluxJumps: usize;
  /** f32 for each edge, of the latest product: α, β and c⁻, and p′, s′ and s at the crossing. */
  insideSteps: usize;
  outsideSteps: usize;
  insideCurvatures: usize;
  insideSlopes: usize;
  outsideSlopes: usize;
  outsideValues: usize;
}

const LOWER_ORDER: u8 = 4;
/** A fit that may miss a quadratic by more than this share has fallen back. */
const MISSED = 0.1;

/** Lays out one row and returns its length. `nodes` and `weights` are written once they exist. */
function layRow(rows: MatchedRows, edge: i32, kind: i32, normal: v128, scratch: usize): i32 {
  const medium = rows.medium;
  const axis = axisOf(medium, edge);
  const unit = vector3(<f32>(axis === 0), <f32>(axis === 1), <f32>(axis === 2));
  const outward = scale3(unit, <f32>signOf(medium, edge));
  const isInside = kind === 1;
  const node = isInside ? soluteNode(medium, edge) : solventNode(medium, edge);
  const beyond = node + (isInside ? -1 : 1) * signOf(medium, edge) * strideOf(medium.grid, axis);
  const at = 4 * <usize>getI32(rows.starts, 3 * edge + kind);
  if (kind > 0 && (load<u8>(medium.marks + beyond) === 0) === isInside) {
    if (!rows.nodes) return 2;
    setI32(rows.nodes + at, 0, node);
    setI32(rows.nodes + at, 1, beyond);
    setF32(rows.weights + at, 0, -1);
    setF32(rows.weights + at, 1, 1);
    return 2;
  }
  const offset = scale3(outward, <f32>!isInside - getF32(medium.fractions, edge));
  const count = floodSide(medium.grid, medium.marks, node, offset, scratch);
  if (!rows.nodes) return count;
  const factors = kind > 0 ? scale3(unit, 2) : addScaled3(outward, normal, -dot3(outward, normal));
  const missed = writeFitWeights(kind > 0 ? SQUARES : GRADIENT, factors, rows.nodes + at, rows.weights + at);
  store<u8>(rows.kinds + edge, load<u8>(rows.kinds + edge) | <u8>kind | (missed > MISSED ? LOWER_ORDER : 0));
  return count;
}

/** Counts each row into `starts`, or once `nodes` exist fills it. `normals` has three doubles for each edge. */
export function layMatchedRows(task: i32, tasks: i32, rows: MatchedRows, normals: usize, scratch: usize): void {
  const end = firstOfTask(task + 1, tasks, rows.medium.edgeCount);
  for (let edge = firstOfTask(task, tasks, rows.medium.edgeCount); edge < end; edge++) {
    for (let kind = 0; kind < 3; kind++) {
      const count = layRow(rows, edge, kind, loadPoint(normals, edge), ownScratch(scratch));
      if (!rows.nodes) setI32(rows.starts, 3 * edge + kind, count);
    }
  }
}

/** The weights of a row sum to 0, so it takes differences from its first node, which keeps their digits. */
// @inline
function rowProduct(rows: MatchedRows, row: i32, u: usize): f32 {
  const first = getI32(rows.starts, row);
  const base = getF32(u, getI32(rows.nodes, first));
  let sum: f32 = 0;
  for (let at = first + 1, end = getI32(rows.starts, row + 1); at < end; at++)
    sum += getF32(rows.weights, at) * (getF32(u, getI32(rows.nodes, at)) - base);
  return sum;
}

/** Solves each edge's two conditions for the values `u`, with `jumps` times a and j. */
export function matchEdges(task: i32, tasks: i32, rows: MatchedRows, u: usize, jumps: f32): void {
  const medium = rows.medium;
  const inner = medium.soluteDielectric;
  const outer = medium.solventDielectric;
  const end = firstOfTask(task + 1, tasks, medium.edgeCount);
  for (let edge = firstOfTask(task, tasks, medium.edgeCount); edge < end; edge++) {
    const theta = getF32(medium.fractions, edge);
    const sag = (theta * (theta - 1)) / 2;
    const lean = theta - 0.5;
    const kind = load<u8>(rows.kinds + edge);
    // c⁻ = byAlpha α + inside, and c⁺ = outside − byBeta β.
    const byAlpha = <f32>!(kind & 1);
    const byBeta = <f32>!(kind & 2);
    const inside = rowProduct(rows, 3 * edge + 1, u);
    const outside = rowProduct(rows, 3 * edge + 2, u);
    const last = getF32(u, solventNode(medium, edge));
    const rise =
      last - getF32(u, soluteNode(medium, edge)) - jumps * getF32(rows.valueJumps, edge) + sag * (outside - inside);
    const tangential = (outer - inner) * rowProduct(rows, 3 * edge, u);
    const flux = jumps * getF32(rows.fluxJumps, edge) + tangential + lean * (inner * inside - outer * outside);
    const riseByAlpha = theta + sag * byAlpha;
    const riseByBeta: f32 = 1 - theta + sag * byBeta;
    const fluxByAlpha = inner * (1 + lean * byAlpha);
    const fluxByBeta = outer * (1 - lean * byBeta);
    const determinant = riseByAlpha * fluxByBeta + riseByBeta * fluxByAlpha;
    const alpha = (rise * fluxByBeta - flux * riseByBeta) / determinant;
    const beta = (rise * fluxByAlpha + flux * riseByAlpha) / determinant;
    const curvature = outside - byBeta * beta;
    setF32(rows.insideSteps, edge, alpha);
    setF32(rows.outsideSteps, edge, beta);
    setF32(rows.insideCurvatures, edge, byAlpha * alpha + inside);
    setF32(rows.insideSlopes, edge, alpha + lean * (byAlpha * alpha + inside));
    setF32(rows.outsideSlopes, edge, beta + lean * curvature);
    setF32(rows.outsideValues, edge, last - beta * (1 - theta) + sag * curvature);
  }
}

/** In a residual of the regular stencil, replaces the flow through each cut edge by the matched flows of its two ends. */
export function addMatchedFlows(rows: MatchedRows, u: usize, residual: usize): void {
  const medium = rows.medium;
  for (let edge = 0; edge < medium.edgeCount; edge++) {
    const first = soluteNode(medium, edge);
    const last = solventNode(medium, edge);
    const regular = dielectricOf(medium, edge) * (getF32(u, last) - getF32(u, first));
    addF32(residual, first, medium.soluteDielectric * getF32(rows.insideSteps, edge) - regular);
    addF32(residual, last, regular - medium.solventDielectric * getF32(rows.outsideSteps, edge));
  }
}
