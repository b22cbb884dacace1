import { formatTable } from '../../formats/table.js';
import { describeResidue, type Molecule } from '../../molecule/structure.js';
import type { Prepared } from '../prepare.js';

const triples = (values: Float64Array) =>
  Array.from({ length: values.length / 3 }, (_, atom) => Array.from(values.subarray(3 * atom, 3 * atom + 3)));

export function describeForces(
  { molecule, prepared }: { molecule: Molecule; prepared?: Prepared },
  forces: Float64Array,
): string {
  const { names, residues } = molecule.atoms;
  const rows = triples(forces).map(([x, y, z], atom) => ({
    atom: atom + 1,
    name: names[atom],
    ...(prepared && { residue: describeResidue(molecule, residues[atom]) }),
    ...{ x, y, z },
  }));
  return `\nForces, kcal/mol/Å\n${formatTable(rows)}`;
}

/** `inputAtoms` ties the forces to the file, since preparation adds and drops atoms. */
export function forcesJson(forces: Float64Array, prepared: Prepared | undefined): object {
  return { forces: triples(forces), inputAtoms: prepared?.inputAtoms };
}
