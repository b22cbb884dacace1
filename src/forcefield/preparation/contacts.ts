import { isMetal } from '../covalent.js';
import { addScaled, direction, distance, dot, unit, type Vector } from '../vector.js';
import type { Draft } from './draft.js';

/** The part that an atom can play in a contact. A hydroxyl oxygen accepts too, but does not repel other acceptors. */
export type Role = 'donor' | 'hydrogen' | 'acceptor' | 'hydroxyl' | 'metal' | 'inert';

export interface Feature {
  readonly role: Role;
  readonly position: Vector;
  /** Unit vector away from the atom's bonds; zero for a lone atom. */
  readonly outward: Vector;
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
const NOWHERE: Vector = [0, 0, 0];

const clamp = (value: number) => Math.max(0, Math.min(1, value));
const accepts = ({ role }: Feature) => role === 'acceptor' || role === 'hydroxyl';

function hydrogenBond(donor: Feature, acceptor: Feature, separation: number): number {
  if (separation > HYDROGEN_BOND[1] || separation === 0) return 0;
  const line = direction(donor.position, acceptor.position);
  const reach = clamp((HYDROGEN_BOND[1] - separation) / (HYDROGEN_BOND[1] - HYDROGEN_BOND[0]));
  return -reach * clamp(dot(donor.outward, line)) * clamp(0.7 - dot(acceptor.outward, line));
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
    for (let j = 0; j < second.length; j++) {
      const separation = distance(first[i].position, second[j].position);
      if (separation < CONTACT_RANGE) energy += contactEnergy(first[i], second[j], separation);
    }
  }
  return energy;
}

export function hydrogenFeature(draft: Draft, parent: number, position: Vector): Feature {
  const role = draft.elements[parent] === 'C' ? 'hydrogen' : 'donor';
  return { role, position, outward: direction(draft.positions[parent], position) };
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
  if (draft.elements[atom] === 'C') return { role: 'inert', position, outward: NOWHERE };
  const bonded = draft.heavyNeighbors(atom);
  const sum = bonded.reduce(
    (total, other) => addScaled(total, direction(draft.positions[other], position), 1),
    NOWHERE,
  );
  return {
    role: roleOf(draft, atom, bonded.length, hydrogens),
    position,
    outward: dot(sum, sum) > 0 ? unit(sum) : NOWHERE,
  };
}
