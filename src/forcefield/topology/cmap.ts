import type { TorsionGrid } from '../bonded/parameters.js';

/** A correction map of n × n energies, from −180° in both torsions with the second running fastest. */
export function cmapGrid(values: ArrayLike<number>): TorsionGrid {
  const size = Math.sqrt(values.length);
  const angles = Array.from({ length: size + 1 }, (_, knot) => Math.PI * ((2 * knot) / size - 1));
  const energies = angles.flatMap((_, i) => angles.map((_, j) => values[(i % size) * size + (j % size)]));
  return { firstAngles: angles, secondAngles: angles, energies };
}
