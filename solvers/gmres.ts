import { type Convergence, notConverged, type StoppingRule } from './conjugate-gradient.js';
import { addScaled, dot } from './vectors.js';

/** Vectors that are kept before a restart. */
const RESTART = 120;

export interface LinearSystem {
  apply(x: Float64Array): Float64Array;
  /** About A⁻¹·residual, and linear. */
  precondition(residual: Float64Array): Float64Array;
}

const normOf = (vector: Float64Array) => Math.sqrt(dot(vector, vector));

/** One run of Arnoldi's method from a residual, with the Hessenberg matrix kept triangular by Givens rotations. */
class KrylovSpace {
  private readonly basis: Float64Array[];
  private readonly columns: number[][] = [];
  private readonly rotations: [cosine: number, sine: number][] = [];
  private readonly rhs: number[];

  constructor(residual: Float64Array) {
    const norm = normOf(residual);
    this.rhs = [norm];
    this.basis = [residual.map((value) => value / norm)];
  }

  get size(): number {
    return this.columns.length;
  }

  get residual(): number {
    return Math.abs(this.rhs[this.size]);
  }

  grow(operator: (x: Float64Array) => Float64Array): void {
    const { basis, rotations, rhs, size } = this;
    const next = operator(basis[size]);
    const column = basis.map((vector) => {
      const part = dot(next, vector);
      addScaled(next, -part, vector);
      return part;
    });
    const norm = normOf(next);
    for (let n = 0; n < next.length; n++) next[n] /= norm;
    rotations.forEach(([cosine, sine], row) => {
      const [upper, lower] = [column[row], column[row + 1]];
      column[row] = cosine * upper + sine * lower;
      column[row + 1] = cosine * lower - sine * upper;
    });
    const pivot = Math.hypot(column[size], norm);
    const [cosine, sine] = [column[size] / pivot, norm / pivot];
    column[size] = pivot;
    rhs.push(-sine * rhs[size]);
    rhs[size] *= cosine;
    basis.push(next);
    rotations.push([cosine, sine]);
    this.columns.push(column);
  }

  /** Adds the step within the space that leaves the least residual. */
  addStep(solution: Float64Array): void {
    const rhs = [...this.rhs];
    for (let row = this.size - 1; row >= 0; row--) {
      const weight = rhs[row] / this.columns[row][row];
      for (let above = 0; above < row; above++) rhs[above] -= weight * this.columns[row][above];
      addScaled(solution, weight, this.basis[row]);
    }
  }
}

/**
 * GMRES with the preconditioner on the left, from the guess in `solution`. The residual is the preconditioned one, relative
 * to that of a guess of 0. Yields before each iteration, and throws if it does not converge.
 */
export function* gmres(
  system: LinearSystem,
  rhs: Float64Array,
  solution: Float64Array,
  { tolerance, maxIterations }: StoppingRule,
): Generator<Convergence, Convergence> {
  const operator = (x: Float64Array) => system.precondition(system.apply(x));
  const target = system.precondition(rhs);
  const scale = normOf(target);
  if (scale === 0) solution.fill(0);
  for (let iterations = 0; ; ) {
    const residual = target.slice();
    if (solution.some((value) => value !== 0)) addScaled(residual, -1, operator(solution));
    const space = new KrylovSpace(residual);
    for (; space.size < RESTART; iterations++) {
      const state = { iterations, residual: scale === 0 ? 0 : space.residual / scale };
      if (state.residual <= tolerance) {
        space.addStep(solution);
        return state;
      }
      if (iterations === maxIterations || !Number.isFinite(state.residual)) throw notConverged(state, tolerance);
      yield state;
      space.grow(operator);
    }
    space.addStep(solution);
  }
}
