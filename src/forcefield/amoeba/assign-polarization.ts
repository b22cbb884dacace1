import { components } from '../graph.js';
import type { TypedMolecule } from './typed-molecule.js';

export interface Polarizabilities {
  /** Å³. */
  readonly polarizabilities: Float64Array;
  readonly thole: Float64Array;
  /** Atoms with the same number form a polarization group. */
  readonly groups: Int32Array;
}

function refusePairDamping(molecule: TypedMolecule): void {
  for (const [one, other] of molecule.records.polpair) {
    const atoms = [molecule.types.indexOf(one), molecule.types.lastIndexOf(other)];
    if (atoms.includes(-1) || atoms[0] === atoms[1]) continue;
    const cause = `polpair ${one} ${other} would change the energy of ${atoms.map(molecule.nameAtom).join(' and ')}`;
    throw molecule.error(`${cause}, and is not supported`, atoms[0]);
  }
}

/** A bond lies within a group if the record of either atom lists the type of the other. */
export function assignPolarization(molecule: TypedMolecule, polarizes: boolean): Polarizabilities {
  if (polarizes) refusePairDamping(molecule);
  const { types, neighbors, count } = molecule;
  const records = Array.from(types, (_, atom) => (polarizes && molecule.ofType('polarize', atom)) || [0, 0]);
  const lists = (atom: number, other: number) => records[atom].includes(types[other], 2);
  const links = neighbors.map((bonded, atom) => bonded.filter((other) => lists(atom, other) || lists(other, atom)));
  const groups = new Int32Array(count);
  for (const [group, atoms] of components(links, types.keys()).entries())
    for (const atom of atoms) groups[atom] = group;
  return {
    polarizabilities: Float64Array.from(records, (values) => values[0]),
    thole: Float64Array.from(records, (values) => values[1]),
    groups,
  };
}
