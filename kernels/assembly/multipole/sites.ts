import { addF64, getF64 } from '../runtime/memory';
import { sumOfLanes } from './lanes';

/** A multipole in each of two lanes. */
@unmanaged
class Sites {
  x!: v128;
  y!: v128;
  z!: v128;
  /** The atom's number. */
  index!: v128;
  bornRadius!: v128;
  inverseBornRadius!: v128;
  charge!: v128;
  dipoleX!: v128;
  dipoleY!: v128;
  dipoleZ!: v128;
  xx!: v128;
  xy!: v128;
  xz!: v128;
  yy!: v128;
  yz!: v128;
  zz!: v128;
  /** Dipoles whose energy with each other is taken off the gradient. */
  idleX!: v128;
  idleY!: v128;
  idleZ!: v128;
}

/** What a site has received: φ, ∇φ, ∇∇φ with its mixed terms doubled, and the energy's derivatives. */
@unmanaged
class Sums {
  potential!: v128;
  slopeX!: v128;
  slopeY!: v128;
  slopeZ!: v128;
  xx!: v128;
  xy!: v128;
  xz!: v128;
  yy!: v128;
  yz!: v128;
  zz!: v128;
  gradientX!: v128;
  gradientY!: v128;
  gradientZ!: v128;
  bornSlope!: v128;
}

export { Sites, Sums };

export const SITES_BYTES: usize = offsetof<Sites>();
export const SUMS_BYTES: usize = offsetof<Sums>();
export const MULTIPOLE_SIZE = 10;
const SUMS_SIZE = 14;

// @inline
export function sitesAt(array: usize, index: i32): Sites {
  return changetype<Sites>(array + <usize>index * SITES_BYTES);
}

// @inline
export function sumsAt(array: usize, index: i32): Sums {
  return changetype<Sums>(array + <usize>index * SUMS_BYTES);
}

/** Copies `count` values into one lane of as many fields. Where there is no array, it writes zeros. */
function setFields(field: usize, array: usize, atom: i32, count: i32): void {
  for (let n = 0; n < count; n++) store<f64>(field + 16 * n, array ? getF64(array, count * atom + n) : 0);
}

export function setPlace(sites: Sites, lane: i32, atom: i32, positions: usize, bornRadius: f64): void {
  const start = changetype<usize>(sites) + 8 * lane;
  setFields(start, positions, atom, 3);
  store<f64>(start, atom, offsetof<Sites>('index'));
  store<f64>(start, bornRadius, offsetof<Sites>('bornRadius'));
  store<f64>(start, 1 / bornRadius, offsetof<Sites>('inverseBornRadius'));
}

export function setMoments(sites: Sites, lane: i32, atom: i32, multipoles: usize, idleDipoles: usize): void {
  const start = changetype<usize>(sites) + 8 * lane;
  setFields(start + offsetof<Sites>('charge'), multipoles, atom, MULTIPOLE_SIZE);
  setFields(start + offsetof<Sites>('idleX'), idleDipoles, atom, 3);
}

/** Fills both lanes of `out` with one lane of `sites`. */
export function spreadLane(sites: Sites, lane: i32, out: Sites): void {
  for (let at: usize = 0; at < SITES_BYTES; at += 16) {
    v128.store(changetype<usize>(out) + at, v128.load64_splat(changetype<usize>(sites) + 8 * lane + at));
  }
}

export function clearLanes(start: usize, bytes: usize): void {
  for (let at = start; at < start + bytes; at += 16) v128.store(at, f64x2.splat(0));
}

/** Adds both lanes of `sums` to one lane of `out`. */
export function addToLane(sums: Sums, out: Sums, lane: i32): void {
  for (let n = 0; n < SUMS_SIZE; n++) {
    addF64(changetype<usize>(out), 2 * n + lane, sumOfLanes(v128.load(changetype<usize>(sums) + 16 * n)));
  }
}

/** Adds `count` − 1 further copies, each `stride` bytes on, to the values from `start` to `end`. */
export function addCopies(start: usize, end: usize, stride: usize, count: i32): void {
  for (let copy: usize = 1; copy < <usize>count; copy++) {
    const offset = copy * stride;
    for (let at = start; at < end; at += 16) v128.store(at, f64x2.add(v128.load(at), v128.load(at + offset)));
  }
}

/** Adds one lane of `sums` to an atom's potentials and, if there is a gradient, `factor` times its part to that. */
export function addToAtom(sums: Sums, lane: i32, atom: i32, potentials: usize, gradient: usize, factor: f64): void {
  const values = changetype<usize>(sums) + 8 * lane;
  for (let n = 0; n < MULTIPOLE_SIZE; n++) {
    const isMixed = n === 5 || n === 6 || n === 8;
    addF64(potentials, MULTIPOLE_SIZE * atom + n, getF64(values, 2 * n) * (isMixed ? 0.5 : 1));
  }
  if (!gradient) return;
  for (let n = 0; n < 3; n++) addF64(gradient, 3 * atom + n, factor * getF64(values, 2 * (MULTIPOLE_SIZE + n)));
}
