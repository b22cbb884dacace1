import { InputError } from '../../../core/errors.js';
import { choiceOption, type OptionTable, type Settings, switchOption } from '../../../core/options.js';
import { threadOptions } from '../../../kernels/workspace.js';
import { givenMeshOptions } from '../../continuum/bem/given-mesh-options.js';
import { bemOptions, bemStoppingRule, extrapolationOptions } from '../../continuum/bem/options.js';
import { boundaryOptions } from '../../continuum/boundary.js';
import { gbOptions } from '../../continuum/gb/options.js';
import { flowOptions } from '../../continuum/geoflow/options.js';
import { nonpolarOptions } from '../../continuum/nonpolar/area-term.js';
import { fineGridOptions, focusOptions } from '../../continuum/pb/focus-options.js';
import { mapOptions, speciesOptions } from '../../continuum/pb/map-options.js';
import {
  cellOptions,
  gridOptions,
  immersedOptions,
  ionOptions,
  isSecondOrder,
  nonlinearOptions,
  poissonOptions,
  stoppingRuleOf,
} from '../../continuum/pb/options.js';
import { hasMembrane, lipidOptions, membraneOptions } from '../../molecule/membrane.js';
import { type Solvent, solventOptions } from '../../molecule/solvent.js';
import { amoebaOptions, kirkwoodOptions } from '../amoeba-options.js';
import { checkDensityProbe, refuseOptions } from '../system-options.js';

export const methodOptions = {
  method: choiceOption({
    help: 'Poisson-Boltzmann by finite differences, matched interface and boundary, immersed interface or boundary elements; geometric flow, Generalized Kirkwood, or generalized Born',
    choices: ['fd', 'mib', 'iim', 'bem', 'geoflow', 'gk', 'gb'],
    default: 'fd',
  }),
};

export const radiusOptions = {
  perfectRadii: choiceOption({
    help: "for gk, radii from one grid solve for each atom: with a unit charge, or with the atom's multipole",
    choices: ['born', 'kirkwood'],
  }),
};

export const forceOptions = { forces: switchOption("also compute the solvent's force on each atom") };

export const solvateOptions = {
  ...methodOptions,
  ...solventOptions,
  ...boundaryOptions,
  ...poissonOptions,
  ...focusOptions,
  ...immersedOptions,
  ...flowOptions,
  ...bemOptions,
  ...extrapolationOptions,
  ...givenMeshOptions,
  ...nonpolarOptions,
  ...gbOptions,
  ...amoebaOptions,
  ...radiusOptions,
  ...threadOptions,
  ...forceOptions,
  ...mapOptions,
};

export type SolvateSettings = Settings<typeof solvateOptions>;

/** Every model reads the solvent. */
export type SettingsInUse = Solvent & Pick<SolvateSettings, 'method'> & Partial<SolvateSettings>;

