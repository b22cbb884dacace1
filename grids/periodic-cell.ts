import type { Workspace } from '../kernels/workspace.js';
import { applied, determinant, IDENTITY, type Matrix, product, reciprocalOf, transposed } from './matrix.js';
import { length, pointAt, type Vector, vectorOf } from './vector.js';

/** s′ = rotation · s + translation, in fractional coordinates. */
export interface SymmetryOperator {
  readonly rotation: Matrix;
  readonly translation: Vector;
}

export const NO_SYMMETRY: readonly SymmetryOperator[] = [{ rotation: IDENTITY, translation: [0, 0, 0] }];

/** An operator that puts a body on itself, after a shift by whole edges. */
export interface Twin {
  readonly operator: number;
  readonly shift: Vector;
}

/** Bodies on special positions. The m copies that lie on each other count 1/m each, and do not meet. */
export interface SpecialPositions {
  readonly bodyOf: Int32Array;
  /** For each body; the first is the identity. */
  readonly twins: readonly (readonly Twin[])[];
  /** No point of such a body is farther than this from one of its twins' points. Å. */
  readonly extent: number;
}

/** The cell of a crystal or a liquid, which may change in time. */
export class PeriodicCell {
  /** The three edges in turn, Å. */
  readonly box: Float64Array;
  /**
   * Where sums over the lattice add the derivative of their energy by a strain of the box at fixed positions. With Σ x ⊗ dE/dx
   * that makes the virial. Whoever evaluates clears it first.
   */
  readonly strainGradient: Float64Array;
  /** The operators' rotations in Cartesian axes. */
  readonly rotations: readonly Matrix[];

  /** The first operator is the identity. */
  constructor(
    workspace: Workspace,
    box: Matrix,
    readonly operators = NO_SYMMETRY,
    readonly special?: SpecialPositions,
  ) {
    this.box = workspace.array(Float64Array, box);
    this.strainGradient = workspace.array(Float64Array, 9);
    this.rotations = operators.map(({ rotation }, index) => (index > 0 ? cartesianRotation(box, rotation) : IDENTITY));
  }

  /** Å³. */
  get volume(): number {
    return Math.abs(determinant(this.box));
  }

  /** The product of each row with a position is a fractional coordinate. */
  get reciprocal(): Float64Array {
    return reciprocalOf(this.box);
  }

  /** Between opposite faces, Å. */
  get heights(): Vector {
    const { reciprocal } = this;
    return vectorOf((axis) => 1 / length(pointAt(reciprocal, axis)));
  }

  translationOf(operator: number): Vector {
    return applied(transposed(this.box), this.operators[operator].translation);
  }

  /** Whether the operators turn as they do now in another box. */
  fits(box: Matrix): boolean {
    const isKept = (index: number) =>
      cartesianRotation(box, this.operators[index].rotation).every(
        (value, n) => Math.abs(value - this.rotations[index][n]) < 1e-6,
      );
    return this.operators.every((_, index) => isKept(index));
  }

  /** How many copies of a point lie on each other. */
  multiplicityOf(point: number): number {
    return this.special?.twins[this.special.bodyOf[point]].length ?? 1;
  }

  /** The mean of a tensor over the rotations. Only that part of an asymmetric unit's virial has a meaning. */
  symmetrize(tensor: Matrix): Float64Array {
    const turned = this.rotations.map((rotation) => product(rotation, product(tensor, transposed(rotation))));
    return turned[0].map((_, n) => turned.reduce((sum, one) => sum + one[n], 0) / turned.length);
  }
}

export const cartesianRotation = (box: Matrix, rotation: Matrix): Float64Array =>
  product(transposed(box), product(rotation, reciprocalOf(box)));
