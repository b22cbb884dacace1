import type { Workspace } from '../../../kernels/workspace.js';
import { type GbSettings, GbTerm } from './gb-term.js';
import type { GbModel } from './options.js';
import { type GbSolute, gbParameters } from './parameters.js';

/** No array lies in the arena. */
export interface GbSolvation {
  readonly polar: number;
  /** The ACE term. */
  readonly nonpolar: number;
  /** Each column sums to its total. */
  readonly perAtom: { readonly polar: Float64Array; readonly nonpolar: Float64Array };
  /** Of both energies together; x, y, z of each atom in turn. */
  readonly gradient: Float64Array;
  /** Å. */
  readonly bornRadii: Float64Array;
}

/** The solvation of one geometry, in double precision and with the solute's own radii. */
export async function solvateByGb(
  workspace: Workspace,
  solute: GbSolute,
  settings: Omit<GbSettings, 'precision'> & { readonly gbModel: GbModel },
): Promise<GbSolvation> {
  const parameters = await gbParameters(solute, settings.gbModel);
  return workspace.temporary((scratch) => {
    const term = new GbTerm(scratch, parameters, { ...settings, precision: 'double' });
    const positions = scratch.array(Float64Array, solute.positions);
    const gradient = scratch.array(Float64Array, positions.length);
    const [polar, nonpolar] = term.evaluate(positions, gradient);
    const shares = term.shares(positions);
    const perAtom = { polar: shares[0], nonpolar: shares[1] };
    return { polar, nonpolar, perAtom, gradient: gradient.slice(), bornRadii: term.bornRadii };
  });
}
