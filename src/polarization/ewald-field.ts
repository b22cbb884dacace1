import type { PeriodicCell } from '../../grids/periodic-cell.js';
import type { KernelRecord } from '../../kernels/pointers.js';
import type { Workspace } from '../../kernels/workspace.js';
import { boysTable } from '../../solvers/periodic/boys-table.js';
import type { Layout, Mates } from '../../solvers/periodic/mates.js';
import type { PairList, PartSums } from '../../solvers/periodic/pair-list.js';
import { type EwaldSettings, ParticleMesh } from '../../solvers/periodic/particle-mesh.js';
import { dipoleSlot, MULTIPOLE_SIZE, type Sources } from '../molecule/continuum.js';
import type { CoulombField } from './choose-summation.js';
import { writeSums } from './multipoles.js';

/** A lattice, and how its electrostatics are summed. */
export interface Periodicity {
  readonly cell: PeriodicCell;
  readonly ewald: EwaldSettings;
}

export const MULTIPOLES: Layout = { lowest: 0, highest: 2, sets: 1 };
export const PAIRED_VECTORS: Layout = { lowest: 1, highest: 1, sets: 2 };

/** What the dipoles' fields need of each pair, in doubles. */
const KEPT_SIZE = 6;

/** Coulomb's law among the multipoles of a lattice, by smooth particle mesh Ewald (Lagardère et al. 2015; Schnieders et al. 2011). */
export class EwaldField implements CoulombField {
  private readonly mesh: ParticleMesh;
  private readonly record: KernelRecord<'MultipolePairs'>;
  /** Of the atoms and of all sites: the multipoles, in alternation with the idle dipoles. */
  private readonly ownSources: Float64Array;
  private readonly sources: Float64Array;
  private readonly potentials: Float64Array;
  private readonly mates: Readonly<Record<'sources' | 'potentials' | 'dipoles', Mates>>;
  private readonly sums: Readonly<Record<'potentials' | 'gradient' | 'fields', PartSums>>;

  /** Whoever owns `list` updates it before each `place`. */
  constructor(
    private readonly workspace: Workspace,
    private readonly list: PairList,
    { cell, ewald }: Periodicity,
  ) {
    const { sites } = list;
    this.mesh = new ParticleMesh(workspace, sites, cell, ewald);
    this.mates = {
      sources: sites.mates({ ...MULTIPOLES, sets: 2 }),
      potentials: sites.mates(MULTIPOLES),
      dipoles: sites.mates(PAIRED_VECTORS),
    };
    this.ownSources = workspace.array(Float64Array, 2 * MULTIPOLE_SIZE * sites.points);
    this.sources = this.mates.sources.expand(this.ownSources);
    this.potentials = workspace.array(Float64Array, MULTIPOLE_SIZE * sites.points);
    this.sums = {
      potentials: list.sums(MULTIPOLE_SIZE * sites.count),
      gradient: list.sums((MULTIPOLE_SIZE + 3) * sites.count + 9),
      fields: list.sums(6 * sites.count),
    };
    this.record = workspace.record('MultipolePairs', {
      ...{ sources: this.sources, exponent: ewald.coefficient ** 2, boys: boysTable(workspace) },
      scratch: workspace.scratch(workspace.call('multipolePairScratchBytes')),
    });
  }

  place(): void {
    this.mesh.place();
  }

  /** Comes before any `addPairedFields` of a geometry. */
  sumFields(multipoles: Float64Array, coulomb: Float64Array): void {
    const { workspace, list, sums, potentials } = this;
    this.load(multipoles);
    workspace.run(
      'sumListedPotentials',
      list.parts,
      list.record,
      this.record,
      sums.potentials.record,
      list.perEntry(KEPT_SIZE),
    );
    const total = sums.potentials.total();
    this.mesh.add(this.sources, MULTIPOLES, total);
    workspace.clear(potentials);
    this.mates.potentials.fold(total, 1, potentials);
    writeSums(multipoles, potentials, coulomb);
  }

  addPairedFields(dipoles: Float64Array, fields: Float64Array): void {
    const { workspace, list, sums } = this;
    const expanded = this.mates.dipoles.expand(dipoles);
    workspace.run('sumListedFields', list.parts, list.record, list.perEntry(KEPT_SIZE), expanded, sums.fields.record);
    const total = sums.fields.total();
    // The mesh gives ∇φ, which is the opposite of the field.
    workspace.call('scaleDoubles', total.byteLength, -1, total, total);
    this.mesh.add(expanded, PAIRED_VECTORS, total);
    this.mates.dipoles.fold(total, -1, fields);
  }

  addGradient(
    { multipoles, idleDipoles }: Sources,
    factor: number,
    gradient: Float64Array,
    potentials: Float64Array,
  ): void {
    const { list, sums } = this;
    this.load(multipoles, idleDipoles);
    this.workspace.run('sumListedGradient', list.parts, list.record, this.record, sums.gradient.record);
    const total = sums.gradient.total();
    const slopes = total.subarray(MULTIPOLE_SIZE * list.sites.count);
    this.mesh.add(this.sources, MULTIPOLES, total, slopes);
    this.mates.potentials.fold(total, 1, potentials);
    list.sites.addGradient(slopes, factor, gradient);
  }

  private load(multipoles: Float64Array, idleDipoles?: Float64Array): void {
    const { ownSources } = this;
    // One set's rounding reaches the other on the mesh, so nothing may be left of an earlier call.
    this.workspace.clear(ownSources);
    for (let n = 0; n < multipoles.length; n++) ownSources[2 * n] = multipoles[n];
    for (let n = 0; idleDipoles && n < idleDipoles.length; n++) ownSources[2 * dipoleSlot(n) + 1] = idleDipoles[n];
    this.mates.sources.expand(ownSources);
  }
}
