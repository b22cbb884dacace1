import { InputError } from '../../core/errors.js';
import { type Options, refuseUnknownOptions, resolveOptions } from '../../core/options.js';
import { type Control, Monitor } from '../../core/progress.js';
import type { Grid } from '../../grids/grid.js';
import { sumOf } from '../../kernels/tasks.js';
import { Workspace } from '../../kernels/workspace.js';
import { hasCrevices } from '../continuum/boundary.js';
import { accuracyWarnings } from '../continuum/pb/accuracy-warnings.js';
import { changeOnBinding, mapSpecies, polarChange, type Species } from '../continuum/pb/binding.js';
import { chooseGrid, STANDARD_SPACING } from '../continuum/pb/choose-grid.js';
import { fineGridOptions } from '../continuum/pb/focus-options.js';
import { gatherIntoCell } from '../continuum/pb/gather.js';
import { modelWarnings } from '../continuum/pb/model-warnings.js';
import { endingsOf } from '../continuum/pb/options.js';
import type { PreparationReport } from '../forcefield/report.js';
import { doubledAtomWarnings } from '../molecule/check-solute.js';
import { ionicStrength } from '../molecule/ions.js';
import { hasMembrane, takeMarkedPlanes } from '../molecule/membrane.js';
import type { Solute } from '../molecule/solute.js';
import type { Molecule } from '../molecule/structure.js';
import { type Contacts, checkContacts, cutBondWarnings, findContacts, interfaceBox } from './binding/contacts.js';
import { type BindSettings, bindOptions, freeLigandOptions, partnerOptions, saltsIn } from './binding/options.js';
import {
  isStructure,
  joinPartners,
  leadingPreparation,
  type Partners,
  partOf,
  splitComplex,
} from './binding/partners.js';
import { fitSaltScan, type SaltScan } from './binding/salt-scan.js';
import { type BindJob, solveSpecies } from './binding/solve.js';
import { type BindingColumns, type BindingTerms, type ResidueTerms, residueTerms, termsOf } from './binding/terms.js';
import { netChargeOf, type PrepareOptions, type PrepareSettings } from './prepare.js';
import { PREPARATION_KEYS, type SoluteInput } from './solute-input.js';
import { areaTerm } from './solvation/areas.js';
import { settingsInUse, solvateOptions } from './solvation/options.js';
import { siteOf } from './solvation/site.js';
import { refuseOptions } from './system-options.js';

export type BindOptions = Options<typeof bindOptions> & PrepareOptions & Control;

const UNITS = { energy: 'kcal/mol', length: 'Å', charge: 'e', salt: 'mol/L', temperature: 'K' } as const;

