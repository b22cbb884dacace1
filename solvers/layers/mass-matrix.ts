import { type Panels, SHAPES } from '../../surfaces/mesh/panels.js';

/** Over the areas of the lumps, the matrix has its eigenvalues between ¼ and 1: this far on either side of their middle. */
const [MIDDLE, SPREAD] = [5 / 8, 3 / 8];

/** The integrals of the products of the vertices' functions. */
export class MassMatrix {
  /** For each corner, that of the two vertices of the edge that it faces, within its panel. */
  private readonly couplings: Float64Array;
  private readonly triangles: Int32Array;

  /** `areas` are the sums of its rows. */
  constructor(
    { mesh: { triangles }, weights }: Panels,
    private readonly areas: Float64Array,
  ) {
    this.triangles = triangles;
    this.couplings = new Float64Array(triangles.length);
    for (let first = 0, point = 0; first < triangles.length; first += 3) {
      for (let at = 0; at < SHAPES.length; at += 3, point++) {
        this.couplings[first] += weights[point] * SHAPES[at + 1] * SHAPES[at + 2];
        this.couplings[first + 1] += weights[point] * SHAPES[at + 2] * SHAPES[at];
        this.couplings[first + 2] += weights[point] * SHAPES[at] * SHAPES[at + 1];
      }
    }
  }

  apply(x: Float64Array): Float64Array {
    const { triangles, couplings, areas } = this;
    const out = new Float64Array(x.length);
    for (let n = 0; n < x.length; n++) out[n] = areas[n] * x[n];
    for (let first = 0; first < triangles.length; first += 3) {
      const a = triangles[first];
      const b = triangles[first + 1];
      const c = triangles[first + 2];
      const bc = couplings[first] * (x[c] - x[b]);
      const ca = couplings[first + 1] * (x[a] - x[c]);
      const ab = couplings[first + 2] * (x[b] - x[a]);
      out[a] += ab - ca;
      out[b] += bc - ab;
      out[c] += ca - bc;
    }
    return out;
  }

  /** Chebyshev's iteration, which is linear in `rhs`. Each step divides the error by 3. */
  solve(rhs: Float64Array, steps: number): Float64Array {
    const { areas } = this;
    const [x, step] = [new Float64Array(rhs.length), new Float64Array(rhs.length)];
    for (let done = 0, ratio = SPREAD / MIDDLE; done < steps; done++) {
      const image = done > 0 ? this.apply(x) : x;
      const next = 1 / ((2 * MIDDLE) / SPREAD - ratio);
      const [keep, gain] = done > 0 ? [next * ratio, (2 * next) / SPREAD] : [0, 1 / MIDDLE];
      for (let n = 0; n < x.length; n++) {
        step[n] = keep * step[n] + (areas[n] > 0 ? (gain * (rhs[n] - image[n])) / areas[n] : 0);
        x[n] += step[n];
      }
      if (done > 0) ratio = next;
    }
    return x;
  }
}
