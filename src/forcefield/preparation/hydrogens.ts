import type { Vector } from '../../../grids/vector.js';
import { BOND_TOLERANCE, singleBondLength } from '../covalent.js';
import { distance } from '../geometry.js';
import { ABSENT, type Draft, type KnownResidue } from './draft.js';
import { freeSites, hydrogenDistance } from './sites.js';

/** From a hydrogen to the atom that its name implies, and to any atom that may hold it. Å. */
const LONGEST_NAMED_BOND = 1.6;
const LONGEST_BOND = 2.2;
/** Residues up to this size are searched atom by atom. */
const SMALL_RESIDUE = 64;

/** The atom that holds a hydrogen of this canonical name, if it is near enough. */
function namedParent(draft: Draft, { template, atoms }: KnownResidue, hydrogen: number): number | undefined {
  const parent = atoms[template.hydrogens.findIndex((names) => names.includes(draft.names[hydrogen]))] ?? ABSENT;
  const length = parent === ABSENT ? 0 : draft.distance(hydrogen, parent);
  return length > 0 && length < LONGEST_NAMED_BOND ? parent : undefined;
}

function nearestParent(draft: Draft, hydrogen: number): number | undefined {
  const { elements, residues } = draft;
  const members = draft.members[residues[hydrogen]];
  let parent: number | undefined;
  let least = BOND_TOLERANCE;
  for (const other of members.length > SMALL_RESIDUE ? draft.near(draft.positions[hydrogen], LONGEST_BOND) : members) {
    if (elements[other] === 'H' || residues[other] !== residues[hydrogen]) continue;
    const length = draft.distance(hydrogen, other);
    const excess = length - singleBondLength('H', elements[other]);
    if (length > 0 && excess < least) [parent, least] = [other, excess];
  }
  return parent;
}

/**
 * Bonds each hydrogen of the input to the atom that its name implies, or else to the nearest one in its residue, which
 * makes every naming dialect work. Returns the hydrogens that have no such atom.
 */
export function attachHydrogens(draft: Draft, known: readonly KnownResidue[]): number[] {
  const strays: number[] = [];
  if (!draft.elements.includes('H')) return strays;
  const byIndex = new Map(known.map((residue) => [residue.index, residue]));
  draft.elements.forEach((element, atom) => {
    if (element !== 'H') return;
    const residue = byIndex.get(draft.residues[atom]);
    const parent = (residue && namedParent(draft, residue, atom)) ?? nearestParent(draft, atom);
    if (parent === undefined) strays.push(atom);
    else draft.bond(parent, atom);
  });
  return strays;
}

/** The neighbours that fix where an atom's hydrogens go. A lone atom turns its hydrogens away from its metal. */
export function framework(draft: Draft, atom: number): number[] {
  const heavy = draft.heavyNeighbors(atom);
  const metal = draft.metals.get(atom);
  return heavy.length === 0 && metal !== undefined ? [metal] : heavy;
}

export function hydrogenSites(draft: Draft, atom: number, bonded = framework(draft, atom)): Vector[] {
  return freeSites(draft, atom, bonded, hydrogenDistance(draft.elements[atom]));
}

/** Gives the input's hydrogens on `atom` their canonical names, and returns the names that are left. */
function nameExisting(draft: Draft, atom: number, existing: readonly number[]): string[] {
  const wanted = draft.hydrogenNames[atom];
  const left = [...wanted];
  const keepsNames = existing.every((hydrogen) => {
    const index = left.indexOf(draft.names[hydrogen]);
    return index >= 0 && left.splice(index, 1);
  });
  if (keepsNames) return left;

  const sites = hydrogenSites(draft, atom);
  const free = wanted.map((name, index) => ({ name, site: sites[index] ?? draft.positions[atom] }));
  for (const hydrogen of existing) {
    const offsets = free.map(({ site }) => distance(site, draft.positions[hydrogen]));
    draft.names[hydrogen] = free.splice(offsets.indexOf(Math.min(...offsets)), 1)[0].name;
  }
  return free.map(({ name }) => name);
}

/** Completes the hydrogens of an atom around those that it has. */
export function completeHydrogens(draft: Draft, atom: number): void {
  const wanted = draft.hydrogenNames[atom];
  if (wanted.length === 0) return;
  const existing = draft.hydrogensOn(atom);
  const names = existing.length === 0 ? wanted : nameExisting(draft, atom, existing);
  if (names.length === 0) return;
  const bonded = framework(draft, atom);
  const sites = hydrogenSites(draft, atom, existing.length === 0 ? bonded : [...bonded, ...existing]);
  if (sites.length < names.length) throw draft.error(atom, `${draft.describe(atom)} has too many bonds`);
  for (let index = 0; index < names.length; index++) draft.add(atom, names[index], 'H', sites[index]);
}
