import { type Grid, neighborSteps, nodeCount } from '../../../grids/grid.js';
import type { Vector } from '../../../grids/vector.js';
import type { Medium } from './medium.js';

/** Added to the values of solute nodes, and far above any potential in e/Å. */
const SOLUTE = 1024;

/** The last solution, on a lattice that wraps around. Its size is fixed, while the grid follows the solute by whole nodes. */
export class GridMemory {
  readonly values: Float64Array;

  constructor(private readonly shape: Vector) {
    this.values = new Float64Array(nodeCount(shape));
  }

  store({ grid, cut: { marks } }: Medium, solution: Float32Array): void {
    const { values } = this;
    this.forEachRow(grid, (first, row, columns) => {
      for (let i = 0, node = first; i < columns.length; i++, node++)
        values[row + columns[i]] = solution[node] + (marks[node] ? 0 : SOLUTE);
    });
  }

  /** The unknown jumps at the surface, so a node that has changed sides takes the value of a neighbour on its new side. */
  recall({ grid, cut: { marks } }: Medium, guess: Float32Array): void {
    const { values } = this;
    const changed: number[] = [];
    this.forEachRow(grid, (first, row, columns) => {
      for (let i = 0, node = first; i < columns.length; i++, node++) {
        const value = values[row + columns[i]];
        const wasSolute = value > SOLUTE / 2;
        if (wasSolute === (marks[node] === 0)) guess[node] = wasSolute ? value - SOLUTE : value;
        else changed.push(node);
      }
    });
    const steps = neighborSteps(grid);
    for (const node of changed) {
      const alike = steps.filter((step) => guess[node + step] && (marks[node + step] === 0) === (marks[node] === 0));
      for (const step of alike) guess[node] += guess[node + step] / alike.length;
    }
  }

  /** Gives each row's first node, the start of its row in the lattice, and the places of its nodes along that. */
  private forEachRow(
    { shape, origin, spacing }: Grid,
    visit: (first: number, row: number, columns: Int32Array) => void,
  ): void {
    const [columns, rows, planes] = this.shape.map((period, axis) => {
      const start = Math.round(origin[axis] / spacing);
      return Int32Array.from({ length: shape[axis] }, (_, index) => (((start + index) % period) + period) % period);
    });
    for (let k = 0; k < shape[2]; k++)
      for (let j = 0; j < shape[1]; j++)
        visit(shape[0] * (j + shape[1] * k), this.shape[0] * (rows[j] + this.shape[1] * planes[k]), columns);
  }
}
