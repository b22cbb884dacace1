import { resolveOptions } from '../../../../core/options.js';
import { boundaryOptions } from '../../../continuum/boundary.js';
import { poissonOptions } from '../../../continuum/pb/options.js';
import { slabOf } from '../../../molecule/membrane.js';
import { solventOptions } from '../../../molecule/solvent.js';
import { refuseOptions } from '../../system-options.js';
import { pbMembraneOptions } from '../options.js';
import type { PbModelSettings } from '../settings.js';
import type { Section } from './input-file.js';
import type { Request } from './request.js';

/** The defaults of `inp=2`, which the templates also write beside `inp=1`. */
const TAN_LUO = { cavity_surften: 0.0378, cavity_offset: -0.5692, sprob: 0.557, vprob: 1.3, rhow_effect: 1.129 };

/** What pbsa puts in their place for `inp=1`, and the surface tension of sander.APBS. */
const AREA = { cavity_surften: 0.005, cavity_offset: 0, sprob: 1.4 };
const APBS_SURFACE_TENSION = 0.00542;

/** A cutoff from which van der Waals energies no longer change, Å. */
const LONG_CUTOFF = 99;

function nonpolarSettings(
  { options, program }: Request,
  { values, refuse }: Section<'pb'>,
): PbModelSettings['nonpolar'] {
  const { inp = program === 'MMPBSA.py' ? 2 : 1, sander_apbs } = values;
  const inFile = sander_apbs ? 'area' : ['none', 'area', 'volume'][inp];
  const model = options.nonpolar ?? inFile;
  if (model === 'none') return undefined;
  // The coefficients of one model mean nothing in the other.
  const given = { ...TAN_LUO, ...(model === inFile && values) };
  if (model === 'area') {
    const usual = { ...AREA, ...(sander_apbs && { cavity_surften: APBS_SURFACE_TENSION }) };
    const coefficient = (name: keyof typeof AREA) => (given[name] === TAN_LUO[name] ? usual[name] : given[name]);
    const [probeRadius, surfaceTension, offset] = [
      coefficient('sprob'),
      coefficient('cavity_surften'),
      coefficient('cavity_offset'),
    ];
    return { surface: 'accessible', probeRadius, surfaceTension, offset };
  }
  if ((given.decompopt ?? 2) !== 2) throw refuse('decompopt', 'dispersion is split off at σ only; set it to 2');
  if (given.use_rmin === 0) throw refuse('use_rmin', 'the cavity is built from Rmin radii only; set it to 1');
  if (given.use_sav === 0)
    throw refuse('use_sav', 'the cavity term goes by volume; set it to 1, or set inp=1 for areas');
  return {
    surface: 'volume',
    probeRadius: given.vprob,
    pressure: given.cavity_surften,
    offset: given.cavity_offset,
    dispersionProbeRadius: given.sprob,
    waterDensity: given.rhow_effect,
  };
}

/** `dropsThem`: beside the area model, MMPBSA.py's own engine resets `radiopt` to 0, and sander does not. */
function usesTanLuoRadii({ options, topology }: Request, { values, warn }: Section<'pb'>, dropsThem: boolean): boolean {
  if (options.radii !== undefined || values.radiopt === 0) return false;
  if (values.radiopt === undefined) return !topology.isCharmm && !dropsThem;
  if (topology.isCharmm) warn('radiopt', "counts as 0 as Tan and Luo give no radii for CHARMM's types");
  else if (dropsThem) warn('radiopt', 'is followed, although MMPBSA.py resets it to 0 beside inp=1');
  return !topology.isCharmm;
}

