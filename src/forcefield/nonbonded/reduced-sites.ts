import type { Workspace } from '../../../kernels/workspace.js';
import type { Column } from '../bonded/parameters.js';
import type { Graph } from '../graph.js';

/** The points from which atoms act. A reduced one lies at its factor of the way from its neighbour to the atom. */
export class ReducedSites {
  /** At the sites. `place` clears it. */
  readonly gradient: Float64Array;
  private readonly positions: Float64Array;
  private readonly atoms: Int32Array;
  /** An atom that is not reduced is its own anchor. */
  private readonly anchors: Int32Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    graph: Graph,
    reductions: Column,
    atoms: Iterable<number> = graph.keys(),
  ) {
    this.atoms = Int32Array.from(atoms);
    this.anchors = this.atoms.map((atom) =>
      graph[atom].length === 1 && reductions[atom] !== 0 ? graph[atom][0] : atom,
    );
    this.weights = Float64Array.from(this.atoms, (atom) => reductions[atom]);
    this.positions = workspace.array(Float64Array, 3 * this.atoms.length);
    this.gradient = workspace.array(Float64Array, 3 * this.atoms.length);
  }

  place(positions: Float64Array): Float64Array {
    const { atoms, anchors, weights } = this;
    for (let site = 0; site < atoms.length; site++) {
      for (let axis = 0; axis < 3; axis++) {
        const anchor = positions[3 * anchors[site] + axis];
        this.positions[3 * site + axis] = anchor + weights[site] * (positions[3 * atoms[site] + axis] - anchor);
      }
    }
    this.workspace.clear(this.gradient);
    return this.positions;
  }

  /** Passes the sites' gradient on to the atoms. */
  addGradient(gradient: Float64Array): void {
    const { atoms, anchors, weights } = this;
    for (let site = 0; site < atoms.length; site++) {
      for (let axis = 0; axis < 3; axis++) {
        const slope = this.gradient[3 * site + axis];
        gradient[3 * atoms[site] + axis] += weights[site] * slope;
        gradient[3 * anchors[site] + axis] += (1 - weights[site]) * slope;
      }
    }
  }
}
