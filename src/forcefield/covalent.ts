import { NeighborSearch } from '../../grids/neighbor-search.js';
import type { Vector } from '../../grids/vector.js';
import { findElement } from '../molecule/elements.js';
import { distance } from './geometry.js';

/** Metals are taken as ions: they coordinate, and form no covalent bond. */
const COVALENT_RADII: Readonly<Record<string, number>> = Object.fromEntries(
  'H B C N O F Si P S Cl Ge As Se Br Te I'
    .split(' ')
    .map((symbol) => [symbol, findElement(symbol)?.covalentRadius ?? 0]),
);
const NOBLE_GASES = ['He', 'Ne', 'Ar', 'Kr', 'Xe', 'Rn'];

/** How much longer than the sum of the radii a bond may be, Å. */
export const BOND_TOLERANCE = 0.42;
export const LONGEST_BOND = 2 * COVALENT_RADII.I + BOND_TOLERANCE;

export const isMetal = (element: string): boolean =>
  element !== '' && COVALENT_RADII[element] === undefined && !NOBLE_GASES.includes(element);

/** The length of a single bond, Å; NaN, which fails every comparison, where there can be none. */
export const singleBondLength = (first: string, second: string): number =>
  (COVALENT_RADII[first] ?? Number.NaN) + (COVALENT_RADII[second] ?? Number.NaN);

/** Bonds by distance, as pairs of atoms. A hydrogen is bonded to its nearest partner only. */
export function bondsByDistance(elements: readonly string[], positions: readonly Vector[]): number[] {
  const search = new NeighborSearch(2 * LONGEST_BOND, elements.length);
  for (const [atom, position] of positions.entries()) if (elements[atom] !== 'H') search.add(atom, position);
  return positions.flatMap((position, atom) => {
    const excess = (other: number) =>
      distance(position, positions[other]) - singleBondLength(elements[atom], elements[other]);
    const partners = [...search.within(position, LONGEST_BOND)].filter((other) => excess(other) < BOND_TOLERANCE);
    const bonded =
      elements[atom] === 'H'
        ? partners.sort((a, b) => excess(a) - excess(b)).slice(0, 1)
        : partners.filter((other) => other < atom);
    return bonded.flatMap((other) => [other, atom]);
  });
}
