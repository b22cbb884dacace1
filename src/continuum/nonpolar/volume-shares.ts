import { boundingBox } from '../../../grids/box.js';
import { nodeCount } from '../../../grids/grid.js';
import { vectorOf } from '../../../grids/vector.js';
import type { Spheres } from '../../../surfaces/sphere-union.js';

/** Å. */
const SPACING = 0.5;

/**
 * The part of their union's volume that falls to each sphere, as a fraction. A point belongs to the sphere in which its
 * power, r² − R², is least. Points are counted on a lattice through the origin, so that sets of spheres in one frame of
 * reference differ only where their spheres do.
 */
export function volumeShares({ positions, radii }: Spheres): Float64Array {
  const { low, high } = boundingBox(positions, radii);
  const first = vectorOf((axis) => Math.floor(low[axis] / SPACING));
  const shape = vectorOf((axis) => Math.ceil(high[axis] / SPACING) - first[axis] + 1);
  const powers = new Float32Array(nodeCount(shape));
  const owners = new Int32Array(powers.length);
  for (let sphere = 0; sphere < radii.length; sphere++) {
    const [x, y, z] = vectorOf((axis) => positions[3 * sphere + axis] / SPACING - first[axis]);
    const radius = radii[sphere] / SPACING;
    for (let k = Math.ceil(z - radius); k <= z + radius; k++) {
      for (let j = Math.ceil(y - radius); j <= y + radius; j++) {
        const ofRow = (k - z) ** 2 + (j - y) ** 2 - radius ** 2;
        if (ofRow >= 0) continue;
        const half = Math.sqrt(-ofRow);
        const row = shape[0] * (j + shape[1] * k);
        for (let i = Math.ceil(x - half); i <= x + half; i++) {
          const power = ofRow + (i - x) ** 2;
          if (power >= powers[row + i]) continue;
          powers[row + i] = power;
          owners[row + i] = sphere + 1;
        }
      }
    }
  }
  const counts = new Float64Array(radii.length + 1);
  for (let node = 0; node < owners.length; node++) counts[owners[node]]++;
  const inside = owners.length - counts[0];
  return counts.slice(1).map((count) => (inside > 0 ? count / inside : 1 / radii.length));
}
