/** One part of a potential energy. It is built once for a molecule, and allocates nothing when it is evaluated. */
export interface EnergyTerm {
  /** The energies that it gives, such as `bond` or `gk`. */
  readonly names: readonly string[];
  /**
   * Returns one energy for each name, in kcal/mol, in an array that the next call overwrites. Adds dE/dx to `gradient`
   * unless that is null. Both arrays lie in the arena and hold x, y, z of each atom in turn.
   */
  evaluate(positions: Float64Array, gradient: Float64Array | null): Float64Array;
}
