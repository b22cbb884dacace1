// With G₁ = −G′/r and G₂ = −G₁′/r, a charge s and a dipole d give at the offset r the value s G + (d·r) G₁, and along n the
// slope (d·n − s n·r) G₁ − (d·r)(n·r) G₂.
import { expOfNegative, mulAdd, squaredLength } from '../runtime/f32x4';
import { getI32 } from '../runtime/memory';
import {
  blockOf,
  CHARGE,
  COLUMN,
  DIPOLE,
  isLeaf,
  NORMAL_X,
  NORMAL_Y,
  NORMAL_Z,
  PointBlocks,
  SLOPE,
  VALUE,
  X,
  Y,
  Z,
} from './blocks';

@unmanaged
export class BlockSum {
  targets: PointBlocks;
  sources: PointBlocks;
  /** i32: target cell c meets the source cells from `starts[c]` up to `starts[c + 1]` of `partners`. */
  starts: usize;
  partners: usize;
  /** Distances below this count as this. */
  core: f32;
}

/** G is 1/r, or if `screened` the difference (e^(−κr) − 1)/r. */
// @inline
function addBlock(
  target: usize,
  source: usize,
  core: f32,
  kappa: f32,
  screened: bool,
  dipoles: bool,
  slopes: bool,
): void {
  const one = f32x4.splat(1);
  const three = f32x4.splat(3);
  const floor = f32x4.splat(core * core);
  for (let at = target; at < target + COLUMN; at += 16) {
    const x = v128.load(at, X);
    const y = v128.load(at, Y);
    const z = v128.load(at, Z);
    let value = f32x4.splat(0);
    let slope = f32x4.splat(0);
    for (let from = source; from < source + COLUMN; from += 4) {
      const dx = f32x4.sub(x, v128.load32_splat(from, X));
      const dy = f32x4.sub(y, v128.load32_splat(from, Y));
      const dz = f32x4.sub(z, v128.load32_splat(from, Z));
      const distance = f32x4.sqrt(f32x4.pmax(squaredLength(dx, dy, dz), floor));
      const inverse = f32x4.div(one, distance);
      const square = f32x4.mul(inverse, inverse);
      const t = f32x4.mul(distance, f32x4.splat(kappa));
      const decay = screened ? expOfNegative(t) : one;
      const green = screened ? f32x4.mul(f32x4.sub(decay, one), inverse) : inverse;
      const first = f32x4.mul(screened ? mulAdd(decay, f32x4.splat(kappa), green) : green, square);
      const charge = v128.load32_splat(from, CHARGE);
      value = mulAdd(charge, green, value);
      if (!dipoles && !slopes) continue;
      const along = mulAdd(
        dx,
        v128.load(at, NORMAL_X),
        mulAdd(dy, v128.load(at, NORMAL_Y), f32x4.mul(dz, v128.load(at, NORMAL_Z))),
      );
      if (slopes) slope = f32x4.sub(slope, f32x4.mul(f32x4.mul(charge, along), first));
      if (!dipoles) continue;
      const nx = v128.load32_splat(from, NORMAL_X);
      const ny = v128.load32_splat(from, NORMAL_Y);
      const nz = v128.load32_splat(from, NORMAL_Z);
      const dipole = v128.load32_splat(from, DIPOLE);
      const reach = f32x4.mul(dipole, mulAdd(dx, nx, mulAdd(dy, ny, f32x4.mul(dz, nz))));
      value = mulAdd(reach, first, value);
      if (!slopes) continue;
      const plain = f32x4.mul(three, first);
      const second = f32x4.mul(
        screened ? mulAdd(f32x4.mul(decay, f32x4.splat(kappa * kappa)), inverse, plain) : plain,
        square,
      );
      const parallel = mulAdd(
        nx,
        v128.load(at, NORMAL_X),
        mulAdd(ny, v128.load(at, NORMAL_Y), f32x4.mul(nz, v128.load(at, NORMAL_Z))),
      );
      slope = f32x4.sub(mulAdd(f32x4.mul(dipole, parallel), first, slope), f32x4.mul(f32x4.mul(reach, along), second));
    }
    v128.store(at, f32x4.add(v128.load(at, VALUE), value), VALUE);
    if (slopes) v128.store(at, f32x4.add(v128.load(at, SLOPE), slope), SLOPE);
  }
}

// @inline
function addBlockOfKind(
  target: usize,
  source: usize,
  core: f32,
  kappa: f32,
  screened: bool,
  dipoles: bool,
  slopes: bool,
): void {
  if (dipoles && slopes) addBlock(target, source, core, kappa, screened, true, true);
  else if (dipoles) addBlock(target, source, core, kappa, screened, true, false);
  else if (slopes) addBlock(target, source, core, kappa, screened, false, true);
  else addBlock(target, source, core, kappa, screened, false, false);
}

/** Sets the values and slopes of one target cell's block. A `kappa` of 0 stands for 1/r itself. */
export function sumBlocks(task: i32, sum: BlockSum, kappa: f32, hasDipoles: i32, wantsSlopes: i32): void {
  const target = blockOf(sum.targets, task);
  const slopes = wantsSlopes !== 0 && isLeaf(sum.targets, task);
  for (let at = target + VALUE; at < target + SLOPE + COLUMN; at += 16) v128.store(at, f32x4.splat(0));
  for (let pair = getI32(sum.starts, task); pair < getI32(sum.starts, task + 1); pair++) {
    const cell = getI32(sum.partners, pair);
    const source = blockOf(sum.sources, cell);
    const dipoles = hasDipoles !== 0 && isLeaf(sum.sources, cell);
    if (kappa > 0) addBlockOfKind(target, source, sum.core, kappa, true, dipoles, slopes);
    else addBlockOfKind(target, source, sum.core, 0, false, dipoles, slopes);
  }
}
