import { addScaled, cross, dot, length, pointAt, scale, type Vector, vectorOf } from '../../../grids/vector.js';

/** A translation of the lattice, as whole numbers of its three edges. */
export type Shift = Vector;

export const NO_SHIFT: Shift = [0, 0, 0];

export const isNoShift = (shift: Shift) => shift[0] === 0 && shift[1] === 0 && shift[2] === 0;

/** One of each opposite pair among the 26 neighbours of a cell. */
export const HALF_SHELL: readonly Shift[] = Array.from({ length: 13 }, (_, index) =>
  vectorOf((axis) => (Math.floor((14 + index) / 3 ** axis) % 3) - 1),
);

/** Keeps rounding from swapping translations of equal length for ever. */
const TIE = 1e-9;

/** The shortest edges that span the same lattice (Minkowski). Each face of its Voronoi cell then lies in HALF_SHELL. */
function reduce(given: readonly Vector[]): Vector[] {
  const edges = [...given];
  for (let isShorter = true; isShorter; ) {
    isShorter = false;
    for (let axis = 0; axis < 3; axis++) {
      const [edge, u, v] = [0, 1, 2].map((step) => edges[(axis + step) % 3]);
      const trials = [
        ...[u, v].map((other) => addScaled(edge, other, -Math.round(dot(edge, other) / dot(other, other)))),
        ...[-1, 1].flatMap((i) => [-1, 1].map((j) => addScaled(addScaled(edge, u, i), v, j))),
      ];
      for (const trial of trials) {
        if (dot(trial, trial) < (1 - TIE) * dot(edges[axis], edges[axis])) [edges[axis], isShorter] = [trial, true];
      }
    }
  }
  return edges;
}

const volumeOf = ([a, b, c]: readonly Vector[]) => dot(a, cross(b, c));

/** The translations of a periodic cell of any shape. */
export class Lattice {
  /** The scalar product of a point with each gives its fractional coordinates. */
  readonly reciprocal: readonly Vector[];
  /** Distances between opposite faces, Å. */
  readonly heights: Vector;
  /** A vector whose square is below this is its own shortest image, Å². */
  readonly safeSquare: number;
  /** x, y, z and half the square of each translation in HALF_SHELL. */
  private readonly faces: Float64Array;

  /** Undefined for a box that is flat, or too thin to hold atoms `thinnest` Å apart. */
  static of(box: Float64Array, thinnest: number): Lattice | undefined {
    const edges = [0, 1, 2].map((edge) => pointAt(box, edge));
    if (!(Math.abs(volumeOf(edges)) > thinnest ** 3 && box.every(Number.isFinite))) return undefined;
    const lattice = new Lattice(reduce(edges));
    return Math.min(...lattice.heights) > thinnest ? lattice : undefined;
  }

  private constructor(private readonly edges: readonly Vector[]) {
    this.reciprocal = edges.map((_, i) => scale(cross(edges[(i + 1) % 3], edges[(i + 2) % 3]), 1 / volumeOf(edges)));
    this.heights = vectorOf((axis) => 1 / length(this.reciprocal[axis]));
    this.safeSquare = Math.min(...edges.map((edge) => dot(edge, edge))) / 4;
    const translations = HALF_SHELL.map((shift) => this.translation(shift));
    this.faces = Float64Array.from(translations.flatMap((face) => [...face, dot(face, face) / 2]));
  }

  translation([i, j, k]: Shift): Vector {
    const [a, b, c] = this.edges;
    return vectorOf((axis) => i * a[axis] + j * b[axis] + k * c[axis]);
  }

  /** The square of the shortest image of a vector. The shift that leads there is left in `shift`. */
  shortestImage(dx: number, dy: number, dz: number, shift: Int32Array): number {
    const { edges, reciprocal, faces } = this;
    let x = dx;
    let y = dy;
    let z = dz;
    for (let axis = 0; axis < 3; axis++) {
      const normal = reciprocal[axis];
      const edge = edges[axis];
      const steps = -Math.floor(dx * normal[0] + dy * normal[1] + dz * normal[2] + 0.5);
      shift[axis] = steps;
      x += steps * edge[0];
      y += steps * edge[1];
      z += steps * edge[2];
    }
    for (let face = 0; face < HALF_SHELL.length && x * x + y * y + z * z > this.safeSquare; face++) {
      const along = x * faces[4 * face] + y * faces[4 * face + 1] + z * faces[4 * face + 2];
      if (!(Math.abs(along) > (1 + TIE) * faces[4 * face + 3])) continue;
      const sign = -Math.sign(along);
      x += sign * faces[4 * face];
      y += sign * faces[4 * face + 1];
      z += sign * faces[4 * face + 2];
      for (let axis = 0; axis < 3; axis++) shift[axis] += sign * HALF_SHELL[face][axis];
      face = -1;
    }
    return x * x + y * y + z * z;
  }
}
