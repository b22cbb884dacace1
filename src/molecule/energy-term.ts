/** One part of a potential energy. It is built once for a molecule, and allocates nothing when it is evaluated. */
export interface EnergyTerm {
  /** The energies that it gives, such as `bond` or `gk`. */
  readonly names: readonly string[];
  /**
   * All that the next evaluation depends on beside its positions, in arrays that the term goes on using. Writing earlier
   * values back makes it repeat its results bit for bit. Checkpoints store them, so names and layouts are kept for ever.
   */
  readonly history?: Readonly<Record<string, Float64Array>>;
  /** How often the latest evaluation applied the operator of its induced dipoles, if it has any. */
  readonly iterations?: number;
  /** What else the log of a run shows of the latest evaluation. */
  readonly readings?: Readonly<Record<string, number>>;
  /**
   * Returns one energy for each name, in kcal/mol, in an array that the next call overwrites. Adds dE/dx to `gradient`
   * unless that is null. Both arrays lie in the arena and hold x, y, z of each atom in turn.
   */
  evaluate(positions: Float64Array, gradient: Float64Array | null): Float64Array;
}
