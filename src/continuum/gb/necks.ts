import { InputError } from '../../../core/errors.js';
import type { Column } from '../../forcefield/bonded/parameters.js';

/** The radii that the tables span, Å. */
export const NECK_RADII = { least: 1, most: 2 } as const;
const STEPS = 20;
/** Memory grows with the count of distinct radii times that of atoms. */
const MAX_CLASSES = 128;

/** A neck ends where the gap between two atoms is this wide, Å. */
export const NECK_GAP = 6.8;

/** GBn's necks between classes of equal radius, as square tables whose row is the atom that is descreened. */
export interface Necks {
  readonly classOf: Column;
  /** d₀, the distance at which the neck's integral peaks, Å. */
  readonly peaks: Column;
  /** m₀, that integral, times the model's scale, 1/Å. */
  readonly heights: Column;
}

function interpolate(table: readonly (readonly number[])[], rowRadius: number, columnRadius: number): number {
  const [[row, down], [column, across]] = [rowRadius, columnRadius].map((radius) => {
    const place = (STEPS * (radius - NECK_RADII.least)) / (NECK_RADII.most - NECK_RADII.least);
    const knot = Math.min(Math.floor(place), STEPS - 1);
    return [knot, place - knot];
  });
  const along = (values: readonly number[]) => values[column] + across * (values[column + 1] - values[column]);
  return (1 - down) * along(table[row]) + down * along(table[row + 1]);
}

export async function necksOf(radii: Float64Array, scale: number): Promise<Necks> {
  const distinct = [...new Set(radii)];
  if (distinct.length > MAX_CLASSES) {
    throw new InputError(`gbn and gbn2 take at most ${MAX_CLASSES} different radii, not ${distinct.length}`);
  }
  const { peaks, heights } = (await import('../../../data/gbn-necks.json', { with: { type: 'json' } })).default;
  const pairsOf = (table: number[][]) =>
    distinct.flatMap((own) => distinct.map((other) => interpolate(table, other, own)));
  return {
    classOf: radii.map((radius) => distinct.indexOf(radius)),
    peaks: pairsOf(peaks),
    heights: pairsOf(heights).map((height) => scale * height),
  };
}
