// The six faces of a grid. Face f is normal to axis f >> 1, at the high end if f is odd. Its own axes u and v follow
// that axis cyclically.
import { GridFrame, strideOf } from '../grid/frame';
import { addF32, getF32, setF32 } from '../runtime/memory';
import { ownScratch } from '../runtime/thread';
import { setScreenedCoulomb } from '../summation/pairs';
import { layColumns, Points } from '../summation/points';

@unmanaged
export class Faces {
  grid: GridFrame;
  /** Values in a layer: as many as the largest face has nodes. */
  layerLength: i32;
  /** For each face in turn, the far-field potential on its nodes and then on the nodes next inside. */
  layers: usize;
}

// @inline
function countAlong(grid: GridFrame, axis: i32): i32 {
  return axis % 3 === 0 ? grid.nx : axis % 3 === 1 ? grid.ny : grid.nz;
}

// @inline
function originAlong(grid: GridFrame, axis: i32): f32 {
  return axis % 3 === 0 ? grid.x : axis % 3 === 1 ? grid.y : grid.z;
}

// @inline
function columnAlong(points: Points, axis: i32): usize {
  return axis % 3 === 0 ? points.x : axis % 3 === 1 ? points.y : points.z;
}

/** The position of a face's layer along its normal, in nodes. */
// @inline
function levelOf(grid: GridFrame, face: i32, layer: i32): i32 {
  return face & 1 ? countAlong(grid, face >> 1) - 1 - layer : layer;
}

// @inline
function layerOf(faces: Faces, face: i32, layer: i32): usize {
  return faces.layers + ((<usize>((2 * face + layer) * faces.layerLength)) << 2);
}

/** Cubic interpolation at `position` among `count` ≥ 4 values that lie `stride` apart. */
// @inline
function cubic(values: usize, stride: i32, count: i32, position: f32): f32 {
  const first = max(0, min(<i32>position - 1, count - 4));
  const t = position - <f32>first;
  const low: f32 = (t * getF32(values, (first + 1) * stride)) / 2 - ((t - 1) * getF32(values, first * stride)) / 6;
  const high: f32 =
    ((t - 2) * getF32(values, (first + 3) * stride)) / 6 - ((t - 3) * getF32(values, (first + 2) * stride)) / 2;
  return (t - 2) * (t - 3) * low + t * (t - 1) * high;
}

/**
 * Fills layer `task` with the sources' screened potential, interpolated from samples about `gap` nodes apart. The
 * scratch has 64 bytes, and 20 for each value of a layer, with that count raised by 24.
 */
export function sampleFace(
  task: i32,
  faces: Faces,
  sources: Points,
  kappa: f32,
  shift: f32,
  gap: i32,
  scratch: usize,
): void {
  const grid = faces.grid;
  const axis = task >> 2;
  const countU = countAlong(grid, axis + 1);
  const countV = countAlong(grid, axis + 2);
  const samplesU = max(4, (countU - 1) / gap + 1);
  const samplesV = max(4, (countV - 1) / gap + 1);
  const ratioU = <f32>(samplesU - 1) / <f32>(countU - 1);
  const ratioV = <f32>(samplesV - 1) / <f32>(countV - 1);
  const samples = changetype<Points>(ownScratch(scratch));
  const bytes = (<usize>(samplesU * samplesV + 4)) << 2;
  samples.count = samplesU * samplesV;
  const row = layColumns(samples, ownScratch(scratch) + 64, bytes);
  const level = originAlong(grid, axis) + grid.spacing * <f32>levelOf(grid, task >> 1, task & 1);
  for (let i = 0; i < samples.count; i++) {
    setF32(columnAlong(samples, axis), i, level);
    setF32(
      columnAlong(samples, axis + 1),
      i,
      originAlong(grid, axis + 1) + (grid.spacing * <f32>(i % samplesU)) / ratioU,
    );
    setF32(
      columnAlong(samples, axis + 2),
      i,
      originAlong(grid, axis + 2) + (grid.spacing * <f32>(i / samplesU)) / ratioV,
    );
  }
  setScreenedCoulomb(sources, samples, kappa, shift);

  const layer = layerOf(faces, task >> 1, task & 1);
  for (let v = 0; v < countV; v++) {
    for (let i = 0; i < samplesU; i++)
      setF32(row, i, cubic(samples.values + 4 * i, samplesU, samplesV, <f32>v * ratioV));
    for (let u = 0; u < countU; u++) setF32(layer, u + countU * v, cubic(row, 1, samplesU, <f32>u * ratioU));
  }
}

// What `visitFaces` does at each node.
const LIFT = 0;
const IMPOSE = 1;
const MISMATCH = 2;

// @inline
function visitFaces(action: i32, faces: Faces, nodes: usize, dielectric: f32): f64 {
  const grid = faces.grid;
  const layer = action === IMPOSE ? 0 : 1;
  let sum = 0.0;
  for (let face = 0; face < 6; face++) {
    const axis = face >> 1;
    const countU = countAlong(grid, axis + 1);
    const strideU = strideOf(grid, (axis + 1) % 3);
    for (let v = layer; v < countAlong(grid, axis + 2) - layer; v++) {
      const start = levelOf(grid, face, layer) * strideOf(grid, axis) + v * strideOf(grid, (axis + 2) % 3);
      for (let u = layer; u < countU - layer; u++) {
        const node = start + u * strideU;
        const value = getF32(layerOf(faces, face, 0), u + countU * v);
        if (action === LIFT) addF32(nodes, node, dielectric * value);
        else if (action === IMPOSE) setF32(nodes, node, value);
        else sum += value * (getF32(nodes, node) - getF32(layerOf(faces, face, 1), u + countU * v));
      }
    }
  }
  return sum;
}

/** Moves the boundary values to the right-hand side of their neighbours. */
export function liftBoundary(faces: Faces, rhs: usize, dielectric: f32): void {
  visitFaces(LIFT, faces, rhs, dielectric);
}

export function imposeBoundary(faces: Faces, nodes: usize): void {
  visitFaces(IMPOSE, faces, nodes, 0);
}

/** Σ (far field on the boundary) × (solution − far field, one node inside). */
export function boundaryMismatch(faces: Faces, solution: usize): f64 {
  return visitFaces(MISMATCH, faces, solution, 0);
}
