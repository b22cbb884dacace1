// Every variable of MMPBSA.py (AmberTools 13 to 25) and gmx_MMPBSA (from 1.0), in lower case, with how to read it.
import { numberOption, type Option } from '../../../../core/options.js';
import { nonpolarOptions } from '../../../continuum/nonpolar/area-term.js';
import { type Cursor, quote } from '../../../formats/lines.js';
import { lipidOptions, slabOptions } from '../../../molecule/membrane.js';
import { solventOptions } from '../../../molecule/solvent.js';

/** Reads the text of a value, with `cursor` at its line. */
export type Variable<Value> = (text: string, cursor: Cursor, name: string) => Value;

const anyNumber: Variable<number> = (text, cursor, name) => cursor.number(text, name);

const anyText: Variable<string | undefined> = (text) => text || undefined;

const like =
  (option: Option<unknown>): Variable<number> =>
  (text, cursor, name) => {
    const value = cursor.number(text, name);
    if (!option.accepts(value)) throw cursor.error(`${name} must be ${option.expects}, not ${text}`);
    return value;
  };

const between = (min: number, max: number, integer = false) => like(numberOption({ help: '', min, max, integer }));

/** Frame numbers may exceed the limit on other numbers, as users write nines to mean all. */
const frameFrom =
  (min: number): Variable<number> =>
  (text, cursor, name) =>
    /^[1-9]\d{6,}$/.test(text) ? Math.min(Number(text), 1e9) : between(min, 1e9, true)(text, cursor, name);

/** `refusals` holds the values that the other programs know and this one lacks, each with its meaning and the way out. */
const oneOf =
  (values: readonly number[], refusals: Readonly<Record<number, string>> = {}): Variable<number> =>
  (text, cursor, name) => {
    const value = cursor.number(text, name);
    if (values.includes(value)) return value;
    if (value in refusals) throw cursor.error(`${name}=${text} is not supported: ${refusals[value]}`);
    throw cursor.error(`${name} must be ${values.length > 1 ? 'one of ' : ''}${values.join(', ')}, not ${text}`);
  };

const onlyZero =
  (refusal: string): Variable<number> =>
  (text, cursor, name) => {
    if (cursor.number(text, name) === 0) return 0;
    throw cursor.error(`${name}=${text} is not supported: ${refusal}`);
  };

const orAutomatic =
  (variable: Variable<number>): Variable<number | 'automatic'> =>
  (text, cursor, name) =>
    /^auto(matic)?$/i.test(text) ? 'automatic' : variable(text, cursor, name);

/** Early versions of gmx_MMPBSA name the partner here, and mutate to alanine. */
const mutant: Variable<'ALA' | 'GLY'> = (text, cursor, name) => {
  if (/^(?:gly|g)$/i.test(text)) return 'GLY';
  if (/^(?:ala|a|receptor|rec|ligand|lig)$/i.test(text)) return 'ALA';
  throw cursor.error(`${name} must be ALA or GLY, not ${quote(text)}`);
};

/** Variables without a bearing on the results. Their values are only checked for their type. */
const passedOver = (variable: Variable<unknown>, names: string): object =>
  Object.fromEntries(names.split(' ').map((name) => [name, variable]));

const flag = oneOf([0, 1]);
const soluteDielectric = like(solventOptions.soluteDielectric);
const solventDielectric = like(solventOptions.solventDielectric);
const salt = like(solventOptions.salt);
const probe = like(solventOptions.probeRadius);
const temperature = like(solventOptions.temperature);
const surfaceTension = like(nonpolarOptions.surfaceTension);
const offset = like(nonpolarOptions.nonpolarOffset);
const otherRadii = 'choose bondi (1), mbondi (2), mbondi2 (3), mbondi3 (4) or CHARMM radii (7)';

