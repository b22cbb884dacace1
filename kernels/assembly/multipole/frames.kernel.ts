// Turns multipoles from their local frames to the laboratory's, and their torques into forces.
import { addScaled, cross, dot, scale, VECTOR } from '../bonded/vector';
import { getF64, getI32, setF64 } from '../runtime/memory';

@unmanaged
export class FrameTable {
  count!: i32;
  /** i32: the atoms Z, X and Y of each frame. */
  atoms!: usize;
  /** i32: one bit for each of them whose direction adds to the z axis. With none, the multipole is not turned. */
  axes!: usize;
  /** i32: the same for the guide of the x axis. With none, any x axis will do. */
  guides!: usize;
  /** i32: whether the multipole is mirrored in y where Z, X and Y are right-handed. */
  chiral!: usize;
  /** f64: the multipoles in their frames. */
  local!: usize;
  /** `frameScratchBytes` for the vectors below. */
  scratch!: usize;
}

/** Bytes of a charge, a dipole and the upper triangle of a quadrupole. */
const MULTIPOLE: usize = 80;
/** A sum of unit vectors that is shorter than this has no direction. */
const SHORTEST: f64 = 1e-8;

// Offsets in the scratch. X, Y and Z are the frame's unit vectors, and ARMS the three offsets to its atoms.
const X: usize = 0;
const Y: usize = VECTOR;
const Z: usize = 2 * VECTOR;
const ARMS: usize = 3 * VECTOR;
const AXIS: usize = 6 * VECTOR;
const GUIDE: usize = 7 * VECTOR;
const SLOPE: usize = 8 * VECTOR;
const FIRST: usize = 9 * VECTOR;
const SECOND: usize = 10 * VECTOR;
const THIRD: usize = 11 * VECTOR;

export function frameScratchBytes(): i32 {
  return <i32>(THIRD + VECTOR);
}

// @inline
function vectorAt(vectors: usize, index: i32): usize {
  return vectors + <usize>index * VECTOR;
}

// @inline
function dipoleAt(multipoles: usize, atom: i32): usize {
  return multipoles + <usize>atom * MULTIPOLE + 8;
}

/** Where an element of the symmetric tensor lies, counted from the dipole. */
// @inline
function tensorIndex(row: i32, column: i32): i32 {
  return 3 + row + column + <i32>(row > 0 && column > 0);
}

function copyTensorRow(out: usize, dipole: usize, row: i32): void {
  for (let column = 0; column < 3; column++) setF64(out, column, getF64(dipole, tensorIndex(row, column)));
}

// @inline
function lengthOf(vector: usize): f64 {
  return Math.sqrt(dot(vector, vector));
}

function sumDirections(out: usize, arms: usize, slots: i32): void {
  for (let axis = 0; axis < 3; axis++) setF64(out, axis, 0);
  for (let slot = 0; slot < 3; slot++) {
    const arm = vectorAt(arms, slot);
    if (slots & (1 << slot)) addScaled(out, out, 1 / lengthOf(arm), arm);
  }
}

/** Sets ARMS, AXIS, GUIDE, X, Y and Z. Returns whether the frame has a direction. */
function buildFrame(table: FrameTable, positions: usize, atom: i32): bool {
  const at = table.scratch;
  for (let slot = 0; slot < 3; slot++) {
    const other = getI32(table.atoms, 3 * atom + slot);
    if (other >= 0) addScaled(vectorAt(at + ARMS, slot), vectorAt(positions, other), -1, vectorAt(positions, atom));
  }
  const guides = getI32(table.guides, atom);
  sumDirections(at + AXIS, at + ARMS, getI32(table.axes, atom));
  sumDirections(at + GUIDE, at + ARMS, guides);
  const length = lengthOf(at + AXIS);
  scale(at + Z, 1 / length, at + AXIS);
  if (guides === 0) setF64(at + GUIDE, <i32>(Math.abs(getF64(at + Z, 0)) > 0.866), 1);
  addScaled(at + X, at + GUIDE, -dot(at + GUIDE, at + Z), at + Z);
  const across = lengthOf(at + X);
  scale(at + X, 1 / across, at + X);
  cross(at + Y, 1, at + Z, at + X);
  return length > SHORTEST && across > SHORTEST;
}

