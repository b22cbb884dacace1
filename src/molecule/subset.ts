import { atomFields, type ResidueFields, residueFields, StructureBuilder } from './builder.js';
import type { Molecule, Structure } from './structure.js';

/** A residue to be, with the indices of the atoms that it takes from another structure. */
export interface ResiduePlan {
  readonly residue: ResidueFields;
  readonly atoms: readonly number[];
}

/** A structure of the planned residues, with the bonds between the atoms taken. A plan without atoms is passed over. */
export function regroup(structure: Structure, plans: Iterable<ResiduePlan>): Structure {
  const builder = new StructureBuilder();
  const newIndices = new Int32Array(structure.atoms.count).fill(-1);
  for (const { residue, atoms } of plans) {
    if (atoms.length > 0) builder.addResidue(residue);
    else if (residue.chainEnd) builder.endChain();
    for (const atom of atoms) newIndices[atom] = builder.addAtom(atomFields(structure, atom));
  }
  const { bonds, bondOrders } = structure;
  for (let bond = 0; 2 * bond < bonds.length; bond++) {
    const first = newIndices[bonds[2 * bond]];
    const second = newIndices[bonds[2 * bond + 1]];
    if (first >= 0 && second >= 0) builder.addBond(first, second, bondOrders?.[bond]);
  }
  return builder.build(structure);
}

/** The indices of a residue's atoms. */
export function atomsOf({ residues }: Pick<Structure, 'residues'>, residue: number): number[] {
  const atoms: number[] = [];
  for (let atom = residues.firstAtoms[residue]; atom < residues.firstAtoms[residue + 1]; atom++) atoms.push(atom);
  return atoms;
}

function* keptResidues(structure: Structure, keep: ArrayLike<number | boolean>): Iterable<ResiduePlan> {
  for (let residue = 0; residue < structure.residues.count; residue++) {
    const atoms = atomsOf(structure, residue).filter((atom) => keep[atom]);
    yield { residue: residueFields(structure, residue), atoms };
  }
}

/** The atoms whose entry in `keep` is set, in their order, with their residues and the bonds among them. */
export function subset(structure: Molecule, keep: ArrayLike<number | boolean>): Molecule;
export function subset(structure: Structure, keep: ArrayLike<number | boolean>): Structure;
export function subset(structure: Structure, keep: ArrayLike<number | boolean>): Structure {
  const kept = regroup(structure, keptResidues(structure, keep));
  if (kept.atoms.count > 0) return kept;
  return { ...kept, charges: structure.charges?.slice(0, 0), radii: structure.radii?.slice(0, 0) };
}