export const VARIABLES = {
  general: {
    sys_name: anyText,
    startframe: frameFrom(0),
    endframe: frameFrom(1),
    interval: frameFrom(1),
    receptor_mask: anyText,
    ligand_mask: anyText,
    strip_mask: anyText,
    forcefields: anyText,
    pbradii: oneOf([1, 2, 3, 4, 7], { 5: otherRadii, 6: otherRadii }),
    temperature,
    entropy_temp: temperature,
    entropy: oneOf([0, 1, 2]),
    qh_entropy: flag,
    interaction_entropy: flag,
    c2_entropy: flag,
    ie_segment: between(0, 100),
    entropy_seg: between(0, 100),
    use_sander: flag,
    verbose: oneOf([0, 1, 2]),
    explicit_waters: onlyZero('no waters are chosen by distance; set it to 0, and select waters as part of a partner'),
    ...passedOver(anyNumber, 'assign_chainid debug_printlevel full_traj ions_parameters keep_files netcdf'),
    ...passedOver(anyNumber, 'solvated_trajectory save_mode explicit_waters_dasa_cutoff'),
    ...passedOver(anyText, 'exp_ki gmx_path search_path protein_forcefield ligand_forcefield'),
    ...passedOver(
      anyText,
      'explicit_waters_mask explicit_waters_group explicit_waters_as explicit_waters_extra_points',
    ),
  },
  gb: {
    igb: oneOf([1, 2, 5, 7, 8], { 66: 'there is no GBNSR6; choose 1, 2, 5, 7 or 8, or &pb' }),
    intdiel: soluteDielectric,
    extdiel: solventDielectric,
    saltcon: salt,
    surften: surfaceTension,
    surfoff: offset,
    molsurf: flag,
    msoffset: anyNumber,
    probe,
    ifqnt: onlyZero('there is no QM/MM; set it to 0 to treat all atoms with the force field'),
    alpb: onlyZero('there is no ALPB; set it to 0, or use &pb'),
    // MMPBSA.py's GBNSR6 reads these three.
    epsin: anyNumber,
    epsout: anyNumber,
    istrng: anyNumber,
    ...passedOver(anyNumber, 'b rs space arcres rbornstat dgij radiopt chagb roh tau arad_method'),
    ...passedOver(anyNumber, 'qmcharge_com qmcharge_rec qmcharge_lig qmcut scfconv peptide_corr writepdb verbosity'),
    ...passedOver(anyText, 'qm_theory qm_residues com_qmmask rec_qmmask lig_qmmask itrmax ndiis_attempts'),
  },
  pb: {
    ipb: oneOf([1, 2, 3, 4, 5], { 0: 'it leaves out the polar energy; set it to 2' }),
    inp: oneOf([0, 1, 2]),
    sander_apbs: flag,
    indi: soluteDielectric,
    exdi: solventDielectric,
    istrng: salt,
    radiopt: flag,
    prbrad: probe,
    iprob: like(solventOptions.ionRadius),
    sasopt: oneOf([0, 1], { 2: 'there is no smooth density surface; set it to 0 for the solvent-excluded one' }),
    npbopt: flag,
    scale: between(0.5, 100),
    fillratio: between(1, 100),
    bcopt: oneOf([2, 4, 5, 6, 10], { 1: 'set it to 5 for free space, or give --boundary conductor' }),
    eneopt: anyNumber,
    cutnb: anyNumber,
    memopt: oneOf([0, 1, 2, 3]),
    memoptzero: flag,
    emem: like(lipidOptions.membraneDielectric),
    mprob: like(lipidOptions.lipidRadius),
    mthick: orAutomatic(like(slabOptions.membraneThickness)),
    mctrdz: orAutomatic(like(lipidOptions.membraneCenter)),
    poretype: flag,
    decompopt: oneOf([1, 2, 3]),
    use_rmin: flag,
    use_sav: flag,
    sprob: probe,
    vprob: probe,
    rhow_effect: between(0, 10),
    cavity_surften: surfaceTension,
    cavity_offset: offset,
    ...passedOver(anyNumber, 'smoothopt arcres solvopt accept linit nbuffer nfocus fscale npbgrid frcopt scalec'),
    ...passedOver(anyNumber, 'cutfd nsnba maxsph maxarcdot npbverb'),
    ...passedOver(anyText, 'membrane_atoms'),
  },
  gk: { extdiel: solventDielectric, saltcon: salt },
  decomposition: {
    idecomp: oneOf([0, 1, 2, 3, 4]),
    dec_verbose: oneOf([0, 1, 2, 3]),
    print_res: anyText,
    csv_format: flag,
  },
  alanine_scanning: {
    mutant,
    mutant_res: anyText,
    cas_intdiel: flag,
    intdiel_nonpolar: soluteDielectric,
    intdiel_polar: soluteDielectric,
    intdiel_positive: soluteDielectric,
    intdiel_negative: soluteDielectric,
    ...passedOver(flag, 'mutant_only'),
  },
};

/** MMPBSA.py's variables, which it lets users shorten. gmx_MMPBSA wants whole names. */
export const ABBREVIATED = `debug_printlevel endframe entropy full_traj interval keep_files ligand_mask netcdf
  receptor_mask search_path startframe strip_mask use_sander verbose ifqnt qm_theory qm_residues qmcharge_com
  qmcharge_lig qmcharge_rec qmcut saltcon surfoff surften molsurf msoffset probe cavity_offset cavity_surften exdi
  fillratio istrng linit prbrad radiopt sander_apbs scale memopt sasopt solvopt mthick mctrdz maxarcdot poretype npbverb
  nfocus bcopt eneopt frcopt cutfd cutnb mutant_only csv_format dec_verbose idecomp print_res`.split(/\s+/);

export const REFUSED_NAMELISTS: Readonly<Record<string, string>> = {
  nmode: 'for an entropy set interaction_entropy, c2_entropy or qh_entropy to 1 in &general',
  rism: 'for solvation use &pb or &gb',
  gbnsr6: 'for solvation use &gb or &pb',
};
