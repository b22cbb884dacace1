import { resolveOptions } from '../../../core/options.js';
import { boundaryOptions } from '../../continuum/boundary.js';
import { poissonOptions } from '../../continuum/pb/options.js';
import type { TopologyFormat } from '../../forcefield/topology/topology.js';
import { solventOptions } from '../../molecule/solvent.js';
import { choicesIn, type MmpbsaChoices, mmpbsaOptions } from './options.js';
import type { MmpbsaSettings } from './settings.js';

export function resolveSettings(
  options: MmpbsaChoices,
  _input: { readonly name: string; readonly text: string } | undefined,
  topology: { readonly format: TopologyFormat; readonly isCharmm: boolean; readonly hasRadii: boolean },
): { settings: MmpbsaSettings; warnings: string[] } {
  const given = resolveOptions(mmpbsaOptions, options);
  const { receptor, ligand, strip, stability, startFrame = 1, endFrame, interval = 1, salt = 0 } = given;
  const methods = choicesIn(given.method ?? 'gb,pb');
  const nonpolar = { surface: 'lcpo', probeRadius: 1.4, surfaceTension: 0.0072, offset: 0 } as const;
  const gbModel = given.gbModel ?? 'obc2';
  const gb = { gbModel, soluteDielectric: 1, solventDielectric: 78.3, salt, radiusCutoff: 25, nonpolar };
  const table = { ...solventOptions, ...boundaryOptions, ...poissonOptions };
  const poisson = resolveOptions(table, { solventDielectric: 80, salt, spacing: 0.5 });
  const pb = { ...poisson, tanLuoRadii: false, membraneFollowsSolute: false, freeLigand: 'water' } as const;
  const settings: MmpbsaSettings = {
    ...{ program: 'MMPBSA.py', receptor, ligand, strip, stability, startFrame, endFrame, interval },
    ...{ radii: topology.hasRadii ? 'topology' : 'mbondi2', temperature: 298.15, verbosity: 1 },
    ...(methods.includes('gb') && { gb }),
    ...(methods.includes('pb') && { pb }),
    entropy: { interaction: false, segment: 25, c2: false, quasiHarmonic: false },
  };
  return { settings, warnings: [] };
}
