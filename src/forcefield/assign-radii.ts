import { InputError } from '../../core/errors.js';
import { pointAt } from '../../grids/vector.js';
import { describeAtom, type Structure } from '../molecule/structure.js';
import { bondsByDistance, isMetal } from './covalent.js';
import { graphOf } from './graph.js';
import type { RadiusSet } from './presets.js';
import { radiusOf } from './radii.js';

/** The covalent bonds of a structure, as pairs: the file's own if they cover its hydrogens, and else by distance. */
export function covalentBonds({ atoms, positions, bonds }: Structure): number[] {
  const bonded = new Set(bonds);
  const isComplete = bonds.length > 0 && atoms.elements.every((element, atom) => element !== 'H' || bonded.has(atom));
  if (!isComplete)
    return bondsByDistance(
      atoms.elements,
      atoms.names.map((_, atom) => pointAt(positions, atom)),
    );
  const isCovalent = (index: number) =>
    [bonds[index], bonds[index ^ 1]].every((atom) => !isMetal(atoms.elements[atom]));
  return Array.from(bonds).filter((_, index) => isCovalent(index));
}

/** Radii for the atoms of a structure as they are. An atom without an element is a virtual site, of radius 0. */
export function assignRadii(structure: Structure, set: RadiusSet): Float64Array {
  const { elements, count, lines } = structure.atoms;
  if (elements.every((element) => element === '')) {
    throw new InputError(`radii go by element, and ${describeAtom(structure, 0).trim()} has none`, {
      file: structure.source,
      line: lines[0],
    });
  }
  const atoms = { elements, neighbors: graphOf(count, covalentBonds(structure)) };
  return new Float64Array(count).map((_, atom) => radiusOf(set, atoms, atom));
}
