import { NeighborSearch } from '../../grids/neighbor-search.js';
import { pointAt } from '../../grids/vector.js';
import { describeAtom, type Structure } from './structure.js';

/** Longest bonds, Å. They leave room for metals, for constraints across angles, and for a virtual site's parent. */
const LONGEST = { heavy: 3.5, hydrogen: 2.6, virtual: 6 };
/** No two nuclei come nearer, Å. */
const NEAREST = 0.5;
/** Periodic boundaries cut few bonds, and leave them about as long as the cell, Å. */
const BROKEN = { share: 0.2, length: 12 };

function longestBond(elements: readonly string[]): number {
  if (elements.includes('')) return LONGEST.virtual;
  return elements.includes('H') ? LONGEST.hydrogen : LONGEST.heavy;
}

/** Prepares a check that gives the cause if a frame, once imaged, does not fit the topology. */
export function createFrameCheck(
  structure: Pick<Structure, 'atoms' | 'residues' | 'bonds'>,
): (positions: Float64Array) => string | undefined {
  const { bonds } = structure;
  const { count, elements } = structure.atoms;
  const limits = Float64Array.from({ length: bonds.length / 2 }, (_, bond) =>
    longestBond([elements[bonds[2 * bond]], elements[bonds[2 * bond + 1]]]),
  );
  const namePair = (a: number, b: number) => `${describeAtom(structure, a)} and ${describeAtom(structure, b)}`;
  const distance = (positions: Float64Array, a: number, b: number) =>
    Math.sqrt(
      (positions[3 * a] - positions[3 * b]) ** 2 +
        (positions[3 * a + 1] - positions[3 * b + 1]) ** 2 +
        (positions[3 * a + 2] - positions[3 * b + 2]) ** 2,
    );

  function checkBonds(positions: Float64Array): string | undefined {
    const lengthOf = (bond: number) => distance(positions, bonds[2 * bond], bonds[2 * bond + 1]);
    const long: number[] = [];
    for (let bond = 0; bond < limits.length; bond++) if (lengthOf(bond) > limits[bond]) long.push(bond);
    if (long.length === 0) return undefined;
    const [first] = long;
    const pair = namePair(bonds[2 * first], bonds[2 * first + 1]);
    const others = long.length > 1 ? ` (${long.length} of ${limits.length} bonds are too long)` : '';
    const isBroken =
      long.length <= Math.max(1, BROKEN.share * limits.length) && long.every((bond) => lengthOf(bond) > BROKEN.length);
    const likely = isBroken
      ? 'A molecule is probably split over the periodic boundary, and the box is missing or no longer applies, as ' +
        'after a fit: use the original trajectory, or make molecules whole before fitting'
      : "The trajectory's atoms are probably not the topology's, or are in another order";
    return `the bond between ${pair} is ${lengthOf(first).toFixed(2)} Å long${others}. ${likely}`;
  }

  function checkOverlaps(positions: Float64Array): string | undefined {
    const search = new NeighborSearch(6 * NEAREST, count);
    for (let atom = 0; atom < count; atom++) {
      // A virtual site may lie on an atom.
      if (elements[atom] === '') continue;
      const point = pointAt(positions, atom);
      const near = search.within(point, NEAREST);
      if (near.length > 0) {
        return `${namePair(near[0], atom)} lie on top of one another, ${distance(positions, near[0], atom).toFixed(2)} Å apart`;
      }
      search.add(atom, point);
    }
    return undefined;
  }

  return (positions) => {
    if (positions.length !== 3 * count) return `it has ${positions.length / 3} atoms, but the topology has ${count}`;
    for (let index = 0; index < positions.length; index++) {
      if (Number.isFinite(positions[index])) continue;
      return `${describeAtom(structure, Math.floor(index / 3))} has the coordinate ${positions[index]}`;
    }
    return checkBonds(positions) ?? checkOverlaps(positions);
  };
}
