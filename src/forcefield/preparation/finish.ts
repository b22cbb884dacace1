import type { Atoms, Residues } from '../../molecule/structure.js';
import type { Outcome } from '../outcome.js';
import type { Draft, KnownResidue } from './draft.js';
import { variantName } from './parameters.js';

/** Steps in an Å of the coordinates in a PDB file, and in an e of the charges that Kirkwood writes. */
const COORDINATE_STEPS = 1e3;
const CHARGE_STEPS = 1e6;

const isOnStep = (value: number, steps: number) => Math.abs(value * steps - Math.round(value * steps)) < 1e-4;

/** New coordinates get no more decimals than the input has, so that a file of the molecule holds it exactly. */
function positionsOf({ positions, structure }: Draft, order: readonly number[]): Float64Array {
  const isRounded = structure.positions.every((value) => isOnStep(value, COORDINATE_STEPS));
  const result = new Float64Array(3 * order.length);
  for (let index = 0; index < order.length; index++) {
    const position = positions[order[index]];
    for (let axis = 0; axis < 3; axis++) {
      const value = position[axis];
      result[3 * index + axis] = isRounded ? Math.round(value * COORDINATE_STEPS) / COORDINATE_STEPS : value;
    }
  }
  return result;
}

/** What rounding takes from one computed charge goes to the next, which keeps the sum. */
function chargesOf({ charges }: Draft, order: readonly number[]): Float64Array {
  const result = new Float64Array(order.length);
  let carried = 0;
  for (let index = 0; index < order.length; index++) {
    const steps = charges[order[index]] * CHARGE_STEPS;
    const rounded = Math.round(Math.abs(steps - Math.round(steps)) < 1e-4 ? steps : steps + carried);
    carried += steps - rounded;
    result[index] = rounded / CHARGE_STEPS;
  }
  return result;
}

function bondsOf({ neighbors }: Draft, order: readonly number[]): Int32Array {
  const places = new Int32Array(neighbors.length);
  for (let index = 0; index < order.length; index++) places[order[index]] = index;
  const bonds: number[] = [];
  for (let index = 0; index < order.length; index++) {
    const bonded = neighbors[order[index]];
    for (let bond = 0; bond < bonded.length; bond++)
      if (index < places[bonded[bond]]) bonds.push(index, places[bonded[bond]]);
  }
  return new Int32Array(bonds);
}

function atomsOf(draft: Draft, order: readonly number[]): Atoms {
  const { count, lines, occupancies, bFactors } = draft.structure.atoms;
  const column = (values: ArrayLike<number>, blank: number) =>
    order.map((atom) => (atom < count ? values[atom] : blank));
  return {
    count: order.length,
    names: order.map((atom) => draft.names[atom]),
    elements: order.map((atom) => draft.elements[atom]),
    residues: new Int32Array(order.map((atom) => draft.residues[atom])),
    lines: new Int32Array(column(lines, 0)),
    occupancies: occupancies && new Float64Array(column(occupancies, 1)),
    bFactors: bFactors && new Float64Array(column(bFactors, 0)),
  };
}

/** A residue keeps its name, unless that names a state which it no longer has. */
function residuesOf({ structure, members }: Draft, known: readonly KnownResidue[]): Residues {
  const names = [...structure.residues.names];
  for (const { index, namedState, state } of known) if (namedState && namedState !== state) names[index] = state;
  const firstAtoms = new Int32Array(members.length + 1);
  for (let residue = 0; residue < members.length; residue++)
    firstAtoms[residue + 1] = firstAtoms[residue] + members[residue].length;
  return { ...structure.residues, names, firstAtoms };
}

/** The draft as columns. Each residue has the input's atoms in their order, then the added ones. */
export function finish(draft: Draft, known: readonly KnownResidue[], radii: readonly number[]): Outcome {
  const { structure, selected, changes, warnings } = draft;
  const order = draft.members.flat();
  const templates = structure.residues.names.map(() => '');
  for (const residue of known) templates[residue.index] = variantName(residue);
  const molecule = {
    source: structure.source,
    atoms: atomsOf(draft, order),
    residues: residuesOf(draft, known),
    positions: positionsOf(draft, order),
    charges: chargesOf(draft, order),
    radii: new Float64Array(order.map((atom) => radii[atom])),
    bonds: bondsOf(draft, order),
    cell: structure.cell,
    spaceGroup: structure.spaceGroup,
    warnings: structure.warnings,
  };
  const inputAtoms = new Int32Array(
    order.map((atom) => (atom < structure.atoms.count ? selected.inputAtoms[atom] : -1)),
  );
  return { molecule, inputAtoms, templates, changes, warnings };
}
