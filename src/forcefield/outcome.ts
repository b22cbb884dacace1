import type { Molecule } from '../molecule/structure.js';
import type { Change } from './report.js';

/** A molecule with its charges and radii, and where it came from. */
export interface Outcome {
  readonly molecule: Molecule;
  /** For each atom, its index in the input, or −1 if it was added. */
  readonly inputAtoms: Int32Array;
  /** For each residue, its form in the force field; empty where none gave its charges. */
  readonly templates: readonly string[];
  readonly changes: readonly Change[];
  readonly warnings: readonly string[];
}
