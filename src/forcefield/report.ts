/** One thing that preparation did to a residue. */
export interface Change {
  readonly kind:
    | 'dropped'
    | 'rebuilt'
    | 'crowded'
    | 'terminus'
    | 'break'
    | 'disulfide'
    | 'link'
    | 'metal'
    | 'ion'
    | 'state'
    | 'flipped'
    | 'ligand'
    | 'estimated'
    | 'approximated';
  /** As in `HIS A 57`. */
  readonly residue: string;
  readonly detail: string;
}

/** Everything that preparation added, rebuilt, chose or dropped. */
export interface PreparationReport {
  readonly atomsRead: number;
  /** Water, and what the options asked to leave out. */
  readonly atomsDropped: number;
  /** Molecules. */
  readonly watersDropped: number;
  readonly heavyAtomsAdded: number;
  readonly hydrogensAdded: number;
  readonly changes: readonly Change[];
}

/** The kinds of change that a user must hear of, because they stand in for what the input lacks. */
const WARNINGS: Partial<Record<Change['kind'], string>> = {
  rebuilt: 'missing heavy atoms were rebuilt in',
  crowded: 'rebuilt atoms overlap their neighbours in',
  break: 'the chain is broken after',
  ion: 'a lone atom was given the usual charge of its element as an ion in',
  estimated: 'charges are approximate (estimated by electronegativity equalization) for',
  approximated: 'charges are approximate (the force field lacks this form) for',
};

/** Lists the first few items, and counts the rest. */
export function shortList(items: readonly string[], shown = 6): string {
  return items.slice(0, shown).join(', ') + (items.length > shown ? ` and ${items.length - shown} more` : '');
}

export function warningsOf(changes: readonly Change[]): string[] {
  return Object.entries(WARNINGS).flatMap(([kind, text]) => {
    const residues = new Set(changes.filter((change) => change.kind === kind).map(({ residue }) => residue));
    return residues.size > 0 ? [`${text} ${shortList([...residues])}`] : [];
  });
}

export const signed = (charge: number): string => (charge > 0 ? `+${charge}` : `${charge + 0}`);
