import { InputError } from '../../core/errors.js';
import { choiceOption, type Settings } from '../../core/options.js';
import type { Workspace } from '../../kernels/workspace.js';
import { GB_RADII, gbOptions } from '../continuum/gb/options.js';
import type { EnergyTerm } from '../molecule/energy-term.js';
import type { Solvent } from '../molecule/solvent.js';
import type { Prepared } from './prepare.js';

export { GB_RADII };

export const amberOptions = {
  ...gbOptions,
  precision: choiceOption({
    help: "of Amber's sums over pairs; single is faster, and good for dynamics",
    choices: ['double', 'single'],
    default: 'double',
  }),
};

export type AmberSettings = Settings<typeof amberOptions> & Solvent & { readonly method: 'gb' | 'vacuum' };

/**
 * The energies bond, angle, torsion, vdw14, electrostatic14, vdw and electrostatic, and with GB also gb
 * and nonpolar. GB takes the molecule's radii, so prepare it with `radii: GB_RADII[gbModel]` unless the user chose others.
 */
export async function amberTerms(
  workspace: Workspace,
  prepared: Prepared,
  settings: AmberSettings,
): Promise<EnergyTerm[]> {
  const { molecule, templates } = prepared;
  const { forcefield } = prepared.settings;
  if (forcefield !== 'amber') {
    const cause =
      forcefield === 'file'
        ? "the file brings its own charges, but no bonded terms; --reassign gives it Amber's"
        : `--forcefield ${forcefield} has charges and radii, but no bonded terms; use amber or amoeba`;
    throw new InputError(cause, { file: molecule.source });
  }
  const [{ amberParameters }, { fixedChargeTerms }, { gbParameters }] = await Promise.all([
    import('../forcefield/amber/parameters.js'),
    import('./fixed-charge-terms.js'),
    import('../continuum/gb/parameters.js'),
  ]);
  const parameters = await amberParameters(molecule, templates);
  const gb = settings.method === 'gb' ? await gbParameters(molecule, settings.gbModel) : undefined;
  return fixedChargeTerms(workspace, parameters, gb, settings);
}
