// From any input to the terms of its potential energy.

import { InputError } from '../../core/errors.js';
import { listOption, resolveOptions, type Settings } from '../../core/options.js';
import type { PeriodicCell } from '../../grids/periodic-cell.js';
import type { Workspace } from '../../kernels/workspace.js';
import { GB_RADII, gbOptions } from '../continuum/gb/options.js';
import type { Model } from '../forcefield/amoeba/rules.js';
import { Keywords } from '../formats/tinker/keywords.js';
import type { TinkerInput } from '../formats/tinker/read-tinker.js';
import { findElement } from '../molecule/elements.js';
import type { EnergyTerm } from '../molecule/energy-term.js';
import { solventOptions } from '../molecule/solvent.js';
import { describeAtom, type Molecule, type Structure } from '../molecule/structure.js';
import { predictionWarnings } from '../polarization/predictors/warnings.js';
import { amberOptions, amberTerms } from './amber-terms.js';
import { amoebaOptions, kirkwoodOptions } from './amoeba-options.js';
import type { InductionOptions } from './amoeba-terms.js';
import type { Crystal } from './periodic/crystal.js';
import { periodicOptions } from './periodic/options.js';
import { type Prepared, type PrepareOptions, type PrepareSettings, prepare, prepareOptions } from './prepare.js';
import { PREPARATION_KEYS } from './solute-input.js';
import {
  continuumOptions,
  hasContinuum,
  isPoisson,
  type PoissonMethod,
  poissonSystemOptions,
  refuseOptions,
  type SystemOptions,
  systemOptions,
} from './system-options.js';

/** Tinker's files; a structure, which is prepared first; or the result of `prepare`. */
export type SystemInput = TinkerInput | Structure | Prepared;

type Given = Settings<typeof systemOptions>;

/** What was used, with defaults and a key's values filled in. Settings of the other force field are absent. */
export type SystemSettings = Partial<Given & Omit<PrepareSettings, 'forcefield'>> & {
  readonly forcefield: 'amber' | Model;
  readonly method: 'vacuum' | 'gk' | 'gb' | PoissonMethod | 'pme';
} & Partial<Pick<Crystal['settings'], 'pmeGrid' | 'operators'>>;

export interface System {
  readonly molecule: Molecule;
  /** Da. */
  readonly masses: Float64Array;
  readonly terms: readonly EnergyTerm[];
  /** With `pme`. Its terms follow its box. */
  readonly cell?: PeriodicCell;
  /** Absent for Tinker input. */
  readonly prepared?: Prepared;
  readonly settings: SystemSettings;
  readonly warnings: readonly string[];
  nameAtom(atom: number): string;
}

const { forcefield: _, ...BUILDING_OPTIONS } = { ...prepareOptions, ligands: listOption('', '') };
const { method: __, temperature: ___, ...SOLVENT_ONLY } = { ...continuumOptions, ...kirkwoodOptions, ...gbOptions };
const DESCREENING = {
  neck: kirkwoodOptions.neck,
  tanh: kirkwoodOptions.tanh,
  elementScales: kirkwoodOptions.elementScales,
  ...gbOptions,
};

export function checkSystemInput(input: SystemInput): void {
  if (!['keywordFiles', 'residues', 'molecule'].some((key) => key in Object(input))) {
    throw new InputError('expected the result of readTinker, readStructure or prepare');
  }
}

const asksForLattice = ({ method, cell, spaceGroup }: SystemOptions) =>
  method ? method === 'pme' : (cell ?? spaceGroup) !== undefined;

export function usesAmoeba(input: SystemInput, options: SystemOptions): boolean {
  const { forcefield, method } = options;
  const ofInput = 'keywordFiles' in input ? 'amoeba' : 'molecule' in input ? input.settings.forcefield : undefined;
  if (ofInput && forcefield && forcefield !== ofInput) {
    throw new InputError(`--forcefield ${forcefield} cannot replace the input's own force field, ${ofInput}`);
  }
  return (ofInput ?? forcefield ?? (method === 'gk' || asksForLattice(options) ? 'amoeba' : 'amber')) === 'amoeba';
}

/** What a force field in Tinker's files means for the defaults of a run. */
export function traitsOf(input: SystemInput): { readonly hasDrudes: boolean; readonly isRigid: boolean } {
  const keywords = new Keywords('keywordFiles' in input ? input.keywordFiles : []);
  return {
    hasDrudes: /^drude$/i.test(keywords.find('electrostatics')?.text ?? ''),
    isRigid: keywords.flag('rigid-water') ?? false,
  };
}

/** Prepares a structure. Any other input passes, unless an option asks for preparation. */
export async function completeInput<Ready extends TinkerInput | Prepared>(
  input: Ready | Structure,
  options: PrepareOptions,
  defaults: PrepareOptions,
): Promise<Ready | Prepared> {
  if (!('residues' in input)) {
    refuseOptions(BUILDING_OPTIONS, options, 'here: only a structure can be prepared');
    return input;
  }
  const given = Object.entries(options).filter(([key, value]) => PREPARATION_KEYS.includes(key) && value !== undefined);
  return prepare(input, { ...defaults, ...Object.fromEntries(given) });
}

