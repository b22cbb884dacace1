import type { KernelRecord } from '../../kernels/pointers.js';
import { sumOf } from '../../kernels/tasks.js';
import type { Workspace } from '../../kernels/workspace.js';
import { type Mates, Sites, VECTORS } from '../../solvers/periodic/mates.js';
import type { Sources } from '../molecule/continuum.js';
import { MULTIPOLES, PAIRED_VECTORS, type Periodicity } from './ewald-field.js';
import { NearList } from './near-list.js';
import type { PolarizableParameters } from './parameters.js';

/** A solute's moments: the total ones as `Sources`, and their parts. */
export interface SoluteSources extends Sources {
  readonly permanent: Float64Array;
  /** Induced by the direct field and by the polar field, in alternation. */
  readonly induced: Float64Array;
}

/** The corrections that turn a bare sum over all pairs, or over a lattice, into the scaled and damped one. */
export class NearPairs {
  readonly list: NearList;
  /** Of the atoms. Those of their copies under symmetry follow in memory. */
  readonly positions: Float64Array;
  private readonly sites: Sites;
  private readonly work: KernelRecord<'NearWork'>;
  private readonly energies: Float64Array;
  private readonly virials: Float64Array;
  private readonly slopes: Float64Array;
  private readonly mates: Readonly<Record<'total' | 'permanent' | 'potentials' | 'idle' | 'dipoles' | 'fields', Mates>>;

  constructor(
    private readonly workspace: Workspace,
    parameters: PolarizableParameters,
    periodicity?: Periodicity,
  ) {
    this.list = new NearList(workspace, parameters, periodicity);
    const sites = this.list.lattice?.sites ?? new Sites(workspace, parameters.polarizabilities.length, undefined);
    const { count } = sites;
    const [total, permanent, potentials] = [0, 1, 2].map(() => sites.mates(MULTIPOLES));
    const [dipoles, fields] = [0, 1].map(() => sites.mates(PAIRED_VECTORS));
    this.mates = { total, permanent, potentials, dipoles, fields, idle: sites.mates(VECTORS) };
    this.sites = sites;
    this.positions = sites.positions.subarray(0, 3 * sites.points);
    this.energies = workspace.array(Float64Array, this.list.parts);
    this.virials = workspace.array(Float64Array, 9 * this.list.parts);
    this.slopes = workspace.array(Float64Array, 3 * count + 9);
    this.work = workspace.record('NearWork', {
      ...{ count, virials: this.virials },
      sites: workspace.array(Uint8Array, count * workspace.call('sitesBytes')),
      sums: workspace.array(Uint8Array, this.list.parts * count * workspace.call('sumsBytes')),
      scratch: workspace.scratch(workspace.call('nearScratchBytes')),
    });
  }

  place(positions: Float64Array): void {
    this.positions.set(positions);
    this.list.update(this.positions);
  }

  /** Corrects the direct and polar fields, which alternate in `fields`. Returns the correction to the energy, e²/Å. */
  correctPermanent(multipoles: Float64Array, fields: Float64Array): number {
    const { workspace, list, work, mates } = this;
    const permanent = mates.permanent.expand(multipoles);
    workspace.call('chargeNearSites', work, this.positions, permanent, null, permanent);
    workspace.run('sumNearFields', list.parts, list.record, work, this.energies);
    mates.fields.collect(fields, (all) => workspace.run('collectNearFields', list.parts, list.record, work, all));
    return sumOf(this.energies);
  }

  correctPairedFields(dipoles: Float64Array, fields: Float64Array): void {
    const { workspace, list, mates } = this;
    const expanded = mates.dipoles.expand(dipoles);
    mates.fields.collect(fields, (all) =>
      workspace.call('addNearDipoleFields', list.record, this.positions, expanded, all),
    );
  }

  /** Corrects what `PairField.addGradient` gives for the same sources. */
  correctGradient(sources: SoluteSources, factor: number, gradient: Float64Array, potentials: Float64Array): void {
    const { workspace, list, work, mates, slopes, virials } = this;
    const [total, permanent] = [mates.total.expand(sources.multipoles), mates.permanent.expand(sources.permanent)];
    workspace.call('chargeNearSites', work, this.positions, total, mates.idle.expand(sources.idleDipoles), permanent);
    workspace.clear(virials);
    workspace.run('sumNearGradient', list.parts, list.record, work, mates.dipoles.expand(sources.induced));
    workspace.clear(slopes);
    mates.potentials.collect(potentials, (all) =>
      workspace.run('collectNearGradient', list.parts, list.record, work, all, factor, slopes),
    );
    for (let n = 0; n < virials.length; n++) slopes[slopes.length - 9 + (n % 9)] += factor * virials[n];
    this.sites.addGradient(slopes, 1, gradient);
  }
}
