import { InputError } from '../../../core/errors.js';
import type { KernelRecord } from '../../../kernels/pointers.js';
import { taskCount } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Column } from '../bonded/parameters.js';

export type Precision = 'single' | 'double';

/** Every pair is summed, so time grows with the square of the count: minutes of one core at this size. */
const MAX_PAIR_ATOMS = 100_000;

// A task's columns and energies, as kernels/assembly/nonbonded/pair-loop.ts lists them.
export const COLUMN = { gradient: 0, born: 3, shares: 4 } as const;
const COLUMNS = 7;
const ROW_COLUMNS = 5;
const ENERGIES = 3;

const PAIRS_PER_TASK = 48_000;
const MAX_TASKS = 64;
/** Values that a vector may read or write past the last atom. */
const PADDING = 4;

export function checkPairCount(atoms: number): void {
  if (atoms <= MAX_PAIR_ATOMS) return;
  throw new InputError(`${atoms} atoms are too many for a sum over all pairs; the limit is ${MAX_PAIR_ATOMS}`);
}

/** The memory for sums over all pairs of atoms, split into tasks of equal work. */
export class PairLoop {
  readonly record: KernelRecord<'PairLoop'>;
  readonly tasks: number;
  private readonly length: number;
  private readonly energies: Float64Array;

  constructor(
    readonly workspace: Workspace,
    readonly count: number,
    readonly precision: Precision,
  ) {
    checkPairCount(count);
    const tasks = Math.min(taskCount((count * count) / 2, PAIRS_PER_TASK), MAX_TASKS);
    const firstRows = Array.from({ length: tasks + 1 }, (_, task) => Math.round(count * Math.sqrt(task / tasks)));
    this.tasks = tasks;
    this.length = 16 * Math.ceil((count + PADDING) / 16);
    this.energies = workspace.array(Float64Array, tasks * ENERGIES);
    const valueBytes = precision === 'single' ? 4 : 8;
    const columnBytes = this.length * valueBytes;
    this.record = workspace.record('PairLoop', {
      count,
      valueBytes,
      columnBytes,
      tasks,
      firstRows: workspace.array(Int32Array, firstRows),
      coordinates: this.array(3 * this.length),
      scratch: workspace.scratch(ROW_COLUMNS * columnBytes),
      sums: this.array(tasks * COLUMNS * this.length),
      energies: this.energies,
    });
  }

  /** Columns side by side, in the loop's precision. The padding repeats the last atom, so that its lanes stay finite. */
  columns(count: number, valueAt: (column: number, atom: number) => number): Float32Array | Float64Array {
    const values = this.array(count * this.length);
    for (let column = 0; column < count; column++) {
      for (let atom = 0; atom < this.length; atom++) {
        values[column * this.length + atom] = valueAt(column, Math.min(atom, this.count - 1));
      }
    }
    return values;
  }

  column(values: Column): Float32Array | Float64Array {
    return this.columns(1, (_, atom) => values[atom]);
  }

  /** An array in the loop's precision: zeros, or a copy of the given values. */
  array(content: number | Column): Float32Array | Float64Array {
    return this.precision === 'single'
      ? this.workspace.array(Float32Array, content)
      : this.workspace.array(Float64Array, content);
  }

  /** For each class, a column of each table's entry for that class and each atom's. Kernels then need no gather. */
  classColumns(classOf: Column, tables: readonly Column[]): Float32Array | Float64Array {
    const classes = Math.sqrt(tables[0].length);
    return this.columns(classes * tables.length, (column, atom) => {
      return tables[column % tables.length][Math.floor(column / tables.length) * classes + classOf[atom]];
    });
  }

  place(positions: Float64Array): void {
    this.workspace.call('placePairAtoms', this.record, positions);
  }

  /** Adds the sums of the last passes to `out`, which has one or more numbers an atom, and clears them. */
  collect(firstColumn: number, out: Float64Array): void {
    this.workspace.call('collectPairColumns', this.record, firstColumn, out.length / this.count, out);
  }

  /** One of the energies of the last pass. */
  energy(index: number): number {
    let sum = 0;
    for (let task = 0; task < this.tasks; task++) sum += this.energies[task * ENERGIES + index];
    return sum;
  }
}