/** out = the vector that has the components `local` in the frame. */
function toLaboratory(out: usize, at: usize, local: usize): void {
  scale(out, getF64(local, 0), at + X);
  addScaled(out, out, getF64(local, 1), at + Y);
  addScaled(out, out, getF64(local, 2), at + Z);
}

function turnMoments(out: usize, at: usize, local: usize): void {
  toLaboratory(out, at, local);
  for (let row = 0; row < 3; row++) {
    for (let axis = 0; axis < 3; axis++) setF64(at + FIRST, axis, getF64(vectorAt(at + X, axis), row));
    for (let axis = 0; axis < 3; axis++) {
      copyTensorRow(at + THIRD, local, axis);
      setF64(at + SECOND, axis, dot(at + THIRD, at + FIRST));
    }
    toLaboratory(at + THIRD, at, at + SECOND);
    for (let column = row; column < 3; column++) setF64(out, tensorIndex(row, column), getF64(at + THIRD, column));
  }
}

/** Returns the first atom whose frame has no direction, or −1. */
export function rotateMultipoles(table: FrameTable, positions: usize, out: usize): i32 {
  const at = table.scratch;
  memory.copy(out, table.local, <usize>table.count * MULTIPOLE);
  for (let atom = 0; atom < table.count; atom++) {
    if (getI32(table.axes, atom) === 0) continue;
    if (!buildFrame(table, positions, atom)) return atom;
    if (getI32(table.chiral, atom)) {
      cross(at + FIRST, 1, at + ARMS, vectorAt(at + ARMS, 1));
      if (dot(at + FIRST, vectorAt(at + ARMS, 2)) > 0) scale(at + Y, -1, at + Y);
    }
    turnMoments(dipoleAt(out, atom), at, dipoleAt(table.local, atom));
  }
  return -1;
}

/** Sets SLOPE to the derivative of the energy by the angle of rotation: μ × ∇φ + 2 Σ Q_k × ∇∇φ_k over the rows k. */
function setTurningSlope(at: usize, moments: usize, potential: usize, factor: f64): void {
  cross(at + SLOPE, factor, moments, potential);
  for (let row = 0; row < 3; row++) {
    copyTensorRow(at + FIRST, moments, row);
    copyTensorRow(at + SECOND, potential, row);
    cross(at + THIRD, factor, at + FIRST, at + SECOND);
    addScaled(at + SLOPE, at + SLOPE, 2, at + THIRD);
  }
}

/** Passes a derivative by a sum of unit vectors on to the atoms at their ends. */
function spreadSlope(table: FrameTable, atom: i32, slots: i32, slope: usize, gradient: usize): void {
  const across = table.scratch + THIRD;
  const own = vectorAt(gradient, atom);
  for (let slot = 0; slot < 3; slot++) {
    if (!(slots & (1 << slot))) continue;
    const arm = vectorAt(table.scratch + ARMS, slot);
    const other = vectorAt(gradient, getI32(table.atoms, 3 * atom + slot));
    const inverse = 1 / lengthOf(arm);
    addScaled(across, slope, -dot(slope, arm) * inverse * inverse, arm);
    addScaled(other, other, inverse, across);
    addScaled(own, own, -inverse, across);
  }
}

export function addFrameGradient(
  table: FrameTable,
  positions: usize,
  multipoles: usize,
  potentials: usize,
  factor: f64,
  gradient: usize,
): void {
  const at = table.scratch;
  const byGuide = at + FIRST;
  const byAxis = at + SECOND;
  for (let atom = 0; atom < table.count; atom++) {
    if (getI32(table.axes, atom) === 0) continue;
    buildFrame(table, positions, atom);
    setTurningSlope(at, dipoleAt(multipoles, atom), dipoleAt(potentials, atom), factor);
    // The frame turns by z × dz, and about z by (y·d guide − (guide·z) y·dz)/(guide·x).
    scale(byGuide, dot(at + SLOPE, at + Z) / dot(at + GUIDE, at + X), at + Y);
    cross(byAxis, 1, at + SLOPE, at + Z);
    addScaled(byAxis, byAxis, -dot(at + GUIDE, at + Z), byGuide);
    scale(byAxis, 1 / lengthOf(at + AXIS), byAxis);
    spreadSlope(table, atom, getI32(table.axes, atom), byAxis, gradient);
    spreadSlope(table, atom, getI32(table.guides, atom), byGuide, gradient);
  }
}
