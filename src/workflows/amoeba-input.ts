import { InputError } from '../../core/errors.js';
import { resolveOptions } from '../../core/options.js';
import { type KirkwoodModel, type KirkwoodParameters, kirkwoodParameters } from '../continuum/gk/parameters.js';
import type { CavitationModel } from '../continuum/nonpolar/cavitation.js';
import { assignSolute } from '../forcefield/amoeba/assign-solute.js';
import { assignVanDerWaals, type VanDerWaals } from '../forcefield/amoeba/assign-van-der-waals.js';
import { type Rules, readRules } from '../forcefield/amoeba/rules.js';
import { TypedMolecule } from '../forcefield/amoeba/typed-molecule.js';
import { shortList } from '../forcefield/report.js';
import { Keywords } from '../formats/tinker/keywords.js';
import { checkOtherKeywords } from '../formats/tinker/other-keywords.js';
import { type KeywordFile, mergeRecords } from '../formats/tinker/read-keywords.js';
import type { TinkerInput } from '../formats/tinker/read-tinker.js';
import { elementSymbol } from '../molecule/elements.js';
import { describeAtom, type Molecule } from '../molecule/structure.js';
import { dipoleMethodOptions } from '../polarization/options.js';
import { truncationOf, truncationWarnings } from '../polarization/truncated/settings.js';
import {
  cavitationModelOf,
  type GivenAmoebaSettings,
  kirkwoodModelOf,
  methodOfKey,
  polarizationOf,
} from './amoeba-settings.js';
import { dipoleSolverSettings } from './dipole-solver-settings.js';
import { assignElectrostatics, type Electrostatics } from './electrostatics.js';
import { type PeriodicKeywords, periodicKeywords } from './periodic/keywords.js';
import type { Prepared } from './prepare.js';
import { refuseOptions } from './system-options.js';

/** A molecule with the parameters of AMOEBA, or of another model in Tinker's files: all but the bonded ones. */
export interface Amoeba extends Electrostatics {
  /** Its charges are those of the multipoles, and its radii the base radii of GK. */
  readonly molecule: Molecule;
  readonly typed: TypedMolecule;
  readonly rules: Rules;
  readonly vanDerWaals: VanDerWaals;
  readonly kirkwood: KirkwoodParameters;
  readonly cavitation: CavitationModel;
  /** The options, with the key's values and the defaults filled in. */
  readonly settings: GivenAmoebaSettings & ReturnType<typeof polarizationOf>;
  /** What a key asks for; `gk` for a structure. Throws if that is another solvent model. */
  readonly defaultMethod: () => 'gk' | 'vacuum' | 'pme';
  /** Whether Tinker's files describe a lattice. A structure's cell counts only on request. */
  readonly isPeriodic: boolean;
  readonly periodicKey: PeriodicKeywords;
  /** Of the input, and about the radii where they matter. */
  readonly warnings: readonly string[];
  readonly radiusWarnings: readonly string[];
}

/** The first type of AMOEBA 2018 that is no part of a protein or a nucleic acid. */
const FIRST_SOLVENT_TYPE = 349;

const loadTables = () => import('../forcefield/amoeba/tables.js');

/** Tinker's amoebabio18.prm has the radii of 2023 only, so the 2021 model takes its own from the built-in table. */
async function withRadiiOf2021(files: readonly KeywordFile[]): Promise<KeywordFile[]> {
  const solute = (await loadTables()).soluteRecords('2021').filter(([type]) => type < FIRST_SOLVENT_TYPE);
  return files.map((file) => {
    const isBio18 = file.lines.some(({ keyword, text }) => keyword === 'forcefield' && /^amoeba-bio-2018$/i.test(text));
    return isBio18 ? { ...file, records: { ...file.records, solute: [...file.records.solute, ...solute] } } : file;
  });
}

async function fromTinker(input: TinkerInput, { gkModel }: GivenAmoebaSettings) {
  const { structure, types } = input;
  const files = gkModel === '2021' ? await withRadiiOf2021(input.keywordFiles) : input.keywordFiles;
  const records = mergeRecords(files);
  if (records.atom.length === 0) {
    const advice = 'name a parameter file in the key, or give --key or --parameters';
    throw new InputError(`found no force field; ${advice}`, { file: structure.source });
  }
  const typed = new TypedMolecule(
    structure,
    types,
    records,
    (atom) => `atom ${atom + 1} (${structure.atoms.names[atom]})`,
  );
  const elements = Array.from(typed.atomicNumbers, elementSymbol);
  const atoms = { ...structure.atoms, elements };
  return { structure: { ...structure, atoms }, typed, files, warnings: structure.warnings };
}

