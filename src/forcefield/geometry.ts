import { addScaled, cross, dot, normalize, subtract, type Vector } from '../../grids/vector.js';

export const DEGREE = Math.PI / 180;

export function distance(a: Vector, b: Vector): number {
  const x = a[0] - b[0];
  const y = a[1] - b[1];
  const z = a[2] - b[2];
  return Math.sqrt(x * x + y * y + z * z);
}

export function direction(from: Vector, to: Vector): Vector {
  const length = distance(from, to);
  return [(to[0] - from[0]) / length, (to[1] - from[1]) / length, (to[2] - from[2]) / length];
}

export function middleOf(points: readonly Vector[]): Vector {
  let [x, y, z] = [0, 0, 0];
  for (let index = 0; index < points.length; index++) {
    x += points[index][0];
    y += points[index][1];
    z += points[index][2];
  }
  return [x / points.length, y / points.length, z / points.length];
}

/** The angle at b, in radians. */
export function angle(a: Vector, b: Vector, c: Vector): number {
  return Math.acos(Math.max(-1, Math.min(1, dot(direction(b, a), direction(b, c)))));
}

/** The dihedral angle about b–c, in radians, with IUPAC's sign. */
export function dihedral(a: Vector, b: Vector, c: Vector, d: Vector): number {
  const axis = direction(b, c);
  const [first, second] = [cross(subtract(b, a), axis), cross(axis, subtract(d, c))];
  return Math.atan2(dot(cross(first, second), axis), dot(first, second));
}

export interface InternalCoordinates {
  readonly length: number;
  readonly angle: number;
  readonly torsion: number;
}

/** Places points d from the length c–d, the angle b–c–d and the dihedral a–b–c–d. */
export function frameAt(a: Vector, b: Vector, c: Vector): (internal: InternalCoordinates) => Vector {
  const axis = direction(b, c);
  const normal = normalize(cross(subtract(b, a), axis));
  const cis = cross(normal, axis);
  return ({ length, angle, torsion }) => {
    const along = -length * Math.cos(angle);
    const inPlane = length * Math.sin(angle) * Math.cos(torsion);
    const outOfPlane = length * Math.sin(angle) * Math.sin(torsion);
    return [
      c[0] + along * axis[0] + inPlane * cis[0] + outOfPlane * normal[0],
      c[1] + along * axis[1] + inPlane * cis[1] + outOfPlane * normal[1],
      c[2] + along * axis[2] + inPlane * cis[2] + outOfPlane * normal[2],
    ];
  };
}

export function internalCoordinates(a: Vector, b: Vector, c: Vector, d: Vector): InternalCoordinates {
  return { length: distance(c, d), angle: angle(b, c, d), torsion: dihedral(a, b, c, d) };
}

/** `point` after half a turn about the line through a and b. */
export function halfTurn(point: Vector, a: Vector, b: Vector): Vector {
  const axis = direction(a, b);
  const foot = addScaled(a, axis, dot(subtract(point, a), axis));
  return addScaled(foot, subtract(foot, point), 1);
}
