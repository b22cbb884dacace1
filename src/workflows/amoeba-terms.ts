import { InputError } from '../../core/errors.js';
import { resolveOptions } from '../../core/options.js';
import type { Workspace } from '../../kernels/workspace.js';
import { createGeneralizedKirkwood } from '../continuum/gk/generalized-kirkwood.js';
import { cavitationTerm } from '../continuum/nonpolar/cavitation.js';
import { dispersionTerm } from '../continuum/nonpolar/dispersion.js';
import { assignBonded } from '../forcefield/amoeba/assign-bonded.js';
import { bondedTerm } from '../forcefield/bonded/bonded-term.js';
import { weighBonded } from '../forcefield/bonded/weigh.js';
import { bufferedTerm } from '../forcefield/nonbonded/buffered-term.js';
import { listedTerm } from '../forcefield/nonbonded/listed-term.js';
import type { Continuum } from '../molecule/continuum.js';
import type { EnergyTerm } from '../molecule/energy-term.js';
import type { Solvent } from '../molecule/solvent.js';
import type { DrudeMotion } from '../polarization/charge-models/drude-options.js';
import { fastSummationOf } from '../polarization/choose-summation.js';
import { dipoleMethodOptions } from '../polarization/options.js';
import type { PolarizableOptions } from '../polarization/polarizable-solute.js';
import type { Amoeba } from './amoeba-input.js';
import { createElectrostatics } from './electrostatics.js';
import type { Crystal } from './periodic/crystal.js';
import { hasContinuum, type PoissonMethod } from './system-options.js';

/** How the induced dipoles are found, beside their tolerance. */
export type InductionOptions = Pick<PolarizableOptions, 'vacuumReference' | 'warmStart' | 'prediction' | 'solver'> &
  DrudeMotion;

export type AmoebaTermSettings = Solvent & {
  readonly method: 'gk' | PoissonMethod | 'vacuum' | 'pme';
  readonly induction: InductionOptions;
  /** With `pme`. */
  readonly crystal?: Crystal;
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
    if (amoeba.settings.polarization === 'none' && !hasContinuum(settings.method)) return [];
    const cause = 'multipoleterm can be off only if polarization and solvation are off too';
    throw new InputError(cause, { file: molecule.source });
  }
  const fast = fastSummationOf(polarizable, amoeba.settings);
  const continuum =
    settings.method === 'gk' ? createGeneralizedKirkwood(workspace, kirkwood, settings, { fast }) : poisson;
  const options = { continuum, periodicity: settings.crystal, ...inductionOf(amoeba), ...settings.induction };
  return [createElectrostatics(workspace, amoeba, options, settings.crystal?.occupancies)];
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
  const { occupancies, truncation } = settings.crystal ?? {};
  const pairTerm = () =>
    truncation || !vanDerWaals.isBuffered
      ? listedTerm(workspace, vanDerWaals, truncation)
      : bufferedTerm(workspace, vanDerWaals);
  return [
    bondedTerm(workspace, occupancies ? weighBonded(bonded, occupancies) : bonded),
    ...(rules.active.has('vdw') ? [pairTerm()] : []),
    ...electrostaticTerms(workspace, amoeba, settings, poisson),
    ...(hasContinuum(settings.method) ? nonpolarTerms(workspace, amoeba) : []),
  ];
}
