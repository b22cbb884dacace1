/** The hole that a molecule makes in the solvent. */
export interface Cavity {
  /** Returns the area (Å²) and the volume (Å³), in an array that the next call overwrites. */
  measure(positions: Float64Array): Float64Array;
  /** Adds the gradient of `byArea` × area + `byVolume` × volume at the latest geometry. */
  addGradient(byArea: number, byVolume: number, gradient: Float64Array): void;
}
