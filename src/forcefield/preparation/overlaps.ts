import { shortList } from '../report.js';
import type { Draft, KnownResidue } from './draft.js';

/** Å. No bond between heavy atoms is as short as the first, and two atoms within the second are one, listed twice. */
const OVERLAP = 0.9;
const SAME_PLACE = 0.01;

/**
 * Notices residues that share their place, as when files, models or poses were joined. A chain that is there twice
 * shows in any of its atoms, so a known residue is probed at one atom, and any other at all.
 */
export function checkOverlaps(draft: Draft, known: readonly KnownResidue[]): void {
  const isKnown = new Set(known.map(({ index }) => index));
  const pairs = new Set<string>();
  draft.members.forEach((members, residue) => {
    const heavy = members.filter(draft.isHeavy);
    for (const atom of isKnown.has(residue) ? heavy.slice(0, 1) : heavy) {
      const other = draft
        .near(draft.positions[atom], OVERLAP)
        .find((near) => draft.residues[near] !== residue && draft.isHeavy(near));
      if (other === undefined) continue;
      const [first, second] = [Math.min(atom, other), Math.max(atom, other)];
      if (draft.distance(first, second) < SAME_PLACE) {
        const earlier = `${draft.describe(first)} (line ${draft.structure.atoms.lines[first]})`;
        const advice = 'remove the copy, or leave it out with --drop or --select';
        throw draft.error(second, `${draft.describe(second)} is at the same place as ${earlier}; ${advice}`);
      }
      pairs.add([first, second].map((end) => draft.describeResidue(draft.residues[end])).join(' with '));
    }
  });
  if (pairs.size === 0) return;
  draft.warnings.push(`residues overlap, and the charges of both count: ${shortList([...pairs], 3)}`);
}