async function fromPrepared({ molecule, templates, warnings }: Prepared, { gkModel }: GivenAmoebaSettings) {
  const [tables, { typeStructure }] = await Promise.all([
    loadTables(),
    import('../forcefield/amoeba/type-structure.js'),
  ]);
  const file = tables.builtInParameters(gkModel === '2021' ? '2021' : '2023');
  const types = typeStructure(molecule, templates);
  const typed = new TypedMolecule(molecule, types, file.records, (atom) => describeAtom(molecule, atom));
  return { structure: molecule, typed, files: [file], warnings };
}

function radiusWarningsOf(typed: TypedMolecule, fittedRadii: Float64Array, model: KirkwoodModel): string[] {
  const types = [...new Set(typed.types.filter((_, atom) => fittedRadii[atom] === 0))];
  if (model.baseRadii !== 'fitted' || types.length === 0) return [];
  return [`types ${shortList(types.map(String))} have no solute record, and take the radii of their elements`];
}

/** The records that only the models beside AMOEBA read. */
const OTHER_RECORDS = ['charge', 'gaussian', 'drude', 'capacity'] as const;

function checkModel(
  { model, vanDerWaals }: Rules,
  { records, structure }: TypedMolecule,
  given: GivenAmoebaSettings,
): void {
  const place = { file: structure.source };
  if (model === 'drude' || model === 'capacity')
    refuseOptions(dipoleMethodOptions, given, `with the ${model} model, which has a solver of its own`);
  if (model !== 'amoeba') return;
  const foreign = OTHER_RECORDS.find((kind) => records[kind].length > 0);
  if (foreign)
    throw new InputError(
      `AMOEBA has no use for ${foreign} records; the keyword electrostatics chooses another model`,
      place,
    );
  if (!vanDerWaals.isBuffered)
    throw new InputError('the force field is not AMOEBA: it lacks "vdwtype BUFFERED-14-7"', place);
}

/** Assigns AMOEBA to Tinker input, or to a structure that `prepare` has completed. */
export async function resolveAmoeba(
  input: TinkerInput | Prepared,
  given: GivenAmoebaSettings,
  inDynamics = false,
): Promise<Amoeba> {
  const isTinker = 'keywordFiles' in input;
  const { structure, typed, files, warnings } = await (isTinker
    ? fromTinker(input, given)
    : fromPrepared(input, given));
  const keywords = new Keywords(files);
  const rules = readRules(keywords);
  const model = kirkwoodModelOf(keywords, given);
  const cavitation = cavitationModelOf(keywords, given);
  const induction = polarizationOf(keywords, rules, given, inDynamics);
  const truncation = truncationOf(given, induction.polarization);
  const periodicKey = periodicKeywords(keywords);
  const isPeriodic = isTinker && Boolean(structure.cell?.[0] || periodicKey.cell || periodicKey.asksForEwald);
  const defaultMethod = isTinker ? methodOfKey(keywords, rules, isPeriodic) : () => 'gk' as const;
  const keyWarnings = checkOtherKeywords(keywords);
  checkModel(rules, typed, given);

  const { charges, ...electrostatics } = assignElectrostatics(typed, rules, induction.polarization);
  const vanDerWaals = assignVanDerWaals(typed, rules);
  typed.refuseMissing();
  const { bonds, atoms } = structure;
  const solute = assignSolute(typed);
  const kirkwoodAtoms = { ...solute, elements: atoms.elements, bonds, vanDerWaalsRadii: vanDerWaals.radii };
  const kirkwood = kirkwoodParameters(kirkwoodAtoms, model);
  const shown = (isOn: boolean) => (isOn ? 'on' : 'off');
  return {
    molecule: { ...structure, charges, radii: kirkwood.baseRadii },
    ...{ typed, rules, vanDerWaals, kirkwood, cavitation, defaultMethod },
    ...{ ...electrostatics, isPeriodic, periodicKey },
    settings: {
      ...resolveOptions(dipoleMethodOptions, given),
      ...induction,
      ...truncation,
      gkModel: given.gkModel ?? (isTinker ? undefined : '2023'),
      ...{ neck: shown(model.neck), tanh: shown(model.tanh), elementScales: shown(model.elementScales) },
      ...dipoleSolverSettings(given, induction.polarization),
      cavitation: cavitation.geometry,
    },
    warnings: [...warnings, ...keyWarnings, ...truncationWarnings(truncation)],
    radiusWarnings: radiusWarningsOf(typed, solute.fittedRadii, model),
  };
}
