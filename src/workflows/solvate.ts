import { InputError } from '../../core/errors.js';
import { type Options, refuseUnknownOptions, resolveOptions } from '../../core/options.js';
import { type Control, Monitor } from '../../core/progress.js';
import { sumOf } from '../../kernels/tasks.js';
import { Workspace } from '../../kernels/workspace.js';
import { GB_RADII } from '../continuum/gb/options.js';
import type { Model } from '../forcefield/amoeba/rules.js';
import type { TinkerInput } from '../formats/tinker/read-tinker.js';
import { doubledAtomWarnings } from '../molecule/check-solute.js';
import { hasMembrane, takeMarkedPlanes } from '../molecule/membrane.js';
import type { Solute } from '../molecule/solute.js';
import type { Molecule, Structure } from '../molecule/structure.js';
import { netChargeOf, type Prepared, type PrepareOptions, type PrepareSettings, prepareOptions } from './prepare.js';
import { PREPARATION_KEYS, resolveSolute, type SoluteInput } from './solute-input.js';
import { chargesInFlow, chargesInGb, chargesOnGrid, chargesOnMesh } from './solvation/fixed-charges.js';
import { type SettingsInUse, type SolvateSettings, settingsInUse, solvateOptions } from './solvation/options.js';
import type { AtomColumns, Job, Outcome, SolvationExtras } from './solvation/outcome.js';
import { refuseOptions } from './system-options.js';

export type SolvateInput = SoluteInput | TinkerInput;

export type SolvateOptions = Options<typeof solvateOptions> & PrepareOptions & Control;

const UNITS = {
  ...{ energy: 'kcal/mol', force: 'kcal/mol/Å', length: 'Å', charge: 'e', dipole: 'e·Å' },
  ...{ salt: 'mol/L', temperature: 'K', potential: 'kT/e', field: 'kT/(e·Å)' },
} as const;

export interface Solvation extends SolvationExtras {
  readonly atoms: number;
  readonly netCharge: number;
  readonly energy: {
    /** In solvent, minus in a uniform medium of the solute's dielectric. */
    readonly polar: number;
    /** An estimate of the discretization error of `polar`; 0 for GK, GB and geometric flow. */
    readonly polarError: number;
    readonly nonpolar: number;
    /** The two parts of AMOEBA's nonpolar energy. */
    readonly cavitation?: number;
    readonly dispersion?: number;
    readonly total: number;
  };
  /** The solvent-accessible area, in Å². */
  readonly area: number;
  /** Energies and areas sum to their totals. */
  readonly perAtom: AtomColumns;
  /** The atoms that `perAtom` and `forces` follow. Absent for bare arrays. */
  readonly molecule?: Molecule;
  /** Absent for bare arrays and Tinker input. */
  readonly prepared?: Prepared;
  /** What was used, with defaults and choices filled in. Settings of other models are absent. */
  readonly settings: SettingsInUse &
    Partial<Omit<PrepareSettings, 'forcefield'>> & { readonly forcefield?: PrepareSettings['forcefield'] | Model };
  readonly units: typeof UNITS;
  /** Wall time of each phase. */
  readonly seconds: Readonly<Record<string, number>>;
  readonly warnings: readonly string[];
}

interface Solved {
  readonly outcome: Outcome;
  readonly solute: Solute;
  readonly molecule?: Molecule;
  readonly prepared?: Prepared;
  /** Of a polarizable solute. */
  readonly model?: Model;
}

/** Generalized Kirkwood implies AMOEBA for a structure that has no charges of its own. */
function usesAmoeba(input: SolvateInput, options: SolvateOptions): input is TinkerInput | Structure | Prepared {
  if (typeof input !== 'object' || input === null) return false;
  if ('keywordFiles' in input) return true;
  if ('molecule' in input) return input.settings.forcefield === 'amoeba';
  if (!('residues' in input)) return false;
  if (options.forcefield) return options.forcefield === 'amoeba';
  return options.method === 'gk' && (options.reassign === true || !input.charges);
}