function settingsOf(given: Given, method: SystemSettings['method'], chosen: Partial<Given>): Partial<Given> {
  if (method === 'pme') refuseOptions(SOLVENT_ONLY, given, 'with --method pme, which has no continuum');
  else refuseOptions(periodicOptions, given, 'without --method pme');
  if (method === 'vacuum') refuseOptions(SOLVENT_ONLY, given, 'in vacuum; --method chooses a solvent');
  const { spacing, density } = poissonSystemOptions;
  if (isPoisson(method))
    refuseOptions(
      { ...DESCREENING, ...(method === 'bem' ? { spacing } : { density }) },
      given,
      `with --method ${method}`,
    );
  else refuseOptions(poissonSystemOptions, given, 'without --method fd, mib, iim or bem');
  const idle = !hasContinuum(method) ? SOLVENT_ONLY : isPoisson(method) ? DESCREENING : {};
  const all = { ...resolveOptions(continuumOptions, given), ...chosen };
  return Object.fromEntries(Object.entries(all).filter(([name]) => !(name in idle)));
}

const loadPoisson = async (workspace: Workspace, molecule: Molecule, method: SystemSettings['method'], given: Given) =>
  isPoisson(method)
    ? (await import('./poisson-terms.js')).poissonSolvent(workspace, molecule, method, given)
    : undefined;

async function amoebaSystem(
  workspace: Workspace,
  input: SystemInput,
  options: SystemOptions,
  induction: InductionOptions,
) {
  const given = resolveOptions(systemOptions, options);
  if (given.method === 'gb')
    throw new InputError('--method gb is for Amber; AMOEBA takes gk, Poisson-Boltzmann, pme or vacuum');
  refuseOptions({ ...amberOptions, radii: prepareOptions.radii }, options, 'with AMOEBA');
  const [ready, { resolveAmoeba }, { amoebaTerms }, { settleSummation }] = await Promise.all([
    // In a cell the water is part of the system.
    completeInput(input, asksForLattice(given) && 'residues' in input ? { ...options, keepWater: true } : options, {
      forcefield: 'amoeba',
    }),
    import('./amoeba-input.js'),
    import('./amoeba-terms.js'),
    import('./summation-settings.js'),
  ]);
  const assigned = await resolveAmoeba(ready, given, induction.prediction !== undefined);
  const method = given.method ?? (asksForLattice(given) ? 'pme' : assigned.defaultMethod());
  const solvent = resolveOptions(solventOptions, given);
  const amoeba = settleSummation(assigned, method, solvent);
  const prepared = 'molecule' in ready ? ready : undefined;
  const settings = settingsOf(given, method, amoeba.settings);
  const { soluteDielectric } = solventOptions;
  if (isPoisson(method))
    refuseOptions({ soluteDielectric }, given, 'with AMOEBA, whose induced dipoles are the response of the solute');
  const poisson = await loadPoisson(workspace, amoeba.molecule, method, given);
  const crystal = await (await import('./periodic/crystal.js')).crystalOf(workspace, amoeba, method, given);
  return {
    settings: {
      ...prepared?.settings,
      ...settings,
      ...poisson?.chosen,
      ...crystal?.settings,
      forcefield: amoeba.rules.model,
      method,
    },
    molecule: crystal?.molecule ?? amoeba.molecule,
    masses: amoeba.typed.masses,
    terms: amoebaTerms(workspace, amoeba, { ...solvent, method, induction, crystal }, poisson?.continuum()),
    ...{ prepared, cell: crystal?.cell },
    warnings: [
      ...amoeba.warnings,
      ...(crystal?.warnings ?? []),
      ...(hasContinuum(method) ? amoeba.radiusWarnings : []),
      ...predictionWarnings(induction.prediction, amoeba.settings.polarization),
    ],
    nameAtom: amoeba.typed.nameAtom,
  } satisfies System;
}

async function amberSystem(
  workspace: Workspace,
  input: Structure | Prepared,
  options: SystemOptions,
  warmStart: boolean,
) {
  const given = resolveOptions(systemOptions, options);
  const { method = 'gb' } = given;
  if (method === 'gk' || method === 'pme')
    throw new InputError(`--method ${method} is for AMOEBA; Amber takes gb, Poisson-Boltzmann or vacuum`);
  refuseOptions(amoebaOptions, given, 'with Amber');
  const settings = settingsOf(given, method, resolveOptions(amberOptions, given));
  const prepared = await completeInput(input, options, { forcefield: 'amber', radii: GB_RADII[given.gbModel] });
  const { molecule, warnings } = prepared;
  const solvent = resolveOptions(solventOptions, given);
  const terms = await amberTerms(workspace, prepared, {
    ...solvent,
    ...given,
    method: method === 'gb' ? method : 'vacuum',
  });
  const poisson = await loadPoisson(workspace, molecule, method, given);
  if (poisson) terms.push(...poisson.terms(prepared.nonpolar, warmStart));
  return {
    settings: { ...prepared.settings, ...settings, ...poisson?.chosen, forcefield: 'amber', method },
    ...{ molecule, prepared, warnings },
    masses: Float64Array.from(molecule.atoms.elements, (element) => findElement(element)?.mass ?? 0),
    terms,
    nameAtom: (atom) => describeAtom(molecule, atom),
  } satisfies System;
}

/** The terms live in `workspace`. With Amber, `induction` only tells whether Poisson-Boltzmann starts from its last solution. */
export async function buildSystem(
  workspace: Workspace,
  input: SystemInput,
  options: SystemOptions,
  induction: InductionOptions,
): Promise<System> {
  checkSystemInput(input);
  resolveOptions(prepareOptions, options);
  return usesAmoeba(input, options) || 'keywordFiles' in input
    ? amoebaSystem(workspace, input, options, induction)
    : amberSystem(workspace, input, options, Boolean(induction.warmStart ?? induction.prediction));
}
