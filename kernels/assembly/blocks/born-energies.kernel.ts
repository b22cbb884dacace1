// The generalized Born energy of a block of pairs: q q′ (e^(−κf)/ε_out − 1/ε_in)/f, with f² = r² + B B′ e^(−r²/4BB′).
import { all, decay, mul, mulAdd, spread, sub } from '../nonbonded/lanes';
import { PairBlock, rowValues, squaresTo, sumBlock } from './block';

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

function measureRow(block: PairBlock, row: usize, start: usize, end: usize): void {
  const xs = block.coordinates;
  const ys = xs + <usize>block.columnBytes;
  const zs = ys + <usize>block.columnBytes;
  const x = spread<f32>(xs + row);
  const y = spread<f32>(ys + row);
  const z = spread<f32>(zs + row);
  const values = rowValues(block, 0);
  for (let j = start; j < end; j += 16) v128.store(values + j, squaresTo(xs, ys, zs, j, x, y, z));
}

/** Replaces r² by f. */
function smoothRow(block: PairBlock, model: BornEnergies, row: usize, start: usize, end: usize): void {
  const values = rowValues(block, 0);
  const radii = model.radii;
  const inverses = radii + <usize>block.columnBytes;
  const radius = spread<f32>(radii + row);
  const quarter = mul<f32>(spread<f32>(inverses + row), all<f32>(0.25));
  for (let j = start; j < end; j += 16) {
    const square = v128.load(values + j);
    const fade = decay<f32>(mul<f32>(square, mul<f32>(quarter, v128.load(inverses + j))));
    v128.store(values + j, f32x4.sqrt(mulAdd<f32>(mul<f32>(radius, v128.load(radii + j)), fade, square)));
  }
}

function fillRow(block: PairBlock, address: usize, i: i32, start: usize, end: usize): void {
  const model = changetype<BornEnergies>(address);
  const row = (<usize>i) << 2;
  measureRow(block, row, start, end);
  smoothRow(block, model, row, start, end);
  const values = rowValues(block, 0);
  const charges = model.charges;
  const inside = mul<f32>(spread<f32>(charges + row), f32x4.splat(model.inside));
  const outside = mul<f32>(spread<f32>(charges + row), f32x4.splat(model.outside));
  const kappa = f32x4.splat(model.kappa);
  if (model.kappa > 0) {
    for (let j = start; j < end; j += 16) {
      const f = v128.load(values + j);
      const screened = sub<f32>(mul<f32>(outside, decay<f32>(mul<f32>(kappa, f))), inside);
      v128.store(values + j, mul<f32>(screened, f32x4.div(v128.load(charges + j), f)));
    }
  } else {
    const screened = sub<f32>(outside, inside);
    for (let j = start; j < end; j += 16) {
      v128.store(values + j, mul<f32>(screened, f32x4.div(v128.load(charges + j), v128.load(values + j))));
    }
  }
}

export function sumBornEnergies(task: i32, block: PairBlock, model: BornEnergies, rowSums: usize, tables: usize): void {
  sumBlock(block, task, 1, rowSums, tables, changetype<usize>(model), fillRow);
}
