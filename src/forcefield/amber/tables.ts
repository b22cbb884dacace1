/** Numbers by atom types, which a key lists with spaces between. `X` stands for any type. */
export type TypeTable = Readonly<Record<string, readonly number[] | undefined>>;

/** One of ff14SB, OL15, OL3, and TIP3P with its ions. Units are kcal/mol, Å and degrees. */
export interface Family {
  readonly name: string;
  /** Atom names, each followed by its type, for a state such as `ALA`, or for what an end changes, such as `ALA/N`. */
  readonly forms: Readonly<Record<string, string | undefined>>;
  /** Half the distance at the minimum, and the depth. */
  readonly sizes: TypeTable;
  /** Stiffness and ideal value. */
  readonly bonds: TypeTable;
  readonly angles: TypeTable;
  /** Amplitude, periodicity and phase of each cosine in turn. */
  readonly torsions: TypeTable;
  /** The same, with the centre's type first. */
  readonly impropers: TypeTable;
}

export type Families = Readonly<Record<'protein' | 'dna' | 'rna' | 'solvent', Family>>;

export async function loadFamilies(): Promise<Families> {
  return (await import('../../../data/amber-terms.json', { with: { type: 'json' } })).default.families;
}
