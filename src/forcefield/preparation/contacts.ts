import { dot, type Vector } from '../../../grids/vector.js';
import { isMetal } from '../covalent.js';
import { direction, middleOf } from '../geometry.js';
import type { Draft } from './draft.js';

/** The part that an atom can play in a contact. A hydroxyl oxygen accepts too, but does not repel other acceptors. */
export type Role = 'donor' | 'hydrogen' | 'acceptor' | 'hydroxyl' | 'metal' | 'inert';

export interface Feature {
  readonly role: Role;
  readonly position: Vector;
  /** The middle of the atom's heavy neighbours, from which it points away; its own position if it has none. */
  readonly base: Vector;
}

/** No two features interact beyond this, Å. */
export const CONTACT_RANGE = 3.3;

/** Two roles clash inside a distance, Å, with the energy stiffness × overlap². One good hydrogen bond gives −1. */
const CLASHES: readonly (readonly [Role, Role, distance: number, stiffness: number])[] = [
  ['donor', 'donor', 2.5, 1.5],
  ['donor', 'hydrogen', 2.1, 2],
  ['donor', 'inert', 2.5, 2],
  ['donor', 'acceptor', 1.6, 5],
  ['donor', 'hydroxyl', 1.6, 5],
  ['donor', 'metal', 3, 2],
  ['hydrogen', 'hydrogen', 2.1, 2],
  ['hydrogen', 'inert', 2.5, 2],
  ['hydrogen', 'acceptor', 2.3, 2],
  ['hydrogen', 'hydroxyl', 2.3, 2],
  ['hydrogen', 'metal', 2.8, 2],
  ['acceptor', 'acceptor', CONTACT_RANGE, 3],
];
const CLASH_BY_ROLES: Partial<Record<Role, Partial<Record<Role, readonly number[]>>>> = {};
for (const [first, second, ...clash] of CLASHES) {
  CLASH_BY_ROLES[first] = { ...CLASH_BY_ROLES[first], [second]: clash };
  CLASH_BY_ROLES[second] = { ...CLASH_BY_ROLES[second], [first]: clash };
}

/** A hydrogen bond has its full strength up to the first distance from hydrogen to acceptor, and none at the second. */
const HYDROGEN_BOND = [1.9, 2.9];

/** How far each role reaches in any contact, Å. */
export const RANGES: Readonly<Record<Role, number>> = {
  donor: 3,
  hydrogen: 2.8,
  acceptor: CONTACT_RANGE,
  hydroxyl: HYDROGEN_BOND[1],
  metal: 3,
  inert: 2.5,
};

const clamp = (value: number) => Math.max(0, Math.min(1, value));
const accepts = ({ role }: Feature) => role === 'acceptor' || role === 'hydroxyl';

function hydrogenBond(donor: Feature, acceptor: Feature, separation: number): number {
  if (separation > HYDROGEN_BOND[1] || separation === 0) return 0;
  const line = direction(donor.position, acceptor.position);
  const along = ({ base, position }: Feature) => (base === position ? 0 : dot(direction(base, position), line));
  const reach = clamp((HYDROGEN_BOND[1] - separation) / (HYDROGEN_BOND[1] - HYDROGEN_BOND[0]));
  return -reach * clamp(along(donor)) * clamp(0.7 - along(acceptor));
}

function contactEnergy(first: Feature, second: Feature, separation: number): number {
  const clash = CLASH_BY_ROLES[first.role]?.[second.role];
  const energy = clash && separation < clash[0] ? clash[1] * (clash[0] - separation) ** 2 : 0;
  if (first.role === 'donor' && accepts(second)) return energy + hydrogenBond(first, second, separation);
  if (second.role === 'donor' && accepts(first)) return energy + hydrogenBond(second, first, separation);
  return energy;
}

/** The sum of the contacts between two sets of features. */
export function interaction(first: readonly Feature[], second: readonly Feature[]): number {
  let energy = 0;
  for (let i = 0; i < first.length; i++) {
    const { position, role } = first[i];
    const x = position[0];
    const y = position[1];
    const z = position[2];
    const squaredRange = RANGES[role] ** 2;
    for (let j = 0; j < second.length; j++) {
      const other = second[j].position;
      const squared =
        (other[0] - x) * (other[0] - x) + (other[1] - y) * (other[1] - y) + (other[2] - z) * (other[2] - z);
      if (squared < squaredRange) energy += contactEnergy(first[i], second[j], Math.sqrt(squared));
    }
  }
  return energy;
}

export function hydrogenFeature(draft: Draft, parent: number, position: Vector): Feature {
  const role = draft.elements[parent] === 'C' ? 'hydrogen' : 'donor';
  return { role, position, base: draft.positions[parent] };
}

function roleOf(draft: Draft, atom: number, bonds: number, hydrogens: number): Role {
  const element = draft.elements[atom];
  if (element === 'O') return hydrogens > 0 ? 'hydroxyl' : 'acceptor';
  if (element === 'N') return bonds + hydrogens < (draft.shapes[atom] === 'planar' ? 3 : 4) ? 'acceptor' : 'inert';
  return isMetal(element) ? 'metal' : 'inert';
}

/** An atom as it stands; a heavy atom may be asked for with another count of hydrogens than is planned. */
export function featureOf(draft: Draft, atom: number, hydrogens = draft.hydrogenNames[atom].length): Feature {
  const position = draft.positions[atom];
  if (draft.elements[atom] === 'H') return hydrogenFeature(draft, draft.neighbors[atom][0], position);
  if (draft.elements[atom] === 'C') return { role: 'inert', position, base: position };
  const bonded = draft.heavyNeighbors(atom).map((other) => draft.positions[other]);
  const base = bonded.length > 1 ? middleOf(bonded) : (bonded[0] ?? position);
  return { role: roleOf(draft, atom, bonded.length, hydrogens), position, base };
}
