import type { Workspace } from '../../../kernels/workspace.js';
import type { NonpolarModel } from '../../forcefield/presets.js';
import type { EnergyTerm } from '../../molecule/energy-term.js';
import { unionCavity } from './union-cavity.js';

/** The energy `nonpolar`: γ times the exact accessible area, plus an offset. Atoms of radius 0 take no part. */
export function accessibleTerm(
  workspace: Workspace,
  radii: Float64Array,
  probeRadius: number,
  { surfaceTension, offset }: NonpolarModel,
): EnergyTerm {
  const sized = [...radii.keys()].filter((atom) => radii[atom] > 0);
  const slots = Int32Array.from(sized.flatMap((atom) => [3 * atom, 3 * atom + 1, 3 * atom + 2]));
  const cavity = unionCavity(
    workspace,
    Float64Array.from(sized, (atom) => radii[atom] + probeRadius),
  );
  const [centers, slopes] = [0, 1].map(() => workspace.array(Float64Array, slots.length));
  const energies = new Float64Array(1);
  return {
    names: ['nonpolar'],
    evaluate(positions, gradient) {
      for (let n = 0; n < slots.length; n++) centers[n] = positions[slots[n]];
      energies[0] = surfaceTension * cavity.measure(centers)[0] + offset;
      if (!gradient) return energies;
      workspace.clear(slopes);
      cavity.addGradient(surfaceTension, 0, slopes);
      for (let n = 0; n < slots.length; n++) gradient[slots[n]] += slopes[n];
      return energies;
    },
  };
}
