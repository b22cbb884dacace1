import { addReaction } from '../gk/reaction';
import { addF64, getF64 } from '../runtime/memory';
import { ownScratch } from '../runtime/thread';
import { both, times, timesPlus } from './lanes';
import { PairMedium, Roots, rootsAt } from './medium';
import { addPairGradient, addPairPotentials, contract, GROWTH } from './pair';
import { setCoulomb } from './radial';
import {
  addCopies,
  addToAtom,
  addToLane,
  clearLanes,
  SITES_BYTES,
  Sites,
  SUMS_BYTES,
  Sums,
  setMoments,
  setPlace,
  sitesAt,
  sumsAt,
} from './sites';
import {
  CHAIN,
  columnBlockOf,
  columnCount,
  PairTiles,
  ROOTS,
  ROW_SITES,
  ROW_SUMS,
  rowBlockOf,
  slotOf,
  startRow,
} from './tiles';

const ATOM_BYTES: usize = SUMS_BYTES >> 1;

export function sitesBytes(): i32 {
  return <i32>SITES_BYTES;
}

export function sumsBytes(): i32 {
  return <i32>SUMS_BYTES;
}

export function tileScratchBytes(blockSize: i32): i32 {
  return <i32>ROOTS + (blockSize >> 1) * <i32>offsetof<Roots>() + 16 * blockSize;
}

/** An odd count leaves one lane over. It gets a place, and a number that keeps it out of every pair. */
export function placeSites(tiles: PairTiles, medium: PairMedium, positions: usize): void {
  for (let atom = 0; atom < tiles.count + (tiles.count & 1); atom++) {
    const isReal = atom < tiles.count;
    const radius = isReal && medium.bornRadii ? getF64(medium.bornRadii, atom) : 1;
    setPlace(sitesAt(tiles.sites, atom >> 1), atom & 1, atom, isReal ? positions : 0, radius);
  }
}

export function chargeSites(tiles: PairTiles, multipoles: usize, idleDipoles: usize): void {
  for (let atom = 0; atom < tiles.count; atom++) {
    setMoments(sitesAt(tiles.sites, atom >> 1), atom & 1, atom, multipoles, idleDipoles);
  }
}

// @inline
function sumRow(medium: PairMedium, columns: usize, count: i32, columnSums: usize, own: usize, forces: bool): void {
  const row = changetype<Sites>(own + ROW_SITES);
  const rowSums = changetype<Sums>(own + ROW_SUMS);
  const inverseConstant = both(1 / medium.exponentConstant);
  for (let n = 0; n < count; n++) {
    const column = sitesAt(columns, n);
    const sums = sumsAt(columnSums, n);
    const roots = rootsAt(own + ROOTS, n);
    setCoulomb(own, roots.inverse, times(roots.inverse, roots.inverse));
    if (medium.bornRadii) {
      const inverseProduct = times(row.inverseBornRadius, column.inverseBornRadius);
      addReaction(medium, roots, inverseConstant, inverseProduct, own, own + CHAIN, forces);
    }
    if (forces) addPairGradient(own, row, column, rowSums, sums);
    else addPairPotentials(own, row, column, rowSums, sums);
    if (forces && medium.bornRadii) {
      const growth = contract(own, own + GROWTH);
      rowSums.bornSlope = timesPlus(growth, column.bornRadius, rowSums.bornSlope);
      sums.bornSlope = timesPlus(growth, row.bornRadius, sums.bornSlope);
    }
  }
}

function sumRowPotentials(medium: PairMedium, columns: usize, count: i32, columnSums: usize, own: usize): void {
  sumRow(medium, columns, count, columnSums, own, false);
}

function sumRowGradient(medium: PairMedium, columns: usize, count: i32, columnSums: usize, own: usize): void {
  sumRow(medium, columns, count, columnSums, own, true);
}

/** Fills the slots of one tile with the potentials and, if `forces` is 1, the energy's derivatives. */
export function sumMultipoleTile(task: i32, tiles: PairTiles, medium: PairMedium, forces: i32): void {
  const own = ownScratch(tiles.scratch);
  const rowBlock = rowBlockOf(tiles, task);
  const columnBlock = columnBlockOf(tiles, task);
  const firstRow = rowBlock * tiles.blockSize;
  const firstColumn = columnBlock * tiles.blockSize;
  const columns = changetype<usize>(sitesAt(tiles.sites, firstColumn >> 1));
  const rowSlot = slotOf(tiles, columnBlock, rowBlock, ATOM_BYTES);
  const columnSlot = slotOf(tiles, rowBlock, columnBlock, ATOM_BYTES);
  clearLanes(rowSlot, <usize>tiles.blockSize * ATOM_BYTES);
  clearLanes(columnSlot, <usize>tiles.blockSize * ATOM_BYTES);
  for (let atom = firstRow; atom < min(firstRow + tiles.blockSize, tiles.count); atom++) {
    const count = (columnCount(tiles, atom, firstColumn) + 1) >> 1;
    startRow(tiles, medium, atom, columns, count, own);
    clearLanes(own + ROW_SUMS, SUMS_BYTES);
    if (forces) sumRowGradient(medium, columns, count, columnSlot, own);
    else sumRowPotentials(medium, columns, count, columnSlot, own);
    addToLane(changetype<Sums>(own + ROW_SUMS), sumsAt(rowSlot, (atom - firstRow) >> 1), atom & 1);
  }
}

/** Adds the slots of one block to the results. `gradient` and `bornSlopes` may be null, and take `factor`. */
export function collectMultipoleBlock(
  task: i32,
  tiles: PairTiles,
  potentials: usize,
  factor: f64,
  gradient: usize,
  bornSlopes: usize,
): void {
  const start = slotOf(tiles, 0, task, ATOM_BYTES);
  const stride = slotOf(tiles, 1, task, ATOM_BYTES) - start;
  addCopies(start, slotOf(tiles, 0, task + 1, ATOM_BYTES), stride, tiles.blocks);
  for (let atom = task * tiles.blockSize; atom < min((task + 1) * tiles.blockSize, tiles.count); atom++) {
    const sums = sumsAt(tiles.slots, atom >> 1);
    addToAtom(sums, atom & 1, atom, potentials, gradient, factor);
    if (!bornSlopes) continue;
    addF64(bornSlopes, atom, factor * getF64(changetype<usize>(sums) + offsetof<Sums>('bornSlope'), atom & 1));
  }
}
