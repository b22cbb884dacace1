import { InputError } from '../../../core/errors.js';
import type { MissingInclude } from '../../formats/gromacs/read-top.js';
import type { MoleculeType } from '../../formats/gromacs/system.js';
import { findElement } from '../../molecule/elements.js';
import { inferElement } from '../../molecule/infer-element.js';
import { isWaterName } from '../residue-names.js';

/** The atoms of the water models, by the name of their file. */
const WATER_MODELS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^(?:s?tips?3p?|tp3|spce?|spceb|opc3)$/i, ['OW', 'HW1', 'HW2']],
  [/^(?:tip4p?(?:ew|2005|d)?|opc)$/i, ['OW', 'HW1', 'HW2', 'MW']],
  [/^tip5pe?$/i, ['OW', 'HW1', 'HW2', 'LP1', 'LP2']],
];
const SALT = /^(?:(?:NA|K|LI)\+?|CL-?|SOD|POT|CLA)$/i;

const stemOf = ({ path }: MissingInclude) => path.replace(/^.*[/\\]|\.itp$/g, '');
const waterOf = (include: MissingInclude) => WATER_MODELS.find(([name]) => name.test(stemOf(include)))?.[1];
const holdsSalt = (include: MissingInclude) => stemOf(include) === 'ions' || SALT.test(stemOf(include));

export function missingIncludeError({ path, place }: MissingInclude): InputError {
  const first = /\.ff[/\\]/.test(path)
    ? 'set GMXLIB to the folder that holds the force field, such as share/gromacs/top'
    : 'put it at that path beside the file that includes it';
  const advice = `${first}, or give the tpr file, or the whole topology that "gmx grompp -pp" writes`;
  return new InputError(`the included file "${path}" was not found; ${advice}`, place);
}

/** Only the files of water, salt and position restraints are known to hold nothing that a solute needs. */
export function checkMissingIncludes(missing: readonly MissingInclude[]): void {
  const needed = missing.find((file) => !(waterOf(file) || holdsSalt(file) || /^posre/i.test(stemOf(file))));
  if (needed) throw missingIncludeError(needed);
}

/** Water or a salt ion whose file is missing. It has the right atoms, so it can be stripped, but it cannot be kept. */
export function standIn(name: string, missing: readonly MissingInclude[]): MoleculeType | undefined {
  const isWater = isWaterName(name);
  const include = missing.find(isWater ? waterOf : (file) => SALT.test(name) && holdsSalt(file));
  if (!include) return undefined;
  const atoms = (waterOf(include) ?? [name]).map((atom) => {
    const { mass = 0, atomicNumber = 0 } = findElement(inferElement(atom, name, !isWater)) ?? {};
    return { name: atom, type: atom, vanDerWaalsKey: atom, charge: 0, mass, atomicNumber, residue: 0 };
  });
  return {
    name,
    atoms,
    residues: [{ name, number: 1, insertionCode: '' }],
    interactions: atoms
      .slice(1)
      .map((_, index) => ({ function: 'constraint', atoms: [0, index + 1], terms: () => [] })),
    exclusions() {
      throw missingIncludeError(include);
    },
  };
}
