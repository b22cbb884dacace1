// What the solvers of the Poisson-Boltzmann equation share: from one solve to potentials and forces.
import type { CoulombSum } from '../../solvers/coulomb-sum.js';
import { addScaled } from '../../solvers/vectors.js';
import { dipoleSlot, MULTIPOLE_SIZE, type ReactionField, type Sources } from '../molecule/continuum.js';
import { MULTIPLICITY } from '../polarization/multipoles.js';

/** The solvent's answer to one set of sources. */
export interface Response {
  /** Over charges whose potential within the solute is the reaction potential. */
  readonly reaction: CoulombSum;
  /** Adds `factor` times the gradient of the energy through the movement of the boundaries, in e²/Å². */
  addBoundaryGradient(factor: number, gradient: Float64Array): void;
}

/** Å. A quadrupole's force takes the third derivatives of the potential from second ones this far to either side. */
const STEP = 0.04;
/** Where each row of the second derivatives stands in an array of potentials. */
const HESSIAN = [4, 5, 6, 5, 7, 8, 6, 8, 9];

/** Adds `factor` times the gradient of the energy of fixed charges, in e²/Å². */
export function addChargeGradient(
  response: Response,
  charges: Float64Array,
  factor: number,
  gradient: Float64Array,
): void {
  const potentials = response.reaction.toAtoms(4);
  for (let atom = 0; atom < charges.length; atom++)
    for (let axis = 0; axis < 3; axis++)
      gradient[3 * atom + axis] += factor * charges[atom] * potentials[4 * atom + 1 + axis];
  response.addBoundaryGradient(factor, gradient);
}

function addQuadrupoleGradient(
  { reaction }: Response,
  positions: Float64Array,
  multipoles: Float64Array,
  factor: number,
  gradient: Float64Array,
): void {
  // Point 2n + side is atom ⌊n/3⌋, moved along axis n mod 3.
  const moved = new Float64Array(6 * positions.length).map((_, index) => {
    const [point, axis] = [Math.floor(index / 3), index % 3];
    const step = (point >> 1) % 3 === axis ? STEP : 0;
    return positions[3 * Math.floor(point / 6) + axis] + (point % 2 ? step : -step);
  });
  const potentials = reaction.toPositions(moved);
  for (let n = 0; n < gradient.length; n++) {
    for (let k = 4; k < MULTIPOLE_SIZE; k++) {
      const rise = potentials[MULTIPOLE_SIZE * (2 * n + 1) + k] - potentials[MULTIPOLE_SIZE * 2 * n + k];
      gradient[n] +=
        (factor * MULTIPLICITY[k] * multipoles[MULTIPOLE_SIZE * Math.floor(n / 3) + k] * rise) / (2 * STEP);
    }
  }
}

function asMultipoles(dipoles: Float64Array): Float64Array {
  const multipoles = new Float64Array((MULTIPOLE_SIZE * dipoles.length) / 3);
  for (let n = 0; n < dipoles.length; n++) multipoles[dipoleSlot(n)] = dipoles[n];
  return multipoles;
}

/** The response of a solver at one geometry. Every call is a solve. */
export abstract class PoissonField implements ReactionField {
  constructor(private readonly positions: Float64Array) {}

  /** Solves, and lends the response to `use`, unless the medium is uniform and has none. */
  protected abstract respond(multipoles: Float64Array, needsForces: boolean, use: (response: Response) => void): void;

  /** An estimate of the discretization error in the energy of `multipoles`, kcal/mol. */
  abstract energyError(multipoles: Float64Array): number;

  addPotentials(multipoles: Float64Array, potentials: Float64Array): void {
    this.respond(multipoles, false, ({ reaction }) => addScaled(potentials, 1, reaction.toAtoms(MULTIPOLE_SIZE)));
  }

  addDipoleFields(dipoles: Float64Array, fields: Float64Array): void {
    this.respond(asMultipoles(dipoles), false, ({ reaction }) => {
      const potentials = reaction.toAtoms(4);
      for (let n = 0; n < dipoles.length; n++) fields[n] -= potentials[n + 1 + Math.floor(n / 3)];
    });
  }

  addGradient(
    { multipoles, idleDipoles }: Sources,
    factor: number,
    gradient: Float64Array,
    potentials: Float64Array,
  ): void {
    this.respond(multipoles, true, (response) => {
      addScaled(potentials, 1, this.addMultipoleGradient(response, multipoles, factor, gradient));
      addQuadrupoleGradient(response, this.positions, multipoles, factor, gradient);
    });
    if (idleDipoles.every((value) => value === 0)) return;
    const idle = asMultipoles(idleDipoles);
    this.respond(idle, true, (response) => this.addMultipoleGradient(response, idle, -factor, gradient));
  }

  /** All but the quadrupoles' part. Returns the reaction potentials. */
  private addMultipoleGradient(
    response: Response,
    multipoles: Float64Array,
    factor: number,
    gradient: Float64Array,
  ): Float64Array {
    const potentials = response.reaction.toAtoms(MULTIPOLE_SIZE);
    for (let n = 0; n < gradient.length; n++) {
      const [at, axis] = [MULTIPOLE_SIZE * Math.floor(n / 3), n % 3];
      let slope = multipoles[at] * potentials[at + 1 + axis];
      for (let k = 0; k < 3; k++) slope += multipoles[at + 1 + k] * potentials[at + HESSIAN[3 * axis + k]];
      gradient[n] += factor * slope;
    }
    response.addBoundaryGradient(factor, gradient);
    return potentials;
  }
}
