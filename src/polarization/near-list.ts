import { InputError } from '../../core/errors.js';
import { buildCellList } from '../../grids/cell-list.js';
import type { KernelRecord } from '../../kernels/pointers.js';
import { countsToOffsets } from '../../kernels/tasks.js';
import type { Workspace } from '../../kernels/workspace.js';
import { boysTable, POWERS_SCRATCH } from '../../solvers/periodic/boys-table.js';
import { PairList } from '../../solvers/periodic/pair-list.js';
import { LARGEST_EXPONENT, largestReachOf, squaredReachesOf, widthsOf } from './damping.js';
import type { Periodicity } from './ewald-field.js';
import type { PolarizableParameters } from './parameters.js';
import { type ScaledPair, scaledPairsOf } from './scaled-pairs.js';

/** Atoms that are closer than this count as lying on each other. Å. */
const CONTACT = 1e-3;

/** Enough for a protein; the list grows if a geometry needs more. */
const PAIRS_PER_ATOM = 32;

/** About half the reach of damping in a protein. Å. */
const CELL_SIDE = 3;

const UNSCALED = { partner: -1, multipole: 1, polar: 1, direct: 1, mutual: 1 };

export function nearRulesOf(
  workspace: Workspace,
  parameters: PolarizableParameters,
  rows = scaledPairsOf(parameters),
): KernelRecord<'NearRules'> {
  const { gaussians, thole } = parameters;
  const starts = workspace.array(Int32Array, [...rows.map((row) => row.length), 0]);
  const scaled = workspace.records('ScaledPair', countsToOffsets(starts) + 1);
  for (const [index, pair] of [...rows.flat(), UNSCALED].entries()) scaled.set(index, pair);
  return workspace.record('NearRules', {
    count: rows.length,
    widths: workspace.array(Float64Array, widthsOf(parameters)),
    thole: gaussians ? null : workspace.array(Float64Array, thole),
    boys: gaussians ? boysTable(workspace) : null,
    scratch: workspace.scratch(POWERS_SCRATCH),
    squaredReaches: workspace.array(Float64Array, squaredReachesOf(parameters)),
    largestExponent: LARGEST_EXPONENT,
    scaled: scaled.view,
    scaledStarts: starts,
  });
}

/** All pairs within the cutoff or the reach of damping. The scaled ones keep their full strength there, as in a bare sum. */
function latticePairsOf(
  workspace: Workspace,
  parameters: PolarizableParameters,
  rows: readonly ScaledPair[][],
  { cell, ewald }: Periodicity,
): PairList {
  const starts = workspace.array(Int32Array, [...rows.map((row) => row.length), 0]);
  const losses = workspace.array(Float64Array, countsToOffsets(starts));
  const partners = workspace.array(
    Int32Array,
    rows.flat().map(({ partner }) => partner),
  );
  const scaled = workspace.record('ScaledPairs', { starts, partners, losses });
  return new PairList(workspace, {
    points: rows.length,
    cell,
    scaled,
    cutoff: Math.max(ewald.cutoff, largestReachOf(parameters)),
  });
}

/** The pairs of one geometry that are scaled or damped, in parts that threads can take. */
export class NearList {
  readonly parts: number;
  record: KernelRecord<'NearList'>;
  /** In a lattice, the pairs among which the near ones are found. */
  readonly lattice: PairList | undefined;
  private readonly rules: KernelRecord<'NearRules'>;
  private readonly sizes: Int32Array;
  private readonly touching: Int32Array;
  private readonly scratch: Uint8Array;
  private storage: Workspace | undefined;
  private capacity = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly parameters: PolarizableParameters,
    periodicity?: Periodicity,
  ) {
    const rows = scaledPairsOf(parameters);
    this.lattice = periodicity && latticePairsOf(workspace, parameters, rows, periodicity);
    const count = parameters.polarizabilities.length;
    this.parts = this.lattice?.parts ?? 2 ** Math.max(0, Math.min(4, Math.floor(Math.log2(count / 128))));
    this.rules = nearRulesOf(workspace, parameters, rows);
    this.sizes = workspace.array(Int32Array, this.parts);
    this.touching = workspace.array(Int32Array, 2);
    this.scratch = workspace.scratch(Int32Array.BYTES_PER_ELEMENT * count);
    this.record = this.allocate(Math.ceil((PAIRS_PER_ATOM * count) / this.parts));
  }

  update(positions: Float64Array): void {
    const { workspace, touching } = this;
    this.lattice?.update(positions);
    for (;;) {
      this.list(positions);
      if (workspace.call('findContact', this.record, CONTACT, touching)) {
        const [first, second] = Array.from(touching, (site) => this.parameters.nameAtom(site % (positions.length / 3)));
        throw new InputError(`${first} and ${second} lie at the same place`);
      }
      const needed = Math.max(...this.sizes);
      if (needed <= this.capacity) return;
      this.record = this.allocate(Math.ceil(1.25 * needed));
    }
  }

  private list(positions: Float64Array): void {
    const { parts, rules, record, scratch, lattice } = this;
    if (lattice) {
      this.workspace.run('listNearImages', parts, rules, record, lattice.record, CONTACT);
      return;
    }
    this.workspace.temporary((workspace) => {
      const cells = buildCellList(workspace, positions, CELL_SIDE, [0, 0, 0]);
      const order = workspace.array(Int32Array, cells.order);
      workspace.run('listNearPairs', parts, rules, record, positions, CONTACT, cells.record, order, scratch);
    });
  }

  private allocate(capacity: number): KernelRecord<'NearList'> {
    const storage = this.workspace.child();
    const { parts, sizes } = this;
    const pairs = storage.records('NearPair', parts * capacity).view;
    this.storage?.release();
    this.storage = storage;
    this.capacity = capacity;
    const { polarizabilities, gaussians } = this.parameters;
    return storage.record('NearList', {
      ...{ parts, capacity, sizes, pairs, count: polarizabilities.length, dampsAll: Number(gaussians !== undefined) },
      strainGradient: this.lattice?.sites.cell?.strainGradient ?? null,
    });
  }
}
