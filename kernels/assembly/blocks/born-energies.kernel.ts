// The generalized Born energy of a block of pairs: q q′ (e^(−κf)/ε_out − 1/ε_in)/f, with f² = r² + B B′ e^(−r²/4BB′).
import { add, entry, mul, mulAdd, spread, sub } from '../nonbonded/lanes';
import { listIf, PairBlock, rowValues, squaresTo, sumBlock } from './block';

@unmanaged
export class BornEnergies {
  /** A column, in √(kcal·Å/mol). */
  charges!: usize;
  /** Columns: the Born radius and its inverse. */
  radii!: usize;
  /** 1/ε_in. */
  inside!: f32;
  /** 1/ε_out. */
  outside!: f32;
  kappa!: f32;
}

// The columns of a row.
const VALUES = 0;
const NEAR = 1;

/** Beyond this r²/(B B′), f and r are the same in single precision. */
const FAR: f32 = 48;

/** eˣ from y = x/16, as the 16th power of Taylor's quartic. Its inverse is within 3e-6 of e⁻ˣ, and it stops near e⁴⁰. */
// @inline
function growth(unbounded: v128, bound: v128, unit: v128, half: v128, sixth: v128, last: v128): v128 {
  const y = f32x4.pmin(unbounded, bound);
  const square = mul<f32>(y, y);
  const high = mulAdd<f32>(square, last, mulAdd<f32>(y, sixth, half));
  let power = add<f32>(mulAdd<f32>(square, high, y), unit);
  power = mul<f32>(power, power);
  power = mul<f32>(power, power);
  power = mul<f32>(power, power);
  return mul<f32>(power, power);
}

/** The arguments of `growth`. Loops load them beforehand, or V8 would build them in every turn. */
const GROWTH = memory.data<f32>([2.5, 1, 1 / 2, 1 / 6, 1 / 24]);

/** Sets r², and returns the end of the list of vectors in which f differs from r. */
function measureRow(block: PairBlock, model: BornEnergies, row: usize, start: usize, end: usize): usize {
  const xs = block.coordinates;
  const ys = xs + <usize>block.columnBytes;
  const zs = ys + <usize>block.columnBytes;
  const x = spread<f32>(xs + row);
  const y = spread<f32>(ys + row);
  const z = spread<f32>(zs + row);
  const values = rowValues(block, VALUES);
  const radii = model.radii;
  const reach = f32x4.splat(FAR * load<f32>(radii + row));
  let near = rowValues(block, NEAR);
  for (let j = start; j < end; j += 16) {
    const square = squaresTo(xs, ys, zs, j, x, y, z);
    v128.store(values + j, square);
    near = listIf(near, j, f32x4.lt(square, mul<f32>(reach, v128.load(radii + j))));
  }
  return near;
}

/** Replaces r² by f² in the listed vectors. */
function smoothRow(block: PairBlock, model: BornEnergies, row: usize, end: usize): void {
  const values = rowValues(block, VALUES);
  const radii = model.radii;
  const inverses = radii + <usize>block.columnBytes;
  const radius = spread<f32>(radii + row);
  const scale = f32x4.splat(load<f32>(inverses + row) / 64);
  const bound = entry<f32>(GROWTH, 0);
  const unit = entry<f32>(GROWTH, 1);
  const half = entry<f32>(GROWTH, 2);
  const sixth = entry<f32>(GROWTH, 3);
  const last = entry<f32>(GROWTH, 4);
  for (let at = rowValues(block, NEAR); at < end; at += 4) {
    const j = load<usize>(at);
    const square = v128.load(values + j);
    const grown = growth(mul<f32>(square, mul<f32>(scale, v128.load(inverses + j))), bound, unit, half, sixth, last);
    v128.store(values + j, add<f32>(square, f32x4.div(mul<f32>(radius, v128.load(radii + j)), grown)));
  }
}

/** Replaces f² by the energy. */
function saltedRow(block: PairBlock, model: BornEnergies, row: usize, start: usize, end: usize): void {
  const values = rowValues(block, VALUES);
  const charges = model.charges;
  const inside = f32x4.splat(load<f32>(charges + row) * model.inside);
  const outside = f32x4.splat(load<f32>(charges + row) * model.outside);
  const scale = f32x4.splat(model.kappa / 16);
  const bound = entry<f32>(GROWTH, 0);
  const unit = entry<f32>(GROWTH, 1);
  const half = entry<f32>(GROWTH, 2);
  const sixth = entry<f32>(GROWTH, 3);
  const last = entry<f32>(GROWTH, 4);
  for (let j = start; j < end; j += 16) v128.store(values + j, f32x4.sqrt(v128.load(values + j)));
  for (let j = start; j < end; j += 16) {
    const f = v128.load(values + j);
    const grown = growth(mul<f32>(scale, f), bound, unit, half, sixth, last);
    const screened = mul<f32>(sub<f32>(outside, mul<f32>(inside, grown)), v128.load(charges + j));
    v128.store(values + j, f32x4.div(screened, mul<f32>(f, grown)));
  }
}

function saltlessRow(block: PairBlock, model: BornEnergies, row: usize, start: usize, end: usize): void {
  const values = rowValues(block, VALUES);
  const charges = model.charges;
  const charge = f32x4.splat(load<f32>(charges + row) * (model.outside - model.inside));
  for (let j = start; j < end; j += 16) {
    v128.store(values + j, f32x4.div(mul<f32>(charge, v128.load(charges + j)), f32x4.sqrt(v128.load(values + j))));
  }
}

function fillRow(block: PairBlock, address: usize, i: i32, start: usize, end: usize): void {
  const model = changetype<BornEnergies>(address);
  const row = (<usize>i) << 2;
  smoothRow(block, model, row, measureRow(block, model, row, start, end));
  if (model.kappa > 0) saltedRow(block, model, row, start, end);
  else saltlessRow(block, model, row, start, end);
}

export function sumBornEnergies(task: i32, block: PairBlock, model: BornEnergies, rowSums: usize, tables: usize): void {
  sumBlock(block, task, 1, rowSums, tables, changetype<usize>(model), fillRow);
}
