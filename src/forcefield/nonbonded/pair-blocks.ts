import type { KernelRecord } from '../../../kernels/pointers.js';
import { sumOf, taskCount } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import type { Column } from '../bonded/parameters.js';
import { type AtomGroups, emptyShares, type SharedEnergy } from '../shares.js';
import { checkPairCount } from './pair-loop.js';

/** Those of a row in kernels/assembly/blocks/block.ts, and two columns of doubles. */
const SCRATCH_COLUMNS = 5 + 2 * 2;
const PAIRS_PER_TASK = 200_000;
const MAX_TASKS = 64;
/** Values that a vector may read or write past the last atom. */
const PADDING = 4;

/** Slots from the first up to the second. */
export type Span = readonly [first: number, end: number];

/** Atoms in the order of the kernels' columns, whose places are called slots. */
export class PairColumns {
  readonly count: number;
  /** Values in a column. */
  readonly length: number;
  readonly coordinates: Float32Array;
  readonly scratch: Uint8Array;

  constructor(
    readonly workspace: Workspace,
    readonly atomOfSlot: Int32Array,
  ) {
    this.count = atomOfSlot.length;
    checkPairCount(this.count);
    this.length = 16 * Math.ceil((this.count + PADDING) / 16);
    this.coordinates = workspace.array(Float32Array, 3 * this.length);
    this.scratch = workspace.scratch(4 * SCRATCH_COLUMNS * this.length);
  }

  /** Columns side by side. The padding repeats the last atom, so that its lanes stay finite. */
  columns(count: number, valueAt: (column: number, atom: number) => number): Float32Array {
    const { length, atomOfSlot } = this;
    const values = this.workspace.array(Float32Array, count * length);
    for (let column = 0; column < count; column++) {
      for (let slot = 0; slot < length; slot++) {
        values[column * length + slot] = valueAt(column, atomOfSlot[Math.min(slot, this.count - 1)]);
      }
    }
    return values;
  }

  integers(ofAtom: Column): Int32Array {
    return this.workspace.array(
      Int32Array,
      this.atomOfSlot.map((atom) => ofAtom[atom]),
    );
  }

  /** Coordinates are centred, so that single precision does not depend on the origin. */
  place(positions: Float64Array): void {
    const { count, length, atomOfSlot, coordinates } = this;
    for (let axis = 0; axis < 3; axis++) {
      let center = 0;
      for (let atom = 0; atom < count; atom++) center += positions[3 * atom + axis];
      center /= count;
      for (let slot = 0; slot < count; slot++) {
        coordinates[axis * length + slot] = positions[3 * atomOfSlot[slot] + axis] - center;
      }
    }
  }
}

/** The first row of each task and then the count, for equal work and with no cut inside a group. */
function splitRows(work: readonly number[], startsGroup: (row: number) => boolean): number[] {
  const total = sumOf(work);
  const tasks = Math.min(taskCount(total, PAIRS_PER_TASK), MAX_TASKS);
  const firstRows = [0];
  let done = 0;
  work.forEach((pairs, row) => {
    if (done > (total * firstRows.length) / tasks && startsGroup(row)) firstRows.push(row);
    done += pairs;
  });
  return [...firstRows, work.length];
}

/** The pairs of a slot in `rows` with an earlier slot in `columns`. */
export class PairBlock {
  readonly record: KernelRecord<'PairBlock'>;
  readonly tasks: number;
  /** Each row's place among the slots of `rows`, and its group. */
  private readonly places: readonly number[];
  private readonly groupOfRow: readonly number[];
  private readonly tableLength: number;

  constructor(
    private readonly atoms: PairColumns,
    [firstRow, endRow]: Span,
    [firstColumn, endColumn]: Span,
    private readonly groups?: AtomGroups,
  ) {
    const { workspace } = atoms;
    const groupOf = (slot: number) => (groups ? groups.ofAtom[atoms.atomOfSlot[slot]] : slot);
    const rows = Array.from({ length: endRow - firstRow }, (_, place) => firstRow + place);
    rows.sort((first, second) => groupOf(first) - groupOf(second));
    this.places = rows.map((slot) => slot - firstRow);
    this.groupOfRow = rows.map(groupOf);
    const work = rows.map((slot) => Math.min(slot, endColumn) - firstColumn);
    const firstRows = splitRows(work, (row) => this.groupOfRow[row] !== this.groupOfRow[row - 1]);
    this.tasks = firstRows.length - 1;
    this.tableLength = groups ? groups.count * (groups.pairs ? groups.count : this.tasks) : 0;
    this.record = workspace.record('PairBlock', {
      columnBytes: 4 * atoms.length,
      coordinates: atoms.coordinates,
      scratch: atoms.scratch,
      firstColumn,
      endColumn,
      rows: workspace.array(Int32Array, rows),
      rowCount: rows.length,
      firstRows: workspace.array(Int32Array, firstRows),
      groupOf: groups ? atoms.integers(groups.ofAtom) : null,
      groups: groups?.count ?? 0,
      pairs: Number(groups?.pairs ?? false),
      tableLength: this.tableLength,
    });
  }

  /** Each term of a kernel that `run` starts. Totals are taken in the order of the slots, so groups change no bit. */
  sum(terms: number, run: (rowSums: Float64Array, tables: Float64Array) => void): SharedEnergy[] {
    const { places, tableLength, groups } = this;
    return this.atoms.workspace.temporary((scratch) => {
      const rowSums = scratch.array(Float64Array, terms * places.length);
      const tables = scratch.array(Float64Array, terms * tableLength);
      run(rowSums, tables);
      return Array.from({ length: terms }, (_, term) => {
        const sums = rowSums.subarray(term * places.length, (term + 1) * places.length);
        const bySlot = new Float64Array(places.length);
        for (let row = 0; row < places.length; row++) bySlot[places[row]] = sums[row];
        const table = tables.subarray(term * tableLength, (term + 1) * tableLength);
        return { total: sumOf(bySlot), shares: groups && this.halve(groups, sums, table) };
      });
    });
  }

  private halve(groups: AtomGroups, rowSums: Float64Array, table: Float64Array): Float64Array {
    const { count } = groups;
    const shares = emptyShares(groups);
    for (let line = 0; line * count < table.length; line++) {
      for (let group = 0; group < count; group++) {
        const entry = table[line * count + group];
        if (groups.pairs) shares[line * count + group] = (entry + table[group * count + line]) / 2;
        else shares[group] += entry / 2;
      }
    }
    for (let row = 0; !groups.pairs && row < rowSums.length; row++) shares[this.groupOfRow[row]] += rowSums[row] / 2;
    return shares;
  }
}
