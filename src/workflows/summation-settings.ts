import { ionicStrength } from '../molecule/ions.js';
import type { Solvent } from '../molecule/solvent.js';
import { summationFor } from '../polarization/choose-summation.js';
import { summationOptions } from '../polarization/options.js';
import type { Amoeba } from './amoeba-input.js';
import { refuseOptions } from './system-options.js';

/** Replaces `auto` by the sum that is faster for this method and solvent. */
export function settleSummation(amoeba: Amoeba, method: string, solvent: Solvent): Amoeba {
  const { settings, molecule } = amoeba;
  if (method === 'pme' || amoeba.drude || amoeba.capacity) {
    refuseOptions(summationOptions, settings, 'with --method pme');
    return { ...amoeba, settings: { ...settings, summation: 'direct' } };
  }
  if (settings.summation === 'direct') {
    refuseOptions({ summationOrder: summationOptions.summationOrder }, settings, 'with --summation direct');
  }
  const medium = method !== 'gk' ? 'vacuum' : ionicStrength(solvent) > 0 ? 'gk-salt' : 'gk';
  return { ...amoeba, settings: { ...settings, summation: summationFor(molecule.atoms.count, medium, settings) } };
}
