import type { TypedMolecule } from './typed-molecule.js';

/** The Generalized Kirkwood columns of the `solute` records: half the third diameter, and the neck factor. 0 for none. */
export function assignSolute(molecule: TypedMolecule): { fittedRadii: Float64Array; neckFactors: Float64Array } {
  const records = Array.from(molecule.types, (type) => molecule.find('solute', [type]) ?? []);
  return {
    fittedRadii: Float64Array.from(records, (values) => (values[2] ?? 0) / 2),
    neckFactors: Float64Array.from(records, (values) => values[3] ?? 0),
  };
}
