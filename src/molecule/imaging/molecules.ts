import { pointAt } from '../../../grids/vector.js';
import { graphOf } from '../bond-graph.js';
import type { Lattice } from './lattice.js';

/** The sets of atoms that bonds join. */
export interface Molecules {
  /** The atoms of each molecule, every one after its parent. */
  readonly members: readonly (readonly number[])[];
  /** For each atom, a bonded atom that comes before it, or itself. */
  readonly parents: Int32Array;
  readonly moleculeOf: Int32Array;
}

export function findMolecules(atomCount: number, bonds: ArrayLike<number>): Molecules {
  const graph = graphOf(atomCount, bonds);
  const members: number[][] = [];
  const parents = new Int32Array(atomCount).fill(-1);
  const moleculeOf = new Int32Array(atomCount);
  for (let root = 0; root < atomCount; root++) {
    if (parents[root] >= 0) continue;
    parents[root] = root;
    const atoms = [root];
    for (const atom of atoms) {
      moleculeOf[atom] = members.length;
      for (const next of graph[atom]) {
        if (parents[next] >= 0) continue;
        parents[next] = atom;
        atoms.push(next);
      }
    }
    members.push(atoms);
  }
  return { members, parents, moleculeOf };
}

/** Moves each atom to the image nearest to its parent. If none moves, the result is `positions` itself. */
export function makeWhole({ members, parents }: Molecules, positions: Float64Array, lattice: Lattice): Float64Array {
  let whole = positions;
  const shift = new Int32Array(3);
  for (const atoms of members) {
    for (const atom of atoms) {
      const parent = parents[atom];
      const dx = positions[3 * atom] - whole[3 * parent];
      const dy = positions[3 * atom + 1] - whole[3 * parent + 1];
      const dz = positions[3 * atom + 2] - whole[3 * parent + 2];
      if (!(dx * dx + dy * dy + dz * dz > lattice.safeSquare)) continue;
      lattice.shortestImage(dx, dy, dz, shift);
      if (whole === positions) whole = positions.slice();
      const translation = lattice.translation(pointAt(shift, 0));
      for (let axis = 0; axis < 3; axis++) whole[3 * atom + axis] += translation[axis];
    }
  }
  return whole;
}