export interface Binding {
  /** `polarError` estimates the discretization error of `polar`, and so of `electrostatic`. */
  readonly energy: BindingTerms & { readonly polarError: number };
  /** The accessible area that the partners lose, Å². */
  readonly buriedArea: number;
  /** `polar` is the solvation energy of each. */
  readonly species: Species<{ readonly atoms: number; readonly netCharge: number; readonly polar: number }>;
  readonly saltScan?: SaltScan;
  /** In the order of the complex. Columns sum to their totals. */
  readonly perAtom: BindingColumns;
  /** Absent for bare arrays, as is `molecule`. */
  readonly perResidue?: readonly ResidueTerms[];
  /** The complex. */
  readonly molecule?: Molecule;
  /** What preparation did: to the complex, or to each partner. */
  readonly reports: readonly PreparationReport[];
  readonly grid: Grid;
  readonly fineGrid?: Grid;
  /** What was used, with defaults and choices filled in. */
  readonly settings: Partial<BindSettings & PrepareSettings> & { readonly ligandMask?: string };
  readonly units: typeof UNITS;
  /** Wall time of each phase. */
  readonly seconds: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

/** Thin crevices converge slowly, so at the standard spacing their interface is focused on unasked. */
function chooseFocus(complex: Solute, settings: BindSettings): string {
  if (settings.focus !== undefined) return settings.focus;
  if (settings.focusSpacing !== undefined) return 'interface';
  const isStandard = settings.spacing === undefined && chooseGrid(complex, settings).grid.spacing === STANDARD_SPACING;
  return isStandard && hasCrevices(settings, STANDARD_SPACING) ? 'interface' : 'none';
}

function chooseSite(complex: Solute, contacts: Contacts, settings: BindSettings) {
  const focus = chooseFocus(complex, settings);
  if (focus !== 'none')
    return { focus, site: focus === 'interface' ? interfaceBox(complex, contacts) : siteOf(complex, focus) };
  refuseOptions(fineGridOptions, settings, 'without a --focus');
  return { focus, site: undefined };
}

/** γ times the change in area. The complex has one constant term fewer, which the ligand's atoms share. */
function nonpolarChange(job: BindJob, areas: Species<Float64Array>, { inLigand, nonpolar: preset }: Partners) {
  const { nonpolar: ligand, constants } = areaTerm(job, areas.ligand, preset);
  const energies = mapSpecies(areas, (area) => area.map((part) => constants.surfaceTension * part));
  return { nonpolar: changeOnBinding({ ...energies, ligand }, inLigand), constants };
}

/** The energy of a charge with its images and its background grows as the charge squared, and so does not cancel. */
function latticeWarnings({ receptor, ligand }: Species<Solute>, settings: BindJob['settings']): string[] {
  const hasBackground = endingsOf(settings).every((ending) => ending === 'periodic') && ionicStrength(settings) === 0;
  if (!hasBackground || [receptor, ligand].every((partner) => Math.abs(netChargeOf(partner)) < 0.01)) return [];
  return [
    'in a periodic cell without salt, the binding energy of a charged partner holds its images and a neutralizing ' +
      'background, and so depends on the size of the cell; add --salt, or compare with a larger --cell',
  ];
}

async function bindPartners(job: BindJob, partners: Partners) {
  const { settings } = job;
  const { inLigand } = partners;
  const complex = gatherIntoCell(partners.complex, settings);
  const contacts = findContacts(complex, inLigand);
  const contactWarnings = checkContacts(complex, contacts);
  const { focus, site } = chooseSite(complex, contacts, settings);
  const solutes = { complex, receptor: partOf(complex, inLigand, 0), ligand: partOf(complex, inLigand, 1) };
  const { plan, energies, areas } = await solveSpecies(job, solutes, site);

  const area = changeOnBinding(areas, inLigand);
  const isAtInterface = (atom: number) => contacts.atInterface[atom] === 1;
  const [change, ...scanned] = energies.map((inSolvent) => polarChange(inSolvent, inLigand, isAtInterface));
  const { nonpolar, constants } = nonpolarChange(job, areas, partners);
  const coulomb = contacts.coulomb.map((energy) => energy / settings.soluteDielectric);
  const perAtom = { inLigand, coulomb, polar: change.atomEnergies, nonpolar, area };
  const energy = { ...termsOf(perAtom), polarError: change.error };
  const points = saltsIn(settings.saltScan).map((salt, index) => {
    const { atomEnergies, error } = scanned[index];
    return { salt, electrostatic: energy.coulomb + sumOf(atomEnergies), polarError: error };
  });
  const describe = (name: keyof typeof solutes) => ({
    atoms: solutes[name].radii.length,
    netCharge: netChargeOf(solutes[name]),
    polar: sumOf(energies[0][name].atomEnergies),
  });
  const molecule = isStructure(complex) ? complex : undefined;
  const { grid, margin } = plan.domain;
  const fineGrid = plan.focus?.domain.grid;
  // Far from the interface, an atom's error is the same in the complex and in its partner.
  const unresolved = energies[0].complex.unresolved.filter(isAtInterface);
  return {
    energy,
    buriedArea: 0 - sumOf(perAtom.area),
    species: mapSpecies({ complex: 'complex', receptor: 'receptor', ligand: 'ligand' } as const, describe),
    saltScan: points.length > 0 ? fitSaltScan(points, settings.temperature) : undefined,
    ...{ perAtom, perResidue: molecule && residueTerms(molecule, perAtom), molecule, grid, fineGrid },
    chosen: {
      ...{ spacing: grid.spacing, margin, ...constants, focus: fineGrid ? focus : 'none' },
      ...(fineGrid && { focusSpacing: fineGrid.spacing, focusMargin: settings.focusMargin }),
    },
    warnings: [
      ...partners.warnings,
      ...(complex === partners.complex ? [] : ['atoms were moved by whole cells to make the complex whole']),
      ...doubledAtomWarnings(complex),
      ...contactWarnings,
      ...cutBondWarnings(complex, inLigand),
      ...(settings.focus && focus !== 'none' && !fineGrid ? [`--focus ${focus} found no site to refine`] : []),
      ...latticeWarnings(solutes, settings),
      ...accuracyWarnings(complex, fineGrid ?? grid, settings, unresolved),
      ...modelWarnings(complex, plan.domain, {
        ...settings,
        salt: settings.salt || Math.max(0, ...saltsIn(settings.saltScan)),
      }),
    ],
  };
}

/** Takes OPM's markers out of the inputs. The first that has them places the membrane. */
function placeMembrane(inputs: readonly (SoluteInput | string)[], given: BindSettings) {
  let settings = given;
  const cleared = inputs.map((input) => {
    if (!hasMembrane(settings) || typeof input === 'string' || !isStructure(input)) return input;
    const marked = takeMarkedPlanes(input, settings);
    settings = marked.settings;
    return marked.structure;
  });
  return { cleared, settings };
}

/**
 * The electrostatic energy with which two rigid partners bind. Give the receptor and the ligand in one frame of
 * reference, or the complex and a mask for its ligand. See docs/binding.md.
 */
export async function bind(
  receptor: SoluteInput,
  ligand: SoluteInput | string,
  options: BindOptions = {},
): Promise<Binding> {
  refuseUnknownOptions(bindOptions, options, [...PREPARATION_KEYS, 'signal', 'onProgress']);
  const placed = placeMembrane([receptor, ligand], resolveOptions(bindOptions, options));
  const [first, second] = placed.cleared;
  if (typeof first === 'string') throw new InputError('the first input must be a structure, and not text');
  if (typeof second !== 'string') refuseOptions(partnerOptions, placed.settings, 'with two inputs');
  if (!hasMembrane(placed.settings)) refuseOptions(freeLigandOptions, placed.settings, 'without a membrane');
  if (options.forcefield === 'amoeba') throw new InputError('bind takes fixed charges, so not --forcefield amoeba');
  const settings = { ...resolveOptions(solvateOptions, {}), ...placed.settings };
  const unfocused = resolveOptions(fineGridOptions, {});
  const { freeLigand, ...inUse } = {
    freeLigand: settings.freeLigand,
    ...settingsInUse({ ...settings, ...unfocused, focus: undefined }, false),
  };
  const monitor = new Monitor(options);
  return Workspace.use(settings.threads, async (workspace) => {
    await monitor.step('prepare', 0);
    const partners = await (typeof second === 'string'
      ? splitComplex(first, { ligand: second, receptor: settings.receptorMask }, options)
      : joinPartners(first, second, options));
    const { chosen, warnings, ...result } = await bindPartners({ workspace, settings, monitor }, partners);
    monitor.finish();
    return {
      ...result,
      reports: partners.preparations.map(({ report }) => report),
      settings: {
        ...Object.fromEntries(Object.entries(inUse).filter(([name]) => name in bindOptions)),
        ...(hasMembrane(settings) && { freeLigand }),
        ...(typeof second === 'string' && { ligandMask: second }),
        ...{ ...chosen, threads: workspace.threads, ...leadingPreparation(partners.preparations)?.settings },
      },
      ...{ units: UNITS, seconds: monitor.seconds, warnings },
    };
  });
}
