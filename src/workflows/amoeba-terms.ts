import { InputError } from '../../core/errors.js';
import { resolveOptions } from '../../core/options.js';
import type { Workspace } from '../../kernels/workspace.js';
import { createGeneralizedKirkwood } from '../continuum/gk/generalized-kirkwood.js';
import { cavitationTerm } from '../continuum/nonpolar/cavitation.js';
import { dispersionTerm } from '../continuum/nonpolar/dispersion.js';
import { assignBonded } from '../forcefield/amoeba/assign-bonded.js';
import { bondedTerm } from '../forcefield/bonded/bonded-term.js';
import { bufferedTerm } from '../forcefield/nonbonded/buffered-term.js';
import type { Continuum } from '../molecule/continuum.js';
import type { EnergyTerm } from '../molecule/energy-term.js';
import type { Solvent } from '../molecule/solvent.js';
import { fastSummationOf } from '../polarization/choose-summation.js';
import { dipoleMethodOptions } from '../polarization/options.js';
import { createPolarizableSolute, type PolarizableOptions } from '../polarization/polarizable-solute.js';
import type { Amoeba } from './amoeba-input.js';
import type { PoissonMethod } from './system-options.js';

/** How the induced dipoles are found, beside their tolerance. */
export type InductionOptions = Pick<PolarizableOptions, 'vacuumReference' | 'warmStart' | 'prediction' | 'solver'>;

export type AmoebaTermSettings = Solvent & {
  readonly method: 'gk' | PoissonMethod | 'vacuum';
  readonly induction: InductionOptions;
};

export function inductionOf({ settings }: Amoeba): PolarizableOptions {
  const { dipoleTolerance: tolerance, dipoleIterations: maxIterations } = settings;
  return { ...resolveOptions(dipoleMethodOptions, settings), tolerance, maxIterations };
}

/** The cavitation and dispersion terms of AMOEBA's implicit solvent. */
export function nonpolarTerms(workspace: Workspace, { molecule, vanDerWaals, cavitation }: Amoeba): EnergyTerm[] {
  const atoms = { radii: vanDerWaals.radii, elements: molecule.atoms.elements };
  return [cavitationTerm(workspace, atoms, cavitation), dispersionTerm(workspace, vanDerWaals)];
}

function electrostaticTerms(
  workspace: Workspace,
  amoeba: Amoeba,
  settings: AmoebaTermSettings,
  poisson?: Continuum,
): EnergyTerm[] {
  const { polarizable, kirkwood, rules, molecule } = amoeba;
  if (!rules.active.has('multipole')) {
    if (polarizable.polarization === 'none' && settings.method === 'vacuum') return [];
    const cause = 'multipoleterm can be off only if polarization and solvation are off too';
    throw new InputError(cause, { file: molecule.source });
  }
  const fast = fastSummationOf(polarizable, amoeba.settings);
  const continuum =
    settings.method === 'gk' ? createGeneralizedKirkwood(workspace, kirkwood, settings, { fast }) : poisson;
  return [
    createPolarizableSolute(workspace, polarizable, { continuum, ...inductionOf(amoeba), ...settings.induction }),
  ];
}

/** `poisson` is the solvent of the Poisson-Boltzmann methods. */
export function amoebaTerms(
  workspace: Workspace,
  amoeba: Amoeba,
  settings: AmoebaTermSettings,
  poisson?: Continuum,
): EnergyTerm[] {
  const { typed, rules, vanDerWaals } = amoeba;
  const bonded = assignBonded(typed, rules);
  typed.refuseMissing();
  return [
    bondedTerm(workspace, bonded),
    ...(rules.active.has('vdw') ? [bufferedTerm(workspace, vanDerWaals)] : []),
    ...electrostaticTerms(workspace, amoeba, settings, poisson),
    ...(settings.method === 'vacuum' ? [] : nonpolarTerms(workspace, amoeba)),
  ];
}
