// Lennard-Jones and Coulomb energies of a block of pairs.
import { inverse, mul, spread, sub } from '../nonbonded/lanes';
import { ScaledPairs } from '../nonbonded/pair-loop';
import { getI32, setF32 } from '../runtime/memory';
import { PairBlock, rowValues, squaresTo, sumBlock } from './block';

@unmanaged
export class DirectEnergies {
  /** A column, in √(kcal·Å/mol). */
  charges!: usize;
  classOf!: usize;
  /** For each class, a column of A and one of B with each atom. */
  classColumns!: usize;
  exclusions!: ScaledPairs;
}

function fillRow(block: PairBlock, address: usize, i: i32, start: usize, end: usize): void {
  const model = changetype<DirectEnergies>(address);
  const size = <usize>block.columnBytes;
  const row = (<usize>i) << 2;
  const xs = block.coordinates;
  const ys = xs + size;
  const zs = ys + size;
  const x = spread<f32>(xs + row);
  const y = spread<f32>(ys + row);
  const z = spread<f32>(zs + row);
  const vdw = rowValues(block, 0);
  const coulomb = rowValues(block, 1);
  for (let j = start; j < end; j += 16) v128.store(vdw + j, inverse<f32>(squaresTo(xs, ys, zs, j, x, y, z)));

  const charges = model.charges;
  const charge = spread<f32>(charges + row);
  const repulsions = model.classColumns + 2 * size * <usize>getI32(model.classOf, i);
  const dispersions = repulsions + size;
  for (let j = start; j < end; j += 16) {
    const v = v128.load(vdw + j);
    const v3 = mul<f32>(mul<f32>(v, v), v);
    v128.store(vdw + j, mul<f32>(sub<f32>(mul<f32>(v128.load(repulsions + j), v3), v128.load(dispersions + j)), v3));
    v128.store(coulomb + j, mul<f32>(mul<f32>(charge, v128.load(charges + j)), f32x4.sqrt(v)));
  }

  const exclusions = model.exclusions;
  for (let pair = getI32(exclusions.starts, i); pair < getI32(exclusions.starts, i + 1); pair++) {
    setF32(vdw, getI32(exclusions.partners, pair), 0);
    setF32(coulomb, getI32(exclusions.partners, pair), 0);
  }
}

export function sumDirectEnergies(
  task: i32,
  block: PairBlock,
  model: DirectEnergies,
  rowSums: usize,
  tables: usize,
): void {
  sumBlock(block, task, 2, rowSums, tables, changetype<usize>(model), fillRow);
}
