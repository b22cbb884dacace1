import { STATE_NAMES } from '../residue-names.js';

export type ResidueKind = 'nonpolar' | 'polar' | 'positive' | 'negative';

const NONPOLAR = 'ALA CYX GLY ILE LEU MET PHE PRO TRP VAL'.split(' ');
const CHARGES: Readonly<Record<string, number | undefined>> = { ARG: 1, LYS: 1, HIP: 1, HIS: 0, ASP: -1, GLU: -1 };

/**
 * The class by which gmx_MMPBSA's `cas_intdiel` picks a dielectric. Names of Amber, CHARMM and GROMACS are known; any
 * other is polar. `charge`, the side chain's, decides where one name serves for several protonation states.
 */
export function residueKind(name: string, charge?: number): ResidueKind {
  const upper = name.toUpperCase();
  const state = STATE_NAMES.get(upper) ?? upper.replace(/^[NC](?=...$)/, '');
  const usual = CHARGES[state];
  if (usual === undefined) return NONPOLAR.includes(state) ? 'nonpolar' : 'polar';
  const sign = Math.round(charge ?? usual);
  if (sign === 0) return 'polar';
  return sign > 0 ? 'positive' : 'negative';
}
