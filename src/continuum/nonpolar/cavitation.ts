import type { Workspace } from '../../../kernels/workspace.js';
import type { EnergyTerm } from '../../molecule/energy-term.js';
import { gaussvolCavity } from './gaussvol-cavity.js';
import { unionCavity } from './union-cavity.js';

export interface CavitationModel {
  readonly geometry: 'spheres' | 'gaussvol';
  /** kcal/mol/Å³. */
  readonly pressure: number;
  /** kcal/mol/Å². */
  readonly surfaceTension: number;
}

/** Tinker's model and that of Force Field X. */
export const CAVITATION_MODELS: Readonly<Record<CavitationModel['geometry'], CavitationModel>> = {
  spheres: { geometry: 'spheres', pressure: 0.0334, surfaceTension: 0.103 },
  gaussvol: { geometry: 'gaussvol', pressure: 0.0334, surfaceTension: 0.08 },
};

export interface CavityAtoms {
  /** Van der Waals radii, Å. */
  readonly radii: Float64Array;
  readonly elements: readonly string[];
}

/** Å. */
const PROBE_RADIUS = 1.4;
const GAUSSIAN_SCALE = 1.15;

/** Å of the cavity's radius: the width of both switches, and how far before the crossover each one starts. */
const SWITCH = { width: 7, volumeLead: 3.5, areaLead: 3.3 };

const clamp = (u: number) => Math.min(Math.max(u, 0), 1);
const step = (u: number) => u ** 3 * (10 + u * (6 * u - 15));
const stepSlope = (u: number) => (30 * (u * (1 - u)) ** 2) / SWITCH.width;

function cavityOf(workspace: Workspace, { radii, elements }: CavityAtoms, { geometry }: CavitationModel) {
  const sizes = radii.map((radius, atom) => {
    if (geometry === 'spheres') return radius + PROBE_RADIUS;
    return elements[atom] === 'H' ? 0 : GAUSSIAN_SCALE * radius;
  });
  return geometry === 'spheres' ? unionCavity(workspace, sizes) : gaussvolCavity(workspace, sizes);
}

/** pV for a small cavity and γA for a large one. They cross over where the radius √(A/4π) is 3γ/p. */
export function cavitationTerm(workspace: Workspace, atoms: CavityAtoms, model: CavitationModel): EnergyTerm {
  const { pressure, surfaceTension } = model;
  const cavity = cavityOf(workspace, atoms, model);
  const crossover = (3 * surfaceTension) / pressure;
  const energies = new Float64Array(1);
  return {
    names: ['cavitation'],
    evaluate(positions, gradient) {
      const measures = cavity.measure(positions);
      const area = measures[0];
      const volume = measures[1];
      const radius = Math.sqrt(area / (4 * Math.PI));
      const leaving = clamp((radius - crossover + SWITCH.volumeLead) / SWITCH.width);
      const entering = clamp((radius - crossover + SWITCH.areaLead) / SWITCH.width);
      const byVolume = pressure * (1 - step(leaving));
      const tension = surfaceTension * step(entering);
      energies[0] = byVolume * volume + tension * area;
      if (gradient && area > 0) {
        const byRadius = surfaceTension * area * stepSlope(entering) - pressure * volume * stepSlope(leaving);
        cavity.addGradient(tension + byRadius / (8 * Math.PI * radius), byVolume, gradient);
      }
      return energies;
    },
  };
}
