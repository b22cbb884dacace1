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
 * The type of `amberTerms`. Its energies are bond, angle, torsion, improperTorsion, vdw, electrostatic, vdw14 and
 * electrostatic14, and with GB also gb and nonpolar. GB takes the molecule's radii, so prepare it with
 * `radii: GB_RADII[gbModel]` unless the user chose others.
 */
export type AmberTerms = (workspace: Workspace, prepared: Prepared, settings: AmberSettings) => Promise<EnergyTerm[]>;
