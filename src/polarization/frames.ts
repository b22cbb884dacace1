import { InputError } from '../../core/errors.js';
import {
  addScaled,
  cross,
  dot,
  length,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vector,
  vectorOf,
} from '../../grids/vector.js';
import { MULTIPOLE_SIZE } from '../molecule/continuum.js';
import { FRAME, type PolarizableParameters } from './parameters.js';

/** Which of the directions to the atoms Z, X and Y (0, 1, 2) add up to the z axis, and to a guide for the x axis. */
interface FrameRule {
  readonly axis: readonly number[];
  readonly guide: readonly number[];
}

const RULES: Readonly<Record<number, FrameRule>> = {
  [FRAME.zOnly]: { axis: [0], guide: [] },
  [FRAME.zThenX]: { axis: [0], guide: [1] },
  [FRAME.bisector]: { axis: [0, 1], guide: [1] },
  [FRAME.zBisect]: { axis: [0], guide: [1, 2] },
  [FRAME.threeFold]: { axis: [0, 1, 2], guide: [1] },
};

/** A sum of unit vectors that is shorter than this has no direction. */
const SHORTEST = 1e-8;

/** The moments, by their place in a multipole, that vanish under symmetry about z; xx then equals yy. */
const OFF_AXIS = [1, 2, 5, 6, 8];

interface Frame {
  readonly x: Vector;
  readonly y: Vector;
  readonly z: Vector;
  readonly axis: Vector;
  readonly guide: Vector;
}

/** The rows of the symmetric tensor in an atom's multipole or potential. */
function tensorAt(values: Float64Array, atom: number): [Vector, Vector, Vector] {
  const at = MULTIPOLE_SIZE * atom + 4;
  return [
    [values[at], values[at + 1], values[at + 2]],
    [values[at + 1], values[at + 3], values[at + 4]],
    [values[at + 2], values[at + 4], values[at + 5]],
  ];
}

const vectorAt = (values: Float64Array, atom: number) => pointAt(values, MULTIPOLE_SIZE * atom + 1, 1);

/** The derivative of a multipole's energy by its angle of rotation: μ × ∇φ + 2 Σ Q_k × ∇∇φ_k over the rows k. */
function turningSlope(multipoles: Float64Array, potentials: Float64Array, atom: number): Vector {
  const quadrupole = tensorAt(multipoles, atom);
  const curvature = tensorAt(potentials, atom);
  let slope = cross(vectorAt(multipoles, atom), vectorAt(potentials, atom));
  for (let row = 0; row < 3; row++) slope = addScaled(slope, cross(quadrupole[row], curvature[row]), 2);
  return slope;
}

/** The rule that an atom's multipole needs: none for a charge, and no guide if it is symmetric about z. */
function ruleOf({ multipoles, frameKinds }: PolarizableParameters, atom: number): FrameRule | undefined {
  const moments = multipoles.subarray(MULTIPOLE_SIZE * atom, MULTIPOLE_SIZE * (atom + 1));
  const rule = RULES[frameKinds[atom]];
  if (!rule || moments.every((moment, n) => n === 0 || moment === 0)) return undefined;
  const isAxial = OFF_AXIS.every((n) => moments[n] === 0) && moments[4] === moments[7];
  return isAxial ? { axis: rule.axis, guide: [] } : rule;
}

/** Turns multipoles from their local frames to the laboratory's, and their torques into forces. */
export class LocalFrames {
  private readonly rules: (FrameRule | undefined)[];

  constructor(private readonly parameters: PolarizableParameters) {
    this.rules = Array.from(parameters.frameKinds, (_, atom) => ruleOf(parameters, atom));
    this.rules.forEach((rule, atom) => {
      const lacks = (slot: number) => [-1, atom].includes(parameters.frameAtoms[3 * atom + slot]);
      if (rule?.axis.some(lacks) || rule?.guide.some(lacks)) {
        throw new InputError(`the multipole frame of ${parameters.nameAtom(atom)} lacks an atom`);
      }
    });
  }

