import { applied, type Matrix, reciprocalOf, transposed } from '../../../grids/matrix.js';
import type { SpecialPositions, SymmetryOperator, Twin } from '../../../grids/periodic-cell.js';
import { addScaled, length, pointAt, subtract, type Vector, vectorOf } from '../../../grids/vector.js';
import type { Molecules } from '../imaging/molecules.js';
import type { Structure } from '../structure.js';

/** Å. A molecule lies on a copy of itself if their centres are this close, and two of their atoms within twice that. */
const SAME_PLACE = 0.5;

/** The molecules that lie on elements of symmetry, or nothing if there are none. Hydrogens and disorder may break that symmetry. */
export function findSpecialPositions(
  { positions, atoms }: Structure,
  { members, moleculeOf }: Molecules,
  box: Matrix,
  operators: readonly SymmetryOperator[],
): SpecialPositions | undefined {
  const [toFractions, toPlace] = [reciprocalOf(box), transposed(box)];
  const imageOf = (place: Vector, { operator, shift }: Twin) => {
    const { rotation, translation } = operators[operator];
    const turned = applied(rotation, applied(toFractions, place));
    return applied(toPlace, addScaled(addScaled(turned, translation, 1), shift, 1));
  };
  let extent = 0;
  const twins = members.map((all) => {
    const heavy = all.filter((atom) => atoms.elements[atom] !== 'H');
    const places = (heavy.length > 0 ? heavy : all).map((atom) => pointAt(positions, atom));
    const center = vectorOf((axis) => places.reduce((sum, place) => sum + place[axis], 0) / places.length);
    const overlaps = (twin: Twin) =>
      length(subtract(imageOf(center, twin), center)) < SAME_PLACE &&
      places.some((one) => {
        const image = imageOf(one, twin);
        return places.some((other) => length(subtract(image, other)) < 2 * SAME_PLACE);
      });
    const found = operators
      .map((_, operator) => {
        const gap = applied(toFractions, subtract(center, imageOf(center, { operator, shift: [0, 0, 0] })));
        return { operator, shift: vectorOf((axis) => Math.round(gap[axis])) };
      })
      .filter(overlaps);
    if (found.length > 1)
      for (const atom of all)
        extent = Math.max(extent, 2 * length(subtract(pointAt(positions, atom), center)) + 4 * SAME_PLACE);
    return found;
  });
  return extent > 0 ? { bodyOf: moleculeOf, twins, extent } : undefined;
}
