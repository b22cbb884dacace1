import type { Vector } from '../../grids/vector.js';
import type { Workspace } from '../../kernels/workspace.js';
import type { Panels } from '../../surfaces/mesh/panels.js';
import { type Layers, LumpSum } from './lump-sum.js';
import { LumpTree } from './lump-tree.js';
import { lumpsOf } from './lumps.js';
import { MassMatrix } from './mass-matrix.js';
import { NearField } from './near-field.js';

export interface LayerSetup {
  /** Surfaces that meet in a sum share it. */
  readonly center: Vector;
  /** A box is interpolated for points at least this many of its longest half-sides away. */
  readonly separation: number;
  /** Vertices within this many of their longest edges get Galerkin's integrals in place of lumps. */
  readonly nearEdges: number;
  /** The same mesh before a small movement, whose choices of near and far are kept. */
  readonly unmoved?: LayerOperators;
}

interface Corrections {
  readonly near: NearField;
  /** What the diagonal of K lacks for Gauss's law, K 1 = −½. */
  readonly diagonal: Float64Array;
}

function addProducts(sums: Float64Array, a: Float64Array, b: Float64Array): void {
  for (let n = 0; n < sums.length; n++) sums[n] += a[n] * b[n];
}

/**
 * Galerkin's matrices of Laplace's layer potentials on one closed surface, with linear functions: V of the kernel 1/4πr, and K
 * of its slope along the normal at the source.
 */
export class LayerOperators {
  readonly tree: LumpTree;
  readonly mass: MassMatrix;
  /** Over the surface's own lumps, without the corrections for near ones. */
  readonly lumpSum: LumpSum;
  private built: Corrections | undefined;

  constructor(
    private readonly workspace: Workspace,
    readonly panels: Panels,
    private readonly setup: LayerSetup,
  ) {
    this.tree = new LumpTree(workspace, lumpsOf(panels, setup.center), setup.unmoved?.tree);
    this.mass = new MassMatrix(panels, this.tree.lumps.areas);
    this.lumpSum = this.sumFrom(this);
  }

  /** Lumps alone serve for another surface that stays an edge length away. */
  sumFrom(sources: LayerOperators): LumpSum {
    return new LumpSum(this.workspace, this.tree, sources.tree, this.setup.separation);
  }

  /** V single + K double. */
  values(layers: Layers): Float64Array {
    const { near, diagonal } = this.corrections;
    const sums = this.lumpSum.values(layers);
    if (layers.single) near.add('single', layers.single, sums);
    if (layers.double) {
      near.add('double', layers.double, sums);
      addProducts(sums, diagonal, layers.double);
    }
    return sums;
  }

  /** Kᵀ single: the mean of the single layer's slopes on the two sides. */
  slopes(single: Float64Array): Float64Array {
    const { near, diagonal } = this.corrections;
    const { slopes } = this.lumpSum.traces({ single });
    near.add('double', single, slopes, true);
    addProducts(slopes, diagonal, single);
    return slopes;
  }

  private get corrections(): Corrections {
    if (this.built) return this.built;
    const near = new NearField(this.workspace, this.panels, this.tree, this.setup.center, this.setup.nearEdges);
    const { areas } = this.tree.lumps;
    const ones = new Float64Array(areas.length).fill(1);
    const rowSums = this.lumpSum.values({ double: ones });
    near.add('double', ones, rowSums);
    this.built = { near, diagonal: rowSums.map((sum, vertex) => -areas[vertex] / 2 - sum) };
    return this.built;
  }
}
