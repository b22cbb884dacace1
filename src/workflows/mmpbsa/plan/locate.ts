// Finds the residues of one topology in another.
import type { Structure } from '../../../molecule/structure.js';
import { residuesOf } from './solvent.js';

/** Some atoms of a structure. */
export interface Portion {
  readonly structure: Structure;
  readonly flags: Uint8Array;
}

/** Residues match if they agree in name and size. */
function sequenceOf({ structure, flags }: Portion) {
  const { names, firstAtoms } = structure.residues;
  const residues = residuesOf(structure, flags);
  return { residues, keys: residues.map((at) => `${names[at]} ${firstAtoms[at + 1] - firstAtoms[at]}`) };
}

/** Places in `whole`: the first unbroken run of `part`, or else its items in order with gaps between. */
function placesOf(part: readonly string[], whole: readonly string[]): number[] | undefined {
  const start = whole.findIndex((_, first) => part.every((key, offset) => whole[first + offset] === key));
  if (start >= 0) return part.map((_, offset) => start + offset);
  const places: number[] = [];
  whole.forEach((key, place) => {
    if (key === part[places.length]) places.push(place);
  });
  return places.length === part.length ? places : undefined;
}

/** Flags the atoms of `whole` that stand for `part`. Of equal copies it takes the one that is `preferred`. */
export function locate(part: Portion, whole: Portion, preferred: 'first' | 'last'): Uint8Array | undefined {
  const [wanted, offered] = [sequenceOf(part), sequenceOf(whole)];
  if (preferred === 'last') for (const list of [wanted.keys, offered.keys, offered.residues]) list.reverse();
  const places = wanted.keys.length > 0 ? placesOf(wanted.keys, offered.keys) : undefined;
  if (!places) return undefined;
  const { firstAtoms } = whole.structure.residues;
  const flags = new Uint8Array(whole.flags.length);
  for (const place of places)
    flags.fill(1, firstAtoms[offered.residues[place]], firstAtoms[offered.residues[place] + 1]);
  return flags;
}
