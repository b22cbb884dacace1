// One pass over the pairs of atoms from different partners: their Coulomb energy, and how they touch.
import { type Box, boundingBox } from '../../../grids/box.js';
import { pointAt } from '../../../grids/vector.js';
import { nameAtom, nameAtoms, soluteError } from '../../molecule/check-solute.js';
import type { Solute } from '../../molecule/solute.js';
import type { Molecule } from '../../molecule/structure.js';
import { COULOMB } from '../../molecule/units.js';

export interface Contacts {
  /** Half of each atom's energy with the other partner, in a dielectric of 1; kcal/mol. */
  readonly coulomb: Float64Array;
  /** 1 for the atoms within `INTERFACE` of the other partner. */
  readonly atInterface: Uint8Array;
  /** For each atom of the smaller partner, the nearest atom of the other and the distance to it in Å. */
  readonly nearest: readonly { atom: number; other: number; distance: number }[];
}

/** Å between two atoms. Nearer than this they are in one place. */
const COINCIDENT = 0.4;
/** Å between spheres: a water molecule no longer fits. */
const TOUCHING = 3;
/** Å between two atoms, within which each may change the surface of the other. */
export const INTERFACE = 6;
/** Å between the nearest atoms. Partners farther apart are taken for a mistake. */
const FARTHEST = 50;
/** More clashes than this, in number and as a share of the smaller partner, are no bond or poor contact. */
const MANY = { atoms: 6, share: 0.25 };

export function findContacts({ positions, charges }: Solute, inLigand: Uint8Array): Contacts {
  const [few, many] = [0, 1]
    .map((flag) => Int32Array.from(inLigand.keys()).filter((atom) => inLigand[atom] === flag))
    .sort((a, b) => a.length - b.length);
  const coulomb = new Float64Array(charges.length);
  const atInterface = new Uint8Array(charges.length);
  const nearest = Array.from(few, (atom) => {
    const [x, y, z] = pointAt(positions, atom);
    const weight = (COULOMB * charges[atom]) / 2;
    let [other, least, sum] = [0, Infinity, 0];
    for (let index = 0; index < many.length; index++) {
      const next = many[index];
      const squared =
        (positions[3 * next] - x) ** 2 + (positions[3 * next + 1] - y) ** 2 + (positions[3 * next + 2] - z) ** 2;
      const half = (weight * charges[next]) / Math.sqrt(squared);
      coulomb[next] += half;
      sum += half;
      if (squared < INTERFACE ** 2) atInterface[atom] = atInterface[next] = 1;
      if (squared >= least) continue;
      least = squared;
      other = next;
    }
    coulomb[atom] = sum;
    return { atom, other, distance: Math.sqrt(least) };
  });
  return { coulomb, atInterface, nearest: nearest.sort((a, b) => a.distance - b.distance) };
}

const touching = ({ radii }: Solute, { nearest }: Contacts) =>
  nearest.filter(({ atom, other, distance }) => distance < radii[atom] + radii[other] + TOUCHING);

/** Refuses partners that overlap or lie far apart, and returns warnings for milder cases. */
export function checkContacts(complex: Solute, contacts: Contacts): string[] {
  const { nearest } = contacts;
  const [{ atom, other, distance }] = nearest;
  const pair = `${nameAtom(complex, atom)} and ${nameAtom(complex, other)} are ${distance.toFixed(2)} Å apart`;
  const clashing = nearest
    .filter((contact) => 2 * contact.distance < complex.radii[contact.atom] + complex.radii[contact.other])
    .map((contact) => contact.atom);
  if (distance < COINCIDENT || clashing.length > Math.max(MANY.atoms, MANY.share * nearest.length))
    throw soluteError(complex, `the partners overlap: ${pair}. Give each in its bound pose, without the other's atoms`);
  const frames = 'both must be in the frame of reference of the complex';
  if (distance > FARTHEST) throw soluteError(complex, `the partners lie far apart: at the nearest, ${pair}; ${frames}`);
  if (touching(complex, contacts).length === 0)
    return [`the partners do not touch: at the nearest, ${pair}; ${frames}`];
  if (clashing.length === 0) return [];
  return [
    `the partners clash or are bonded at ${nameAtoms(complex, clashing)}: ${pair}, and their Coulomb energy counts in full`,
  ];
}

/** Names the known bonds that join the partners, such as a disulfide, which is too long to count as a clash. */
export function cutBondWarnings(complex: Solute | Molecule, inLigand: Uint8Array): string[] {
  if (!('bonds' in complex)) return [];
  const { bonds } = complex;
  const ends = [...bonds].filter((atom, end) => inLigand[atom] !== inLigand[bonds[end ^ 1]]);
  if (ends.length === 0) return [];
  return [
    `bonds join the partners at ${nameAtoms(complex, ends)}; the free partners keep the atoms and charges of the bound`,
  ];
}

/** Around the smaller partner's atoms that touch the other; absent if none do. */
export function interfaceBox(complex: Solute, contacts: Contacts): Box | undefined {
  const points = touching(complex, contacts).flatMap(({ atom }) => pointAt(complex.positions, atom));
  return points.length > 0 ? boundingBox(points) : undefined;
}
