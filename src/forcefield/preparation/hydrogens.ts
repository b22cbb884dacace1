import { BOND_TOLERANCE, singleBondLength } from '../covalent.js';
import { distance, type Vector } from '../vector.js';
import type { Draft } from './draft.js';
import { freeSites, hydrogenDistance } from './sites.js';

const LONGEST_HYDROGEN_BOND = 2;
/** Residues up to this size are searched atom by atom. */
const SMALL_RESIDUE = 64;

/**
 * Bonds each hydrogen of the input to the nearest heavy atom of its residue. Going by place and not by name makes
 * every naming dialect work. Returns the hydrogens that have no such atom.
 */
export function attachHydrogens(draft: Draft): number[] {
  const { elements, residues } = draft;
  const strays: number[] = [];
  for (let atom = 0; atom < elements.length; atom++) {
    if (elements[atom] !== 'H') continue;
    const members = draft.members[residues[atom]];
    const candidates =
      members.length > SMALL_RESIDUE ? draft.near(draft.positions[atom], LONGEST_HYDROGEN_BOND) : members;
    let parent: number | undefined;
    let least = BOND_TOLERANCE;
    for (const other of candidates) {
      if (elements[other] === 'H' || residues[other] !== residues[atom]) continue;
      const length = draft.distance(atom, other);
      if (length > LONGEST_HYDROGEN_BOND || length === 0) continue;
      const excess = length - singleBondLength('H', elements[other]);
      if (excess < least) [parent, least] = [other, excess];
    }
    if (parent === undefined) strays.push(atom);
    else draft.bond(parent, atom);
  }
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
