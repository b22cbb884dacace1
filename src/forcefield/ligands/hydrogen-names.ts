import type { Draft } from '../preparation/draft.js';

/** Hands out hydrogen names that a residue does not have yet: the preferred one, or else H1, H2 and so on. */
export function hydrogenNamer(draft: Draft): (parent: number, preferred?: string) => string {
  const residues = new Map<number, { taken: Set<string>; serial: number }>();
  return (parent, preferred) => {
    const index = draft.residues[parent];
    const residue = residues.get(index) ?? {
      taken: new Set(draft.members[index].map((atom) => draft.names[atom])),
      serial: 0,
    };
    residues.set(index, residue);
    let name = preferred;
    while (name === undefined || residue.taken.has(name)) name = `H${++residue.serial}`;
    residue.taken.add(name);
    return name;
  };
}
