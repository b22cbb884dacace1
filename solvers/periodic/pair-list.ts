import { CalculationError, InputError } from '../../core/errors.js';
import type { PeriodicCell } from '../../grids/periodic-cell.js';
import type { Records } from '../../kernels/generated/module.js';
import type { KernelRecord } from '../../kernels/pointers.js';
import type { Workspace } from '../../kernels/workspace.js';
import { Sites } from './mates.js';

export interface Neighborhood {
  readonly points: number;
  /** Without one, all pairs count. */
  readonly cell?: PeriodicCell;
  /** Å. */
  readonly cutoff: number;
  /** Pairs that open the row of their later point at any distance. */
  readonly scaled: KernelRecord<'ScaledPairs'>;
  /** The number by which the cell's special positions know each point, if it is not its own. */
  readonly owners?: ArrayLike<number>;
}

/** What an entry of the list can name. */
const MAX_SITES = 2 ** 22 - 1;
const MAX_PARTS = 16;
const COLUMNS = 7;
/** Bins for each cutoff along the first edge, where they lie side by side in memory, and along the others. */
const BINS_PER_CUTOFF = [6, 2, 2];

/** As in kernels/assembly/periodic/pair-list.ts. */
const entryOf = (site: number, [i, j, k]: readonly number[]) =>
  BigInt(site) + (BigInt(i) << 22n) + (BigInt(j) << 36n) + (BigInt(k) << 50n);

function specialColumns(workspace: Workspace, { points, cell, owners }: Neighborhood) {
  if (!cell?.special) return { bodies: null, multiplicities: null, twins: null };
  const { special, operators } = cell;
  const bodies = Array.from({ length: points }, (_, point) => special.bodyOf[owners?.[point] ?? point]);
  const twins = workspace.array(Float64Array, points * operators.length);
  const entries = new BigInt64Array(twins.buffer, twins.byteOffset, twins.length).fill(-1n << 63n);
  for (const [point, body] of bodies.entries())
    for (const { operator, shift } of special.twins[body])
      entries[operator * points + point] = entryOf(operator * points + point, shift);
  const multiplicities = bodies.map((body) => special.twins[body].length);
  return {
    bodies: workspace.array(Int32Array, bodies),
    multiplicities: workspace.array(Int32Array, multiplicities),
    twins,
  };
}

/** Sums that each part of a list takes for itself. */
export class PartSums {
  readonly record: KernelRecord<'PartSums'>;
  private readonly first: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly parts: number,
    count: number,
  ) {
    const length = count + (count & 1);
    const values = workspace.array(Float64Array, parts * length);
    this.first = values.subarray(0, count);
    this.record = workspace.record('PartSums', { parts, length, values });
  }

  /** Adds the parts up, in their order. */
  total(): Float64Array {
    if (this.parts > 1) this.workspace.run('addPartSums', this.parts, this.record);
    return this.first;
  }
}

/**
 * A neighbour list. It is made anew for each geometry, which costs a tenth of a polarizable step and lets no result depend on
 * earlier ones.
 */
export class PairList {
  readonly sites: Sites;
  readonly parts: number;
  record: KernelRecord<'PairList'>;
  /** Entries for which each part has room. */
  private capacity = 0;
  private longest = 0;
  private readonly cutoff: number;
  private readonly fixed: Omit<Records['PairList'], 'capacity' | 'entries' | 'columns' | 'columnBytes'>;
  private readonly sizes: Int32Array;
  private storage: Workspace | undefined;
  private kept: Float64Array | undefined;

