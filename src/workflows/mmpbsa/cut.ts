// Cuts the coordinates of partners from those of the complex.
import type { ByRole, Partner } from './model.js';

/** The coordinates of the atoms whose flag is `wanted`. */
export function positionsOf(positions: Float64Array, flags: Uint8Array, wanted = 1): Float64Array {
  let count = 0;
  for (let atom = 0; atom < flags.length; atom++) if (flags[atom] === wanted) count++;
  const taken = new Float64Array(3 * count);
  for (let atom = 0, next = 0; next < taken.length; atom++) {
    if (flags[atom] !== wanted) continue;
    for (let axis = 0; axis < 3; axis++) taken[next++] = positions[3 * atom + axis];
  }
  return taken;
}

/** The value of `inLigand` for each partner's atoms. */
export const PARTNER_FLAGS = { receptor: 0, ligand: 1 } as const;

/** How a complex divides. */
export interface Division {
  /** 1 for each atom of the ligand. */
  readonly inLigand: Uint8Array;
  /** The partners that have no trajectory of their own. */
  readonly cut: readonly Partner[];
}

/** Adds the partners that are cut from the complex to the coordinates that were read. */
export function withCutPartners(read: ByRole<Float64Array>, division: Division | undefined): ByRole<Float64Array> {
  const { complex } = read;
  if (!division || !complex) return read;
  const cut = division.cut.map((partner) => [partner, positionsOf(complex, division.inLigand, PARTNER_FLAGS[partner])]);
  return { ...read, ...Object.fromEntries(cut) };
}
