import type { Workspace } from '../../kernels/workspace.js';
import { type GbSettings, GbTerm } from '../continuum/gb/gb-term.js';
import type { GbParameters } from '../continuum/gb/parameters.js';
import type { AmberParameters } from '../forcefield/amber/parameters.js';
import { bondedTerm } from '../forcefield/bonded/bonded-term.js';
import { directTerm, type SharedTerm } from '../forcefield/nonbonded/charge-pairs.js';
import { pairs14Term } from '../forcefield/nonbonded/pairs-14.js';
import type { EnergyTerm } from '../molecule/energy-term.js';

/** The terms of a fixed-charge force field from its numbers, in vacuum unless `gb` is given. */
export function fixedChargeTerms(
  workspace: Workspace,
  { bonded, nonbonded }: AmberParameters,
  gb: GbParameters | undefined,
  settings: GbSettings,
): [bonded: EnergyTerm, pairs14: SharedTerm, pairs: SharedTerm] {
  return [
    bondedTerm(workspace, bonded),
    pairs14Term(nonbonded, settings.soluteDielectric),
    gb ? new GbTerm(workspace, gb, settings, nonbonded) : directTerm(workspace, nonbonded, settings),
  ];
}
