// A topology's generalized Born model as Amber sets it up.
import type { Molecule } from '../../molecule/structure.js';
import { GB_MODELS } from './models.js';
import { necksOf } from './necks.js';
import type { GbModel } from './options.js';
import { type GbParameters, gbParameters } from './parameters.js';

/** Amber reads the necks of the nearest tabulated radii, which are this many to the Å. */
const NECK_STEPS = 20;

/** Amber's β differs in the fifth digit from OpenMM's, which moves a protein's energy by 0.05 kcal/mol. */
const GBN_BETA = 1.90792938;

export interface AmberGbParameters extends GbParameters {
  /** The atom whose Born radius each atom has: itself, or the parent of a virtual site. */
  readonly hosts: Int32Array;
}

/** A virtual site without a radius lies inside its parent, and descreens nothing. */
function hostsOf({ atoms, bonds, radii }: Molecule): Int32Array {
  const hosts = Int32Array.from(radii.keys());
  bonds.forEach((atom, end) => {
    const parent = bonds[end ^ 1];
    if (atoms.elements[atom] === '' && radii[atom] === 0 && hosts[atom] === atom && radii[parent] > 0) {
      hosts[atom] = parent;
    }
  });
  return hosts;
}

/** The models with necks have screens of their own. The others take those of the file, if it has any. */
export async function amberGbParameters(
  molecule: Molecule,
  fileScreens: Float64Array | undefined,
  model: GbModel,
): Promise<AmberGbParameters> {
  const { neckScale } = GB_MODELS[model];
  const hosts = hostsOf(molecule);
  const radii = molecule.radii.map((_, atom) => molecule.radii[hosts[atom]]);
  const parameters = await gbParameters({ ...molecule, radii }, model);
  const { rescalings } = parameters;
  const screens = neckScale === 0 && fileScreens?.some((screen) => screen !== 0) ? fileScreens : parameters.screens;
  const nearest = radii.map((radius) => Math.round(radius * NECK_STEPS) / NECK_STEPS);
  return {
    ...parameters,
    hosts,
    rescalings: model === 'gbn' ? rescalings?.map(([alpha, , gamma]) => [alpha, GBN_BETA, gamma]) : rescalings,
    screens: Float64Array.from(screens, (screen, atom) => (hosts[atom] === atom ? screen : 0)),
    necks: parameters.necks && (await necksOf(nearest, neckScale)),
  };
}
