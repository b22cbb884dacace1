import { atomFields, residueFields, StructureBuilder } from '../../molecule/builder.js';
import type { Outcome } from '../outcome.js';
import type { Draft, KnownResidue } from './draft.js';
import { variantName } from './parameters.js';

/** The draft as columns. Each residue has the input's atoms in their order, then the added ones. */
export function finish(draft: Draft, known: readonly KnownResidue[], radii: readonly number[]): Outcome {
  const { structure, selected } = draft;
  const templates = structure.residues.names.map(() => '');
  const names = [...structure.residues.names];
  for (const residue of known) {
    templates[residue.index] = variantName(residue);
    if (residue.namedState && residue.namedState !== residue.state) names[residue.index] = residue.state;
  }

  const builder = new StructureBuilder();
  const order = draft.members.flat();
  const places = new Int32Array(draft.names.length);
  draft.members.forEach((atoms, residue) => {
    builder.addResidue({ ...residueFields(structure, residue), name: names[residue] });
    for (const atom of atoms) {
      const position = draft.positions[atom];
      const given = atom < structure.atoms.count ? atomFields(structure, atom) : undefined;
      places[atom] = builder.addAtom({
        name: draft.names[atom],
        element: draft.elements[atom],
        x: position[0],
        y: position[1],
        z: position[2],
        line: given?.line,
        occupancy: given?.occupancy,
        bFactor: given?.bFactor,
      });
    }
  });
  for (const atom of order) {
    for (const other of draft.neighbors[atom])
      if (places[atom] < places[other]) builder.addBond(places[atom], places[other]);
  }
  const molecule = {
    ...builder.build(structure),
    charges: new Float64Array(order.map((atom) => draft.charges[atom])),
    radii: new Float64Array(order.map((atom) => radii[atom])),
  };
  const inputAtoms = new Int32Array(order.map((atom) => selected.inputAtoms[atom] ?? -1));
  return { molecule, inputAtoms, templates, changes: draft.changes, warnings: draft.warnings };
}
