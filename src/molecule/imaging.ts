import { Assembly, bestOf, type WholeFrame } from './imaging/assembly.js';
import { CONTACT_DISTANCE, type Contact, findContacts } from './imaging/contacts.js';
import { isNoShift, Lattice, NO_SHIFT, type Shift } from './imaging/lattice.js';
import { findMolecules, makeWhole } from './imaging/molecules.js';

export interface ImagingOptions {
  /** Pairs of atom indices. */
  readonly bonds: ArrayLike<number>;
  readonly atomCount: number;
  /** Set for the ligand's atoms. It is then placed by its contacts with the chains, before any lipid or ion. */
  readonly inLigand?: ArrayLike<number>;
}

/** Never changes `positions`, and returns that very array if no atom has to move. */
export type Imager = (positions: Float64Array, box?: Float64Array) => Float64Array;

/** Atoms from which a molecule counts as a chain, which is more than a lipid has. */
const CHAIN_ATOMS = 300;
/** In a frame without broken bonds, a molecule leaves its place only for this many times the contacts. */
const INERTIA = 2;

/** Labels the sets of molecules that touch where they stand. */
function findGroups(contacts: readonly (readonly Contact[])[]): Int32Array {
  const groups = new Int32Array(contacts.length).fill(-1);
  for (let first = 0; first < contacts.length; first++) {
    const queue = [first];
    for (const molecule of queue) {
      if (groups[molecule] >= 0) continue;
      groups[molecule] = first;
      for (const { other, shift } of contacts[molecule]) if (isNoShift(shift)) queue.push(other);
    }
  }
  return groups;
}

/**
 * The shift of each molecule, or undefined if the frame is best left alone. The core grows from its largest molecule,
 * widest interface first. The rest follow in shells, which keeps a membrane compact around its protein.
 */
function chooseShifts(frame: WholeFrame, bySize: readonly number[], isCore: readonly boolean[], isTogether: boolean) {
  const assembly = new Assembly(frame);
  const place = (molecule: number, shift: Shift) => assembly.place(molecule, shift, isCore[molecule]);
  const hasMoved = () => assembly.shifts.some((shift) => shift && !isNoShift(shift));
  for (const seed of bySize) {
    if (assembly.shifts[seed]) continue;
    place(seed, seed === bySize[0] ? NO_SHIFT : assembly.nearestImage(seed));
    for (let offers = assembly.bestOffers(); offers.length > 0; offers = assembly.bestOffers()) {
      const core = offers.filter(({ molecule }) => isCore[molecule]);
      for (const { molecule, shift } of core.length > 0 ? [bestOf(core)] : offers) place(molecule, shift);
      // Lipids far from the core touch equally well in several images, so they alone are no reason to move.
      const isCoreSettled = core.length === 0 && isCore.every((is, molecule) => !is || assembly.shifts[molecule]);
      if (isTogether && isCoreSettled && !hasMoved()) return undefined;
    }
  }
  return hasMoved() ? assembly.shifts : undefined;
}

/**
 * Prepares to undo periodic wrapping: molecules are made whole along their bonds, and then put in the images in which
 * they touch best. The first atom of the largest molecule stays. The result depends on the one frame alone.
 */
export function createImager({ bonds, atomCount, inLigand }: ImagingOptions): Imager {
  const molecules = findMolecules(atomCount, bonds);
  const { members } = molecules;
  const bySize = [...members.keys()].sort((a, b) => members[b].length - members[a].length);
  const isCore = members.map(
    (atoms, molecule) =>
      molecule === bySize[0] || atoms.length >= CHAIN_ATOMS || atoms.some((atom) => inLigand?.[atom]),
  );

  return (given, box) => {
    const lattice = box && Lattice.of(box, CONTACT_DISTANCE);
    if (!lattice) return given;
    const positions = makeWhole(molecules, given, lattice);
    if (members.length < 2) return positions;

    const contacts = findContacts(molecules, positions, lattice);
    const groups = findGroups(contacts);
    const wasWhole = positions === given;
    // Images run through one another only if a fit has rotated the frame, so that the box no longer applies.
    // Partners that clash once they are brought together are another matter, which the frame check reports.
    const arePartners = (a: number, b: number) => isCore[a] && isCore[b] && groups[a] !== groups[b];
    const overlapsImage = (own: readonly Contact[], molecule: number) =>
      own.some(({ other, shift, clashes }) => clashes && !isNoShift(shift) && !arePartners(molecule, other));
    if (wasWhole && contacts.some(overlapsImage)) return given;

    const frame = { molecules, positions, lattice, contacts, inertia: wasWhole ? INERTIA : 1 };
    const shifts = chooseShifts(frame, bySize, isCore, wasWhole && groups.every((group) => group === 0));
    if (!shifts) return positions;
    const imaged = wasWhole ? given.slice() : positions;
    for (const [molecule, shift = NO_SHIFT] of shifts.entries()) {
      const translation = lattice.translation(shift);
      for (const atom of members[molecule])
        for (let axis = 0; axis < 3; axis++) imaged[3 * atom + axis] += translation[axis];
    }
    return imaged;
  };
}