function membraneSettings({ options, program }: Request, { values, refuse }: Section<'pb'>) {
  const { memopt = 0, mthick = 40, mctrdz = 0, memoptzero } = values;
  const { membraneProfile } = options;
  if (memopt === 0 && membraneProfile === undefined && options.membraneThickness === undefined) {
    refuseOptions(pbMembraneOptions, options, 'without a membrane; give --membrane-thickness, or set memopt=1');
    return { slab: {}, membraneFollowsSolute: false, freeLigand: 'water' } as const;
  }
  if (memopt > 1 && membraneProfile === undefined) {
    throw refuse('memopt', 'set it to 1 for a uniform slab, or give the dielectric by depth with --membrane-profile');
  }
  const lengthOf = (name: 'mthick' | 'mctrdz', value: number | 'automatic') => {
    if (value === 'automatic') throw refuse(name, 'the slab is not fitted to the lipids; give a number in Å');
    return value;
  };
  // pbsa reads a centre of 0 as the middle of its grid.
  const membraneCenter = options.membraneCenter ?? (memopt ? lengthOf('mctrdz', mctrdz) || undefined : undefined);
  const usualDielectric = memopt === 0 ? undefined : program === 'MMPBSA.py' ? 1 : 4;
  const uniformDielectric = membraneProfile === undefined ? (values.emem ?? usualDielectric) : undefined;
  const isLigandInSlab = memoptzero ?? program === 'gmx_MMPBSA';
  return {
    slab: {
      membraneThickness: options.membraneThickness ?? (memopt ? lengthOf('mthick', mthick) : undefined),
      membraneProfile,
      membraneCenter,
      membraneDielectric: options.membraneDielectric ?? uniformDielectric,
      pores: options.pores && values.poretype !== 0,
      lipidRadius: options.lipidRadius ?? values.mprob,
    },
    membraneFollowsSolute: membraneCenter === undefined,
    freeLigand: options.freeLigand ?? (isLigandInSlab ? 'membrane' : 'water'),
  };
}

function warnOfNumerics({ values, warn }: Section<'pb'>): void {
  const { sander_apbs, bcopt, fillratio, eneopt = 2, cutnb = 0 } = values;
  if (sander_apbs) warn('sander_apbs', "selects APBS's area model; the grid and the surface are Kirkwood's own");
  if (bcopt === 10 && fillratio) warn('fillratio', 'is passed over: the periodic cell is the solute plus --margin');
  if (eneopt !== 2) warn('eneopt', "changes nothing: EEL and EPB stay apart, so compare their sum with Amber's EEL");
  if (cutnb > 0 && cutnb < LONG_CUTOFF) warn('cutnb', 'is passed over: all pairs of atoms count');
}

export function pbSettings(request: Request, temperature: number, usesSander: boolean): PbModelSettings {
  const { options, file } = request;
  const section = file.section('pb');
  const { values } = section;
  const nonpolar = nonpolarSettings(request, section);
  const tanLuoRadii = usesTanLuoRadii(request, section, nonpolar?.surface === 'accessible' && !usesSander);
  const { slab, ...placement } = membraneSettings(request, section);
  const poisson = resolveOptions(
    { ...solventOptions, ...boundaryOptions, ...poissonOptions },
    {
      soluteDielectric: options.soluteDielectric ?? values.indi,
      solventDielectric: options.solventDielectric ?? values.exdi ?? 80,
      salt: options.salt ?? values.istrng,
      ionRadius: options.ionRadius ?? values.iprob,
      probeRadius: options.probeRadius ?? values.prbrad,
      temperature,
      surface: values.sasopt ? 'accessible' : 'excluded',
      nonlinear: options.nonlinear ?? values.npbopt === 1,
      spacing: options.spacing ?? 1 / (values.scale ?? 2),
      margin: options.margin,
      tolerance: options.tolerance,
      maxIterations: options.maxIterations,
      boundary: options.boundary ?? (values.bcopt === 10 ? 'periodic' : 'free'),
      ...slab,
    },
  );
  // Checks the profile before any frame is read.
  slabOf(poisson);
  warnOfNumerics(section);
  return { ...poisson, ...placement, tanLuoRadii, nonpolar };
}