  rotate(positions: Float64Array, out: Float64Array): void {
    const local = this.parameters.multipoles;
    out.set(local);
    this.rules.forEach((rule, atom) => {
      if (!rule) return;
      const { x, y, z } = this.frameOf(positions, atom, rule);
      const handedness = this.isMirrored(positions, atom) ? -1 : 1;
      const rows = [0, 1, 2].map((axis): Vector => [x[axis], handedness * y[axis], z[axis]]);
      const dipole = vectorAt(local, atom);
      const quadrupole = tensorAt(local, atom);
      for (let row = 0, next = MULTIPOLE_SIZE * atom + 4; row < 3; row++) {
        out[MULTIPOLE_SIZE * atom + 1 + row] = dot(rows[row], dipole);
        const turned = vectorOf((axis) => dot(quadrupole[axis], rows[row]));
        for (let column = row; column < 3; column++) out[next++] = dot(rows[column], turned);
      }
    });
  }

  /** Adds `factor` times the gradient that comes from turning `multipoles` with their frames in `potentials`. */
  addGradient(
    positions: Float64Array,
    multipoles: Float64Array,
    potentials: Float64Array,
    factor: number,
    gradient: Float64Array,
  ): void {
    this.rules.forEach((rule, atom) => {
      if (!rule) return;
      const { x, y, z, axis, guide } = this.frameOf(positions, atom, rule);
      const slope = scale(turningSlope(multipoles, potentials, atom), factor);
      // The frame turns by z × dz, and about z by (y·d guide − (guide·z) y·dz)/(guide·x).
      const byGuide = scale(y, dot(slope, z) / dot(guide, x));
      const byAxis = scale(addScaled(cross(slope, z), byGuide, -dot(guide, z)), 1 / length(axis));
      for (const slot of rule.axis) this.addDirectionGradient(positions, atom, slot, byAxis, gradient);
      for (const slot of rule.guide) this.addDirectionGradient(positions, atom, slot, byGuide, gradient);
    });
  }

  private offsetTo(positions: Float64Array, atom: number, slot: number): Vector {
    return subtract(pointAt(positions, this.parameters.frameAtoms[3 * atom + slot]), pointAt(positions, atom));
  }

  private sumOfDirections(positions: Float64Array, atom: number, slots: readonly number[]): Vector {
    let sum: Vector = [0, 0, 0];
    for (const slot of slots) {
      const offset = this.offsetTo(positions, atom, slot);
      sum = addScaled(sum, offset, 1 / length(offset));
    }
    return sum;
  }

  private frameOf(positions: Float64Array, atom: number, rule: FrameRule): Frame {
    const axis = this.sumOfDirections(positions, atom, rule.axis);
    const z = normalize(axis);
    const anyGuide: Vector = Math.abs(z[0]) > 0.866 ? [0, 1, 0] : [1, 0, 0];
    const guide = rule.guide.length > 0 ? this.sumOfDirections(positions, atom, rule.guide) : anyGuide;
    const across = addScaled(guide, z, -dot(guide, z));
    if (!(length(axis) > SHORTEST && length(across) > SHORTEST)) {
      const name = this.parameters.nameAtom(atom);
      throw new InputError(`the multipole frame of ${name} has no direction: its atoms lie in one line or plane`);
    }
    const x = normalize(across);
    return { x, y: cross(z, x), z, axis, guide };
  }

  private isMirrored(positions: Float64Array, atom: number): boolean {
    const { frameKinds, frameAtoms } = this.parameters;
    if (frameKinds[atom] !== FRAME.zThenX || frameAtoms[3 * atom + 2] < 0) return false;
    const normal = cross(this.offsetTo(positions, atom, 0), this.offsetTo(positions, atom, 1));
    return dot(normal, this.offsetTo(positions, atom, 2)) > 0;
  }

  /** Passes a derivative by the unit vector towards a frame atom on to the two atoms. */
  private addDirectionGradient(
    positions: Float64Array,
    atom: number,
    slot: number,
    slope: Vector,
    gradient: Float64Array,
  ): void {
    const offset = this.offsetTo(positions, atom, slot);
    const across = scale(addScaled(slope, offset, -dot(slope, offset) / dot(offset, offset)), 1 / length(offset));
    const other = this.parameters.frameAtoms[3 * atom + slot];
    for (let axis = 0; axis < 3; axis++) {
      gradient[3 * other + axis] += across[axis];
      gradient[3 * atom + axis] -= across[axis];
    }
  }
}
