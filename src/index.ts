export { CalculationError, InputError } from '../core/errors.js';
export type { Control, Progress } from '../core/progress.js';
export { type ReadOptions, readMolecules, readStructure } from './formats/read-structure.js';
export { writeStructure } from './formats/write-structure.js';
export { selectAtoms } from './molecule/selection.js';
export type { Solute } from './molecule/solute.js';
export type { Atoms, Molecule, Residues, Structure } from './molecule/structure.js';
export { subset } from './molecule/subset.js';
export { type Prepared, type PrepareOptions, prepare } from './workflows/prepare.js';
