// Joins the options with what a key file says. An option that is given wins.
import { InputError } from '../../core/errors.js';
import type { Settings } from '../../core/options.js';
import { KIRKWOOD_MODELS, type KirkwoodModel } from '../continuum/gk/parameters.js';
import { CAVITATION_MODELS, type CavitationModel } from '../continuum/nonpolar/cavitation.js';
import type { Rules } from '../forcefield/amoeba/rules.js';
import type { Keywords } from '../formats/tinker/keywords.js';
import type { amoebaOptions } from './amoeba-options.js';

export type GivenAmoebaSettings = Settings<typeof amoebaOptions>;

const isOn = (value: 'on' | 'off' | undefined) => (value === undefined ? undefined : value === 'on');

function modelOfKey(keywords: Keywords): KirkwoodModel {
  const standard = KIRKWOOD_MODELS[2023];
  keywords.choice('born-radius', ['grycuk']);
  keywords.choice('gk-radius', ['solute']);
  keywords.choice('gk-radii', ['solute']);
  return {
    ...standard,
    descreeningRadii: keywords.flag('nodescreen') ? 'base' : standard.descreeningRadii,
    overlapScale: keywords.number('hct-scale', 0) ?? standard.overlapScale,
    elementScales: keywords.flag('hct-element') ?? standard.elementScales,
    hydrogensDescreen: keywords.flag('descreen-hydrogen') ?? standard.hydrogensDescreen,
    neck: keywords.flag('neck-correction') ?? standard.neck,
    tanh: keywords.flag('tanh-correction') ?? standard.tanh,
    descreeningOffset: keywords.number('descreen-offset', 0) ?? standard.descreeningOffset,
    exponentConstant: keywords.number('gkc', 0.01) ?? standard.exponentConstant,
  };
}

export function kirkwoodModelOf(keywords: Keywords, given: GivenAmoebaSettings): KirkwoodModel {
  const ofKey = modelOfKey(keywords);
  const model = given.gkModel ? KIRKWOOD_MODELS[given.gkModel] : ofKey;
  return {
    ...model,
    neck: isOn(given.neck) ?? model.neck,
    tanh: isOn(given.tanh) ?? model.tanh,
    elementScales: isOn(given.elementScales) ?? model.elementScales,
  };
}

export function cavitationModelOf(keywords: Keywords, given: GivenAmoebaSettings): CavitationModel {
  const model = CAVITATION_MODELS[given.cavitation ?? 'spheres'];
  return {
    ...model,
    pressure: keywords.number('solvent-pressure', 1e-6) ?? model.pressure,
    surfaceTension: keywords.number('surface-tension', 0) ?? model.surfaceTension,
  };
}

/** D. From a predicted guess, the looser one conserves energy. */
const TOLERANCE = { alone: 1e-6, inDynamics: 1e-4 };

export function polarizationOf(keywords: Keywords, rules: Rules, given: GivenAmoebaSettings, inDynamics: boolean) {
  const kind = keywords.choice('polarization', ['mutual', 'direct']) ?? 'mutual';
  const tolerance = keywords.number('polar-eps', 0) ?? (inDynamics ? TOLERANCE.inDynamics : TOLERANCE.alone);
  const iterations = keywords.number('polar-iter', 1) ?? 100;
  return {
    polarization: given.polarization ?? (rules.active.has('polarization') ? kind : 'none'),
    dipoleTolerance: given.dipoleTolerance ?? Math.max(tolerance, 1e-12),
    dipoleIterations: given.dipoleIterations ?? Math.round(iterations),
  };
}

/** Gives the method that the key asks for. Another solvent model is refused only then, so that an option can replace it. */
export function methodOfKey(keywords: Keywords, rules: Rules, isPeriodic: boolean): () => 'gk' | 'vacuum' | 'pme' {
  const line = keywords.find('solvate');
  return () => {
    if (!line || !rules.active.has('solvation')) return isPeriodic ? 'pme' : 'vacuum';
    if (isPeriodic) throw new InputError('the input has both a cell and a continuum; choose one with --method', line);
    if (line.values[0]?.toLowerCase() === 'gk') return 'gk';
    throw new InputError(`solvate ${line.text || 'ASP'} is not supported; write "solvate GK", or give --method`, line);
  };
}
