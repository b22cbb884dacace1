// Labels the stored tables of a decomposition, for one frame or as means.
import { methodsOf } from '../job.js';
import type { Plan } from '../plan.js';
import { arrayAt, type FrameRecord, sharesKey } from '../record.js';
import { COLUMNS, type Decomposition, type Estimate, type ShareRow } from '../result.js';
import { partsOf, rowCount, type ShareLayout } from '../shares.js';
import { RunningEstimates } from '../statistics.js';
import { mapMethods } from './energies.js';

/** Gives the values of the table with this key, by their place in it. */
type Lookup<Value> = (key: string) => (index: number) => Value;

function rowsOf<Value>(plan: Plan, layout: ShareLayout, slots: readonly number[], valueAt: (index: number) => Value) {
  const labels = slots.map((slot) => (slot < plan.listed.length ? plan.labels[plan.listed[slot]] : null));
  return Array.from({ length: rowCount(layout, slots) }, (_, row): ShareRow<Value> => {
    const [internal, vdw, electrostatic, polar, nonpolar, total] = COLUMNS.map((_, at) =>
      valueAt(COLUMNS.length * row + at),
    );
    if (!layout.pairs) return { residue: labels[row], internal, vdw, electrostatic, polar, nonpolar, total };
    const [residue, other] = [labels[Math.floor(row / slots.length)], labels[row % slots.length]];
    return { residue, other, internal, vdw, electrostatic, polar, nonpolar, total };
  });
}

function decompositionOf<Value>(plan: Plan, layout: ShareLayout, lookup: Lookup<Value>): Decomposition<Value> {
  return mapMethods(methodsOf(plan.settings), (method) =>
    Object.fromEntries(
      layout.tables.map(({ table, slots }) => [
        table,
        Object.fromEntries(
          partsOf(layout).map((part) => [part, rowsOf(plan, layout, slots, lookup(sharesKey(method, table, part)))]),
        ),
      ]),
    ),
  );
}

export const decompositionAt = (plan: Plan, layout: ShareLayout, record: FrameRecord): Decomposition<number> =>
  decompositionOf(plan, layout, (key) => {
    const values = arrayAt(record, key);
    return (index) => values[index];
  });

/** Means over frames, which are taken one at a time. */
export class MeanDecomposition {
  private readonly tables: Record<string, RunningEstimates> = {};

  constructor(
    private readonly plan: Plan,
    private readonly layout: ShareLayout,
  ) {
    for (const method of methodsOf(plan.settings))
      for (const { table, slots } of layout.tables)
        for (const part of partsOf(layout))
          this.tables[sharesKey(method, table, part)] = new RunningEstimates(COLUMNS.length * rowCount(layout, slots));
  }

  add(record: FrameRecord): void {
    for (const [key, table] of Object.entries(this.tables)) table.add(arrayAt(record, key));
  }

  finish(): Decomposition<Estimate> {
    return decompositionOf(this.plan, this.layout, (key) => (index) => this.tables[key].at(index));
  }
}
