import { addScaled, cross, dot, normalize, subtract, type Vector } from '../../../grids/vector.js';
import { DEGREE, direction, frameAt } from '../geometry.js';
import type { Draft } from './draft.js';

const TETRAHEDRAL_ANGLE = Math.acos(-1 / 3);
const HALF_ANGLE_COSINE = Math.cos(TETRAHEDRAL_ANGLE / 2);
const HALF_ANGLE_SINE = Math.sin(TETRAHEDRAL_ANGLE / 2);
const PLANAR_ANGLE = 120 * DEGREE;
const ANGLES_BY_ELEMENT: Readonly<Record<string, number>> = { O: TETRAHEDRAL_ANGLE, S: 96 * DEGREE };
const HYDROGEN_BOND_LENGTHS: Readonly<Record<string, number>> = { C: 1.09, N: 1.01, O: 0.96, S: 1.336, B: 1.19 };
/** Three atoms define a plane if the sine of their angle exceeds this. */
const LEAST_SINE = 0.2;

/** Length of the bond from an element to hydrogen, Å. */
export const hydrogenDistance = (element: string): number => HYDROGEN_BOND_LENGTHS[element] ?? 1.45;

/**
 * A point off the line through `base` and `center`, from which torsions about that line are measured. It is taken
 * from the molecule, so that results do not depend on its orientation.
 */
function torsionReference(draft: Draft, base: Vector, center: Vector, candidates: readonly number[]): Vector {
  const axis = direction(base, center);
  const isOffAxis = (point: Vector) => Math.abs(dot(axis, direction(base, point))) < Math.sqrt(1 - LEAST_SINE ** 2);
  for (const atom of candidates) if (isOffAxis(draft.positions[atom])) return draft.positions[atom];
  // With every atom on one line, any plane is as good as another.
  return draft.positions.find(isOffAxis) ?? addScaled(base, Math.abs(axis[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0], 1);
}

/** Places atoms on `atom`, which has the one neighbour `base`, by their torsion about that bond. */
export function rotorAt(draft: Draft, atom: number, base: number, length: number): (torsion: number) => Vector {
  const { positions, elements } = draft;
  const others = draft.neighbors[base].filter((other) => other !== atom);
  // Torsions of an amide or acid start at its carbonyl oxygen, which makes the first site the usual one.
  const carbonyl = draft.shapes[atom] === 'planar' ? others.filter((other) => elements[other] === 'O') : [];
  const reference = torsionReference(draft, positions[base], positions[atom], [...carbonyl, ...others]);
  const place = frameAt(reference, positions[base], positions[atom]);
  const angle =
    ANGLES_BY_ELEMENT[elements[atom]] ?? (draft.shapes[atom] === 'planar' ? PLANAR_ANGLE : TETRAHEDRAL_ANGLE);
  return (torsion) => place({ length, angle, torsion });
}

/** The four corners around a lone atom, the first towards `target`, turned by `torsion` about that line. */
export function cornersToward(draft: Draft, atom: number, target: Vector, torsion: number, angle = TETRAHEDRAL_ANGLE) {
  const center = draft.positions[atom];
  const length = hydrogenDistance(draft.elements[atom]);
  const around = [...draft.near(center, 5)].filter((other) => other !== atom && draft.isHeavy(other));
  const place = frameAt(torsionReference(draft, target, center, around), target, center);
  const others = [0, 120, 240].map((step) => place({ length, angle, torsion: torsion + step * DEGREE }));
  return [addScaled(center, direction(center, target), length), ...others];
}

/** Where the bonds of `atom` that its `bonded` neighbours leave free would end, at `length` from it. */
export function freeSites(draft: Draft, atom: number, bonded: readonly number[], length: number): Vector[] {
  const center = draft.positions[atom];
  const shape = draft.shapes[atom];
  if (bonded.length === 0) {
    const target = draft.positions.find((point) => point !== center) ?? addScaled(center, [1, 0, 0], 1);
    return cornersToward(draft, atom, target, 0);
  }
  if (bonded.length === 1 && shape !== 'linear') {
    const place = rotorAt(draft, atom, bonded[0], length);
    return shape === 'planar' ? [place(0), place(Math.PI)] : [place(Math.PI), place(-Math.PI / 3), place(Math.PI / 3)];
  }
  const first = direction(draft.positions[bonded[0]], center);
  if (bonded.length === 1) return [addScaled(center, first, length)];
  const second = direction(draft.positions[bonded[1]], center);
  if (bonded.length === 2 && shape !== 'linear') {
    const outward = normalize(addScaled(first, second, 1));
    if (shape === 'planar') return [addScaled(center, outward, length)];
    const normal = normalize(cross(first, second));
    const middle = addScaled(center, outward, length * HALF_ANGLE_COSINE);
    return [addScaled(middle, normal, length * HALF_ANGLE_SINE), addScaled(middle, normal, -length * HALF_ANGLE_SINE)];
  }
  if (bonded.length > 3 || shape !== 'tetrahedral') return [];
  // The normal of the three bond tips is at equal angles to them, and is defined even where the centre is flat.
  const third = direction(draft.positions[bonded[2]], center);
  const normal = normalize(cross(subtract(second, first), subtract(third, first)));
  return [addScaled(center, normal, dot(normal, first) < 0 ? -length : length)];
}
