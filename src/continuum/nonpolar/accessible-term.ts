import { sumOf } from '../../../kernels/tasks.js';
import type { Workspace } from '../../../kernels/workspace.js';
import { addAreaGradient, buildSphereUnion, exposedAreas } from '../../../surfaces/sphere-union.js';
import type { NonpolarModel } from '../../forcefield/presets.js';
import type { EnergyTerm } from '../../molecule/energy-term.js';

/** The energy `nonpolar`: γ times the exact accessible area, plus an offset. */
export function accessibleTerm(
  workspace: Workspace,
  radii: Float64Array,
  probeRadius: number,
  { surfaceTension, offset }: NonpolarModel,
): EnergyTerm {
  const energies = new Float64Array(1);
  return {
    names: ['nonpolar'],
    evaluate: (positions, gradient) =>
      workspace.temporary((scratch) => {
        const union = buildSphereUnion(scratch, { positions, radii }, probeRadius);
        energies[0] = surfaceTension * sumOf(exposedAreas(scratch, union, radii.length)) + offset;
        if (gradient) addAreaGradient(scratch, union, surfaceTension, gradient);
        return energies;
      }),
  };
}
