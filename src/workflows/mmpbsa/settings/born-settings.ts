import type { GbModel } from '../../../continuum/gb/options.js';
import { solventOptions } from '../../../molecule/solvent.js';
import type { GbModelSettings, GkModelSettings } from '../settings.js';
import type { Request } from './request.js';

/** Amber's `igb` for each model. */
export const IGB: Readonly<Record<GbModel, number>> = { hct: 1, obc1: 2, obc2: 5, gbn: 7, gbn2: 8 };

/** Amber's `rgbmax`, Å, which neither program lets users set. */
const RADIUS_CUTOFF = 25;

const WATER_RADIUS = solventOptions.probeRadius.default;

/** MMPBSA.py has two engines with a solvent dielectric each. `usesSander` tells which it would run. */
export function gbSettings({ options, file, program }: Request, usesSander: boolean): GbModelSettings {
  const { values, warn, refuse } = file.section('gb');
  const { molsurf, msoffset, probe = WATER_RADIUS, igb = 5 } = values;
  if (molsurf && msoffset) throw refuse('msoffset', 'radii are not enlarged for the molecular surface; set it to 0');
  if (!molsurf && probe !== WATER_RADIUS) warn('probe', 'has no effect without molsurf=1');
  if (!molsurf && msoffset) warn('msoffset', 'has no effect without molsurf=1');
  if ((values.epsin ?? 1) !== 1) warn('epsin', 'has no effect, as only GBNSR6 reads it; set intdiel');
  if ((values.epsout ?? 78.5) !== 78.5) warn('epsout', 'has no effect, as only GBNSR6 reads it; set extdiel');
  if (values.istrng) warn('istrng', 'has no effect in &gb, where only GBNSR6 reads it; set saltcon');
  const usualDielectric = program === 'gmx_MMPBSA' ? 78.5 : usesSander ? 80 : 78.3;
  const [fromFile] = (Object.keys(IGB) as GbModel[]).filter((model) => IGB[model] === igb);
  return {
    gbModel: options.gbModel ?? fromFile,
    soluteDielectric: options.soluteDielectric ?? values.intdiel ?? 1,
    solventDielectric: options.solventDielectric ?? values.extdiel ?? usualDielectric,
    salt: options.salt ?? values.saltcon ?? 0,
    radiusCutoff: RADIUS_CUTOFF,
    nonpolar: {
      surface: molsurf ? 'excluded' : 'lcpo',
      probeRadius: molsurf ? probe : WATER_RADIUS,
      surfaceTension: values.surften ?? 0.0072,
      offset: values.surfoff ?? 0,
    },
  };
}

export function gkSettings({ options, file }: Request, temperature: number): GkModelSettings {
  const { extdiel = solventOptions.solventDielectric.default, saltcon = 0 } = file.section('gk').values;
  return { solventDielectric: options.solventDielectric ?? extdiel, salt: options.salt ?? saltcon, temperature };
}
