// Entries of 1/α − T, pair by pair. For atoms at the offset d the block is g₁ I + D g₁ d dᵀ.
import { both, decayOf } from '../multipole/lanes';
import { NearList, NearPair, nearPairAt, scalesOf } from '../multipole/near-list';
import { getF64, getI32, setF64 } from '../runtime/memory';
import { ownScratch } from '../runtime/thread';
import { BlockMatrix, blockAt, clearRows, countEntry, endRows, placeEntry } from './block-matrix';
import { DenseBlocks, membersOf, triangleOf, triangleRow } from './dense-blocks';

@unmanaged
export class CoupledAtoms {
  positions!: usize;
  /** Six copies for each atom. */
  polarizabilities!: usize;
  /** Null for no reaction field. Salt is left out, since it changes little at short range. */
  bornRadii!: usize;
  exponentConstant!: f64;
  dipoleFactor!: f64;
}

/** A diagonal entry keeps at least this share of 1/α, even where an atom's own reaction field is a catastrophe. */
const LEAST_DIAGONAL: f64 = 0.01;

// @inline
function polarizabilityOf(atoms: CoupledAtoms, atom: i32): f64 {
  return getF64(atoms.polarizabilities, 6 * atom);
}

/** Sets a block from g₁ and D g₁ in vacuum, to which it adds those of the reaction field. */
// @inline
function setCoupling(
  atoms: CoupledAtoms,
  i: i32,
  j: i32,
  shift: usize,
  vacuumValue: f64,
  vacuumSlope: f64,
  block: usize,
): void {
  const x = getF64(atoms.positions, 3 * i) - getF64(atoms.positions, 3 * j) - getF64(shift, 0);
  const y = getF64(atoms.positions, 3 * i + 1) - getF64(atoms.positions, 3 * j + 1) - getF64(shift, 1);
  const z = getF64(atoms.positions, 3 * i + 2) - getF64(atoms.positions, 3 * j + 2) - getF64(shift, 2);
  let value = vacuumValue;
  let slope = vacuumSlope;
  if (atoms.bornRadii) {
    const square = x * x + y * y + z * z;
    const product = getF64(atoms.bornRadii, i) * getF64(atoms.bornRadii, j);
    const overlap = f64x2.extract_lane(decayOf(both(square / (atoms.exponentConstant * product))), 0);
    const inverseSquare = 1 / (square + product * overlap);
    const reaction = (atoms.dipoleFactor - 1) * inverseSquare * Math.sqrt(inverseSquare);
    value += reaction;
    slope += reaction * inverseSquare * (overlap / atoms.exponentConstant - 1) * 3;
  }
  setF64(block, 0, value + slope * x * x);
  setF64(block, 1, slope * x * y);
  setF64(block, 2, slope * x * z);
  setF64(block, 3, value + slope * y * y);
  setF64(block, 4, slope * y * z);
  setF64(block, 5, value + slope * z * z);
}

function diagonalOf(atoms: CoupledAtoms, atom: i32): f64 {
  const polarizability = polarizabilityOf(atoms, atom);
  if (polarizability === 0) return 0;
  if (!atoms.bornRadii) return 1 / polarizability;
  const radius = getF64(atoms.bornRadii, atom);
  const share = (polarizability * (atoms.dipoleFactor - 1)) / (radius * radius * radius) + 1;
  return max(share, LEAST_DIAGONAL) / polarizability;
}

/** An atom's own images and the copies under symmetry have no place in the matrix. */
// @inline
function isEntry(pair: NearPair): bool {
  return pair.second < pair.first;
}

/** Fills a matrix with the near pairs. It has room for all of them. */
export function fillNearCouplings(atoms: CoupledAtoms, list: NearList, matrix: BlockMatrix): void {
  clearRows(matrix);
  for (let part = 0; part < list.parts; part++) {
    for (let n = 0, size = getI32(list.sizes, part); n < size; n++) {
      const pair = nearPairAt(list, part, n);
      if (isEntry(pair)) countEntry(matrix, pair.first, pair.second);
    }
  }
  endRows(matrix);
  for (let part = 0; part < list.parts; part++) {
    for (let n = 0, size = getI32(list.sizes, part); n < size; n++) {
      const pair = nearPairAt(list, part, n);
      if (!isEntry(pair)) continue;
      const scale = scalesOf(pair).mutual;
      const shift = changetype<usize>(pair) + offsetof<NearPair>('shiftX');
      const block = placeEntry(matrix, pair.first, pair.second);
      setCoupling(atoms, pair.first, pair.second, shift, scale * pair.damped1, -scale * pair.damped2, block);
    }
  }
  for (let atom = 0; atom < matrix.rows; atom++) {
    const entry = diagonalOf(atoms, atom);
    for (let n = 0; n < 6; n++) setF64(blockAt(matrix.diagonal, atom), n, n === 0 || n === 3 || n === 5 ? entry : 0);
  }
}

export function countNearPairs(list: NearList): i32 {
  let count = 0;
  for (let part = 0; part < list.parts; part++) count += getI32(list.sizes, part);
  return count;
}

/** The block of two atoms, of which `i` is not the earlier: that of `near`, or else an undamped one in `spare`. */
function couplingOf(atoms: CoupledAtoms, near: BlockMatrix, i: i32, j: i32, spare: usize): usize {
  if (i === j) return blockAt(near.diagonal, i);
  for (let entry = getI32(near.starts, i), end = getI32(near.starts, i + 1); entry < end; entry++) {
    if (getI32(near.columns, entry) === j) return blockAt(near.blocks, entry);
  }
  let square: f64 = 0;
  for (let axis = 0; axis < 3; axis++) {
    const offset = getF64(atoms.positions, 3 * i + axis) - getF64(atoms.positions, 3 * j + axis);
    square += offset * offset;
  }
  const cube = 1 / (square * Math.sqrt(square));
  setCoupling(atoms, i, j, memory.data<f64>([0, 0, 0]), cube, (cube / square) * -3, spare);
  return spare;
}

/** Fills one dense block. `near` holds all near pairs, and `scratch` has room for a block of 3 × 3. */
export function fillDenseCouplings(
  task: i32,
  atoms: CoupledAtoms,
  near: BlockMatrix,
  blocks: DenseBlocks,
  scratch: usize,
): void {
  const triangle = triangleOf(blocks, task);
  const points = blocks.points + 4 * <usize>getI32(blocks.starts, task);
  for (let i = 0, members = membersOf(blocks, task); i < members; i++) {
    for (let j = 0; j <= i; j++) {
      const block = couplingOf(atoms, near, getI32(points, i), getI32(points, j), ownScratch(scratch));
      for (let a = 0; a < 3; a++) {
        for (let b = 0; b <= (i === j ? a : 2); b++) {
          setF64(triangleRow(triangle, 3 * i + a), 3 * j + b, getF64(block, a + b + (a > 0 && b > 0 ? 1 : 0)));
        }
      }
    }
  }
}