async function solveAmoeba(
  job: Job,
  input: TinkerInput | Structure | Prepared,
  options: SolvateOptions,
): Promise<Solved> {
  const [{ completeInput }, { resolveAmoeba }, { amoebaInSolvent }] = await Promise.all([
    import('./system.js'),
    import('./amoeba-input.js'),
    import('./solvation/multipoles.js'),
  ]);
  refuseOptions({ radii: prepareOptions.radii }, { radii: options.radii }, 'with AMOEBA');
  if ('keywordFiles' in input && (options.forcefield ?? 'amoeba') !== 'amoeba') {
    throw new InputError(`--forcefield ${options.forcefield} cannot replace the force field of Tinker input`);
  }
  const ready = await completeInput(input, options, { forcefield: 'amoeba' });
  const amoeba = await resolveAmoeba(ready, job.settings);
  const { molecule } = amoeba;
  const prepared = 'molecule' in ready ? ready : undefined;
  return {
    outcome: await amoebaInSolvent(job, amoeba),
    solute: molecule,
    molecule,
    prepared,
    model: amoeba.rules.model,
  };
}

const CHARGE_MODELS = {
  fd: chargesOnGrid,
  mib: chargesOnGrid,
  iim: chargesOnGrid,
  bem: chargesOnMesh,
  geoflow: chargesInFlow,
  gb: chargesInGb,
};

async function solveCharges(job: Job, input: SoluteInput, options: SolvateOptions): Promise<Solved> {
  const { method, gbModel } = job.settings;
  // Each generalized Born model was fitted with its own radii.
  const takesModelRadii =
    method === 'gb' && 'residues' in Object(input) && (options.reassign || !('radii' in input && input.radii));
  const resolved = await resolveSolute(
    input,
    takesModelRadii ? { ...options, radii: options.radii ?? GB_RADII[gbModel] } : options,
  );
  const model = method === 'gk' ? (await import('./solvation/multipoles.js')).chargesInKirkwood : CHARGE_MODELS[method];
  const { solute, prepared } = resolved;
  const outcome = await model(job, resolved);
  const warnings = [...(prepared?.warnings ?? []), ...doubledAtomWarnings(solute), ...outcome.warnings];
  return { outcome: { ...outcome, warnings }, solute, prepared, molecule: prepared?.molecule };
}

const isStructure = (input: SolvateInput): input is Structure => 'residues' in Object(input);

function placeMembrane(input: SolvateInput, settings: SolvateSettings) {
  if (!hasMembrane(settings) || !isStructure(input)) return { input, settings };
  const marked = takeMarkedPlanes(input, settings);
  return { input: marked.structure, settings: marked.settings };
}

/** The solvation energy of a molecule. */
export async function solvate(given: SolvateInput, options: SolvateOptions = {}): Promise<Solvation> {
  refuseUnknownOptions(solvateOptions, options, [...PREPARATION_KEYS, 'signal', 'onProgress']);
  const { input, settings } = placeMembrane(given, resolveOptions(solvateOptions, options));
  const amoeba = usesAmoeba(input, options);
  const inUse = settingsInUse(settings, amoeba);
  const monitor = new Monitor(options);
  // The workspace opens first, so that its threads start while the structure is prepared.
  return Workspace.use(settings.threads, async (workspace) => {
    await monitor.step('prepare', 0);
    const job = { workspace, settings, monitor };
    const { outcome, solute, molecule, prepared, model } = await (amoeba
      ? solveAmoeba(job, input, options)
      : solveCharges(job, input as SoluteInput, options));
    const { perAtom, polarError, nonpolarTerms, chosen, warnings, ...extras } = outcome;
    const [polar, nonpolar, area] = [perAtom.polar, perAtom.nonpolar, perAtom.area].map((column) => sumOf(column));
    monitor.finish();
    return {
      atoms: solute.charges.length,
      netCharge: netChargeOf(solute),
      energy: { polar, polarError, nonpolar, ...nonpolarTerms, total: polar + nonpolar },
      ...{ area, perAtom, ...extras, molecule, prepared },
      settings: {
        ...inUse,
        ...chosen,
        threads: workspace.threads,
        ...(model && { forcefield: model }),
        ...prepared?.settings,
      },
      units: UNITS,
      seconds: monitor.seconds,
      warnings,
    };
  });
}
