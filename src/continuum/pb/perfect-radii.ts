// Effective radii that give each atom the self energy that Poisson's equation gives it (Corrigan 2023, eqs. 7 and 8).
import { CalculationError } from '../../../core/errors.js';
import type { Steps } from '../../../core/progress.js';
import { MULTIPOLE_SIZE } from '../../molecule/continuum.js';
import type { Solvent } from '../../molecule/solvent.js';
import { energyInPotential } from '../../polarization/multipoles.js';
import type { GridReactionField } from './grid-continuum.js';

const UNIT_CHARGE = Float64Array.of(1, 0, 0, 0, 0, 0, 0, 0, 0, 0);
/** Å. */
const [SMALLEST, LARGEST] = [0.01, 1e4];

/** Twice the energy of a multipole at the centre of a sphere, in e²/Å: c₀q²/a + c₁μ²/a³ + 6c₂Q:Q/a⁵. */
function sphereResponse(multipole: Float64Array, radius: number, solvent: Solvent): number {
  const { soluteDielectric: inside, solventDielectric: outside } = solvent;
  const square = (from: number, to: number) =>
    energyInPotential(
      multipole,
      multipole.map((value, k) => (k >= from && k < to ? value : 0)),
      0,
    );
  const strengths = [square(0, 1), square(1, 4), 6 * square(4, MULTIPOLE_SIZE)];
  return strengths.reduce((sum, strength, order) => {
    const factor = ((order + 1) * (inside - outside)) / (inside * (order * inside + (order + 1) * outside));
    return sum + (factor * strength) / radius ** (2 * order + 1);
  }, 0);
}

/** By bisection, since the response weakens steadily with the radius. NaN if no radius gives it. */
function radiusFor(multipole: Float64Array, response: number, solvent: Solvent): number {
  const isTooSmall = (radius: number) => response / sphereResponse(multipole, radius, solvent) < 1;
  let [low, high] = [SMALLEST, LARGEST];
  if (!isTooSmall(low) || isTooSmall(high)) return Number.NaN;
  while (high / low > 1 + 1e-12) {
    const middle = Math.sqrt(low * high);
    if (isTooSmall(middle)) low = middle;
    else high = middle;
  }
  return low;
}

/**
 * One solve for each atom, in a field without salt. Born radii, from a unit charge; or Kirkwood radii, from the atom's
 * own multipole in the laboratory frame, where `multipoles` is given and the atom has one.
 */
export function* perfectRadii(
  field: GridReactionField,
  count: number,
  solvent: Solvent,
  multipoles?: Float64Array,
): Steps<Float64Array> {
  const radii = new Float64Array(count);
  for (let atom = 0; atom < count; atom++) {
    yield { phase: 'radii', fraction: atom / count };
    const own = multipoles?.subarray(MULTIPOLE_SIZE * atom, MULTIPOLE_SIZE * (atom + 1));
    const multipole = own?.some((value) => value !== 0) ? own : UNIT_CHARGE;
    radii[atom] = radiusFor(multipole, energyInPotential(multipole, field.selfPotential(atom, multipole), 0), solvent);
    if (Number.isNaN(radii[atom])) {
      throw new CalculationError(
        `no radius gives the self energy of atom ${atom + 1}: the dielectrics are too close, or the grid too coarse`,
      );
    }
  }
  return radii;
}
