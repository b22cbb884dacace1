import { InputError } from '../../../core/errors.js';
import { describeAtom, describeResidue, type Structure } from '../../molecule/structure.js';
import { atomsOf } from '../../molecule/subset.js';
import { graphOf } from '../graph.js';
import type { TopologyAtoms } from '../topology/topology.js';
import { hydrogensOn } from './amino-acid.js';

/** The one residue whose name differs between two topologies. Anything else is an InputError. */
export function differingResidue({ structure: wild }: TopologyAtoms, { structure: mutant }: TopologyAtoms): number {
  const refuse = (cause: string) => new InputError(`the mutant ${cause}`, { file: mutant.source });
  const { count, names } = mutant.residues;
  if (count !== wild.residues.count)
    throw refuse(`has ${count} residues, but the wild type has ${wild.residues.count}`);
  const differing = names.flatMap((name, residue) => (name === wild.residues.names[residue] ? [] : [residue]));
  if (differing.length === 0) throw refuse('has the same sequence as the wild type');
  if (differing.length === 1) return differing[0];
  const shown = differing.slice(0, 3).map((residue) => describeResidue(wild, residue));
  throw refuse(`must differ in one residue, but differs in ${differing.length}, such as ${shown.join(', ')}`);
}

/** For each atom of the user's mutant, the atom of the cut wild type that it stands for. */
export function matchGiven(cut: Structure, given: Structure, residue: number): number[] {
  const refuse = (cause: string) => new InputError(`the mutant ${cause}`, { file: given.source });
  if (given.atoms.count !== cut.atoms.count || given.residues.count !== cut.residues.count) {
    const expected = `${cut.atoms.count} with ${describeResidue(cut, residue)}`;
    throw refuse(`has ${given.atoms.count} atoms, but the wild type would have ${expected}`);
  }
  const [cutGraph, givenGraph] = [cut, given].map(({ atoms, bonds }) => graphOf(atoms.count, bonds));
  const namesake = (atom: number) =>
    atomsOf(cut, residue).find((other) => cut.atoms.names[other] === given.atoms.names[atom]);
  // Programs name and order hydrogens in their own ways, so these are matched through their heavy atom.
  const matchInResidue = (atom: number) => {
    if (given.atoms.elements[atom] !== 'H') return namesake(atom);
    const [parent] = givenGraph[atom];
    const match = namesake(parent);
    return match === undefined
      ? match
      : hydrogensOn(cut, cutGraph, match)[hydrogensOn(given, givenGraph, parent).indexOf(atom)];
  };
  return given.atoms.elements.map((element, atom) => {
    const match = given.atoms.residues[atom] === residue ? matchInResidue(atom) : atom;
    if (
      match !== undefined &&
      cut.atoms.elements[match] === element &&
      cut.atoms.residues[match] === given.atoms.residues[atom]
    )
      return match;
    throw refuse(`has ${describeAtom(given, atom)}, which matches no atom of the wild type`);
  });
}
