import {
  choiceOption,
  numberOption,
  type Option,
  type Options,
  switchOption,
  textOption,
} from '../../../core/options.js';
import { gbOptions } from '../../continuum/gb/options.js';
import { cellOptions, gridOptions, nonlinearOptions } from '../../continuum/pb/options.js';
import { RADIUS_SETS } from '../../forcefield/presets.js';
import { lipidOptions, slabOptions } from '../../molecule/membrane.js';
import { solventOptions } from '../../molecule/solvent.js';
import { freeLigandOptions } from '../binding/options.js';
import { METHODS } from './settings.js';

/** An option without a default of its own: unless it is given, the input file or the followed program decides. */
function overriding<Value>(option: Option<Value>, usual?: string): Option<Value | undefined> {
  const shown = usual ?? (option.kind === 'switch' ? undefined : option.default);
  const help = option.help.replace(/ \(default: .*\)$/, '');
  return { ...option, default: undefined, help: shown === undefined ? help : `${help} (default: ${shown})` };
}

type Choices<Choice> = string | readonly Choice[];

export const choicesIn = (value: Choices<string>): string[] =>
  [value].flat().flatMap((text) => text.split(',').map((choice) => choice.trim()));

/** Several choices: an array, commas between them, or a repeated flag. */
function choicesOption<const Choice extends string>(
  help: string,
  choices: readonly Choice[],
): Option<Choices<Choice> | undefined> {
  const known: readonly string[] = choices;
  return {
    kind: 'list',
    help,
    default: undefined,
    placeholder: choices.join(','),
    expects: `one or more of ${choices.join(', ')}`,
    accepts(value) {
      const texts = [value].flat();
      const isText = texts.length > 0 && texts.every((text) => typeof text === 'string');
      return isText && choicesIn(texts).every((choice) => known.includes(choice));
    },
  };
}

const frameOption = (help: string) => numberOption({ help, min: 1, max: 1e9, integer: true });

export const selectionOptions = {
  receptor: textOption("the receptor's atoms: a mask, or a group of the index file", 'MASK|GROUP'),
  ligand: textOption("the ligand's atoms: a mask, or a group of the index file", 'MASK|GROUP'),
  strip: textOption('the solvent to take out (default: water and counterions)', 'MASK'),
  stability: switchOption('compute the energy of the complex alone'),
  startFrame: frameOption('the first frame, counted from 1 over all files in a row (default: 1)'),
  endFrame: frameOption('the last frame (default: the last there is)'),
  interval: frameOption('take every n-th frame (default: 1)'),
};

export const modelOptions = {
  method: choicesOption(
    "generalized Born, Poisson-Boltzmann, or AMOEBA with Generalized Kirkwood (default: the input file's, else gb,pb)",
    METHODS,
  ),
  program: choiceOption({
    help: 'whose defaults and layouts to follow (default: MMPBSA.py for prmtop and psf, else gmx_MMPBSA)',
    choices: ['MMPBSA.py', 'gmx_MMPBSA'],
  }),
  radii: choiceOption({
    help: "radii for gb and pb (default: the topology's, else mbondi2; for pb, Tan and Luo's unless radiopt=0)",
    choices: ['topology', ...RADIUS_SETS, 'charmm'],
  }),
  gbModel: overriding(gbOptions.gbModel),
  soluteDielectric: overriding(solventOptions.soluteDielectric),
  solventDielectric: overriding(solventOptions.solventDielectric, "the program's, from 78.3 to 80"),
  salt: overriding(solventOptions.salt),
  temperature: overriding(solventOptions.temperature),
};

export const pbOptions = {
  nonpolar: choiceOption({
    help: "pb's nonpolar model: accessible area (inp=1), or volume with dispersion (inp=2) (default: the program's)",
    choices: ['area', 'volume', 'none'],
  }),
  nonlinear: overriding(nonlinearOptions.nonlinear),
  ionRadius: overriding(solventOptions.ionRadius),
  probeRadius: overriding(solventOptions.probeRadius),
  spacing: overriding(gridOptions.spacing, '0.5'),
  margin: gridOptions.margin,
  tolerance: gridOptions.tolerance,
  maxIterations: gridOptions.maxIterations,
  boundary: overriding(cellOptions.boundary),
};

export const pbMembraneOptions = {
  membraneThickness: slabOptions.membraneThickness,
  membraneProfile: slabOptions.membraneProfile,
  membraneCenter: overriding(lipidOptions.membraneCenter, 'the middle of the complex'),
  membraneDielectric: overriding(lipidOptions.membraneDielectric, "the input file's, else 2"),
  pores: lipidOptions.pores,
  lipidRadius: overriding(lipidOptions.lipidRadius),
  freeLigand: overriding(freeLigandOptions.freeLigand, "the program's"),
};

export const analysisOptions = {
  decomposition: choiceOption({
    help: 'share the energies among residues, or among pairs of them',
    choices: ['residue', 'pair', 'none'],
  }),
  residues: textOption(
    `the residues that a decomposition lists: all, "within 6", 1-10,15, A/2-10 or a mask (default: the program's)`,
    'RESIDUES',
  ),
  scan: textOption('mutate each of these residues in turn, written as for --residues, or none', 'RESIDUES'),
  scanTo: choiceOption({ help: 'what a scan mutates to (default: ALA)', choices: ['ALA', 'GLY'] }),
  entropy: choicesOption('estimate the entropy of binding', ['interaction', 'c2', 'quasi-harmonic', 'none']),
};

/** An option that is given overrides the input file. */
export const mmpbsaOptions = {
  ...selectionOptions,
  ...modelOptions,
  ...pbOptions,
  ...pbMembraneOptions,
  ...analysisOptions,
};

export type MmpbsaChoices = Options<typeof mmpbsaOptions>;
