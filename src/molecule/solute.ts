/** Charged spheres: all that a continuum model needs to know of a molecule. */
export interface Solute {
  /** x, y, z of each atom in turn, Å. */
  readonly positions: Float64Array;
  /** e. */
  readonly charges: Float64Array;
  /** Å. An atom of radius 0 keeps its charge and takes no part in the surface. */
  readonly radii: Float64Array;
}