  constructor(
    private readonly workspace: Workspace,
    neighborhood: Neighborhood,
  ) {
    const { points, cell, cutoff, scaled } = neighborhood;
    const count = points * (cell?.operators.length ?? 1);
    if (count > MAX_SITES) throw new InputError(`the cell would hold ${count} sites; the limit is ${MAX_SITES}`);
    this.sites = new Sites(workspace, points, cell);
    this.cutoff = Math.max(cutoff, cell?.special?.extent ?? 0);
    // Each part clears and adds sums for all sites, so more parts pay only for more points.
    this.parts = Math.min(MAX_PARTS, 2 ** Math.floor(Math.log2(1 + Math.cbrt((points * points) / count) / 2)));
    this.sizes = workspace.array(Int32Array, 2 * this.parts);
    this.fixed = {
      ...{ points, sites: count, positions: this.sites.positions, box: cell?.box ?? null, scaled, parts: this.parts },
      pointOf: workspace.array(
        Int32Array,
        Array.from({ length: count }, (_, site) => site % points),
      ),
      ...specialColumns(workspace, neighborhood),
      rows: workspace.array(Int32Array, 2 * points),
      stamps: workspace.scratch(4 * points),
    };
    this.record = this.allocate(1, cell ? 0 : points);
  }

  sums(count: number): PartSums {
    return new PartSums(this.workspace, this.parts, count);
  }

  /** An array of `width` doubles for each entry that the list has room for now. Only one user may ask. */
  perEntry(width: number): Float64Array {
    this.kept ??= (this.storage ?? this.workspace).array(Float64Array, width * this.parts * this.capacity);
    return this.kept;
  }

  /** Finds the pairs of a geometry. After `sites.place` alone, the same pairs are taken at the new distances. */
  update(positions: Float64Array): void {
    this.sites.place(positions);
    const { cell } = this.sites;
    if (!cell) return;
    this.workspace.temporary((scratch) => {
      const bins = this.bin(scratch, cell);
      for (;;) {
        scratch.run('listPairs', this.parts, this.record, bins, this.cutoff, this.sizes);
        const [needed, longest] = [0, 1].map((kind) => Math.max(...this.sizes.filter((_, n) => n % 2 === kind)));
        if (needed <= this.capacity && longest <= this.longest) return;
        this.record = this.allocate(
          Math.ceil(1.1 * Math.max(needed, this.capacity) + 2 * longest),
          Math.ceil(1.25 * longest),
        );
      }
    });
  }

  /** A point, and a site in another place than that of its own point, that are closer than `distance`. */
  findImageContact(distance: number): readonly [point: number, site: number] | undefined {
    return this.workspace.temporary((scratch) => {
      const found = scratch.array(Int32Array, 2);
      return scratch.call('findImageContact', this.record, distance, found) ? [found[0], found[1]] : undefined;
    });
  }

  private bin(scratch: Workspace, cell: PeriodicCell): KernelRecord<'SiteBins'> {
    const { count } = this.sites;
    const wanted = cell.heights.map((height, axis) => (BINS_PER_CUTOFF[axis] * height) / this.cutoff);
    const thinning = Math.max(1, Math.cbrt((wanted[0] * wanted[1] * wanted[2]) / (4 * count)));
    const [nx, ny, nz] = wanted.map((bins) => Math.max(1, Math.floor(bins / thinning)));
    const bins = scratch.record('SiteBins', {
      ...{ nx, ny, nz, reciprocal: scratch.array(Float64Array, cell.reciprocal) },
      starts: scratch.array(Int32Array, nx * ny * nz + 1),
      columns: scratch.array(Float32Array, 4 * (count + 3)),
      entries: scratch.array(Float64Array, count + 3),
    });
    const stray = scratch.call('binSites', this.record, bins);
    if (stray >= 0) throw new CalculationError(`atom ${(stray % this.sites.points) + 1} lies thousands of cells away`);
    return bins;
  }

  private allocate(capacity: number, longest: number): KernelRecord<'PairList'> {
    this.storage?.release();
    this.kept = undefined;
    const storage = this.workspace.child();
    [this.storage, this.capacity, this.longest] = [storage, capacity, longest];
    const columnBytes = 16 * Math.ceil(longest / 2 + 1);
    const entries = storage.array(Float64Array, this.parts * capacity);
    return storage.record('PairList', {
      ...this.fixed,
      capacity,
      entries,
      columnBytes,
      columns: storage.scratch(COLUMNS * columnBytes),
    });
  }
}
