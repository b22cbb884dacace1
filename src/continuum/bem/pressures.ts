// What the energy gains, in e²/Å², for each Å that a point of a surface moves into the solvent.
import { gradientsAtPoints, valuesAtPoints } from '../../../surfaces/mesh/panels.js';
import type { BemSolution, BemSystem } from './bem-system.js';

/** The gradient of the potential along the dielectric boundary at each point, e/Å². */
export function tangentialSlopes({ boundaries, media }: BemSystem, { unknowns }: BemSolution): Float64Array {
  return gradientsAtPoints(
    boundaries.dielectric,
    unknowns[1].map((value) => media.ratio * value),
  );
}

/** (ε₂ − ε₁) E₁·E₂/8π dS, with or without the part of the fields that lies along the surface. */
export function dielectricSlopes(system: BemSystem, solution: BemSolution, withTangential = true): Float64Array {
  const { soluteDielectric, solventDielectric } = system.settings;
  const along = withTangential ? tangentialSlopes(system, solution) : undefined;
  return system.boundaries.dielectric.weights.map((weight, point) => {
    const tangential = along ? along[3 * point] ** 2 + along[3 * point + 1] ** 2 + along[3 * point + 2] ** 2 : 0;
    const product = system.media.ratio * solution.flux[point] ** 2 + tangential;
    return ((solventDielectric - soluteDielectric) * product * weight) / (8 * Math.PI);
  });
}

/** ε₂ κ² φ²/8π dS, on the Stern surface if there is one and else on the dielectric boundary. */
export function ionicSlopes({ boundaries, media, settings }: BemSystem, { unknowns }: BemSolution): Float64Array {
  const panels = boundaries.stern ?? boundaries.dielectric;
  const factor = (settings.solventDielectric * (media.kappa * media.ratio) ** 2) / (8 * Math.PI);
  return valuesAtPoints(panels, unknowns[unknowns.length - 1]).map(
    (value, point) => factor * value * value * panels.weights[point],
  );
}
