import { InputError } from '../../../../core/errors.js';
import { refuseOptions } from '../../system-options.js';
import { analysisOptions, choicesIn } from '../options.js';
import type { DecompositionSettings, EntropySettings, ScanSettings } from '../settings.js';
import type { Section } from './input-file.js';
import type { Request } from './request.js';

export function decompositionSettings({ options, file, program }: Request): DecompositionSettings | undefined {
  const { decomposition } = options;
  if (decomposition === 'none' || (decomposition === undefined && !file.has('decomposition'))) {
    refuseOptions({ residues: analysisOptions.residues }, options, 'without --decomposition or &decomp');
    return undefined;
  }
  const { values, warn } = file.section('decomposition');
  const { idecomp = 2, dec_verbose = 0, csv_format = 1 } = values;
  if (idecomp === 0 && decomposition === undefined) warn('idecomp', 'names no scheme, so 2 is taken: by residue');
  const usualResidues = program === 'MMPBSA.py' || options.stability ? 'all' : 'within 6';
  return {
    by: decomposition ?? (idecomp > 2 ? 'pair' : 'residue'),
    internal14: idecomp % 2 === 1,
    parts: dec_verbose % 2 === 1,
    species: dec_verbose >= 2,
    residues: options.residues ?? values.print_res ?? usualResidues,
    csv: csv_format === 1,
  };
}

/** `hasOwnDielectric`: whether the user set a solute dielectric, which as in gmx_MMPBSA goes before `cas_intdiel`. */
export function scanSettings({ options, file }: Request, hasOwnDielectric: boolean): ScanSettings | undefined {
  const { scan, scanTo } = options;
  if (scan === 'none' || (scan === undefined && !file.has('alanine_scanning'))) {
    refuseOptions({ scanTo: analysisOptions.scanTo }, options, 'without --scan or &alanine_scanning');
    return undefined;
  }
  const { values, warn } = file.section('alanine_scanning');
  if (scan === undefined && /\d\D+\d/.test(values.mutant_res ?? '')) {
    warn('mutant_res', 'gives one mutant for each residue, not one with all the changes');
  }
  if (values.cas_intdiel && hasOwnDielectric) warn('cas_intdiel', 'has no effect, as a solute dielectric is given');
  const dielectrics = {
    nonpolar: values.intdiel_nonpolar ?? 1,
    polar: values.intdiel_polar ?? 3,
    positive: values.intdiel_positive ?? 5,
    negative: values.intdiel_negative ?? 5,
  };
  return {
    mutant: scanTo ?? values.mutant ?? 'ALA',
    residues: scan ?? values.mutant_res,
    dielectrics: values.cas_intdiel && !hasOwnDielectric ? dielectrics : undefined,
  };
}

export function entropySettings({ options }: Request, { values }: Section<'general'>): EntropySettings {
  const chosen = options.entropy === undefined ? undefined : choicesIn(options.entropy);
  if (chosen?.includes('none') && chosen.length > 1) throw new InputError('--entropy none stands alone');
  const settings = {
    interaction: chosen?.includes('interaction') ?? (values.interaction_entropy === 1 || values.entropy === 2),
    segment: values.ie_segment ?? values.entropy_seg ?? 25,
    c2: chosen?.includes('c2') ?? values.c2_entropy === 1,
    quasiHarmonic: chosen?.includes('quasi-harmonic') ?? (values.qh_entropy === 1 || values.entropy === 1),
  };
  if (options.stability && (settings.interaction || settings.c2)) {
    throw new InputError(
      'the interaction and C2 entropies need a binding energy, which --stability leaves out; give --entropy none or quasi-harmonic',
    );
  }
  return settings;
}
