import { InputError } from '../../core/errors.js';
import { NONPOLAR_MODELS, type NonpolarModel } from '../forcefield/presets.js';
import { checkSolute } from '../molecule/check-solute.js';
import type { Solute } from '../molecule/solute.js';
import type { Molecule, Structure } from '../molecule/structure.js';
import { type Prepared, type PrepareOptions, prepare, prepareOptions } from './prepare.js';

/** Charged spheres as plain or typed arrays. GB needs their element symbols, and GK uses them. */
export type SoluteArrays = { readonly [Column in keyof Solute]: ArrayLike<number> } & Elements;

interface Elements {
  readonly elements?: readonly string[];
}

/** A structure, which is prepared first; the result of `prepare`; or bare arrays. */
export type SoluteInput = Structure | Prepared | SoluteArrays;

export interface ResolvedSolute {
  readonly solute: Molecule | (Solute & Elements);
  readonly nonpolar: NonpolarModel;
  /** Absent for bare arrays. */
  readonly prepared?: Prepared;
}

/** The keys of `PrepareOptions`. */
export const PREPARATION_KEYS = [...Object.keys(prepareOptions), 'ligands'];

const isArrays = (input: object): input is SoluteArrays =>
  ['positions', 'charges', 'radii'].every((column) => typeof Object(Reflect.get(input, column)).length === 'number');

/** Takes the preparation options from among `options`. They are refused where there is nothing to prepare. */
export async function resolveSolute(input: SoluteInput, options: PrepareOptions): Promise<ResolvedSolute> {
  const given = Object.entries(options).filter(([key, value]) => PREPARATION_KEYS.includes(key) && value !== undefined);
  const isObject = typeof input === 'object' && input !== null;
  if (isObject && 'residues' in input) return resolveSolute(await prepare(input, Object.fromEntries(given)), {});
  if (!isObject || !('molecule' in input || isArrays(input))) {
    throw new InputError(
      'expected a structure from readStructure, the result of prepare, or { positions, charges, radii }',
    );
  }
  if (given.length > 0)
    throw new InputError(`${given.map(([key]) => key).join(', ')}: only a structure can be prepared`);

  const resolved =
    'molecule' in input
      ? { solute: input.molecule, nonpolar: input.nonpolar, prepared: input }
      : { solute: copyArrays(input), nonpolar: NONPOLAR_MODELS.amber };
  checkSolute(resolved.solute);
  return resolved;
}

const copyArrays = ({ positions, charges, radii, elements }: SoluteArrays): Solute & Elements => ({
  elements,
  positions: Float64Array.from(positions),
  charges: Float64Array.from(charges),
  radii: Float64Array.from(radii),
});
