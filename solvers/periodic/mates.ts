import { addOuterProducts, type Matrix, tensorMap, transposed } from '../../grids/matrix.js';
import type { PeriodicCell } from '../../grids/periodic-cell.js';
import type { Workspace } from '../../kernels/workspace.js';

/** What each point holds: symmetric tensors of these degrees in turn, with the numbers of one or two sets in alternation. */
export interface Layout {
  readonly lowest: number;
  readonly highest: number;
  readonly sets: 1 | 2;
}

export const VECTORS: Layout = { lowest: 1, highest: 1, sets: 1 };

function mapOf(rotation: Matrix, { lowest, highest, sets }: Layout): number[] {
  const map = tensorMap(rotation, lowest, highest);
  const size = Math.sqrt(map.length);
  return Array.from({ length: map.length * sets * sets }, (_, n) => {
    const [row, column] = [Math.floor(n / (size * sets)), n % (size * sets)];
    return row % sets === column % sets ? map[Math.floor(row / sets) * size + Math.floor(column / sets)] : 0;
  });
}

/** Carries values between points and sites, which are the points and then their copies under each further operator. */
export class Mates {
  /** Numbers for each point. */
  readonly width: number;
  private readonly operators: number;
  private readonly forward: Float64Array;
  private readonly backward: Float64Array;
  private readonly copies: Float64Array | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly points: number,
    cell: PeriodicCell | undefined,
    layout: Layout,
  ) {
    const rotations = cell?.rotations ?? [];
    const mapsOf = (matrices: readonly Matrix[]) =>
      workspace.array(
        Float64Array,
        matrices.flatMap((a) => mapOf(a, layout)),
      );
    this.operators = Math.max(1, rotations.length);
    this.width = layout.sets * ([1, 4, 10][layout.highest] - [0, 1, 4][layout.lowest]);
    this.forward = mapsOf(rotations);
    this.backward = mapsOf(rotations.map(transposed));
    this.copies = this.operators > 1 ? workspace.array(Float64Array, this.operators * points * this.width) : undefined;
  }

  /** The values of all sites, until the next call. */
  expand(values: Float64Array): Float64Array {
    if (!this.copies) return values;
    this.workspace.call('copyToMates', this.points, this.operators, this.width, this.forward, values, this.copies);
    return this.copies;
  }

  /** Adds `factor` times the values of each point's sites to `out`, turned back. */
  fold(values: Float64Array, factor: number, out: Float64Array): void {
    this.workspace.call('addFromMates', this.points, this.operators, this.width, this.backward, values, factor, out);
  }

  /** Lets `add` add to values of all sites, which then go to those of the points. */
  collect(out: Float64Array, add: (values: Float64Array) => void): void {
    if (this.copies) this.workspace.clear(this.copies);
    add(this.copies ?? out);
    if (this.copies) this.fold(this.copies, 1, out);
  }
}

/** The places of all sites, and the way from their gradient back to the points and the cell. */
export class Sites {
  readonly count: number;
  readonly positions: Float64Array;
  private readonly vectors: Mates;
  private readonly gradient: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    readonly points: number,
    readonly cell: PeriodicCell | undefined,
  ) {
    this.count = points * (cell?.operators.length ?? 1);
    this.positions = workspace.array(Float64Array, 3 * this.count);
    this.vectors = this.mates(VECTORS);
    this.gradient = workspace.array(Float64Array, 3 * points);
  }

  mates(layout: Layout): Mates {
    return new Mates(this.workspace, this.points, this.cell, layout);
  }

  place(points: Float64Array): void {
    const { positions, cell } = this;
    positions.set(this.vectors.expand(points));
    for (let operator = 1; cell && operator < cell.operators.length; operator++) {
      const translation = cell.translationOf(operator);
      for (let n = operator * points.length; n < (operator + 1) * points.length; n++)
        positions[n] += translation[n % 3];
    }
  }

  /** `slopes` are the gradient at each site, and then the nine derivatives by a strain that carries the sites along. */
  addGradient(slopes: Float64Array, factor: number, out: Float64Array): void {
    const { gradient, cell } = this;
    this.workspace.clear(gradient);
    this.vectors.fold(slopes, factor, gradient);
    for (let n = 0; n < gradient.length; n++) out[n] += gradient[n];
    if (!cell) return;
    addOuterProducts(-1, this.positions, gradient, cell.strainGradient);
    for (let n = 0; n < 9; n++) cell.strainGradient[n] += factor * slopes[3 * this.count + n];
  }
}
