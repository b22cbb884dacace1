import { GridFrame } from '../grid/frame';
import { addF32, getF32, setF32 } from '../runtime/memory';

/**
 * For one plane: marks the nodes within an atom by 2 and those within `probe` of one by 1, and adds the attraction of Weeks, Chandler
 * and Andersen within `reach` minima. Each atom is six floats: x, y, z, its radius, and the distance and depth of its minimum.
 */
export function placeFlowAtoms(
  task: i32,
  grid: GridFrame,
  count: i32,
  atoms: usize,
  probe: f32,
  reach: f32,
  zones: usize,
  attraction: usize,
): void {
  const spacing = grid.spacing;
  for (let at = atoms, end = atoms + 24 * <usize>count; at < end; at += 24) {
    const radius = load<f32>(at, 12);
    const minimum = load<f32>(at, 16) * load<f32>(at, 16);
    const cutoff = reach * reach * minimum;
    const accessible = (radius + probe) * (radius + probe);
    const z = grid.z + spacing * <f32>task - load<f32>(at, 8);
    for (let j = 0; j < grid.ny && z * z < max(cutoff, accessible); j++) {
      const y = grid.y + spacing * <f32>j - load<f32>(at, 4);
      const aside = y * y + z * z;
      if (aside >= max(cutoff, accessible)) continue;
      const half = sqrt(max(cutoff, accessible) - aside);
      const center = load<f32>(at) - grid.x;
      const last = min(<i32>floor((center + half) / spacing), grid.nx - 1);
      for (let i = max(<i32>ceil((center - half) / spacing), 0); i <= last; i++) {
        const node = i + grid.nx * (j + grid.ny * task);
        const x = spacing * <f32>i - center;
        const square = x * x + aside;
        if (square < accessible)
          store<u8>(zones + node, square < radius * radius ? 2 : max<u8>(load<u8>(zones + node), 1));
        const ratio = minimum / max(square, minimum);
        const sixth = ratio * ratio * ratio;
        if (square < cutoff) addF32(attraction, node, load<f32>(at, 20) * sixth * (sixth - 2));
      }
    }
  }
}

/** S at the middle of an edge, by the cubic through four nodes, kept between the values of its ends. */
// @inline
function middleShare(shares: usize, node: i32, stride: i32, last: i32): f32 {
  const own = getF32(shares, node);
  const next = getF32(shares, min(node + stride, last));
  const beyond = getF32(shares, max(node - stride, 0)) + getF32(shares, min(node + 2 * stride, last));
  return max(min(own, next), min(((own + next) * 9 - beyond) / 16, max(own, next)));
}

/** For one plane: gives each edge the dielectric at its middle, and each node its share of `screening`. */
export function fillSmoothPlane(
  task: i32,
  grid: GridFrame,
  shares: usize,
  inner: f32,
  outer: f32,
  screening: f32,
  x: usize,
  y: usize,
  z: usize,
  shunt: usize,
): void {
  const plane = grid.nx * grid.ny;
  const last = plane * grid.nz - 1;
  for (let node = plane * task; node < plane * (task + 1); node++) {
    setF32(x, node, outer + (inner - outer) * middleShare(shares, node, 1, last));
    setF32(y, node, outer + (inner - outer) * middleShare(shares, node, grid.nx, last));
    setF32(z, node, outer + (inner - outer) * middleShare(shares, node, plane, last));
    if (shunt) setF32(shunt, node, screening * (1 - getF32(shares, node)));
  }
}
