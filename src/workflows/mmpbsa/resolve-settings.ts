import { InputError } from '../../../core/errors.js';
import { resolveOptions } from '../../../core/options.js';
import { GB_RADII, type GbModel } from '../../continuum/gb/options.js';
import { nonlinearOptions } from '../../continuum/pb/options.js';
import type { RadiusSet } from '../../forcefield/presets.js';
import { hasMembrane } from '../../molecule/membrane.js';
import { solventOptions } from '../../molecule/solvent.js';
import { refuseOptions } from '../system-options.js';
import { choicesIn, type MmpbsaChoices, mmpbsaOptions, pbMembraneOptions, pbOptions } from './options.js';
import { decompositionSettings, entropySettings, scanSettings } from './settings/analysis-settings.js';
import { gbSettings, gkSettings, IGB } from './settings/born-settings.js';
import { InputFile, type Section } from './settings/input-file.js';
import { pbSettings } from './settings/pb-settings.js';
import type { Request, TopologyTraits } from './settings/request.js';
import { METHODS, type Method, type MmpbsaSettings } from './settings.js';

/** By gmx_MMPBSA's `PBRadii`. */
const RADII: Readonly<Record<number, RadiusSet>> = { 1: 'bondi', 2: 'mbondi', 3: 'mbondi2', 4: 'mbondi3', 7: 'charmm' };

/** What both programs write for "to the end". */
const ALL_FRAMES = 9_999_999;

function chooseMethods({ options, file, warnings }: Request, needsNoEnergy: boolean): Method[] {
  const inFile = METHODS.filter((method) => file.has(method));
  if (options.method !== undefined) {
    const chosen = choicesIn(options.method);
    const methods = METHODS.filter((method) => chosen.includes(method));
    for (const method of methods.filter((method) => inFile.length > 0 && !inFile.includes(method))) {
      warnings.push(
        `${file.name} has no &${method}, so ${method} takes its salt and dielectrics from options and defaults`,
      );
    }
    return methods;
  }
  if (file.name === undefined) return ['gb', 'pb'];
  if (inFile.length > 0) return inFile;
  if (needsNoEnergy) return ['gb'];
  throw new InputError('no method is asked for; add &gb, &pb or &gk, or give --method', { file: file.name });
}

function refuseIdleOptions({ options }: Request, methods: readonly Method[]): void {
  const { gbModel, radii, soluteDielectric } = mmpbsaOptions;
  const { nonlinear } = nonlinearOptions;
  if (!methods.includes('gb')) refuseOptions({ gbModel }, options, 'without the method gb');
  if (!methods.includes('pb'))
    refuseOptions({ ...pbOptions, ...pbMembraneOptions, nonlinear }, options, 'without the method pb');
  if (methods.join() === 'gk') refuseOptions({ radii, soluteDielectric }, options, 'with the method gk alone');
}

function chooseFrames({ options, file }: Request, { values, warn }: Section<'general'>) {
  if (options.startFrame === undefined && values.startframe === 0) warn('startframe', 'is taken as 1, the first frame');
  const startFrame = options.startFrame ?? (values.startframe || 1);
  const { endframe = ALL_FRAMES } = values;
  const endFrame = options.endFrame ?? (endframe < ALL_FRAMES ? endframe : undefined);
  if (endFrame !== undefined && endFrame < startFrame) {
    const place = options.startFrame === undefined || options.endFrame === undefined ? { file: file.name } : {};
    throw new InputError(`the last frame, ${endFrame}, lies before the first, ${startFrame}`, place);
  }
  return { startFrame, endFrame, interval: options.interval ?? values.interval ?? 1 };
}

function chooseRadii({ options, topology, warnings }: Request, general: Section<'general'>, gbModel?: GbModel) {
  const { pbradii } = general.values;
  const usual = topology.hasRadii ? 'topology' : 'mbondi2';
  const radii = options.radii ?? (pbradii === undefined ? usual : RADII[pbradii]);
  if (radii === 'topology' && !topology.hasRadii) {
    throw new InputError('the topology holds no radii; choose a set with --radii, such as mbondi2');
  }
  if (topology.hasRadii && options.radii === undefined && pbradii !== undefined) {
    general.warn('pbradii', `replaces the topology's own radii by ${radii}; --radii topology keeps them`);
  }
  if (gbModel === undefined || radii === 'topology' || radii === GB_RADII[gbModel]) return radii;
  const fitted = `${gbModel} (igb=${IGB[gbModel]}) was fitted with ${GB_RADII[gbModel]} radii`;
  if (radii === 'charmm') throw new InputError(`CHARMM radii (PBRadii=7) serve pb alone; ${fitted}`);
  warnings.push(`${fitted}, but ${radii} are in use; --radii or PBRadii chooses them`);
  return radii;
}

/** Joins the options, the input file and the defaults of the program that reads this kind of topology. */
export function resolveSettings(
  given: MmpbsaChoices,
  input: { readonly name: string; readonly text: string } | undefined,
  topology: TopologyTraits,
): { settings: MmpbsaSettings; warnings: string[] } {
  const options = resolveOptions(mmpbsaOptions, given);
  const warnings: string[] = [];
  const file = new InputFile(input, warnings);
  const { format, isCharmm } = topology;
  const program = options.program ?? (format === 'top' || format === 'tpr' ? 'gmx_MMPBSA' : 'MMPBSA.py');
  const request: Request = { options, file, program, topology, warnings };
  const general = file.section('general');
  const { values } = general;
  if (format === 'tpr' && values.forcefields)
    general.warn('forcefields', "is passed over: the tpr's own parameters count");

  const entropy = entropySettings(request, general);
  const methods = chooseMethods(request, entropy.quasiHarmonic);
  refuseIdleOptions(request, methods);
  const temperature =
    options.temperature ?? values.temperature ?? values.entropy_temp ?? solventOptions.temperature.default;
  const decomposition = decompositionSettings(request);
  const usesSander =
    program === 'gmx_MMPBSA' ||
    decomposition !== undefined ||
    values.use_sander === 1 ||
    (format === 'prmtop' && isCharmm);
  const gb = methods.includes('gb') ? gbSettings(request, usesSander) : undefined;
  const pb = methods.includes('pb') ? pbSettings(request, temperature, usesSander) : undefined;
  if (pb && hasMembrane(pb) && methods.length > 1) warnings.push('only pb has the membrane; other methods see water');
  const hasOwnDielectric =
    options.soluteDielectric !== undefined || [gb, pb].some((model) => model && model.soluteDielectric !== 1);

  const settings: MmpbsaSettings = {
    program,
    name: values.sys_name,
    ...chooseFrames(request, general),
    receptor: options.receptor ?? values.receptor_mask,
    ligand: options.ligand ?? values.ligand_mask,
    stability: options.stability,
    strip: options.strip ?? values.strip_mask,
    radii: chooseRadii(request, general, gb?.gbModel),
    temperature,
    verbosity: values.verbose ?? 1,
    gb,
    pb,
    gk: methods.includes('gk') ? gkSettings(request, temperature) : undefined,
    decomposition,
    scan: scanSettings(request, hasOwnDielectric),
    entropy,
  };
  return { settings, warnings };
}
