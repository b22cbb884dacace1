import type { KernelRecord } from '../../kernels/pointers.js';
import type { Workspace } from '../../kernels/workspace.js';
import { boysTable, POWERS_SCRATCH } from './boys-table.js';
import type { Layout, Mates } from './mates.js';
import { type Neighborhood, PairList, type PartSums } from './pair-list.js';
import { type EwaldSettings, ParticleMesh } from './particle-mesh.js';

export interface ChargeCloud extends Omit<Neighborhood, 'cutoff'> {
  /** Given with a cell. */
  readonly ewald?: EwaldSettings;
  /** R of each point whose density is exp(−r²/R²), Å. Absent for point charges. */
  readonly radii?: Float64Array;
}

/** From this β²r² on, two Gaussians meet as points do, to 1e-12. */
const GAUSSIAN_REACH = 32;

const POTENTIALS: Layout = { lowest: 0, highest: 0, sets: 1 };

/** Coulomb's law among charges, alone or in a lattice. Scaled pairs lose nothing to cancellation, so they may coincide. */
export class ChargeSum {
  readonly list: PairList;
  private readonly mesh: ParticleMesh | undefined;
  private readonly record: KernelRecord<'ListedCharges'>;
  private readonly charges: Float64Array;
  private readonly mates: Mates;
  private readonly potentialSums: PartSums;
  private readonly gradientSums: PartSums;
  /** In a lattice, each pair's potential once it is known for this geometry. */
  private kept: Float64Array | null = null;

  constructor(
    private readonly workspace: Workspace,
    cloud: ChargeCloud,
  ) {
    const { cell, ewald, radii } = cloud;
    const widest = radii?.reduce((most, radius) => Math.max(most, radius), 0) ?? 0;
    const cutoff = Math.max(ewald?.cutoff ?? 0, widest * Math.sqrt(2 * GAUSSIAN_REACH));
    this.list = new PairList(workspace, { ...cloud, cutoff });
    const { sites } = this.list;
    this.mesh = cell && ewald && new ParticleMesh(workspace, sites, cell, ewald);
    this.charges = workspace.array(Float64Array, 2 * sites.count);
    this.mates = sites.mates(POTENTIALS);
    this.potentialSums = this.list.sums(sites.count);
    this.gradientSums = this.list.sums(4 * sites.count + 9);
    this.record = workspace.record('ListedCharges', {
      charges: this.charges,
      spreads: radii
        ? workspace.array(
            Float64Array,
            radii.map((radius) => radius * radius),
          )
        : null,
      exponent: (ewald?.coefficient ?? 0) ** 2,
      boys: boysTable(workspace),
      scratch: workspace.scratch(POWERS_SCRATCH),
    });
  }

  place(positions: Float64Array): void {
    this.kept = null;
    this.list.update(positions);
    this.mesh?.place();
  }

  /** For a small move, after which the pairs of `place` still do. */
  move(positions: Float64Array): void {
    this.kept = null;
    this.list.sites.place(positions);
    this.mesh?.place();
  }

  /** Adds the potential at each point, e/Å. */
  addPotentials(charges: Float64Array, potentials: Float64Array): void {
    const { workspace, list, potentialSums: sums } = this;
    this.load(charges);
    if (this.kept) workspace.run('sumKeptCharges', list.parts, list.record, this.charges, sums.record, this.kept);
    else {
      this.kept = this.mesh ? list.perEntry(1) : null;
      workspace.run('sumListedCharges', list.parts, list.record, this.record, sums.record, this.kept);
    }
    const total = sums.total();
    this.mesh?.add(this.charges, POTENTIALS, total);
    this.mates.fold(total, 1, potentials);
  }

  /** Also adds `factor` times the gradient of the charges' energy, less that of the `idle` ones. */
  addGradient(
    { charges, idle }: { readonly charges: Float64Array; readonly idle?: Float64Array },
    factor: number,
    gradient: Float64Array,
    potentials: Float64Array,
  ): void {
    const { list, gradientSums: sums } = this;
    this.load(charges, idle);
    this.workspace.run('sumListedChargeGradient', list.parts, list.record, this.record, sums.record);
    const total = sums.total();
    const slopes = total.subarray(list.sites.count);
    this.mesh?.add(this.charges, POTENTIALS, total, slopes);
    this.mates.fold(total, 1, potentials);
    list.sites.addGradient(slopes, factor, gradient);
  }

  private load(charges: Float64Array, idle?: Float64Array): void {
    const { count, points } = this.list.sites;
    for (let site = 0; site < count; site++) {
      this.charges[2 * site] = charges[site % points];
      this.charges[2 * site + 1] = idle ? idle[site % points] : 0;
    }
  }
}