/** The options that a model has no use for, each group with the reason. */
function idleOptions(settings: SolvateSettings, amoeba: boolean): [OptionTable, string][] {
  const { method, perfectRadii, nonlinear, boundary } = settings;
  const { nonlinearSolver } = nonlinearOptions;
  const { neck, tanh, elementScales } = kirkwoodOptions;
  const byDifferences = method === 'fd' || isSecondOrder(settings);
  const flows = method === 'geoflow';
  const onGrid = byDifferences || flows || perfectRadii !== undefined;
  const onMesh = method === 'bem';
  const { spacing, margin, solver } = gridOptions;
  const groups: [idle: boolean, OptionTable, string][] = [
    [method !== 'gk', radiusOptions, 'without --method gk'],
    [method !== 'gb', gbOptions, 'without --method gb'],
    [!onGrid && !onMesh, { ...boundaryOptions, ...gridOptions }, `with --method ${method}, which has no grid`],
    [onMesh, { spacing, margin, solver }, 'with --method bem, which has no grid; --density sets its resolution'],
    [!onMesh, { ...bemOptions, ...extrapolationOptions, ...givenMeshOptions }, 'without --method bem'],
    [amoeba, { ...extrapolationOptions, ...givenMeshOptions }, 'with AMOEBA'],
    [!settings.mesh, { sternMesh: givenMeshOptions.sternMesh }, 'without --mesh'],
    [
      settings.mesh !== undefined,
      { ...boundaryOptions, density: bemOptions.density, ...extrapolationOptions, ...forceOptions },
      'with --mesh, which takes the place of the surface that the atoms shape',
    ],
    [!byDifferences, { ...nonlinearOptions, ...ionOptions }, 'without --method fd, mib or iim'],
    [method !== 'fd', { ...cellOptions, ...membraneOptions }, 'without --method fd'],
    [isSecondOrder(settings), { solver, nonlinearSolver }, `with --method ${method}, which has a solver of its own`],
    [!flows, flowOptions, 'without --method geoflow'],
    [
      flows,
      { ...boundaryOptions, ...forceOptions, solver, ionRadius: solventOptions.ionRadius },
      'with --method geoflow',
    ],
    [method !== 'iim', immersedOptions, 'without --method iim'],
    [method === 'iim', boundaryOptions, "with --method iim, whose surface is that of the atoms' density"],
    [amoeba, { ...nonlinearOptions, ...cellOptions }, 'with AMOEBA, which needs a linear solvent in free space'],
    [!nonlinear, { nonlinearSolver }, 'without --nonlinear'],
    [settings.nonlinearSolver !== 'newton', { solver }, 'with another --nonlinear-solver than newton'],
    [!/conductor|periodic/.test(boundary), { cell: cellOptions.cell }, 'with a free --boundary'],
    [!settings.pores, { lipidRadius: lipidOptions.lipidRadius }, 'with --no-pores'],
    [!hasMembrane(settings), lipidOptions, 'without --membrane or --membrane-thickness'],
    [perfectRadii !== undefined, forceOptions, 'with --perfect-radii, whose radii give no forces'],
    [
      hasMembrane(settings) || settings.focus !== undefined || boundary.split(',').some((ending) => ending !== 'free'),
      forceOptions,
      'with a membrane, --focus or --boundary: the grid solver gives forces in free solvent alone',
    ],
    [!byDifferences || amoeba, mapOptions, 'here: a map or point needs --method fd, mib or iim, and fixed charges'],
    [method !== 'fd' || amoeba, focusOptions, 'here: focusing needs --method fd and fixed charges'],
    [settings.focus === undefined, fineGridOptions, 'without --focus'],
    [!settings.ionDensity, speciesOptions, 'without --ion-density'],
    [!amoeba, amoebaOptions, 'without --forcefield amoeba'],
    [amoeba || method === 'gb', nonpolarOptions, `with ${amoeba ? 'AMOEBA' : 'GB'}, which has its own nonpolar model`],
    [amoeba && (onGrid || onMesh), { neck, tanh, elementScales }, 'where nothing is descreened'],
  ];
  return groups.filter(([idle]) => idle).map(([, table, reason]) => [table, reason]);
}

/** Refuses by name what the model cannot honour, and returns the settings that it reads. */
export function settingsInUse(settings: SolvateSettings, amoeba: boolean): SettingsInUse {
  if (amoeba && (settings.method === 'gb' || settings.method === 'geoflow'))
    throw new InputError(`--method ${settings.method} is for fixed charges; AMOEBA takes gk, fd, mib, iim or bem`);
  checkDensityProbe(settings);
  if (amoeba)
    refuseOptions(
      { soluteDielectric: solventOptions.soluteDielectric },
      settings,
      'with AMOEBA, whose induced dipoles are the response of the solute',
    );
  const idle = idleOptions(settings, amoeba);
  for (const [table, reason] of idle) refuseOptions(table, settings, reason);
  const rule = settings.method === 'bem' ? bemStoppingRule(settings) : stoppingRuleOf(settings);
  const used = { ...settings, ...rule, points: undefined };
  for (const name of Object.keys(givenMeshOptions)) Reflect.deleteProperty(used, name);
  for (const [table] of idle) for (const name of Object.keys(table)) Reflect.deleteProperty(used, name);
  return used;
}
