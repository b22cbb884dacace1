export { CalculationError, InputError } from '../core/errors.js';
export type { Control, Progress } from '../core/progress.js';
export type { Solute } from './molecule/solute.js';
export type { Atoms, Molecule, Residues, Structure } from './molecule/structure.js';
